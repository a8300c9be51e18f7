package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.tanfit.lft.system.KrylovSequence.Steps;

/**
 * {@code c' (z - G)^-1 v} and its derivative by z, from as many steps of a Krylov sequence as make the residual that of
 * rounding. The projection's value is a ratio q / p of polynomials that follow the sequence's recurrence, and its
 * residual is exactly 1 / |p| (Hyman's method; Feldmann and Freund, 1995). The workspace of one thread.
 */
final class Resolvent {
    /** The residual at which the projection is as good as a direct solve. */
    private static final double RESIDUAL = 1e-15;

    /** The value, and then the derivative, each as a real and an imaginary part. */
    final double[] result = new double[4];

    /** What rounding and the residual may amount to, away from a resonance. */
    double error;

    /** The last p and q, with their derivatives. */
    private final double[] p = new double[4];

    private final double[] q = new double[4];

    /** All earlier ones, which Arnoldi's recurrence needs. */
    private double[] history = new double[64];

    private final int mostSteps;
    private final BooleanSupplier stop;

    /** It takes no more than so many steps of a sequence, and waits for none once {@code stop} turns true. */
    Resolvent(int mostSteps, BooleanSupplier stop) {
        this.mostSteps = mostSteps;
        this.stop = stop;
    }

    /** The steps so far, with step k if that may be waited for. */
    private Steps reaching(KrylovSequence sequence, int k) {
        Steps steps = sequence.atLeast(0);
        return k < steps.count() || k >= mostSteps || stop.getAsBoolean() ? steps : sequence.atLeast(k + 1);
    }

    /** False if the steps end before it has converged. */
    boolean evaluate(KrylovSequence sequence, int reading, double re, double im) {
        int count =
                sequence.operator.symmetric ? lanczos(sequence, reading, re, im) : arnoldi(sequence, reading, re, im);
        if (count == 0) {
            return false;
        }
        double inverse = 1 / (p[0] * p[0] + p[1] * p[1]);
        result[0] = (q[0] * p[0] + q[1] * p[1]) * inverse;
        result[1] = (q[1] * p[0] - q[0] * p[1]) * inverse;
        double x = q[2] - (result[0] * p[2] - result[1] * p[3]);
        double y = q[3] - (result[0] * p[3] + result[1] * p[2]);
        result[2] = (x * p[0] + y * p[1]) * inverse;
        result[3] = (y * p[0] - x * p[1]) * inverse;
        double size = Math.abs(re) + Math.abs(im);
        error = RESIDUAL
                * sequence.operator.readingNorm(reading)
                * Math.max(1, sequence.atLeast(count).norms()[count - 1] / size)
                / size;
        return Double.isFinite(result[0] + result[1] + result[2] + result[3]);
    }

    private static boolean hasConverged(double re, double im, double below) {
        return Math.abs(re) + Math.abs(im) > 1 / RESIDUAL || below == 0;
    }

    /** The three-term recurrence, in local variables as it is the innermost loop of a fit. Gives the steps taken, or 0. */
    private int lanczos(KrylovSequence sequence, int reading, double re, double im) {
        // The polynomials p and q, their derivatives dp and dq, and with a 0 the ones before them.
        double pRe = 1, pIm = 0, dpRe = 0, dpIm = 0, qRe = 0, qIm = 0, dqRe = 0, dqIm = 0;
        double p0Re = 0, p0Im = 0, dp0Re = 0, dp0Im = 0, q0Re = 0, q0Im = 0, dq0Re = 0, dq0Im = 0;
        double beta = 0;
        int k = 0;
        for (Steps steps = reaching(sequence, 0);
                k < Math.min(mostSteps, steps.count());
                steps = reaching(sequence, k)) {
            double[] diagonal = steps.diagonal();
            double[] below = steps.below();
            double[] reciprocals = steps.reciprocals();
            double[] readings = steps.readings()[reading];
            for (int end = Math.min(mostSteps, steps.count()); k < end; k++) {
                double r = reciprocals[k];
                double a = (re - diagonal[k]) * r;
                double b = im * r;
                double c = beta * r;
                double x = a * dpRe - b * dpIm + (r * pRe - c * dp0Re);
                double y = a * dpIm + b * dpRe + (r * pIm - c * dp0Im);
                dp0Re = dpRe;
                dp0Im = dpIm;
                dpRe = x;
                dpIm = y;
                x = a * dqRe - b * dqIm + (r * qRe - c * dq0Re);
                y = a * dqIm + b * dqRe + (r * qIm - c * dq0Im);
                dq0Re = dqRe;
                dq0Im = dqIm;
                dqRe = x;
                dqIm = y;
                x = a * pRe - b * pIm - c * p0Re;
                y = a * pIm + b * pRe - c * p0Im;
                p0Re = pRe;
                p0Im = pIm;
                pRe = x;
                pIm = y;
                x = a * qRe - b * qIm + (r * readings[k] - c * q0Re);
                y = a * qIm + b * qRe - c * q0Im;
                q0Re = qRe;
                q0Im = qIm;
                qRe = x;
                qIm = y;
                beta = below[k];
                if (hasConverged(pRe, pIm, beta)) {
                    set(p, pRe, pIm, dpRe, dpIm);
                    set(q, qRe, qIm, dqRe, dqIm);
                    return k + 1;
                }
            }
        }
        return 0;
    }

    private static void set(double[] to, double re, double im, double slopeRe, double slopeIm) {
        to[0] = re;
        to[1] = im;
        to[2] = slopeRe;
        to[3] = slopeIm;
    }

    private int arnoldi(KrylovSequence sequence, int reading, double re, double im) {
        Arrays.fill(history, 0, 8, 0);
        history[0] = 1;
        for (int k = 0; ; k++) {
            Steps steps = reaching(sequence, k);
            if (k == Math.min(mostSteps, steps.count())) {
                return 0;
            }
            if (history.length < 8 * (k + 2)) {
                history = Arrays.copyOf(history, 2 * history.length);
            }
            advance(steps, k, 0, re, im, 0);
            advance(steps, k, 4, re, im, steps.readings()[reading][k]);
            int last = 8 * (k + 1);
            if (hasConverged(history[last], history[last + 1], steps.below()[k])) {
                System.arraycopy(history, last, p, 0, 4);
                System.arraycopy(history, last + 4, q, 0, 4);
                return k + 1;
            }
        }
    }

    /** The next p or q with its derivative, which stand at this offset in each step's eight numbers. */
    private void advance(Steps steps, int k, int offset, double re, double im, double source) {
        double[] h = history;
        int at = 8 * k + offset;
        double a = re - steps.diagonal()[k];
        double x = a * h[at] - im * h[at + 1] + source;
        double y = a * h[at + 1] + im * h[at];
        double dx = a * h[at + 2] - im * h[at + 3] + h[at];
        double dy = a * h[at + 3] + im * h[at + 2] + h[at + 1];
        double[] column = steps.above()[k];
        for (int i = 0, from = offset; i < k; i++, from += 8) {
            x -= column[i] * h[from];
            y -= column[i] * h[from + 1];
            dx -= column[i] * h[from + 2];
            dy -= column[i] * h[from + 3];
        }
        double r = steps.reciprocals()[k];
        h[at + 8] = r * x;
        h[at + 9] = r * y;
        h[at + 10] = r * dx;
        h[at + 11] = r * dy;
    }
}
