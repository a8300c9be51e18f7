package org.tanfit.lft;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.input.InputException;
import org.tanfit.lft.Form.Slot;
import org.tanfit.lft.Lft.Block;
import org.tanfit.lft.system.SystemMatrix;
import org.tanfit.linalg.SparseMatrix;

/** Turns each form of model into a {@link SystemMatrix}. */
final class Equations {
    private final Description description;
    private final Map<Character, Integer> sizes;
    private final Scope scope;
    private final ExprBuilder exprs;
    private boolean entriesHaveS;

    Equations(Description description, Scope scope) {
        this.description = description;
        sizes = description.sizes();
        this.scope = scope;
        exprs = scope.exprs();
    }

    /** The system of any form but an LFT. */
    SystemMatrix system() {
        int n = size('x');
        var system = new SystemMatrix.Builder(n, size('y'), size('u'));
        switch (description.form()) {
            case TRANSFER_FUNCTION -> add(system, "H", 0, 0, 1, 0);
            case CIRCUIT -> add(system, "Z", 0, 0, 1, 0);
            case STATE_SPACE -> {
                add(system, "A", 0, 0, 1, 0);
                add(system, "B", 0, n, 1, 0);
                add(system, "C", n, 0, 1, 0);
                add(system, "D", n, n, 1, 0);
                add(system, "E", 0, 0, -1, 1);
                if (!description.matrices().containsKey("E")) {
                    system.add(exprs.s(), 0, 0, -1, SparseMatrix.identity(n));
                }
            }
            case SECOND_ORDER -> {
                add(system, "stiffness", 0, 0, -1, 0);
                add(system, "damping", 0, 0, -1, 1);
                add(system, "mass", 0, 0, -1, 2);
                add(system, "input", 0, n, 1, 0);
                add(system, "displacement", n, 0, 1, 0);
                add(system, "velocity", n, 0, 1, 1);
                add(system, "acceleration", n, 0, 1, 2);
            }
            case LFT -> throw new IllegalStateException("an LFT is taken as written");
        }
        SystemMatrix built = system.build();
        if (built.coefficients().stream().mapToDouble(Expr::expandedSize).sum() > ExprBuilder.MAX_EXPANDED_SIZE) {
            throw ExprBuilder.tooLarge().at(description.place());
        }
        return built;
    }

    private void add(SystemMatrix.Builder system, String key, int row, int column, int sign, int power) {
        FormulaMatrix matrix = description.matrices().get(key);
        if (matrix != null) {
            Expr s = exprs.power(exprs.s(), power);
            scope.terms(matrix).forEach((factor, block) -> {
                entriesHaveS |= factor.hasS();
                system.add(exprs.times(factor, s), row, column, sign, block);
            });
        }
    }

    /** Whether an entry of the matrices that {@link #system} read depends on s. */
    boolean entriesHaveS() {
        return entriesHaveS;
    }

    /** The blocks of an LFT model, with its fixed parameters in P0. */
    Lft writtenLft() {
        Map<Block, SparseMatrix> blocks = new HashMap<>();
        for (Slot slot : Form.LFT.slots()) {
            FormulaMatrix matrix = description.matrices().get(slot.key());
            Block block = Block.valueOf(slot.key().toUpperCase(Locale.ROOT));
            blocks.put(
                    block,
                    matrix != null
                            ? scope.numbers(slot.key(), matrix)
                            : block == Block.E
                                    ? SparseMatrix.identity(size('x'))
                                    : SparseMatrix.builder(size(slot.rows()), size(slot.columns()))
                                            .build());
        }
        description.directions().forEach((name, matrix) -> {
            if (!description.names().contains(name)) {
                throw InputException.unknown("parameter", name, description.names())
                        .at(matrix.place());
            }
        });
        var p0 = SparseMatrix.builder(size('v'), size('z')).add(0, 0, 1, Objects.requireNonNull(blocks.get(Block.P0)));
        List<SparseMatrix> directions = new ArrayList<>();
        for (Parameter parameter : description.parameters()) {
            FormulaMatrix matrix = description.directions().get(parameter.name());
            if (matrix == null) {
                throw new InputException(
                        description.place(),
                        "P has no matrix for '" + parameter.name() + "'; add one, or remove the parameter");
            }
            SparseMatrix direction = scope.numbers("P." + parameter.name(), matrix);
            if (parameter.min() < parameter.max()) {
                directions.add(direction);
            } else {
                p0.add(0, 0, parameter.min(), direction);
            }
        }
        blocks.put(Block.P0, p0.build());
        return new Lft(blocks, directions);
    }

    /** An LFT as a system in the unknowns (x, z, v), whose rows define x, z and v in turn. */
    static SystemMatrix system(Lft lft, ExprBuilder exprs) {
        Expr one = exprs.constant(1);
        int z = lft.states();
        int v = z + lft.sparse(Block.P0).columns();
        int n = v + lft.sparse(Block.P0).rows();
        var system = new SystemMatrix.Builder(
                n, lft.sparse(Block.DYU).rows(), lft.sparse(Block.DYU).columns());
        system.add(exprs.s(), 0, 0, -1, lft.sparse(Block.E));
        system.add(one, z, z, -1, SparseMatrix.identity(n - z));
        system.add(one, v, z, 1, lft.sparse(Block.P0));
        Block[][] grid = {
            {Block.AXX, Block.BXV, Block.BXU}, {Block.CZX, Block.DZV, Block.DZU}, {Block.CYX, Block.DYV, Block.DYU}
        };
        int[] rows = {0, z, n};
        int[] columns = {0, v, n};
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                system.add(one, rows[i], columns[j], 1, lft.sparse(grid[i][j]));
            }
        }
        for (int i = 0; i < lft.directions().size(); i++) {
            system.add(exprs.parameter(i), v, z, 1, lft.directions().get(i));
        }
        return system.build();
    }

    private int size(char signal) {
        return sizes.getOrDefault(signal, 0);
    }
}
