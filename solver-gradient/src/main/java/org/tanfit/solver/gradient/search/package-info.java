/** The solver {@code search}: multistart with continuation, hops from known optima, and the symmetries of the model. */
package org.tanfit.solver.gradient.search;
