package org.tanfit.solver.gradient.cccp;

/**
 * Finds the nearest matrix of rank one, by the power method on R'R (Golub and Van Loan, Matrix Computations), starting
 * from the last top singular vector.
 */
sealed class PowerIteration permits NarrowPowerIteration {
    /** More are needed only if the two top singular values are close, and then the full SVD takes over. */
    static final int MAX_ROUNDS = 40;

    /** The square of the error allowed in the top singular vector: 1e-13, a little above rounding. */
    private static final double SQUARED_TOLERANCE = 1e-26;

    final int width;

    /** The top right singular vector, of length one. */
    final double[] top;

    private final double[] gram;
    private final double[] image;

    PowerIteration(int width) {
        this.width = width;
        top = new double[Math.max(width, NarrowPowerIteration.MAX_WIDTH)];
        gram = new double[width * width];
        image = new double[width];
    }

    /** The fastest kind for matrices of this many columns. */
    static PowerIteration of(int width) {
        return width <= NarrowPowerIteration.MAX_WIDTH ? new NarrowPowerIteration(width) : new PowerIteration(width);
    }

    /**
     * Writes the nearest matrix of rank one, without allocating.
     *
     * @return its squared distance from R, or infinity if it could not be proved the nearest
     */
    double project(double[] r, double[] nearest) {
        double trace = formGram(r);
        for (int round = 0; round < MAX_ROUNDS; round++) {
            if (improveTop(trace)) {
                return projectOnTop(r, nearest);
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /**
     * The Rayleigh quotient is at most sigma_1^2, so the rest of the trace is at least sigma_2^2. Each round shrinks the
     * error by their ratio, and what remains of it is at most the last change times rest / (quotient - rest).
     */
    static boolean hasConverged(double trace, double quotient, double squaredChange) {
        double rest = Math.abs(trace - quotient) + Math.ulp(1.0) * trace;
        double gap = quotient - rest;
        return gap > 0 && squaredChange * rest * rest < SQUARED_TOLERANCE * gap * gap;
    }

    private double formGram(double[] r) {
        double trace = 0;
        for (int i = 0; i < width; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int row = 0; row < r.length; row += width) {
                    sum += r[row + i] * r[row + j];
                }
                gram[i * width + j] = sum;
                gram[j * width + i] = sum;
            }
            trace += gram[i * width + i];
        }
        return trace;
    }

    private boolean improveTop(double trace) {
        double quotient = 0;
        double square = 0;
        for (int i = 0; i < width; i++) {
            image[i] = alongTop(gram, i * width);
            quotient += image[i] * top[i];
            square += image[i] * image[i];
        }
        double scale = 1 / Math.sqrt(square);
        double change = 0;
        for (int i = 0; i < width; i++) {
            double next = image[i] * scale;
            change += (next - top[i]) * (next - top[i]);
            top[i] = next;
        }
        return hasConverged(trace, quotient, change);
    }

    private double projectOnTop(double[] r, double[] nearest) {
        double squaredDistance = 0;
        for (int row = 0; row < r.length; row += width) {
            double along = alongTop(r, row);
            for (int j = 0; j < width; j++) {
                double entry = along * top[j];
                nearest[row + j] = entry;
                squaredDistance += (r[row + j] - entry) * (r[row + j] - entry);
            }
        }
        return squaredDistance;
    }

    private double alongTop(double[] matrix, int row) {
        double sum = 0;
        for (int j = 0; j < width; j++) {
            sum += matrix[row + j] * top[j];
        }
        return sum;
    }
}
