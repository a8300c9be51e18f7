package org.tanfit.rtim.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Balancing;
import org.tanfit.linalg.shared.Columns;

/**
 * Advances {@code v' = M v} and its derivatives in some directions by any length of time, whatever M's eigenvalues
 * are. Scaling and squaring gives {@code exp(M h) - I} for h, 2 h, 4 h, ..., with its Frechet derivatives (Al-Mohy and
 * Higham, 2009); a step takes the rungs that add up to it, and a Taylor series for the rest. Leaving out the I keeps a
 * stiff system's slow motion from being lost in it. For one thread.
 */
final class ExponentialLadder {
    /** The norm of {@code A h} on the lowest rung, at most. */
    private static final double LOWEST_NORM = 0.125;

    /** At that norm, so many terms give the derivative of the ramp response to rounding. */
    private static final int TERMS = 12;

    /** A rest below this share of the lowest rung, such as the rounding of the times leaves, needs a quarter of them. */
    private static final double SMALL_REST = 1e-5;

    /** Products of larger matrices are the backend's work. */
    private static final int LARGEST_OWN_PRODUCT = 32;

    private final int size;
    private final LinearAlgebra algebra;

    /** Here and on each rung: a matrix, then its derivative in each direction, which is empty if it is zero. */
    private final double[][] generator;

    private final List<double[][]> rungs = new ArrayList<>();
    private final double lowest;
    private final double[][] term;
    private final double[][] next;

    /**
     * Prepares for steps among which {@code usualStep} takes a single rung.
     *
     * @param generator M and its derivatives, row after row
     * @param a the block of M that is not nilpotent
     */
    ExponentialLadder(double[][] generator, int size, Matrix a, double usualStep, LinearAlgebra algebra) {
        this.size = size;
        this.algebra = algebra;
        this.generator = generator.clone();
        for (int q = 1; q < generator.length; q++) {
            if (Arrays.stream(generator[q]).allMatch(x -> x == 0)) {
                this.generator[q] = new double[0];
            }
        }
        double excess = Balancing.of(a).matrix().norm() * usualStep / LOWEST_NORM;
        lowest = Math.scalb(usualStep, -Math.max(0, Math.getExponent(excess) + 1));
        term = new double[generator.length][size];
        next = new double[generator.length][size];
    }

    private double[][] rung(int level) {
        while (rungs.size() <= level) {
            if (rungs.isEmpty()) {
                double[][] sum = combine(generator, lowest / TERMS, generator, 0);
                for (int k = TERMS - 1; k > 0; k--) {
                    sum = combine(generator, lowest / k, sum, lowest / k);
                }
                rungs.add(sum);
            } else {
                double[][] below = rungs.get(rungs.size() - 1);
                rungs.add(combine(below, 2, below, 1));
            }
        }
        return rungs.get(level);
    }

    /** {@code alone x + together x y}, by the product rule. */
    private double[][] combine(double[][] x, double alone, double[][] y, double together) {
        double[][] result = new double[x.length][0];
        for (int q = 0; q < x.length; q++) {
            if (x[q].length > 0) {
                result[q] = new double[size * size];
                Columns.subtract(result[q], -alone, x[q]);
                addProduct(result[q], together, x[q], y[0]);
                if (q > 0) {
                    addProduct(result[q], together, x[0], y[q]);
                }
            }
        }
        return result;
    }

    private void addProduct(double[] sum, double factor, double[] x, double[] y) {
        if (size > LARGEST_OWN_PRODUCT && Columns.allFinite(x) && Columns.allFinite(y)) {
            Matrix product = algebra.multiply(Matrix.ofRowMajor(size, size, x), Matrix.ofRowMajor(size, size, y));
            Columns.subtract(sum, -factor, product.toRowMajor());
            return;
        }
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < size; k++) {
                double entry = factor * x[i * size + k];
                for (int j = 0; entry != 0 && j < size; j++) {
                    sum[i * size + j] += entry * y[k * size + j];
                }
            }
        }
    }

    /** Advances a vector and its derivatives. */
    void advance(double[][] state, double step) {
        double rest = step;
        for (int level = Math.getExponent(step / lowest + 0.5); level >= 0; level--) {
            double length = Math.scalb(lowest, level);
            if (rest >= length - lowest / 2) {
                multiply(rung(level), state, 1, next);
                add(state, next);
                rest -= length;
            }
        }
        int terms = rest == 0 ? 0 : Math.abs(rest) < SMALL_REST * lowest ? TERMS / 4 : TERMS;
        for (int k = 1; k <= terms; k++) {
            double[][] latest = k % 2 == 0 ? next : term;
            multiply(generator, k == 1 ? state : k % 2 == 0 ? term : next, rest / k, latest);
            add(state, latest);
        }
    }

    private static void add(double[][] sum, double[][] vectors) {
        for (int q = 0; q < sum.length; q++) {
            Columns.subtract(sum[q], -1, vectors[q]);
        }
    }

    private void multiply(double[][] matrix, double[][] vectors, double factor, double[][] result) {
        double[] value = matrix[0];
        double[] first = vectors[0];
        for (int q = 0; q < vectors.length; q++) {
            double[] vector = vectors[q];
            double[] slope = matrix[q];
            for (int i = 0; i < size; i++) {
                double sum = 0;
                for (int j = 0; j < size; j++) {
                    sum += value[i * size + j] * vector[j];
                }
                for (int j = 0; q > 0 && slope.length > 0 && j < size; j++) {
                    sum += slope[i * size + j] * first[j];
                }
                result[q][i] = factor * sum;
            }
        }
    }
}
