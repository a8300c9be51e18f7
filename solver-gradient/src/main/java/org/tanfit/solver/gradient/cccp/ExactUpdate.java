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
    private static final double NEGLIGIBLE = 1e-12;

    /** Stands in for a zero singular value in the compliance, relative to the largest. */
    private static final double SOFTEST = 1e-6;

    private final LiftedSystem system;
    private final Box box;
    private final Scatter[] residualToTheta;
    private final Scatter[] thetaToResidual;
    private final Scatter[] residualToAlpha;
    private final double[][] compliance;
    private final double[] residual;
    private final double[] theta;

    /** The best dalpha is {@code toAlpha d}, and {@code |remainder d|^2} is then the cost. */
    private record Elimination(Matrix toAlpha, Matrix remainder) {}

    ExactUpdate(LiftedSystem system, Box box, double lambda1, LinearAlgebra algebra) {
        this.system = system;
        this.box = box;
        int p = system.width() - 1;
        int[] inTheta = IntStream.range(0, p).toArray();
        List<Piece> pieces = system.pieces();
        residual = new double[system.equations()];
        theta = new double[p];
        thetaToResidual = system.blocks(piece -> new Scatter(ofTheta(piece), piece.inE, inTheta));
        residualToAlpha = new Scatter[pieces.size()];
        residualToTheta = new Scatter[pieces.size()];

        var remainders = new ArrayList<Matrix>();
        var rows = new ArrayList<double[]>();
        for (int k = 0; k < pieces.size(); k++) {
            Piece piece = pieces.get(k);
            int[] inAlpha = Arrays.copyOfRange(piece.inR, 1 + p, piece.inR.length);
            Elimination alpha = eliminate(piece.w.block(0, 1 + p, piece.w.rows(), inAlpha.length), lambda1, algebra);
            residualToAlpha[k] = new Scatter(alpha.toAlpha(), inAlpha, piece.inE);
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
                p, p, (i, j) -> svd.value(j) > NEGLIGIBLE ? -unit[i] * svd.v().get(i, j) / svd.value(j) : 0);
        int first = 0;
        for (int k = 0; k < pieces.size(); k++) {
            int[] inE = pieces.get(k).inE;
            Matrix left =
                    algebra.multiply(svd.u().block(first, 0, inE.length, p).transpose(), remainders.get(k));
            residualToTheta[k] = new Scatter(algebra.multiply(inverse, left), inTheta, inE);
            first += inE.length;
        }
        Matrix root = Matrix.of(
                p, p, (i, j) -> unit[i] * svd.v().get(i, j) / (svd.value(j) > NEGLIGIBLE ? svd.value(j) : SOFTEST));
        compliance = algebra.multiply(root, root.transpose()).toArray();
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

    private static Elimination eliminate(Matrix a, double lambda1, LinearAlgebra algebra) {
        int m = a.rows();
        Svd svd = algebra.svd(a.beside(Matrix.zeros(m, Math.max(0, m - a.columns()))));
        int rank = svd.rank(lambda1 == 0 ? NEGLIGIBLE : 0);
        double damping = Math.sqrt(lambda1);
        double[] length = IntStream.range(0, rank)
                .mapToDouble(i -> Math.hypot(svd.value(i), damping))
                .toArray();
        Matrix right = Matrix.of(
                a.columns(), m, (i, j) -> j < rank ? -svd.v().get(i, j) * (svd.value(j) / length[j]) / length[j] : 0);
        return new Elimination(
                algebra.multiply(right, svd.u().transpose()),
                Matrix.of(m, m, (i, j) -> svd.u().get(j, i) * (i < rank ? damping / length[i] : 1)));
    }

    @Override
    public double apply(double[] r, double[] instrument) {
        System.arraycopy(instrument, 1, r, 1, r.length - 1);
        system.residual(r, residual);

        System.arraycopy(r, 1, theta, 0, theta.length);
        Scatter.addProduct(residualToTheta, residual, theta);
        box.constrain(theta, compliance);
        for (int i = 0; i < theta.length; i++) {
            double move = theta[i] - r[1 + i];
            r[1 + i] = theta[i];
            theta[i] = move;
        }
        Scatter.addProduct(thetaToResidual, theta, residual);

        Scatter.addProduct(residualToAlpha, residual, r);
        return system.misfit(r);
    }
}
