package org.tanfit.rtim.simulation;

import java.util.Arrays;
import org.tanfit.linalg.shared.Columns;

/**
 * Solves for the unknowns that enter a record linearly, inside each evaluation: variable projection (Golub and Pereyra,
 * 1973), with Kaufman's (1975) Jacobian. That gives the exact gradient of the cost, and the covariance which a fit of all
 * unknowns together would. By modified Gram-Schmidt in the weights' inner product. For one thread.
 */
final class Projection {
    /** A column of which the earlier ones leave less than this share adds only its rounding errors. */
    private static final double DEPENDENT = 1e-9;

    /** The response to each unknown, which the caller writes and {@link #fit} overwrites. */
    final double[][] columns;

    private final double[] measured;
    private final double[] squaredWeights;
    private final double[] weighted;
    private final double[] residual;
    private final double[][] r;

    /** A number that is not measured has the weight 0. */
    Projection(int unknowns, double[] measured, double[] weights) {
        columns = new double[unknowns][measured.length];
        this.measured = measured;
        squaredWeights = Arrays.stream(weights).map(w -> w * w).toArray();
        weighted = new double[measured.length];
        residual = new double[measured.length];
        r = new double[unknowns][unknowns];
    }

    /** Adds the best combination of the columns to the values, and returns its coefficients. */
    double[] fit(double[] values) {
        int count = columns.length;
        for (int i = 0; i < residual.length; i++) {
            residual[i] = squaredWeights[i] == 0 ? 0 : measured[i] - values[i];
        }
        double[] norms = Arrays.stream(columns).mapToDouble(this::norm).toArray();
        double[] solution = new double[count];
        for (int k = 0; k < count; k++) {
            double norm = norm(columns[k]);
            r[k][k] = norm > DEPENDENT * norms[k] ? norm : Double.POSITIVE_INFINITY;
            Columns.divide(columns[k], r[k][k]);
            weigh(columns[k]);
            for (int j = k + 1; j < count; j++) {
                r[k][j] = remove(k, columns[j]);
            }
            solution[k] = remove(k, residual);
            Columns.subtract(values, -solution[k], columns[k]);
        }
        for (int k = count - 1; k >= 0; k--) {
            for (int j = k + 1; j < count; j++) {
                solution[k] -= r[k][j] * solution[j];
            }
            solution[k] /= r[k][k];
        }
        return solution;
    }

    /** Takes from each derivative what the unknowns of the last {@link #fit} would make up for. */
    void project(double[][] jacobian) {
        double[] norms = Arrays.stream(jacobian).mapToDouble(this::norm).toArray();
        for (int k = 0; k < columns.length; k++) {
            weigh(columns[k]);
            for (double[] derivative : jacobian) {
                remove(k, derivative);
            }
        }
        for (int q = 0; q < jacobian.length; q++) {
            if (norm(jacobian[q]) < DEPENDENT * norms[q]) {
                Arrays.fill(jacobian[q], 0);
            }
        }
    }

    private void weigh(double[] vector) {
        for (int i = 0; i < vector.length; i++) {
            weighted[i] = squaredWeights[i] * vector[i];
        }
    }

    private double norm(double[] vector) {
        weigh(vector);
        return Math.sqrt(Columns.dot(weighted, vector, vector.length));
    }

    /** Takes out the part along column k, which was weighed last. */
    private double remove(int k, double[] vector) {
        double share = Columns.dot(weighted, vector, vector.length);
        Columns.subtract(vector, share, columns[k]);
        return share;
    }
}
