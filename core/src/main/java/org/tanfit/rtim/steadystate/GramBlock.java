package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.shared.Cholesky;
import org.tanfit.linalg.shared.Columns;

/** A diagonal block of the Gram matrix {@code Phi' Phi}, for a run of the regressors' blocks, and its inverse. */
final class GramBlock {
    /**
     * A tone whose Cholesky pivot is below this share of its sum of squares is aliased: its error grows a hundredfold.
     */
    private static final double LEAST_TONE_PIVOT = 1e-4;

    /** The same for other signals. Powers of t and exponentials are alike by nature, so only rounding limits them. */
    private static final double LEAST_PIVOT = 1e-12;

    /** The message names the columns that make up at least this share of the dependent one; the rest is leakage. */
    private static final double NAMED_SHARE = 0.1;

    /** The first column. */
    final int from;

    final int size;

    private final RegressorMatrix regressors;
    private final double[][] sums;
    private final double[][] inverse;

    GramBlock(RegressorMatrix regressors, int firstBlock, int endBlock) {
        this.regressors = regressors;
        from = regressors.starts[firstBlock];
        size = regressors.starts[endBlock] - from;
        sums = new double[size][size];
        inverse = new double[size][size];
    }

    /** Adds the products of the first {@code count} rows of a strip of Phi. */
    void add(double[][] strip, int count) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                sums[i][j] += Columns.dot(strip[from + i], strip[from + j], count);
            }
        }
    }

    /**
     * Inverts by Cholesky's factorisation. Row i of {@code L^-1} shows which earlier columns explain column i.
     *
     * @throws InputException if a column is not independent of them
     */
    void invert() {
        double[][] lower = Arrays.stream(sums).map(double[]::clone).toArray(double[][]::new);
        double[][] inverseLower = new double[size][];
        for (int i = 0; i < size; i++) {
            double pivot = Cholesky.factoriseRow(lower, i);
            // The combination of columns 0 to i that is orthogonal to those before i. Scaled, it is row i of L^-1.
            double[] weight = new double[i + 1];
            weight[i] = 1;
            for (int j = 0; j < i; j++) {

                for (int k = 0; k <= j; k++) {
                    weight[k] -= lower[i][j] * inverseLower[j][k];
                }
            }

            requireIndependent(i, pivot, weight);

            inverseLower[i] =
                    Arrays.stream(weight).map(w -> w / Math.sqrt(pivot)).toArray();
            for (int j = 0; j <= i; j++) {
                for (int k = 0; k <= i; k++) {
                    inverse[j][k] += inverseLower[i][j] * inverseLower[i][k];
                }
            }
        }
    }

    private void requireIndependent(int i, double pivot, double[] weight) {
        GeneratorSignals own = regressors.blocks.get(regressors.blockOf(from + i));
        if (!Double.isFinite(sums[i][i])) {
            throw new InputException("the signal of " + own.label()
                    + " grows beyond all numbers during the record; check the sign and the unit of 'xi'");
        }
        if (pivot > (own.isTone() ? LEAST_TONE_PIVOT : LEAST_PIVOT) * sumOfSquares(from + i)) {
            return;
        }
        throw aliasingError(IntStream.rangeClosed(0, i)
                .filter(j -> j == i
                        || Math.abs(weight[j]) * Math.sqrt(sumOfSquares(from + j) / sumOfSquares(from + i))
                                > NAMED_SHARE)
                .mapToObj(j -> regressors.blocks.get(regressors.blockOf(from + j)))
                .distinct()
                .toList());
    }

    /** The error that these blocks give the same samples. */
    static InputException aliasingError(List<GeneratorSignals> blocks) {
        String names = Words.list(blocks.stream().map(GeneratorSignals::label).toList());
        if (!blocks.stream().allMatch(block -> block.isTone() || block.columns.length == 0)) {
            return new InputException("the samples cannot tell apart the signals of " + names
                    + "; remove a repeated eigenvalue of 'xi', or sample for longer or unevenly, in case they alias");
        }
        return new InputException(
                blocks.size() == 1
                        ? "the tone at " + names
                                + " aliases onto itself, as it is a multiple of half the sampling rate;"
                                + " sample at another rate or unevenly, or move the tone"
                        : names + " alias onto each other: they give the same samples at these times;"
                                + " sample at another rate, unevenly or for longer, or move a tone");
    }

    /** The sum of squares of a regressor; for a tone, what it has when sampled at all phases. */
    double sumOfSquares(int column) {
        return regressors.blocks.get(regressors.blockOf(column)).isTone()
                ? regressors.rows() / 2.0
                : sums[column - from][column - from];
    }

    /** An entry of the inverse, by the regressors' columns. */
    double inverse(int row, int column) {
        return inverse[row - from][column - from];
    }

    /** Applies the inverse to its part of a vector. */
    void solve(double[] vector, double[] target) {
        double[] part = Arrays.copyOfRange(vector, from, from + size);
        for (int i = 0; i < size; i++) {
            target[from + i] = Columns.dot(inverse[i], part, size);
        }
    }
}
