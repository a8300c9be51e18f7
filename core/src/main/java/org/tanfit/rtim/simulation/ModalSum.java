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

    /** A mode below this has died away. Left to itself it would turn subnormal, which is many times slower. */
    private static final double EXTINCT = 1e-200;

    /** Within the unit circle so many terms give phi_3 to rounding, where its closed form cancels. */
    private static final int SERIES_TERMS = 17;

    /** The factors of one step: of the state, the input and its slope, and then their derivatives by the pole. */
    private static final int FACTORS = 12;

    private final int inputs;
    private final int outputs;
    private final boolean[] driven;
    private final double[][] signals = new double[4][BLOCK];
    private final double[] factors = new double[FACTORS * BLOCK];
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
        for (int from = 0; from < line.size; from += BLOCK) {
            int count = Math.min(BLOCK, line.size - from);
            startSums(line, from, count);
            for (int i = 0; i < poles.length; i++) {
                for (int c = 0; c < line.lengthCounts[from / BLOCK]; c++) {
                    writeFactors(poles[i], line.lengths[from + c], FACTORS * c);
                }
                for (int j = 0, k = i * (inputs + 1); j <= inputs; j++, k++) {
                    if (powers[k] > 0) {
                        force(line, j, from, count, 0);
                        if (powers[k] > 1) {
                            force(line, j, from, count, 1);
                        }
                        recur(line, from, count, states[k], powers[k] > 1);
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

    /** Writes what each step adds to the mode (order 0), or to its derivative by the pole (order 1). */
    private void force(Timeline line, int input, int from, int count, int order) {
        double[] re = signals[2 * order];
        double[] im = signals[2 * order + 1];
        if (input == inputs) {
            Arrays.fill(re, 0, count, 0);
            Arrays.fill(im, 0, count, 0);
            return;
        }
        double[] values = line.values[input];
        double[] slopes = line.slopes[input];
        double[] doses = line.doses[input];
        re[0] = 0;
        im[0] = 0;
        for (int k = from == 0 ? 1 : 0; k < count; k++) {
            int at = FACTORS * (line.lengthOf[from + k] - from) + order * (FACTORS / 2);
            double u = values[from + k - 1];
            double slope = slopes[from + k - 1];
            re[k] = factors[at + 2] * u + factors[at + 4] * slope + (order == 0 ? doses[from + k] : 0);
            im[k] = factors[at + 3] * u + factors[at + 5] * slope;
        }
    }

    /** Turns the forcing into the mode z and, if wanted, its derivative w. */
    private void recur(Timeline line, int from, int count, double[] state, boolean withDerivative) {
        double[] zRe = signals[0];
        double[] zIm = signals[1];
        double[] wRe = signals[2];
        double[] wIm = signals[3];
        double x = state[0];
        double y = state[1];
        double dx = state[2];
        double dy = state[3];
        for (int k = 0; k < count; k++) {
            int at = FACTORS * (line.lengthOf[from + k] - from);
            double c = factors[at];
            double s = factors[at + 1];
            if (withDerivative) {
                wRe[k] = (c * dx - s * dy) + (wRe[k] + factors[at + 6] * x - factors[at + 7] * y);
                wIm[k] = (c * dy + s * dx) + (wIm[k] + factors[at + 6] * y + factors[at + 7] * x);
                dx = wRe[k];
                dy = wIm[k];
            }
            double nextX = c * x - s * y + zRe[k];
            y = c * y + s * x + zIm[k];
            x = nextX;
            zRe[k] = x;
            zIm[k] = y;
        }
        state[0] = alive(x);
        state[1] = alive(y);
        state[2] = alive(dx);
        state[3] = alive(dy);
    }

    private static double alive(double x) {
        return Math.abs(x) < EXTINCT ? 0 : x;
    }

    private void accumulate(double[] row, int count) {
        for (int at = 0; at < row.length; at++) {
            if (row[at] != 0) {
                addMultiple(sums[at / 4], row[at], signals[at % 4], count);
            }
        }
    }

    private static void addMultiple(double[] sum, double factor, double[] signal, int count) {
        for (int k = 0; k < count; k++) {
            sum[k] += factor * signal[k];
        }
    }

    private void scatter(Timeline line, int from, int count, Readings readings) {
        for (int r = 0; r < direct.length; r++) {
            double[] column = readings.columns()[r / outputs];
            int[] places = readings.places()[r % outputs];
            double[] sum = sums[r];
            for (int k = 0; k < count; k++) {
                int row = line.rows[from + k];
                if (row >= 0 && places[row] >= 0) {
                    column[places[row]] += sum[k];
                }
            }
        }
    }

    /** By the functions {@code phi_k(x) = sum(x^i / (i + k)!)} of exponential integrators, at {@code x = pole h}. */
    private void writeFactors(Complex pole, double h, int at) {
        Complex x = pole.times(h);
        double size = Math.exp(x.re());
        Complex e = size == 0 || x.im() == 0
                ? new Complex(size, 0)
                : new Complex(size * Math.cos(x.im()), size * Math.sin(x.im()));
        write(at, e, 1);
        write(at + 6, e, h);
        double square = x.re() * x.re() + x.im() * x.im();
        if (square < 1) {
            double re = 1;
            double im = 0;
            for (int k = SERIES_TERMS + 2; k > 3; k--) {
                double inverse = 1.0 / k;
                double next = 1 + (x.re() * re - x.im() * im) * inverse;
                im = (x.re() * im + x.im() * re) * inverse;
                re = next;
            }
            Complex phi3 = new Complex(re / 6, im / 6);
            Complex phi2 = x.times(phi3).plus(new Complex(0.5, 0));
            Complex phi1 = x.times(phi2).plus(Complex.ONE);
            write(at + 2, phi1, h);
            write(at + 4, phi2, h * h);
            write(at + 8, phi1.minus(phi2), h * h);
            write(at + 10, phi2.minus(phi3.times(2)), h * h * h);
        } else {
            Complex inverse = x.conjugate().times(1 / square);
            Complex phi1 = e.minus(Complex.ONE).times(inverse);
            Complex phi2 = phi1.minus(Complex.ONE).times(inverse);
            write(at + 2, phi1, h);
            write(at + 4, phi2, h * h);
            write(at + 8, e.minus(phi1).times(inverse), h * h);
            write(at + 10, phi1.minus(phi2.times(2)).times(inverse), h * h * h);
        }
    }

    private void write(int at, Complex value, double scale) {
        factors[at] = scale * value.re();
        factors[at + 1] = scale * value.im();
    }
}
