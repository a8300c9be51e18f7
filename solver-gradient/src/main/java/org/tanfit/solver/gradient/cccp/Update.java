package org.tanfit.solver.gradient.cccp;

/** The first half of an iteration: it lowers {@code |W r|^2 / 2 + lambda1 |r - instrument|^2 / 2}, keeping r[0] at 1. */
interface Update {
    /** Moves r, and returns {@code |W r|^2 / 2} there. It allocates nothing. */
    double apply(double[] r, double[] instrument);
}
