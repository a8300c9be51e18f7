package org.tanfit.rtim.simulation;

import java.util.Arrays;
import org.tanfit.linalg.LinearAlgebra;

/**
 * Simulates a system by the exponential of {@code [A B 0; 0 0 I; 0 0 0]}, whose state is x, the input and its slope
 * (Van Loan, 1978). It serves where the modes do not: for repeated poles and for large systems. For one use.
 */
final class StateStepper {
    private final Layout layout;
    private final int n;
    private final int m;
    private final int size;

    /** The system, and then its derivative in each direction; and likewise the state. */
    private final double[][] systems;

    private final double[][] states;
    private final double[] delayRates;
    private final double[] generator;
    private final double[] jump;
    private final ExponentialLadder ladder;

    /** With the rate at which the delay grows in each direction. Without {@code sloped}, the input is held. */
    StateStepper(
            Layout layout,
            double[] system,
            double[][] directions,
            double[] delayRates,
            boolean sloped,
            double usualStep,
            LinearAlgebra algebra) {
        this.layout = layout;
        this.delayRates = delayRates;
        n = layout.states();
        m = layout.inputs();
        size = n + (sloped ? 2 : 1) * m;
        systems = new double[1 + directions.length][];
        Arrays.setAll(systems, q -> q == 0 ? system : directions[q - 1]);
        states = new double[systems.length][size];
        double[][] generators = new double[systems.length][size * size];
        for (int q = 0; q < systems.length; q++) {
            for (int i = 0; i < n; i++) {
                System.arraycopy(systems[q], layout.at(i, 0), generators[q], i * size, n + m);
                states[q][i] = systems[q][layout.at(i, layout.initial())];
            }
        }
        generator = generators[0];
        for (int j = n; j + m < size; j++) {
            generator[j * size + j + m] = 1;
        }
        jump = new double[size];
        ladder = new ExponentialLadder(generators, size, layout.a(system), usualStep, algebra);
    }

    /** Adds the response to the readings. */
    void run(Timeline line, Readings readings) {
        for (int j = 0; j < m; j++) {
            states[0][n + j] = line.values[j][0];
        }
        for (int k = 1; k < line.size; k++) {
            ladder.advance(states, line.lengths[line.lengthOf[k]]);
            takeInput(line, k);
            if (line.rows[k] >= 0) {
                read(line.rows[k], readings);
            }
        }
    }

    /** A jump of the state that comes later by dL leaves it changed by {@code -M jump dL}. */
    private void takeInput(Timeline line, int node) {
        Arrays.fill(jump, 0);
        for (int j = 0; j < m; j++) {
            double dose = line.doses[j][node];
            for (int i = 0; dose != 0 && i < n; i++) {
                jump[i] += dose * systems[0][layout.at(i, n + j)];
                for (int q = 0; q < systems.length; q++) {
                    states[q][i] += dose * systems[q][layout.at(i, n + j)];
                }
            }
        }
        for (int i = n; i < size; i++) {
            double value = i < n + m ? line.values[i - n][node] : line.slopes[i - n - m][node];
            jump[i] = value - states[0][i];
            states[0][i] = value;
        }
        for (int q = 0; q < delayRates.length; q++) {
            for (int i = 0; delayRates[q] != 0 && i < size; i++) {
                states[q + 1][i] -= delayRates[q] * dot(generator, i * size, jump);
            }
        }
    }

    private void read(int row, Readings readings) {
        for (int o = 0; o < layout.outputs(); o++) {
            int place = readings.places()[o][row];
            int at = layout.at(n + o, 0);
            for (int q = 0; place >= 0 && q < systems.length; q++) {
                readings.columns()[q][place] +=
                        dot(systems[0], at, states[q]) + (q == 0 ? 0 : dot(systems[q], at, states[0]));
            }
        }
    }

    private static double dot(double[] entries, int from, double[] vector) {
        double sum = 0;
        for (int j = 0; j < vector.length; j++) {
            sum += entries[from + j] * vector[j];
        }
        return sum;
    }
}
