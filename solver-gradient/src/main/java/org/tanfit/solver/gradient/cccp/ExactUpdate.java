package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.LinearAlgebra.Svd;
import org.tanfit.linalg.Matrix;
import org.tanfit.solver.gradient.cccp.LiftedSystem.Piece;

/**
 * The exact minimum over theta, within its bounds, and alpha: the paper's first footnote. With d the residual at the
 * instrument and {@code W = [w, B, A]} split into constant, theta and alpha, it minimises
 *
 * <pre>
 * |d + B dtheta + A dalpha|^2 + lambda1 (|dtheta|^2 + |dalpha|^2)
 * </pre>
 *
 * The SVD of each piece's A eliminates its alpha, which leaves a small problem in theta. No normal equations are
 * formed. With lambda1 = 0 it is plain least squares, and the shortest move where that has many solutions.
 */
final class ExactUpdate implements Update {
    /** Relative singular values below this are the rounding errors of the assembly. */
    private static final double SINGULAR_VALUE_FLOOR = 1e-12;

    /** Stands in for a zero singular value, so that the inverse Hessian is finite but huge in that direction. */
    private static final double NULL_SINGULAR_VALUE = 1e-6;

    private final LiftedSystem system;
    private final BoxConstraints box;
    private final ScatteredBlock[] residualToTheta;
    private final ScatteredBlock[] thetaToResidual;
    private final ScatteredBlock[] residualToAlpha;
    private final double[][] inverseHessian;
    private final double[] residual;
    private final double[] theta;

    /** The best dalpha is {@code toAlpha d}, and {@code |remainder d|^2} is then the cost. */
    private record AlphaElimination(Matrix toAlpha, Matrix remainder) {}

    ExactUpdate(LiftedSystem system, BoxConstraints box, double lambda1, LinearAlgebra algebra) {
        this.system = system;
        this.box = box;
        int p = system.width() - 1;
        int[] inTheta = IntStream.range(0, p).toArray();
        List<Piece> pieces = system.pieces();
        residual = new double[system.equations()];
        theta = new double[p];
        thetaToResidual = system.blocks(piece -> new ScatteredBlock(ofTheta(piece), piece.inE, inTheta));
        residualToAlpha = new ScatteredBlock[pieces.size()];
        residualToTheta = new ScatteredBlock[pieces.size()];

        var remainders = new ArrayList<Matrix>();
        var rows = new ArrayList<double[]>();
        for (int k = 0; k < pieces.size(); k++) {
            Piece piece = pieces.get(k);
            int[] inAlpha = Arrays.copyOfRange(piece.inR, 1 + p, piece.inR.length);
            AlphaElimination alpha =
                    eliminate(piece.w.block(0, 1 + p, piece.w.rows(), inAlpha.length), lambda1, algebra);
            residualToAlpha[k] = new ScatteredBlock(alpha.toAlpha(), inAlpha, piece.inE);
            remainders.add(alpha.remainder());
            rows.addAll(
                    List.of(algebra.multiply(alpha.remainder(), ofTheta(piece)).toArray()));
        }
        rows.addAll(List.of(Matrix.identity(p).times(Math.sqrt(lambda1)).toArray()));

        // Each column is scaled by its size before the elimination, which may leave it as rounding errors.
        double[] unit =
                IntStream.range(0, p).mapToDouble(j -> unit(pieces, j, lambda1)).toArray();
        Svd svd = algebra.svd(Matrix.of(rows.size(), p, (i, j) -> rows.get(i)[j] * unit[j]));
        Matrix inverse = Matrix.of(
                p,
                p,
                (i, j) ->
                        svd.value(j) > SINGULAR_VALUE_FLOOR ? -unit[i] * svd.v().get(i, j) / svd.value(j) : 0);
        int first = 0;
        for (int k = 0; k < pieces.size(); k++) {
            int[] inE = pieces.get(k).inE;
            Matrix left =
                    algebra.multiply(svd.u().block(first, 0, inE.length, p).transpose(), remainders.get(k));
            residualToTheta[k] = new ScatteredBlock(algebra.multiply(inverse, left), inTheta, inE);
            first += inE.length;
        }
        Matrix root = Matrix.of(
                p,
                p,
                (i, j) -> unit[i]
                        * svd.v().get(i, j)
                        / (svd.value(j) > SINGULAR_VALUE_FLOOR ? svd.value(j) : NULL_SINGULAR_VALUE));
        inverseHessian = algebra.multiply(root, root.transpose()).toArray();
    }

    private static Matrix ofTheta(Piece piece) {
        return piece.w.block(0, 1, piece.w.rows(), piece.equation.parameters());
    }

    private static double unit(List<Piece> pieces, int parameter, double lambda1) {
        double size = Math.sqrt(lambda1);
        for (Piece piece : pieces) {
            size = Math.hypot(
                    size, piece.w.block(0, 1 + parameter, piece.w.rows(), 1).norm());
        }
        return size == 0 ? 1 : 1 / size;
    }

    private static AlphaElimination eliminate(Matrix a, double lambda1, LinearAlgebra algebra) {
        int m = a.rows();
        Svd svd = algebra.svd(a.beside(Matrix.zeros(m, Math.max(0, m - a.columns()))));
        int rank = svd.rank(lambda1 == 0 ? SINGULAR_VALUE_FLOOR : 0);
        double damping = Math.sqrt(lambda1);
        double[] length = IntStream.range(0, rank)
                .mapToDouble(i -> Math.hypot(svd.value(i), damping))
                .toArray();
        Matrix right = Matrix.of(
                a.columns(), m, (i, j) -> j < rank ? -svd.v().get(i, j) * (svd.value(j) / length[j]) / length[j] : 0);
        return new AlphaElimination(
                algebra.multiply(right, svd.u().transpose()),
                Matrix.of(m, m, (i, j) -> svd.u().get(j, i) * (i < rank ? damping / length[i] : 1)));
    }

    @Override
    public double apply(double[] r, double[] instrument) {
        System.arraycopy(instrument, 1, r, 1, r.length - 1);
        system.residual(r, residual);

        System.arraycopy(r, 1, theta, 0, theta.length);
        ScatteredBlock.addProduct(residualToTheta, residual, theta);
        box.constrain(theta, inverseHessian);
        for (int i = 0; i < theta.length; i++) {
            double move = theta[i] - r[1 + i];
            r[1 + i] = theta[i];
            theta[i] = move;
        }
        ScatteredBlock.addProduct(thetaToResidual, theta, residual);

        ScatteredBlock.addProduct(residualToAlpha, residual, r);
        return system.misfit(r);
    }
}
