package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import org.tanfit.linalg.LinearAlgebra;

/** The paper's step of fixed length against the gradient, at the price of one product with W'W. */
final class GradientUpdate implements Update {
    /** The misfit is carried forward by its changes, and computed afresh this often so that rounding cannot pile up. */
    private static final int REFRESH = 64;

    private final LiftedSystem system;
    private final Scatter[] gram;
    private final Box box;
    private final double lambda1;
    private final double step;
    private final double[] move;
    private final double[] slope;
    private double misfit;
    private int steps;

    /** Prepares to move this r, which nothing else may then change. */
    GradientUpdate(LiftedSystem system, double[] r, Box box, double lambda1, double step, LinearAlgebra algebra) {
        this.system = system;
        this.box = box;
        this.lambda1 = lambda1;
        this.step = step;
        // r[0] does not move, so its row is left out.
        gram = system.blocks(piece -> new Scatter(
                algebra.multiply(
                        piece.w
                                .block(0, 1, piece.w.rows(), piece.w.columns() - 1)
                                .transpose(),
                        piece.w),
                Arrays.copyOfRange(piece.inR, 1, piece.inR.length),
                piece.inR));
        move = new double[r.length];
        slope = new double[r.length];
        Scatter.multiply(gram, r, slope);
        misfit = system.misfit(r);
    }

    @Override
    public double apply(double[] r, double[] instrument) {
        // The misfit is quadratic, so it changes by the move times the mean of the slopes at both ends. Unlike
        // r'W'W r, this keeps its digits when the misfit is small.
        int width = system.width();
        double change = 0;
        for (int k = 1; k < r.length; k++) {
            double next = r[k] - step * (slope[k] + lambda1 * (r[k] - instrument[k]));
            if (k < width) {
                next = box.clip(k - 1, next);
            }
            move[k] = next - r[k];
            r[k] = next;
            change += move[k] * slope[k];
        }
        Scatter.multiply(gram, r, slope);
        for (int k = 1; k < r.length; k++) {
            change += move[k] * slope[k];
        }
        misfit = ++steps % REFRESH == 0 ? system.misfit(r) : Math.max(0, misfit + change / 2);
        return misfit;
    }

    /** A step that is short enough never to raise the cost: one over the largest curvature, by power iteration. */
    double safeStep() {
        double[] x = new double[move.length];
        double[] y = new double[move.length];
        Arrays.setAll(y, Math::sin);
        double curvature = Math.sqrt(2 * LiftedSystem.halfSquare(y));
        for (int round = 0; round < 100 && curvature > 0; round++) {
            for (int k = 1; k < x.length; k++) {
                x[k] = y[k] / curvature;
            }
            Scatter.multiply(gram, x, y);
            curvature = Math.sqrt(2 * LiftedSystem.halfSquare(y));
        }
        return 1 / (curvature + lambda1);
    }
}
