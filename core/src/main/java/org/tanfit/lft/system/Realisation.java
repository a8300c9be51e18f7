package org.tanfit.lft.system;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.lft.system.SignalFlow.Tap;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.RankFactors;

/**
 * A system made affine in s and the parameters: {@code S = constant - s [e 0; 0 0] + left sum(theta_i P_i) right}.
 * Products and quotients get algebraic variables of their own, so nothing is expanded about a nominal parameter and no
 * digits are lost however wide the bounds are. Two rank factorisations then pull the parameters out (Zhou, Doyle and
 * Glover, Robust and Optimal Control, 1996, chapter 10).
 *
 * @param states the number of unknowns
 * @param constant (states + outputs) by (states + inputs)
 * @param e states by states
 * @param left (states + outputs) by m_v, of full column rank
 * @param directions each P_i, m_v by m_z
 * @param right m_z by (states + inputs), of full row rank
 */
public record Realisation(
        int states,
        SparseMatrix constant,
        SparseMatrix e,
        SparseMatrix left,
        List<SparseMatrix> directions,
        SparseMatrix right) {
    /** Realises a rational system that has this many parameters. */
    public static Realisation of(SystemMatrix system, int parameters) {
        SystemMatrix affine = affine(system);
        int n = affine.unknowns();
        int rows = n + system.outputs();
        int columns = n + system.inputs();
        var constant = SparseMatrix.builder(rows, columns);
        var e = SparseMatrix.builder(n, n);
        var sideBySide = SparseMatrix.builder(rows, Math.multiplyExact(parameters, columns));
        for (int t = 0; t < affine.matrices().size(); t++) {
            Expr symbol = affine.coefficients().get(t);
            SparseMatrix matrix = affine.matrices().get(t);
            if (symbol.hasS()) {
                e.add(0, 0, -1, matrix);
            } else if (symbol.hasParameter()) {
                sideBySide.add(0, symbol.index() * columns, 1, matrix);
            } else {
                constant.add(0, 0, 1, matrix);
            }
        }
        RankFactors outer = RankFactors.of(sideBySide.build());
        int v = outer.rank();
        var stacked = SparseMatrix.builder(columns, parameters * v);
        for (int i = 0; i < parameters; i++) {
            stacked.add(
                    0, i * v, 1, outer.right().block(0, i * columns, v, columns).transpose());
        }
        RankFactors inner = RankFactors.of(stacked.build());
        List<SparseMatrix> directions = IntStream.range(0, parameters)
                .mapToObj(i -> inner.right().block(0, i * v, inner.rank(), v).transpose())
                .toList();
        return new Realisation(
                n,
                constant.build(),
                e.build(),
                outer.left(),
                directions,
                inner.left().transpose());
    }

    /** The rank of e, which bounds the number of poles. A function of s counts as a constant. */
    public static int order(SystemMatrix system) {
        SystemMatrix affine = affine(system);
        return IntStream.range(0, affine.matrices().size())
                .filter(t -> affine.coefficients().get(t).kind() == Expr.Kind.S)
                .map(t -> RankFactors.of(affine.matrices().get(t)).rank())
                .sum();
    }

    /**
     * The same transfer matrix from a system whose coefficients are 1, s, single parameters and irrational terms, with
     * s in Sxx alone.
     */
    static SystemMatrix affine(SystemMatrix system) {
        SignalFlow flow = new SignalFlow(system);
        List<Map<Tap, Double>> equations = flow.equations();
        int n = equations.size() - system.outputs();
        ExprBuilder exprs = new ExprBuilder();
        var affine = new SystemMatrix.Builder(n, system.outputs(), system.inputs());
        for (int row = 0; row < equations.size(); row++) {
            for (var entry : equations.get(row).entrySet()) {
                Tap tap = entry.getKey();
                affine.term(flow.symbol(tap, exprs))
                        .add(row, tap.isInput() ? n + tap.input() : tap.variable(), entry.getValue());
            }
        }
        return affine.build();
    }
}
