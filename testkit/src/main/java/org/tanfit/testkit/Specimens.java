package org.tanfit.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.tanfit.linalg.Matrix;

/** Seeded matrices of the kinds that break linear-algebra routines, and arithmetic that needs no backend. */
final class Specimens {
    /** Factors across the range in which a product of two entries is still a double. */
    static final List<Double> SCALES = List.of(1.0, 1e-150, 1e-20, 1e20, 1e150);

    private Specimens() {}

    /** Square, tall and wide matrices of every kind, empty ones included, at every scale. */
    static List<Matrix> all() {
        var random = new Random(1);
        var all = new ArrayList<Matrix>();
        int[][] shapes = {{0, 0}, {0, 3}, {3, 0}, {1, 1}, {1, 4}, {4, 1}, {2, 2}, {3, 3}, {7, 4}, {4, 7}, {12, 12}};
        for (int[] shape : shapes) {
            for (double scale : SCALES) {
                kinds(shape[0], shape[1], random).forEach(a -> all.add(a.times(scale)));
            }
        }
        for (int k = 0; k < 300; k++) {
            int n = 2 + random.nextInt(7);
            all.add(Matrix.of(
                    n, k % 2 == 0 ? n : 2 + random.nextInt(7), (i, j) -> Math.rint(random.nextDouble(-0.7, 0.7))));
            if (k % 10 == 0) {
                all.addAll(kinds(n, n, random));
            }
        }
        return all;
    }

    /** The square ones. */
    static List<Matrix> square() {
        return all().stream().filter(a -> a.rows() == a.columns()).toList();
    }

    /** Square matrices whose exact structure lets rounding errors repeat, underflow, or stall an iteration. */
    static List<Matrix> structured(int n) {
        var random = new Random(n);
        Matrix column = gaussian(n, 1, random);
        double square = column.norm() * column.norm();
        Matrix reflection =
                Matrix.identity(n).minus(product(column, column.transpose()).times(2 / square));
        return List.of(
                equalEntries(n),
                Matrix.of(n, n, (i, j) -> 0.1),
                Matrix.of(n, n, (i, j) -> (i + j) % 2 == 0 ? 1 : -1),
                Matrix.of(n, n, (i, j) -> (i + j) % 2),
                Matrix.of(n, n, (i, j) -> i + 1),
                Matrix.of(n, n, (i, j) -> j % 3 - 1),
                Matrix.of(n, n, (i, j) -> i / 16 == j / 16 ? 1 : 0),
                product(column, gaussian(1, n, random)),
                Matrix.of(n, n, (i, j) -> i == j ? 1 - n : 1),
                reflection,
                Matrix.identity(n),
                Matrix.zeros(n, n),
                Matrix.of(n, n, (i, j) -> j == (i + 1) % n ? 1 : 0),
                Matrix.of(n, n, (i, j) -> i + j == n - 1 ? 1 : 0),
                // Swaps that are weakly coupled in a ring, on which the usual shifts make no progress.
                Matrix.of(n, n, (i, j) -> j == (i ^ 1) ? 1 : i % 2 == 0 && (j + 1) % n == i ? 1e-9 : 0),
                Matrix.of(n, n, (i, j) -> j == i || j == i + 1 ? 1 : 0),
                Matrix.of(n, n, (i, j) -> i == j + 1 ? 1 : 0),
                Matrix.of(n, n, (i, j) -> i >= j ? 1 : 0),
                Matrix.of(n, n, (i, j) -> Math.abs(i - j) == 1 ? i - j : 0),
                Matrix.of(n, n, (i, j) -> Math.pow(10, -2.0 * (i + j))),
                Matrix.of(n, n, (i, j) -> random.nextGaussian() * Math.pow(10, -3.0 * (n - 1 - i))),
                Matrix.of(n, n, (i, j) -> 1.0 / (i + j + 1)));
    }

    /** All ones. Its eigenvalues and singular values are n and zeros. */
    static Matrix equalEntries(int n) {
        return Matrix.of(n, n, (i, j) -> 1);
    }

    private static List<Matrix> kinds(int m, int n, Random random) {
        int rank = Math.min(m, n) / 2;
        return List.of(
                gaussian(m, n, random),
                Matrix.zeros(m, n),
                Matrix.of(m, n, (i, j) -> 1),
                product(gaussian(m, rank, random), gaussian(rank, n, random)),
                Matrix.of(m, n, (i, j) -> j % 2 == 0 ? 0 : random.nextGaussian()),
                Matrix.of(m, n, (i, j) -> j == i + 1 ? 1 : 0),
                Matrix.of(m, n, (i, j) -> j == (i + 1) % m ? 1 : 0),
                Matrix.of(m, n, (i, j) -> random.nextGaussian() * (i > j + 1 ? 1e-9 : 1)),
                Matrix.of(m, n, (i, j) -> random.nextGaussian() * (i > j ? 1e-9 : 1)),
                Matrix.of(m, n, (i, j) -> random.nextGaussian() * Math.pow(10, -3.0 * (i + j))),
                Matrix.of(m, n, (i, j) -> random.nextGaussian() * Math.pow(10, -random.nextInt(30))));
    }

    /** With standard normal entries. */
    static Matrix gaussian(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** The product by its definition. */
    static Matrix product(Matrix a, Matrix b) {
        double[][] right = b.transpose().toArray();
        double[][] left = a.toArray();
        return Matrix.of(a.rows(), b.columns(), (i, j) -> {
            double sum = 0;
            for (int k = 0; k < a.columns(); k++) {
                sum += left[i][k] * right[j][k];
            }
            return sum;
        });
    }
}
