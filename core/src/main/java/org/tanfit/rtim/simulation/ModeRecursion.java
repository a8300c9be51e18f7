package org.tanfit.rtim.simulation;

import org.tanfit.linalg.Complex;

/** Advances one mode {@code z' = p z + u}, and its derivative by the pole p, through a block of nodes. For one thread. */
final class ModeRecursion {
    private static final int BLOCK = Timeline.BLOCK;

    /** A mode below this has died away. Left to itself it would turn subnormal, which is many times slower. */
    private static final double EXTINCT = 1e-200;

    /** Within the unit circle so many terms give phi_3 to rounding, where its closed form cancels. */
    private static final int SERIES_TERMS = 17;

    /** The factors of one step: of the state, the input and its slope; its length; the last two factors' derivatives by the pole. */
    private static final int FACTORS = 11;

    private static final int LENGTH = 6;

    /** At each node of the block, the mode's real and imaginary part, and then those of its derivative. */
    final double[][] signals = new double[4][BLOCK];

    private final double[] factors = new double[FACTORS * BLOCK];

    /** Room for what {@link #load} keeps of one pole. */
    static double[] memory() {
        double[] memory = new double[FACTORS];
        memory[LENGTH] = Double.NaN;
        return memory;
    }

    /** Takes the pole, for the block that begins at this node. An even record's factors stay in the pole's memory. */
    void load(Complex pole, double[] memory, Timeline line, int from) {
        if (memory[LENGTH] != line.lengths[from]) {
            writeFactors(pole, line.lengths[from], 0);
            System.arraycopy(factors, 0, memory, 0, FACTORS);
        }
        System.arraycopy(memory, 0, factors, 0, FACTORS);
        for (int c = 1; c < line.lengthCounts[from / BLOCK]; c++) {
            writeFactors(pole, line.lengths[from + c], FACTORS * c);
        }
    }

    /** Writes the signals under one input, or under none (-1). The state holds them from block to block. */
    void advance(Timeline line, int input, int from, int count, double[] state, boolean withDerivative) {
        int first = from == 0 ? 1 : 0; // No step leads to node 0.
        for (int s = 0; s < signals.length; s++) {
            signals[s][0] = state[s];
        }
        if (input < 0) {
            decay(line, from, first, count, state);
        } else if (line.held[input] && line.lengthCounts[from / BLOCK] == 1 && from > 0) {
            if (withDerivative) {
                holdBoth(line.values[input], from, count, state);
            } else {
                hold(line.values[input], from, count, state);
            }
        } else if (withDerivative) {
            driveBoth(line, input, from, first, count, state);
        } else {
            drive(line, input, from, first, count, state);
        }
        for (int s = 0; s < (withDerivative ? 4 : 2); s++) {
            state[s] = Math.abs(signals[s][count - 1]) < EXTINCT ? 0 : signals[s][count - 1];
        }
    }

    private void decay(Timeline line, int from, int first, int count, double[] state) {
        double[] zRe = signals[0];
        double[] zIm = signals[1];
        double[] wRe = signals[2];
        double[] wIm = signals[3];
        double x = state[0];
        double y = state[1];
        double dx = state[2];
        double dy = state[3];
        for (int k = first; k < count; k++) {
            int at = FACTORS * (line.lengthOf[from + k] - from);
            double c = factors[at];
            double s = factors[at + 1];
            double nextX = c * x - s * y;
            y = c * y + s * x;
            x = nextX;
            double h = factors[at + LENGTH];
            double nextDx = c * dx - s * dy + h * x;
            dy = c * dy + s * dx + h * y;
            dx = nextDx;
            zRe[k] = x;
            zIm[k] = y;
            wRe[k] = dx;
            wIm[k] = dy;
        }
    }

    /** For a held input and even steps, the usual case of a long record. */
    private void hold(double[] values, int from, int count, double[] state) {
        double[] zRe = signals[0];
        double[] zIm = signals[1];
        double c = factors[0];
        double s = factors[1];
        double gainRe = factors[2];
        double gainIm = factors[3];
        double x = state[0];
        double y = state[1];
        // Two steps at once, as the processor has to wait for the result of each.
        double twiceC = c * c - s * s;
        double twiceS = 2 * c * s;
        double olderRe = c * gainRe - s * gainIm;
        double olderIm = c * gainIm + s * gainRe;
        for (int k = 0; k < count; k += 2) {
            double u = values[from + k - 1];
            double v = values[from + k];
            zRe[k] = c * x - s * y + gainRe * u;
            zIm[k] = c * y + s * x + gainIm * u;
            double nextX = twiceC * x - twiceS * y + (olderRe * u + gainRe * v);
            y = twiceC * y + twiceS * x + (olderIm * u + gainIm * v);
            x = nextX;
            zRe[k + 1] = x;
            zIm[k + 1] = y;
        }
    }

    /** The same for the mode and its derivative. */
    private void holdBoth(double[] values, int from, int count, double[] state) {
        double[] zRe = signals[0];
        double[] zIm = signals[1];
        double[] wRe = signals[2];
        double[] wIm = signals[3];
        double c = factors[0];
        double s = factors[1];
        double gainRe = factors[2];
        double gainIm = factors[3];
        double h = factors[LENGTH];
        double slopeRe = factors[7];
        double slopeIm = factors[8];
        double x = state[0];
        double y = state[1];
        double dx = state[2];
        double dy = state[3];
        for (int k = 0; k < count; k++) {
            double u = values[from + k - 1];
            double freeX = c * x - s * y;
            double freeY = c * y + s * x;
            x = freeX + gainRe * u;
            y = freeY + gainIm * u;
            double nextDx = c * dx - s * dy + (h * freeX + slopeRe * u);
            dy = c * dy + s * dx + (h * freeY + slopeIm * u);
            dx = nextDx;
            zRe[k] = x;
            zIm[k] = y;
            wRe[k] = dx;
            wIm[k] = dy;
        }
    }

    /** For any steps, slopes and doses. */
    private void drive(Timeline line, int input, int from, int first, int count, double[] state) {
        double[] values = line.values[input];
        double[] slopes = line.slopes[input];
        double[] doses = line.doses[input];
        double[] zRe = signals[0];
        double[] zIm = signals[1];
        double[] f = factors;
        double x = state[0];
        double y = state[1];
        for (int k = first; k < count; k++) {
            int at = FACTORS * (line.lengthOf[from + k] - from);
            double u = values[from + k - 1];
            double slope = slopes[from + k - 1];
            double nextX = f[at] * x - f[at + 1] * y + (f[at + 2] * u + f[at + 4] * slope + doses[from + k]);
            y = f[at] * y + f[at + 1] * x + (f[at + 3] * u + f[at + 5] * slope);
            x = nextX;
            zRe[k] = x;
            zIm[k] = y;
        }
    }

    /** One loop for both, as each recursion alone leaves the processor waiting for its last result. */
    private void driveBoth(Timeline line, int input, int from, int first, int count, double[] state) {
        double[] values = line.values[input];
        double[] slopes = line.slopes[input];
        double[] doses = line.doses[input];
        double[] zRe = signals[0];
        double[] zIm = signals[1];
        double[] wRe = signals[2];
        double[] wIm = signals[3];
        double[] f = factors;
        double x = state[0];
        double y = state[1];
        double dx = state[2];
        double dy = state[3];
        for (int k = first; k < count; k++) {
            int at = FACTORS * (line.lengthOf[from + k] - from);
            double u = values[from + k - 1];
            double slope = slopes[from + k - 1];
            double c = f[at];
            double s = f[at + 1];
            double freeX = c * x - s * y;
            double freeY = c * y + s * x;
            x = freeX + (f[at + 2] * u + f[at + 4] * slope + doses[from + k]);
            y = freeY + (f[at + 3] * u + f[at + 5] * slope);
            double nextDx = c * dx - s * dy + (f[at + LENGTH] * freeX + f[at + 7] * u + f[at + 9] * slope);
            dy = c * dy + s * dx + (f[at + LENGTH] * freeY + f[at + 8] * u + f[at + 10] * slope);
            dx = nextDx;
            zRe[k] = x;
            zIm[k] = y;
            wRe[k] = dx;
            wIm[k] = dy;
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
        factors[at + LENGTH] = h;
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
            write(at + 7, phi1.minus(phi2), h * h);
            write(at + 9, phi2.minus(phi3.times(2)), h * h * h);
        } else {
            Complex inverse = x.conjugate().times(1 / square);
            Complex phi1 = e.minus(Complex.ONE).times(inverse);
            Complex phi2 = phi1.minus(Complex.ONE).times(inverse);
            write(at + 2, phi1, h);
            write(at + 4, phi2, h * h);
            write(at + 7, e.minus(phi1).times(inverse), h * h);
            write(at + 9, phi1.minus(phi2.times(2)).times(inverse), h * h * h);
        }
    }

    private void write(int at, Complex value, double scale) {
        factors[at] = scale * value.re();
        factors[at + 1] = scale * value.im();
    }
}
