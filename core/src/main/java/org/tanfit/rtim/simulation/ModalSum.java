package org.tanfit.rtim.simulation;

import java.util.Arrays;
import org.tanfit.linalg.Complex;

/**
 * Simulates {@code sum(a / (s - p) + b / (s - p)^2) + D + D1 s}, for several sets of coefficients on the same poles. The
 * derivative of a sum of simple poles by any parameter has this form, so each pole costs two scalar recursions for each
 * input however many parameters there are. The initial state is one more input, with an impulse at the start. For one
 * thread.
 */
final class ModalSum {
    private static final int BLOCK = Timeline.BLOCK;

    private final int inputs;
    private final int outputs;
    private final boolean[] driven;
    private final ModeRecursion recursion = new ModeRecursion();
    private final double[] earlier = new double[BLOCK];
    private Complex[] poles = {};

    /** By pole and input, then by column and output: the factors of the four signals. */
    private double[][] weights = {};

    /** By column and output: those of each input, and then of each slope. */
    private double[][] direct = {};

    private double[][] sums = {};

    ModalSum(Stimulus stimulus, int outputs) {
        inputs = stimulus.values.length;
        this.outputs = outputs;
        driven = new boolean[inputs + 1];
        for (int j = 0; j <= inputs; j++) {
            driven[j] = j == inputs || stimulus.drives(j);
        }
    }

    /** Starts with no terms. A complex pole stands for its conjugate too. */
    void reset(Complex[] upperPoles, int columns) {
        poles = upperPoles;
        weights = new double[poles.length * (inputs + 1)][4 * columns * outputs];
        direct = new double[columns * outputs][2 * inputs];
        if (sums.length < direct.length) {
            sums = new double[direct.length][BLOCK];
        }
    }

    /** Adds {@code residue / (s - p)^power}, for a power of 1 or 2. */
    void addPole(int column, int output, int input, int pole, int power, Complex residue) {
        double[] row = weights[pole * (inputs + 1) + input];
        int at = 4 * (column * outputs + output) + 2 * (power - 1);
        boolean pair = poles[pole].im() != 0;
        row[at] += pair ? 2 * residue.re() : residue.re();
        row[at + 1] -= pair ? 2 * residue.im() : 0;
    }

    /** Adds {@code gain s^power}, for a power of 0 or 1. */
    void addDirect(int column, int output, int input, int power, double gain) {
        direct[column * outputs + output][power * inputs + input] += gain;
    }

    /**
     * Adds the effect of a growing delay to a column: minus the rate of column 0's response to the changes of the input.
     */
    void addDelay(int column, double rate, double[] earlierInput) {
        for (int o = 0; rate != 0 && o < outputs; o++) {
            int at = 4 * (column * outputs + o);
            for (int j = 0; j < inputs; j++) {
                addDirect(column, o, j, 1, -rate * direct[o][j]);
                for (int i = 0; i < poles.length; i++) {
                    double[] row = weights[i * (inputs + 1) + j];
                    double[] start = weights[i * (inputs + 1) + inputs];
                    double re = rate * row[4 * o];
                    double im = rate * row[4 * o + 1];
                    row[at] -= re * poles[i].re() + im * poles[i].im();
                    row[at + 1] -= im * poles[i].re() - re * poles[i].im();
                    addDirect(column, o, j, 0, -re);
                    start[at] += re * earlierInput[j];
                    start[at + 1] += im * earlierInput[j];
                }
            }
        }
    }

    /** Adds the response to the readings. */
    void run(Timeline line, Readings readings) {
        double[][] states = new double[weights.length][4];
        int[] powers = new int[weights.length];
        for (int k = 0; k < weights.length; k++) {
            int input = k % (inputs + 1);
            states[k][0] = input == inputs ? 1 : 0;
            for (int at = 0; driven[input] && at < weights[k].length; at++) {
                powers[k] = weights[k][at] == 0 ? powers[k] : Math.max(powers[k], 1 + at % 4 / 2);
            }
        }
        double[][] memories = new double[poles.length][];
        Arrays.setAll(memories, i -> ModeRecursion.memory());
        for (int from = 0; from < line.size; from += BLOCK) {
            int count = Math.min(BLOCK, line.size - from);
            startSums(line, from, count);
            for (int i = 0; i < poles.length; i++) {
                recursion.load(poles[i], memories[i], line, from);
                for (int j = 0, k = i * (inputs + 1); j <= inputs; j++, k++) {
                    if (powers[k] > 0 && (j < inputs || isAlive(states[k]))) {
                        recursion.advance(line, j < inputs ? j : -1, from, count, states[k], powers[k] > 1);
                        accumulate(weights[k], count);
                    }
                }
            }
            scatter(line, from, count, readings);
        }
    }

    private void startSums(Timeline line, int from, int count) {
        for (int r = 0; r < direct.length; r++) {
            double[] sum = sums[r];
            Arrays.fill(sum, 0, count, 0);
            for (int j = 0; j < 2 * inputs; j++) {
                double gain = direct[r][j];
                double[] signal = j < inputs ? line.values[j] : line.slopes[j - inputs];
                for (int k = 0; gain != 0 && k < count; k++) {
                    sum[k] += gain * signal[from + k];
                }
            }
        }
    }

    private static boolean isAlive(double[] state) {
        return state[0] != 0 || state[1] != 0 || state[2] != 0 || state[3] != 0;
    }

    private void accumulate(double[] row, int count) {
        double[][] signals = recursion.signals;
        for (int at = 0; at < row.length; at += 2) {
            if (row[at] != 0 || row[at + 1] != 0) {
                addMultiples(sums[at / 4], row[at], signals[at % 4], row[at + 1], signals[at % 4 + 1], count);
            }
        }
    }

    private static void addMultiples(double[] sum, double a, double[] x, double b, double[] y, int count) {
        for (int k = 0; k < count; k++) {
            sum[k] += a * x[k] + b * y[k];
        }
    }

    private void scatter(Timeline line, int from, int count, Readings readings) {
        for (int r = 0; r < direct.length; r++) {
            double[] column = readings.columns()[r / outputs];
            int[] places = readings.places()[r % outputs];
            double[] sum = sums[r];
            int run = line.firstRowOfRun[from / BLOCK];
            if (run >= 0 && places[run] >= 0 && places[run + count - 1] == places[run] + count - 1) {
                // The usual case. The JIT vectorises a loop only if its arrays have the same index.
                System.arraycopy(column, places[run], earlier, 0, count);
                for (int k = 0; k < count; k++) {
                    sum[k] += earlier[k];
                }
                System.arraycopy(sum, 0, column, places[run], count);
                continue;
            }
            for (int k = 0; k < count; k++) {
                int row = line.rows[from + k];
                if (row >= 0 && places[row] >= 0) {
                    column[places[row]] += sum[k];
                }
            }
        }
    }
}
