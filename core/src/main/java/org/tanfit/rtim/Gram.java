package org.tanfit.rtim;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;

/** A diagonal block of {@code Phi' Phi}, for a run of the design's blocks, and its inverse. */
final class Gram {
    /** A column that its predecessors explain up to this share of its square cannot be told from them. */
    private static final double TONE_PIVOT = 1e-4;

    /** Powers of t and exponentials are alike by nature, and do not alias. */
    private static final double PIVOT = 1e-12;

    private static final double NAMED_SHARE = 0.1;

    /** The first column. */
    final int from;

    final int size;

    private final Design design;
    private final double[][] sums;
    private final double[][] inverse;

    Gram(Design design, int firstBlock, int endBlock) {
        this.design = design;
        from = design.starts[firstBlock];
        size = design.starts[endBlock] - from;
        sums = new double[size][size];
        inverse = new double[size][size];
    }

    void add(double[][] strip, int count) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                sums[i][j] += Design.dot(strip[from + i], strip[from + j], count);
            }
        }
    }

    /**
     * Inverts by making each column orthogonal to its predecessors, which shows the ones that it is confused with.
     *
     * @throws InputException if a column is not independent of them
     */
    void invert() {
        double[][] lower = new double[size][size];
        double[][] weights = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] weight = new double[i + 1];
            weight[i] = 1;
            for (int j = 0; j < i; j++) {
                lower[i][j] = (sums[i][j] - Design.dot(lower[i], lower[j], j)) / lower[j][j];
                for (int k = 0; k <= j; k++) {
                    weight[k] -= lower[i][j] * weights[j][k];
                }
            }
            double rest = sums[i][i] - Design.dot(lower[i], lower[i], i);
            requireIndependent(i, rest, weight);
            lower[i][i] = Math.sqrt(rest);
            weights[i] = Arrays.stream(weight).map(w -> w / Math.sqrt(rest)).toArray();
            for (int j = 0; j <= i; j++) {
                for (int k = 0; k <= i; k++) {
                    inverse[j][k] += weights[i][j] * weights[i][k];
                }
            }
        }
    }

    private void requireIndependent(int i, double rest, double[] weight) {
        Waves own = design.blocks.get(design.blockOf(from + i));
        if (!Double.isFinite(sums[i][i])) {
            throw new InputException("the signal of " + own.label()
                    + " grows beyond all numbers during the record; check the sign and the unit of 'xi'");
        }
        if (rest > (own.isTone() ? TONE_PIVOT : PIVOT) * square(from + i)) {
            return;
        }
        throw confused(IntStream.rangeClosed(0, i)
                .filter(j ->
                        j == i || Math.abs(weight[j]) * Math.sqrt(square(from + j) / square(from + i)) > NAMED_SHARE)
                .mapToObj(j -> design.blocks.get(design.blockOf(from + j)))
                .distinct()
                .toList());
    }

    /** Says that these blocks give the same samples. */
    static InputException confused(List<Waves> blocks) {
        String names = Words.list(blocks.stream().map(Waves::label).toList());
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

    /** The sum of squares of a column of the design; for a tone, what it has when sampled at all phases. */
    double square(int column) {
        return design.blocks.get(design.blockOf(column)).isTone()
                ? design.rows() / 2.0
                : sums[column - from][column - from];
    }

    /** An entry of the inverse, by the design's columns. */
    double inverse(int row, int column) {
        return inverse[row - from][column - from];
    }

    /** Applies the inverse to its part of a vector. */
    void solve(double[] vector, double[] target) {
        double[] part = Arrays.copyOfRange(vector, from, from + size);
        for (int i = 0; i < size; i++) {
            target[from + i] = Design.dot(inverse[i], part, size);
        }
    }
}
