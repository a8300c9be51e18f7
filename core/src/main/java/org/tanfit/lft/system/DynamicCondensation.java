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
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.RankFactors;

/**
 * Exact dynamic condensation (Leung, 1978): eliminates, once for each point, all unknowns that no parameter touches,
 * which leaves their Schur complement. The cost of what is left does not depend on the number of states. No nominal
 * parameter enters, so wide bounds cost no digits.
 */
final class DynamicCondensation {
    /** Each unit of rank adds two unknowns, so factoring pays only for a term that touches several times as many. */
    private static final int LEAST_UNKNOWNS_PER_RANK = 8;

    /** The search for factors stops here, so that it costs little on a large term of full rank. */
    private static final int MOST_FACTORED_RANK = 8;

    private final SystemMatrix system;
    private final int[] kept;
    private final int[] interior;

    private DynamicCondensation(SystemMatrix system) {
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

    /**
     * The condensed evaluation, if it has at most half the unknowns and the eliminated part is regular at every point.
     */
    static Optional<Supplier<Evaluator>> of(SystemMatrix system, ProbesByPoint points, LinearAlgebra algebra) {
        DynamicCondensation condensation = new DynamicCondensation(withLowRankTermsFactored(system));
        if (2 * condensation.kept.length > system.unknowns()) {
            return Optional.empty();
        }
        SystemMatrix fixed = HessenbergForm.of(condensation.part(false), algebra);
        SystemMatrix varying = condensation.part(true);
        return tabulate(fixed, points, algebra).map(table -> new PointwiseEvaluation(varying, table, points, algebra));
    }

    /** The unknowns that are left to solve for at each point and each value of the parameters. */
    static int keptUnknowns(SystemMatrix system) {
        int kept = new DynamicCondensation(withLowRankTermsFactored(system)).kept.length;
        return 2 * kept > system.unknowns() ? system.unknowns() : kept;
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
    private static SystemMatrix withLowRankTermsFactored(SystemMatrix system) {
        int n = system.unknowns();
        Map<Integer, RankFactors> lowRank = new HashMap<>();
        for (int t = 0; t < system.matrices().size(); t++) {
            SparseMatrix matrix = system.matrices().get(t);
            int limit = Math.min(MOST_FACTORED_RANK, touched(matrix, n).cardinality() / LEAST_UNKNOWNS_PER_RANK);
            if (limit > 0 && system.coefficients().get(t).hasParameter()) {
                int term = t;
                RankFactors.of(matrix, limit).ifPresent(factors -> lowRank.put(term, factors));
            }
        }
        int size = n + 2 * lowRank.values().stream().mapToInt(RankFactors::rank).sum();
        var wider = new SystemMatrix.Builder(size, system.outputs(), system.inputs());
        Expr one = new ExprBuilder().constant(1);
        int z = n;
        for (int t = 0; t < system.matrices().size(); t++) {
            RankFactors factors = lowRank.get(t);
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

    /**
     * With {@code varying}, the terms that have parameters, on the kept unknowns. Else the other terms, as a system
     * whose further inputs and outputs are the kept unknowns.
     */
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

    /** The transfer matrix of the part without parameters at each point; empty if it is singular at one. */
    private static Optional<TabulatedTerm> tabulate(SystemMatrix fixed, ProbesByPoint points, LinearAlgebra algebra) {
        SparsityPattern sparsity = new SparsityPattern(fixed, TabulatedTerm.EMPTY);
        SparseMatrix pattern = couplings(sparsity);
        Tape tape = Tape.of(fixed.coefficients(), points.order);
        Tape.Machine machine = tape.machine(1);
        PointSolver solver = new PointSolver(sparsity, points.order, algebra);
        double[] none = {};
        double[][] values = new double[points.count()][];
        for (int point = 0; point < points.count(); point++) {
            machine.run(none, points.re, points.im, point, 1, false);
            if (!solver.moveTo(tape, machine, 0, points.orders[point], none)) {
                return Optional.empty();
            }
            values[point] = new double[2 * pattern.count() * (points.orders[point] + 1)];
            for (int i = 0; i < values[point].length; i++) {
                int e = i / 2 % pattern.count();
                values[point][i] =
                        solver.response(pattern.column(e))[i / 2 / pattern.count()][2 * pattern.row(e) + i % 2];
            }
        }
        return Optional.of(new TabulatedTerm(pattern, values));
    }

    /**
     * The entries of the Schur complement that can differ from zero: direct ones, and those across one interior part.
     */
    private static SparseMatrix couplings(SparsityPattern sparsity) {
        int n = sparsity.unknowns;
        var inner = SparseMatrix.builder(n, n);
        IntStream.range(0, sparsity.xx).forEach(e -> inner.add(sparsity.rows[e], sparsity.columns[e], 1));
        List<int[]> parts = inner.build().diagonalBlocks();
        int[] partOf = new int[n];
        IntStream.range(0, parts.size())
                .forEach(p -> Arrays.stream(parts.get(p)).forEach(i -> partOf[i] = p));
        List<BitSet> drivers = Stream.generate(BitSet::new).limit(parts.size()).toList();
        List<BitSet> reached =
                Stream.generate(BitSet::new).limit(sparsity.outputs).toList();
        for (int e = sparsity.xx; e < sparsity.rows.length; e++) {
            if (e < sparsity.xu) {
                drivers.get(partOf[sparsity.rows[e]]).set(sparsity.columns[e] - n);
            } else if (e < sparsity.yx) {
                reached.get(sparsity.rows[e] - n).or(drivers.get(partOf[sparsity.columns[e]]));
            } else {
                reached.get(sparsity.rows[e] - n).set(sparsity.columns[e] - n);
            }
        }
        var pattern = SparseMatrix.builder(sparsity.outputs, sparsity.inputs);
        IntStream.range(0, sparsity.outputs)
                .forEach(i -> reached.get(i).stream().forEach(j -> pattern.add(i, j, 1)));
        return pattern.build();
    }
}
