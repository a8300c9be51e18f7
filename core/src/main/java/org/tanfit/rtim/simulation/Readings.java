package org.tanfit.rtim.simulation;

/**
 * Where a simulation adds what it reads.
 *
 * @param places for each output and each of the record's rows, an index into a column, or -1
 * @param columns the outputs, and then their derivatives in each direction
 */
@SuppressWarnings("ArrayRecordComponent") // A view of a workspace.
record Readings(int[][] places, double[][] columns) {}
