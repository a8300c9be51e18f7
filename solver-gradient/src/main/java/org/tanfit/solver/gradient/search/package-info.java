/** The parts of the solver {@code search}. */
package org.tanfit.solver.gradient.search;
