package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.Arrays;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.solver.gradient.cccp.LiftedSystem.Piece;

/** The paper's step of fixed length against the gradient, at the price of one product with W'W. */
final class GradientUpdate implements Update {
    /**
     * The misfit and its gradient are updated by their changes, and recomputed this often so that rounding cannot pile
     * up.
     */
    private static final int REFRESH_INTERVAL = 64;

    /** Ample for a step length that is only suggested, to two digits. */
    private static final int POWER_ITERATIONS = 100;

    private final LiftedSystem system;
    private final GramMatrix gram;
    private final BoxConstraints box;
    private final double lambda1;
    private final double step;
    private final double[] move;
    private final double[] gradient;
    private final double[] gradientAtZero;
    private double misfit;
    private int steps;

    /** Prepares to move this r, which nothing else may then change. */
    GradientUpdate(
            LiftedSystem system, double[] r, BoxConstraints box, double lambda1, double step, LinearAlgebra algebra) {
        this.system = system;
        this.box = box;
        this.lambda1 = lambda1;
        this.step = step;
        // r[0] is always one, so its column of W'W is a constant and its row is not needed.
        move = new double[r.length];
        gradient = new double[r.length];
        gradientAtZero = new double[r.length];
        var blocks = new ArrayList<GramMatrix.Block>();
        for (Piece piece : system.pieces()) {
            Matrix product = algebra.multiply(piece.w.transpose(), piece.w);
            int[] moving = Arrays.copyOfRange(piece.inR, 1, piece.inR.length);
            blocks.add(new GramMatrix.Block(product.block(1, 1, moving.length, moving.length), moving));
            for (int i = 0; i < moving.length; i++) {
                gradientAtZero[moving[i]] += product.get(1 + i, 0);
            }
        }
        gram = GramMatrix.of(r.length, blocks);
        refresh(r);
    }

    @Override
    public double apply(double[] r, double[] instrument) {
        // The misfit is quadratic, so its gradient and curvature give its change exactly. Unlike r'W'W r, this keeps
        // its digits when the misfit is small.
        int width = system.width();
        double change = 0;
        for (int k = 1; k < r.length; k++) {
            double next = r[k] - step * (gradient[k] + lambda1 * (r[k] - instrument[k]));
            if (k < width) {
                next = box.clip(k - 1, next);
            }
            move[k] = next - r[k];
            r[k] = next;
            change += move[k] * gradient[k];
        }
        if (++steps % REFRESH_INTERVAL == 0) {
            refresh(r);
        } else {
            misfit += change + gram.addProduct(move, gradient) / 2;
        }
        return misfit < 0 ? 0 : misfit;
    }

    private void refresh(double[] r) {
        System.arraycopy(gradientAtZero, 0, gradient, 0, gradient.length);
        var unused = gram.addProduct(r, gradient);
        misfit = system.misfit(r);
    }

    /** A step that is short enough never to raise the cost: one over the largest curvature, by power iteration. */
    double safeStep() {
        double[] x = new double[move.length];
        double[] y = new double[move.length];
        Arrays.setAll(y, Math::sin);
        double curvature = Math.sqrt(2 * LiftedSystem.halfSquare(y));
        for (int round = 0; round < POWER_ITERATIONS && curvature > 0; round++) {
            for (int k = 1; k < x.length; k++) {
                x[k] = y[k] / curvature;
            }
            Arrays.fill(y, 0);
            var unused = gram.addProduct(x, y);
            curvature = Math.sqrt(2 * LiftedSystem.halfSquare(y));
        }
        return 1 / (curvature + lambda1);
    }
}
