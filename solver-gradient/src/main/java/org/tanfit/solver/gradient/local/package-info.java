/** The plug-in of the solver {@code local}. */
package org.tanfit.solver.gradient.local;
