/**
 * The concave-convex procedure on the lifted equation. Throughout, {@code r} holds the entries of the matrix R row after
 * row: {@code [1, theta']} first, then a row of 1 + m_theta entries for each alpha.
 */
package org.tanfit.solver.gradient.cccp;
