package org.tanfit.rtim.simulation;

import org.tanfit.linalg.Matrix;

/** Where the blocks of {@code [A B 0 x0; C D D1 0]} stand in an array that holds it row after row. */
record Layout(int states, int inputs, int outputs) {
    int at(int row, int column) {
        return row * (initial() + 1) + column;
    }

    /** The column of x0. */
    int initial() {
        return states + 2 * inputs;
    }

    /** The column of B for an input; that of x0 for the one after the last. */
    int source(int input) {
        return input < inputs ? states + input : initial();
    }

    int size() {
        return at(states + outputs, 0);
    }

    Matrix a(double[] system) {
        return Matrix.of(states, states, (i, j) -> system[at(i, j)]);
    }
}
