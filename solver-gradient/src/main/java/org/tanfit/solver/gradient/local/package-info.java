/** The settings of the solver {@code local}. */
package org.tanfit.solver.gradient.local;
