package org.tanfit.solver.convex;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/**
 * The point of a convex hull that is nearest to the origin (Wolfe, Finding the nearest point in a polytope, 1976). It
 * only suggests certificates, so it may stop short. An instance is the workspace of one thread.
 */
final class MinimumNormPoint {
    /** Bounds the Cholesky factorisation of each step, which is cubic in the number of vertices in use. */
    private static final int MAX_SUPPORT = 48;

    /** Lets the support fill and change more than once; stopping short only costs a split. */
    private static final int MAX_STEPS = 120;

    /**
     * The least relative pivot, just above rounding, so that affinely dependent vertices do not break the
     * factorisation.
     */
    private static final double MIN_PIVOT = 1e-14;

    /**
     * It stops when the plane through the point separates this share of the distance: the rest hardly improves a cut.
     */
    private static final double CONVERGED = 0.99;

    private final double[][] vertices;
    private final double[] lengths;
    private final int[] support = new int[MAX_SUPPORT];
    private final double[] shares = new double[MAX_SUPPORT];
    private final double[][] gram = new double[MAX_SUPPORT][MAX_SUPPORT];
    private final double[][] factor = new double[MAX_SUPPORT][MAX_SUPPORT];
    private int size;
    private double lift;

    /** The caller fills the vertices before each search. */
    MinimumNormPoint(double[][] vertices) {
        this.vertices = vertices;
        lengths = new double[vertices.length];
    }

    /**
     * Gives the point, and writes its weight for each vertex. It starts from the weights that it is given, if any are
     * above zero. It stops early once the hull is seen to come within {@code near}, or to stay beyond {@code far}.
     */
    double[] find(double[] weights, double near, double far) {
        start(weights);
        double[] x = new double[vertices[0].length];
        for (int step = 0; step < MAX_STEPS; step++) {
            boolean regular = minorCycle();
            Arrays.fill(x, 0);
            for (int a = 0; a < size; a++) {
                Columns.subtract(x, -shares[a], vertices[support[a]]);
            }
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
        int shortest = 0;
        size = 0;
        for (int j = 0; j < vertices.length; j++) {
            lengths[j] = Math.sqrt(Columns.dot(vertices[j], vertices[j], vertices[j].length));
            shortest = lengths[j] < lengths[shortest] ? j : shortest;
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
        for (int j = 0; j < vertices.length; j++) {
            double along = Columns.dot(x, vertices[j], x.length);
            least = Math.min(least, along);
            if (square - along > steepest * lengths[j]) {
                steepest = (square - along) / lengths[j];
                entering = j;
            }
        }
        boolean enough = least > CONVERGED * square || (least > square / 2 && least > far * Math.sqrt(square));
        return enough ? -1 : entering;
    }

    private void append(int vertex, double share) {
        support[size] = vertex;
        shares[size] = share;
        for (int a = 0; a <= size; a++) {
            gram[size][a] = Columns.dot(vertices[vertex], vertices[support[a]], vertices[vertex].length);
            gram[a][size] = gram[size][a];
        }
        size++;
    }

    private void remove(int a) {
        size--;
        support[a] = support[size];
        shares[a] = shares[size];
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
        double[] u = new double[size];
        for (int a = 0; a < size; a++) {
            u[a] = 1;
            for (int b = 0; b <= a; b++) {
                double rest = gram[a][b] + lift;
                for (int c = 0; c < b; c++) {
                    rest -= factor[a][c] * factor[b][c];
                }
                factor[a][b] = b < a ? rest / factor[b][b] : Math.sqrt(Math.max(rest, MIN_PIVOT * gram[a][a]));
                u[a] = b < a ? u[a] - factor[a][b] * u[b] : u[a] / factor[a][a];
            }
        }
        double sum = 0;
        for (int a = size - 1; a >= 0; a--) {
            for (int b = a + 1; b < size; b++) {
                u[a] -= factor[b][a] * u[b];
            }
            u[a] /= factor[a][a];
            sum += u[a];
        }
        for (int a = 0; a < size; a++) {
            u[a] /= sum;
        }
        return u;
    }
}
