package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;

/**
 * The lifted equation {@code e = W r} of all the data. It falls into one piece for each diagonal block of Xi. The pieces
 * share theta and nothing else, so the work grows only in proportion to their number. For use by one thread.
 */
final class LiftedSystem {
    /** One block's equation, and its place in e and in r. */
    static final class Piece {
        final LiftedEquation equation;
        final Matrix w;
        final int[] inE;
        final int[] inR;

        private Piece(LiftedEquation equation, int firstEquation, int firstEntry) {
            int width = 1 + equation.parameters();
            this.equation = equation;
            w = equation.matrix();
            inE = IntStream.range(firstEquation, firstEquation + w.rows()).toArray();
            inR = IntStream.range(0, w.columns())
                    .map(j -> j < width ? j : firstEntry + j - width)
                    .toArray();
        }
    }

    private final List<Piece> pieces = new ArrayList<>();
    private final int width;
    private final int entries;
    private final ScatteredBlock[] w;
    private final double[] e;

    LiftedSystem(List<LiftedEquation> equations, int parameters) {
        width = 1 + parameters;
        int rows = 0;
        int columns = width;
        for (LiftedEquation equation : equations) {
            pieces.add(new Piece(equation, rows, columns));
            rows += equation.equations();
            columns += equation.alphas() * width;
        }
        entries = columns;
        e = new double[rows];
        w = blocks(piece -> new ScatteredBlock(piece.w, piece.inE, piece.inR));
    }

    List<Piece> pieces() {
        return pieces;
    }

    /** A matrix with one block for each piece. */
    ScatteredBlock[] blocks(Function<Piece, ScatteredBlock> block) {
        return pieces.stream().map(block).toArray(ScatteredBlock[]::new);
    }

    /** The number of columns of R. */
    int width() {
        return width;
    }

    /** The length of r. */
    int entries() {
        return entries;
    }

    /** The length of e. */
    int equations() {
        return e.length;
    }

    boolean isLinear() {
        return pieces.stream().allMatch(piece -> piece.equation.isLinear());
    }

    /** The R of rank one that holds theta and the alpha which suits it best. */
    double[] start(double[] theta, LinearAlgebra algebra) {
        double[] r = new double[entries];
        for (Piece piece : pieces) {
            Matrix alpha = piece.equation.bestAlpha(theta, algebra);
            for (int j = 0; j < piece.inR.length; j++) {
                r[piece.inR[j]] = alpha.get(j / width, 0) * (j % width == 0 ? 1 : theta[j % width - 1]);
            }
        }
        return r;
    }

    /** Writes {@code W r}. */
    void residual(double[] r, double[] residual) {
        ScatteredBlock.multiply(w, r, residual);
    }

    /** {@code |W r|^2 / 2}. */
    double misfit(double[] r) {
        residual(r, e);
        return halfSquare(e);
    }

    static double halfSquare(double[] x) {
        double sum = 0;
        for (double entry : x) {
            sum += entry * entry;
        }
        return sum / 2;
    }
}
