package org.tanfit.solver.gradient.search;

import java.util.List;

/**
 * One local fit to be made.
 *
 * @param theta where it begins
 * @param path the smoother misfits that it minimises in turn, before the real one
 * @param independent false if it was derived from a known optimum
 */
@SuppressWarnings("ArrayRecordComponent") // Handed to one descent, and never changed.
record Start(double[] theta, List<Stage> path, boolean independent) {}
