package org.tanfit.solver.gradient.cccp;

import java.util.Arrays;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.solver.gradient.cccp.LiftedSystem.Piece;

/** The paper's step of fixed length against the gradient, at the price of one product with W'W. */
final class GradientUpdate implements Update {
    /** The misfit and its slope are carried forward by their changes, and computed afresh this often so that rounding cannot pile up. */
    private static final int REFRESH = 64;

    private final LiftedSystem system;
    private final Scatter[] gram;
    private final Box box;
    private final double lambda1;
    private final double step;
    private final double[] move;
    private final double[] slope;
    private final double[] slopeAtZero;
    private double misfit;
    private int steps;

    /** Prepares to move this r, which nothing else may then change. */
    GradientUpdate(LiftedSystem system, double[] r, Box box, double lambda1, double step, LinearAlgebra algebra) {
        this.system = system;
        this.box = box;
        this.lambda1 = lambda1;
        this.step = step;
        // r[0] is always one, so its column of W'W is a constant and its row is not needed.
        move = new double[r.length];
        slope = new double[r.length];
        slopeAtZero = new double[r.length];
        gram = new Scatter[system.pieces().size()];
        for (int k = 0; k < gram.length; k++) {
            Piece piece = system.pieces().get(k);
            Matrix product = algebra.multiply(piece.w.transpose(), piece.w);
            int[] moving = Arrays.copyOfRange(piece.inR, 1, piece.inR.length);
            gram[k] = new Scatter(product.block(1, 1, moving.length, moving.length), moving, moving);
            for (int i = 0; i < moving.length; i++) {
                slopeAtZero[moving[i]] += product.get(1 + i, 0);
            }
        }
        refresh(r);
    }

    @Override
    public double apply(double[] r, double[] instrument) {
        // The misfit is quadratic, so its slope and curvature give its change exactly. Unlike r'W'W r, this keeps
        // its digits when the misfit is small.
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
        if (++steps % REFRESH == 0) {
            refresh(r);
        } else {
            misfit += change + Scatter.addProduct(gram, move, slope, move) / 2;
        }
        return misfit < 0 ? 0 : misfit;
    }

    private void refresh(double[] r) {
        System.arraycopy(slopeAtZero, 0, slope, 0, slope.length);
        Scatter.addProduct(gram, r, slope);
        misfit = system.misfit(r);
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
