package org.tanfit.solver.convex;

import static org.tanfit.solver.convex.RationalResidual.D_IM;
import static org.tanfit.solver.convex.RationalResidual.D_RE;
import static org.tanfit.solver.convex.RationalResidual.D_SIZE;
import static org.tanfit.solver.convex.RationalResidual.F_IM;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;

/**
 * Leads a start towards a good fit by minimising the numerators F_k over fixed sizes of the denominators D_k, which are
 * then renewed (Sanathanan and Koerner, 1963). That misfit has no resonance peaks, between which a local fit is trapped,
 * and no plateau where the response vanishes. It is divided by the size of the D_k, so that shrinking both gains nothing.
 * An instance is the workspace of one thread.
 */
final class EquationErrorFit implements Evaluator {
    /** The sizes need only be roughly right. */
    private static final int RENEWALS = 3;

    /** Loose, as a fit of the real misfit follows. */
    private static final double TOLERANCE = 1e-3;

    /** A start that crawls is better replaced by a new one. */
    private static final int ITERATIONS = 30;

    private final ResidualPolynomials polynomials;
    private final int rows;
    private final List<Parameter> parameters;
    private final BooleanSupplier stop;
    private final double[] weights;
    private final double[] parts;
    private final double[] slopes;

    EquationErrorFit(ResidualPolynomials polynomials, List<Parameter> parameters, BooleanSupplier stop) {
        this.polynomials = polynomials;
        this.parameters = parameters;
        this.stop = stop;
        rows = polynomials.rows();
        weights = new double[rows];
        parts = new double[RationalResidual.PARTS * rows];
        slopes = new double[RationalResidual.F_SIZE * rows];
    }

    /** Where the iteration leads. It first takes each D_k to be as large as its terms, as if none cancelled. */
    double[] from(double[] start) {
        var fit = new LocalFit(this, parameters, stop);
        double[] theta = start;
        for (int round = 0; round < RENEWALS; round++) {
            boolean first = round == 0;
            polynomials.evaluate(first ? Arrays.stream(theta).map(Math::abs).toArray() : theta, parts);
            Arrays.setAll(
                    weights,
                    k -> 1
                            / (first
                                    ? parts[D_SIZE * rows + k]
                                    : Math.hypot(parts[D_RE * rows + k], parts[D_IM * rows + k])));
            theta = fit.minimise(theta, TOLERANCE, ITERATIONS).theta();
        }
        return theta;
    }

    @Override
    public int size() {
        return 2 * rows;
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        polynomials.evaluate(theta, parts);
        double square = denominatorProduct(parts);
        double scale = 1 / Math.sqrt(square);
        for (int k = 0; k < rows; k++) {
            values[k] = scale * weights[k] * parts[k];
            values[rows + k] = scale * weights[k] * parts[F_IM * rows + k];
        }
        for (int i = 0; jacobian != null && i < theta.length; i++) {
            polynomials.differentiate(theta, i, slopes);
            double growth = denominatorProduct(slopes) / square;
            for (int k = 0; k < rows; k++) {
                jacobian[i][k] = scale * weights[k] * slopes[k] - growth * values[k];
                jacobian[i][rows + k] = scale * weights[k] * slopes[F_IM * rows + k] - growth * values[rows + k];
            }
        }
        return scale > 0 && Double.isFinite(scale);
    }

    /** The weighted inner product of the present denominators with these. */
    private double denominatorProduct(double[] other) {
        double sum = 0;
        for (int k = 0; k < rows; k++) {
            sum += weights[k] * parts[D_RE * rows + k] * (weights[k] * other[D_RE * rows + k])
                    + weights[k] * parts[D_IM * rows + k] * (weights[k] * other[D_IM * rows + k]);
        }
        return sum;
    }
}
