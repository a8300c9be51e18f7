package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A complex banded LU with scaled row pivoting that allocates nothing. It is written here because it is the innermost
 * loop of a fit, and neither backend has a complex banded solver. The method is that of Golub and Van Loan, Matrix
 * Computations, section 4.3.
 */
final class BandLu implements ComplexLu {
    private final SparsityPattern pattern;
    private final int n;
    private final int lower;

    /** Entry (i, j) is at {@code 2 * (i * stride + lower + j)}; the diagonal holds reciprocals of the pivots. */
    private final double[] a;

    private final int stride;
    private final int[] pivots;

    /** The last column of each row that is not zero. */
    private final int[] ends;

    private final int[] initialEnds;
    private final double[] scales;

    /** Where each uncoupled diagonal block starts, and then n. */
    private final int[] blocks;

    BandLu(SparsityPattern pattern) {
        this.pattern = pattern;
        n = pattern.unknowns;
        lower = pattern.ordering.lowerBandwidth;
        stride = Math.min(n, 2 * lower + pattern.ordering.upperBandwidth);
        a = new double[Math.toIntExact(2 * ((long) n * stride + lower + n))];
        pivots = new int[n];
        ends = new int[n];
        scales = new double[n];
        initialEnds = IntStream.range(0, n).toArray();
        for (int k = 0; k < pattern.xx; k++) {
            initialEnds[pattern.rows[k]] = Math.max(initialEnds[pattern.rows[k]], pattern.columns[k]);
        }
        blocks = blocks(pattern);
    }

    private static int[] blocks(SparsityPattern pattern) {
        int[] reach = new int[pattern.unknowns];
        for (int k = 0; k < pattern.xx; k++) {
            int first = Math.min(pattern.rows[k], pattern.columns[k]);
            reach[first] = Math.max(reach[first], Math.max(pattern.rows[k], pattern.columns[k]));
        }
        IntStream.Builder starts = IntStream.builder().add(0);
        for (int i = 0, end = 0; i < reach.length; i++) {
            end = Math.max(end, reach[i]);
            if (end <= i) {
                starts.add(i + 1);
            }
        }
        return starts.build().toArray();
    }

    private int at(int row, int column) {
        return 2 * (row * stride + lower + column);
    }

    @Override
    public boolean factor(double[] entries) {
        load(entries);
        for (int k = 0; k < n; k++) {
            int last = Math.min(n - 1, k + lower);
            pivot(k, last);
            int d = at(k, k);
            double square = a[d] * a[d] + a[d + 1] * a[d + 1];
            if (!(square > 0)) {
                return false;
            }
            double inverse = 1 / square;
            a[d] *= inverse;
            a[d + 1] *= -inverse;
            for (int i = k + 1; i <= last; i++) {
                eliminate(i, k, d);
            }
        }
        return true;
    }

    private void load(double[] entries) {
        Arrays.fill(a, 0);
        Arrays.fill(scales, 0);
        System.arraycopy(initialEnds, 0, ends, 0, n);
        int[] rows = pattern.rows;
        int[] columns = pattern.columns;
        for (int k = 0; k < pattern.xx; k++) {
            int e = at(rows[k], columns[k]);
            a[e] = entries[2 * k];
            a[e + 1] = entries[2 * k + 1];
            scales[rows[k]] += size(e);
        }
    }

    private double size(int e) {
        return Math.abs(a[e]) + Math.abs(a[e + 1]);
    }

    private void pivot(int k, int last) {
        int best = k;
        for (int i = k + 1; i <= last; i++) {
            if (size(at(i, k)) * scales[best] > size(at(best, k)) * scales[i]) {
                best = i;
            }
        }
        pivots[k] = best;
        if (best != k) {
            int end = Math.max(ends[k], ends[best]);
            for (int j = k; j <= end; j++) {
                swap(a, at(k, j), at(best, j));
            }
            int bestEnd = ends[best];
            ends[best] = Math.max(ends[k], best);
            ends[k] = bestEnd;
            scales[best] = scales[k];
        }
    }

    private void eliminate(int i, int k, int d) {
        int e = at(i, k);
        if (a[e] == 0 && a[e + 1] == 0) {
            return;
        }
        double re = a[e] * a[d] - a[e + 1] * a[d + 1];
        double im = a[e] * a[d + 1] + a[e + 1] * a[d];
        a[e] = re;
        a[e + 1] = im;
        for (int j = 2, end = 2 * (ends[k] - k); j <= end; j += 2) {
            a[e + j] -= re * a[d + j] - im * a[d + j + 1];
            a[e + j + 1] -= re * a[d + j + 1] + im * a[d + j];
        }
        ends[i] = Math.max(ends[i], ends[k]);
    }

    /**
     * It passes over the blocks that x does not excite. Condensing a long chain leaves many, and excites one at a time.
     */
    @Override
    public void solve(double[] x) {
        for (int b = 1; b < blocks.length; b++) {
            int first = 2 * blocks[b - 1];
            while (first < 2 * blocks[b] && x[first] == 0) {
                first++;
            }
            if (first < 2 * blocks[b]) {
                solve(x, blocks[b - 1], blocks[b]);
            }
        }
    }

    private void solve(double[] x, int start, int end) {
        for (int k = start; k < end; k++) {
            swap(x, 2 * k, 2 * pivots[k]);
            spread(x, k, k + 1, Math.min(end - 1, k + lower), at(k + 1, k), 2 * stride);
        }
        for (int k = end - 1; k >= start; k--) {
            gather(x, k, k + 1, ends[k], at(k, k + 1), 2);
            divide(x, k);
        }
    }

    @Override
    public void solveTransposed(double[] x) {
        for (int k = 0; k < n; k++) {
            divide(x, k);
            spread(x, k, k + 1, ends[k], at(k, k + 1), 2);
        }
        for (int k = n - 1; k >= 0; k--) {
            gather(x, k, k + 1, Math.min(n - 1, k + lower), at(k + 1, k), 2 * stride);
            swap(x, 2 * k, 2 * pivots[k]);
        }
    }

    /** {@code x[i] -= a[...] x[k]} for i from first to last. */
    private void spread(double[] x, int k, int first, int last, int start, int step) {
        double re = x[2 * k];
        double im = x[2 * k + 1];
        for (int i = first, e = start; i <= last; i++, e += step) {
            x[2 * i] -= a[e] * re - a[e + 1] * im;
            x[2 * i + 1] -= a[e] * im + a[e + 1] * re;
        }
    }

    /** {@code x[k] -= a[...] x[i]} for i from first to last. */
    private void gather(double[] x, int k, int first, int last, int start, int step) {
        double re = x[2 * k];
        double im = x[2 * k + 1];
        for (int i = first, e = start; i <= last; i++, e += step) {
            re -= a[e] * x[2 * i] - a[e + 1] * x[2 * i + 1];
            im -= a[e] * x[2 * i + 1] + a[e + 1] * x[2 * i];
        }
        x[2 * k] = re;
        x[2 * k + 1] = im;
    }

    private void divide(double[] x, int k) {
        int d = at(k, k);
        double re = x[2 * k];
        x[2 * k] = re * a[d] - x[2 * k + 1] * a[d + 1];
        x[2 * k + 1] = re * a[d + 1] + x[2 * k + 1] * a[d];
    }

    private static void swap(double[] x, int i, int j) {
        double re = x[i];
        double im = x[i + 1];
        x[i] = x[j];
        x[i + 1] = x[j + 1];
        x[j] = re;
        x[j + 1] = im;
    }
}
