package org.tanfit.lft.system;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.linalg.SparseMatrix;

/**
 * A model's equations, {@code [0; y] = S [x; u]} with {@code S(s, theta) = sum(f_t(s, theta) M_t)}. The transfer matrix
 * is the Schur complement {@code H = Syu - Syx Sxx^-1 Sxu}.
 *
 * @param unknowns the length of x; 0 for a transfer function
 * @param outputs the length of y
 * @param inputs the length of u
 * @param coefficients the expressions f_t
 * @param matrices the matrices M_t, each (unknowns + outputs) by (unknowns + inputs)
 */
public record SystemMatrix(
        int unknowns, int outputs, int inputs, List<Expr> coefficients, List<SparseMatrix> matrices) {
    /** This system with each input multiplied by its factor. All expressions must come from this builder. */
    public SystemMatrix withInputFactors(List<Expr> factors, ExprBuilder exprs) {
        Builder scaled = new Builder(unknowns, outputs, inputs);
        for (int t = 0; t < matrices.size(); t++) {
            SparseMatrix matrix = matrices.get(t);
            Expr coefficient = coefficients.get(t);
            for (int k = 0; k < matrix.count(); k++) {
                int input = matrix.column(k) - unknowns;
                scaled.term(input < 0 ? coefficient : exprs.times(coefficient, factors.get(input)))
                        .add(matrix.row(k), matrix.column(k), matrix.value(k));
            }
        }
        return scaled.build();
    }

    /** Collects blocks by their coefficient. */
    public static final class Builder {
        private final int unknowns;
        private final int outputs;
        private final int inputs;
        private final Map<Expr, SparseMatrix.Builder> terms = new LinkedHashMap<>();

        /** Starts with S = 0. */
        public Builder(int unknowns, int outputs, int inputs) {
            this.unknowns = unknowns;
            this.outputs = outputs;
            this.inputs = inputs;
        }

        /** Adds {@code coefficient * factor * block} with its first entry at {@code (row, column)}. */
        public void add(Expr coefficient, int row, int column, double factor, SparseMatrix block) {
            if (block.count() > 0) {
                term(coefficient).add(row, column, factor, block);
            }
        }

        SparseMatrix.Builder term(Expr coefficient) {
            return terms.computeIfAbsent(
                    coefficient, key -> SparseMatrix.builder(unknowns + outputs, unknowns + inputs));
        }

        /** The system so far. */
        public SystemMatrix build() {
            return new SystemMatrix(
                    unknowns,
                    outputs,
                    inputs,
                    List.copyOf(terms.keySet()),
                    terms.values().stream().map(SparseMatrix.Builder::build).toList());
        }
    }
}
