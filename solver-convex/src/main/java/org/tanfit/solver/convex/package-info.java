/** The solver {@code convex}, which proves that it has missed no solution. */
package org.tanfit.solver.convex;
