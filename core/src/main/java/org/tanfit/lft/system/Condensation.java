package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.expression.Algebra;
import org.tanfit.expression.Expr;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.RankFactors;

/**
 * Eliminates, once for each point, all unknowns that no parameter touches. What is left is exact, and its cost does not
 * depend on the number of states. No nominal parameter enters, so wide bounds cost no digits.
 */
final class Condensation {
    private static final int DENSE_TERM = 8;

    private final SystemMatrix system;
    private final int[] kept;
    private final int[] interior;

    private Condensation(SystemMatrix system) {
        this.system = system;
        int n = system.unknowns();
        BitSet touched = new BitSet();
        for (int t = 0; t < system.matrices().size(); t++) {
            if (system.coefficients().get(t).hasParameter()) {
                touched.or(touched(system.matrices().get(t), n));
            }
        }
        kept = touched.stream().toArray();
        interior = IntStream.range(0, n).filter(i -> !touched.get(i)).toArray();
    }

    /** The condensed route, if it is much smaller and the interior is regular at every point. */
    static Optional<Supplier<Evaluator>> of(SystemMatrix system, Points points, LinearAlgebra algebra) {
        Condensation condensation = new Condensation(withThinTerms(system));
        if (2 * condensation.kept.length > system.unknowns()) {
            return Optional.empty();
        }
        SystemMatrix fixed = HessenbergForm.of(condensation.part(false), algebra);
        SystemMatrix varying = condensation.part(true);
        return tabulate(fixed, points, algebra).map(table -> new EliminationRoute(varying, table, points, algebra));
    }

    private static BitSet touched(SparseMatrix matrix, int n) {
        BitSet touched = new BitSet();
        for (int k = 0; k < matrix.count(); k++) {
            touched.set(matrix.row(k));
            touched.set(matrix.column(k));
        }
        return touched.get(0, n);
    }

    /** Writes each wide term of low rank, {@code f U V}, through new unknowns {@code z = V x} and {@code v = f z}. */
    private static SystemMatrix withThinTerms(SystemMatrix system) {
        int n = system.unknowns();
        Map<Integer, RankFactors> thin = new HashMap<>();
        for (int t = 0; t < system.matrices().size(); t++) {
            SparseMatrix matrix = system.matrices().get(t);
            int limit = Math.min(DENSE_TERM, touched(matrix, n).cardinality() / DENSE_TERM);
            if (limit > 0 && system.coefficients().get(t).hasParameter()) {
                int term = t;
                RankFactors.of(matrix, limit).ifPresent(factors -> thin.put(term, factors));
            }
        }
        int size = n + 2 * thin.values().stream().mapToInt(RankFactors::rank).sum();
        var wider = new SystemMatrix.Builder(size, system.outputs(), system.inputs());
        Expr one = new Algebra().constant(1);
        int z = n;
        for (int t = 0; t < system.matrices().size(); t++) {
            RankFactors factors = thin.get(t);
            if (factors == null) {
                SparseMatrix matrix = system.matrices().get(t);
                for (int k = 0; k < matrix.count(); k++) {
                    wider.term(system.coefficients().get(t))
                            .add(moved(matrix.row(k), n, size), moved(matrix.column(k), n, size), matrix.value(k));
                }
                continue;
            }
            int rank = factors.rank();
            wider.add(one, z, z, -1, SparseMatrix.identity(2 * rank));
            wider.add(system.coefficients().get(t), z + rank, z, 1, SparseMatrix.identity(rank));
            wider.add(one, 0, z + rank, 1, factors.left().block(0, 0, n, rank));
            wider.add(one, size, z + rank, 1, factors.left().block(n, 0, system.outputs(), rank));
            wider.add(one, z, 0, 1, factors.right().block(0, 0, rank, n));
            wider.add(one, z, size, 1, factors.right().block(0, n, rank, system.inputs()));
            z += 2 * rank;
        }
        return wider.build();
    }

    private static int moved(int index, int n, int size) {
        return index < n ? index : index - n + size;
    }

    /** The terms with parameters on the kept unknowns; or those without, with the kept unknowns as channels. */
    private SystemMatrix part(boolean varying) {
        int[] unknowns = varying
                ? kept
                : IntStream.concat(Arrays.stream(interior), Arrays.stream(kept)).toArray();
        int n = system.unknowns();
        int[] rows = IntStream.concat(Arrays.stream(unknowns), IntStream.range(n, n + system.outputs()))
                .toArray();
        int[] columns = IntStream.concat(Arrays.stream(unknowns), IntStream.range(n, n + system.inputs()))
                .toArray();
        int size = varying ? kept.length : interior.length;
        var part = new SystemMatrix.Builder(size, rows.length - size, columns.length - size);
        for (int t = 0; t < system.matrices().size(); t++) {
            if (system.coefficients().get(t).hasParameter() == varying) {
                part.add(
                        system.coefficients().get(t),
                        0,
                        0,
                        1,
                        system.matrices().get(t).select(rows, columns));
            }
        }
        return part.build();
    }

    private static Optional<Table> tabulate(SystemMatrix fixed, Points points, LinearAlgebra algebra) {
        Layout layout = new Layout(fixed, Table.EMPTY);
        SparseMatrix pattern = couplings(layout);
        Tape tape = Tape.of(fixed.coefficients(), points.order);
        Tape.Machine machine = tape.machine(1);
        Elimination elimination = new Elimination(layout, points.order, algebra);
        double[] none = {};
        double[][] values = new double[points.count()][];
        for (int point = 0; point < points.count(); point++) {
            machine.run(none, points.re, points.im, point, 1, false);
            if (!elimination.moveTo(tape, machine, 0, points.orders[point], none)) {
                return Optional.empty();
            }
            values[point] = new double[2 * pattern.count() * (points.orders[point] + 1)];
            for (int i = 0; i < values[point].length; i++) {
                int e = i / 2 % pattern.count();
                values[point][i] =
                        elimination.response(pattern.column(e))[i / 2 / pattern.count()][2 * pattern.row(e) + i % 2];
            }
        }
        return Optional.of(new Table(pattern, values));
    }

    /** The entries of the Schur complement that can differ from zero: direct ones, and those across one interior part. */
    private static SparseMatrix couplings(Layout layout) {
        int n = layout.unknowns;
        var inner = SparseMatrix.builder(n, n);
        IntStream.range(0, layout.xx).forEach(e -> inner.add(layout.rows[e], layout.columns[e], 1));
        List<int[]> parts = inner.build().diagonalBlocks();
        int[] partOf = new int[n];
        IntStream.range(0, parts.size())
                .forEach(p -> Arrays.stream(parts.get(p)).forEach(i -> partOf[i] = p));
        List<BitSet> drivers = Stream.generate(BitSet::new).limit(parts.size()).toList();
        List<BitSet> reached =
                Stream.generate(BitSet::new).limit(layout.outputs).toList();
        for (int e = layout.xx; e < layout.rows.length; e++) {
            if (e < layout.xu) {
                drivers.get(partOf[layout.rows[e]]).set(layout.columns[e] - n);
            } else if (e < layout.yx) {
                reached.get(layout.rows[e] - n).or(drivers.get(partOf[layout.columns[e]]));
            } else {
                reached.get(layout.rows[e] - n).set(layout.columns[e] - n);
            }
        }
        var pattern = SparseMatrix.builder(layout.outputs, layout.inputs);
        IntStream.range(0, layout.outputs).forEach(i -> reached.get(i).stream().forEach(j -> pattern.add(i, j, 1)));
        return pattern.build();
    }
}
