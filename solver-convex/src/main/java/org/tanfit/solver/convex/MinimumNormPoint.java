package org.tanfit.solver.convex;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/** The nearest point by Wolfe's algorithm (Finding the nearest point in a polytope, 1976). */
final class MinimumNormPoint implements NearestPoint {
    /** Bounds the Cholesky factorisation of each step, which is cubic in the number of vertices in use. */
    private static final int MAX_SUPPORT = 48;

    /** Lets the support fill and change more than once; stopping short only costs a split. */
    private static final int MAX_STEPS = 120;

    /**
     * The least relative pivot, just above rounding, so that affinely dependent vertices do not break the
     * factorisation.
     */
    private static final double MIN_PIVOT = 1e-14;

    private final Hull hull;
    private final double[] lengths;
    private final double[] products;

    /** The points in use. */
    private final double[][] vertices;

    private final int[] support = new int[MAX_SUPPORT];
    private final double[] shares = new double[MAX_SUPPORT];
    private final double[][] gram = new double[MAX_SUPPORT][MAX_SUPPORT];
    private final double[][] factor = new double[MAX_SUPPORT][MAX_SUPPORT];

    /** The solution of {@code factor y = 1}. */
    private final double[] forward = new double[MAX_SUPPORT];

    private int size;
    private double lift;

    /** The rows of the factor that still hold. */
    private int factored;

    MinimumNormPoint(Hull hull) {
        this.hull = hull;
        lengths = new double[hull.points()];
        products = new double[hull.points()];
        vertices = new double[MAX_SUPPORT][hull.dimension()];
    }

    @Override
    public double[] find(double[] weights, double near, double far) {
        start(weights);
        double[] x = new double[hull.dimension()];
        for (int step = 0; step < MAX_STEPS; step++) {
            boolean regular = minorCycle();
            Combinations.sum(shares, Arrays.copyOf(vertices, size), x);
            int entering = regular && size < MAX_SUPPORT ? entering(x, near, far) : -1;
            if (entering < 0) {
                break;
            }
            append(entering, 0);
        }
        Arrays.fill(weights, 0);
        for (int a = 0; a < size; a++) {
            weights[support[a]] += shares[a];
        }
        return x;
    }

    private void start(double[] weights) {
        int shortest = hull.lengths(lengths);
        size = 0;
        factored = 0;
        for (int j = 0; j < weights.length; j++) {
            if (weights[j] > 0 && size < MAX_SUPPORT) {
                append(j, weights[j]);
            }
        }
        if (size == 0) {
            append(shortest, 1);
        }
        lift = lengths[shortest] * lengths[shortest];
    }

    /** The vertex that leads downhill most steeply from x, or -1 to stop. */
    private int entering(double[] x, double near, double far) {
        double square = Columns.dot(x, x, x.length);
        if (!(square > near * near)) {
            return -1;
        }
        int entering = -1;
        double steepest = 0;
        double least = square;
        hull.project(x, products);
        for (int j = 0; j < products.length; j++) {
            double along = products[j];
            if (along < least) {
                least = along;
            }
            if (square - along > steepest * lengths[j]) {
                steepest = (square - along) / lengths[j];
                entering = j;
            }
        }
        return NearestPoint.suffices(square, least, far) ? -1 : entering;
    }

    private void append(int vertex, double share) {
        support[size] = vertex;
        shares[size] = share;
        hull.point(vertex, vertices[size]);
        for (int a = 0; a <= size; a++) {
            gram[size][a] = Columns.dot(vertices[size], vertices[a], hull.dimension());
            gram[a][size] = gram[size][a];
        }
        size++;
    }

    private void remove(int a) {
        size--;
        support[a] = support[size];
        shares[a] = shares[size];
        double[] unused = vertices[a];
        vertices[a] = vertices[size];
        vertices[size] = unused;
        factored = Math.min(factored, a);
        System.arraycopy(gram[size], 0, gram[a], 0, size + 1);
        for (int b = 0; b < size; b++) {
            gram[b][a] = gram[b][size];
        }
    }

    /** Moves to the nearest point of the support's hull, and drops what that does not need; false if it got stuck. */
    private boolean minorCycle() {
        while (size > 1) {
            double[] target = affineMinimum();
            int leaving = -1;
            double length = 1;
            for (int a = 0; a < size; a++) {
                if (Double.isNaN(target[a])) {
                    return false;
                }
                if (target[a] < 0 && shares[a] < length * (shares[a] - target[a])) {
                    length = shares[a] / (shares[a] - target[a]);
                    leaving = a;
                }
            }
            for (int a = 0; a < size; a++) {
                shares[a] = Math.max(0, shares[a] + length * (target[a] - shares[a]));
            }
            if (leaving < 0) {
                return true;
            }
            remove(leaving);
            if (length == 0) {
                return false;
            }
        }
        shares[0] = 1;
        return true;
    }

    /** The weights of the nearest point of the affine hull: {@code (gram + lift)^-1 1}, scaled to sum to one. */
    private double[] affineMinimum() {
        for (; factored < size; factored++) {
            double[] row = factor[factored];
            for (int b = 0; b <= factored; b++) {
                double rest = gram[factored][b] + lift - Columns.dot(row, factor[b], b);
                row[b] = b < factored ? rest / factor[b][b] : Math.sqrt(Math.max(rest, MIN_PIVOT * gram[b][b]));
            }
            forward[factored] = (1 - Columns.dot(row, forward, factored)) / row[factored];
        }
        double[] u = Arrays.copyOf(forward, size);
        double sum = 0;
        for (int a = size - 1; a >= 0; a--) {
            u[a] /= factor[a][a];
            sum += u[a];
            for (int b = 0; b < a; b++) {
                u[b] -= factor[a][b] * u[a];
            }
        }
        for (int a = 0; a < size; a++) {
            u[a] /= sum;
        }
        return u;
    }
}
