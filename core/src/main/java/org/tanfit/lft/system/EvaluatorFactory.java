package org.tanfit.lft.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;

/**
 * Chooses how a system is evaluated. An expression or a small chain runs as compiled code; other matrices are solved at
 * each point; a large system is first condensed onto the unknowns that its parameters touch, or, if it is a pencil,
 * projected on Krylov spaces. Safe to share between
 * threads.
 */
public final class EvaluatorFactory {
    /** Up to this many unknowns a tape stays short, and condensing saves too little to pay for itself. */
    private static final int MOST_COMPILED_UNKNOWNS = 24;

    /** Compiled code gains by running over many points at once; on fewer, it does not repay its compilation. */
    private static final int LEAST_COMPILED_POINTS = 12;

    /** A tape grows with each entry of H, while one factorisation serves them all; this allows a 2 x 2 matrix. */
    private static final int MOST_COMPILED_PROBES_PER_POINT = 4;

    /** A faster method must match the pivoted solve to this relative error: half the digits. */
    private static final double METHOD_TOLERANCE = 1e-8;

    /** Or to this one, below the noise of measured data, where rounding can move the pivoted solve as much. */
    private static final double ILL_CONDITIONED_TOLERANCE = 1e-5;

    private final SystemMatrix system;
    private final List<Parameter> parameters;
    private final double[] generic;

    /** What does not depend on the points is kept, for the next of many data sets. */
    private final Memo<CompiledEvaluation.Program, Tape> programs;

    private final Memo<Integer, Tape> coefficients;

    /** By the id of the backend. */
    private final Map<String, LargeSystem> large = new ConcurrentHashMap<>();

    private volatile @Nullable SparsityPattern pattern;

    /** Prepares a system with these parameters. */
    public EvaluatorFactory(SystemMatrix system, List<Parameter> parameters) {
        this.system = system;
        this.parameters = parameters;
        generic = Parameter.generic(parameters);
        programs = new Memo<>(program -> program.compile(system));
        coefficients = new Memo<>(order -> Tape.of(system.coefficients(), order));
    }

    /** The fastest method that is accurate for these probes. */
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        ProbesByPoint points = new ProbesByPoint(probes);
        if (system.unknowns() == 0) {
            Supplier<Evaluator> compiled = new CompiledEvaluation(points, programs);
            // An expression such as 1/(1/R + 1/(s L)) divides by zero at s = 0, where its equations are regular.
            boolean removable = probes.stream().anyMatch(probe -> probe.s().im() == 0)
                    && values(compiled).isEmpty();
            return removable
                    ? new PointwiseEvaluation(Realisation.affine(system), TabulatedTerm.EMPTY, points, algebra)
                    : compiled;
        }
        PointwiseEvaluation direct = direct(points, algebra);
        Optional<Supplier<Evaluator>> faster = Optional.empty();
        if (system.unknowns() > MOST_COMPILED_UNKNOWNS && probes.size() > 1) {
            Optional<Supplier<Evaluator>> krylov = krylov(points, null, algebra);
            if (krylov.isPresent()) {
                return krylov.get();
            }
            faster = DynamicCondensation.of(system, points, algebra);
        } else if (points.count() >= LEAST_COMPILED_POINTS
                && probes.size() <= MOST_COMPILED_PROBES_PER_POINT * points.count()) {
            faster = TreeElimination.sequence(system).map(sequence -> new CompiledEvaluation(points, programs));
        }
        return faster.filter(method -> agree(method, direct, points)).orElse(direct);
    }

    /** Whether a search gains by {@link Projections}. */
    public boolean isProjectable(LinearAlgebra algebra) {
        return system.unknowns() > MOST_COMPILED_UNKNOWNS
                && (large(algebra).isPencil() || large(algebra).capacity() > 0);
    }

    /** Whether these probes are evaluated through Krylov spaces. */
    public boolean usesKrylovSpaces(List<Probe> probes, LinearAlgebra algebra) {
        return large(algebra).spacesFor(new ProbesByPoint(probes)).isPresent();
    }

    LargeSystem large(LinearAlgebra algebra) {
        return large.computeIfAbsent(
                algebra.id(), id -> new LargeSystem(pattern(), DynamicCondensation.keptUnknowns(system), algebra));
    }

    /** Empty unless the system is a pencil whose Krylov spaces pay. They know their own error, so need no trial. */
    Optional<Supplier<Evaluator>> krylov(ProbesByPoint points, @Nullable Accuracy search, LinearAlgebra algebra) {
        return large(algebra).spacesFor(points).map(spaces -> {
            Tape tape = coefficients.get(0);
            return direct(points, algebra).after(() -> new KrylovMethod(spaces, system, tape, points, search));
        });
    }

    ReducedBasis basis(ProbesByPoint points, Accuracy accuracy, LinearAlgebra algebra) {
        return new ReducedBasis(
                system, large(algebra).groups, coefficients.get(0), points, parameters, accuracy, algebra);
    }

    PointwiseEvaluation direct(ProbesByPoint points, LinearAlgebra algebra) {
        return new PointwiseEvaluation(pattern(), coefficients.get(points.order), TabulatedTerm.EMPTY, points, algebra);
    }

    private SparsityPattern pattern() {
        SparsityPattern known = pattern;
        if (known == null) {
            known = new SparsityPattern(system, TabulatedTerm.EMPTY);
            pattern = known;
        }
        return known;
    }

    /**
     * Whether a faster method gives the values of the pivoted solve, at generic parameters. The faster ones do not
     * pivot freely, and lose digits at a resonance of the part that they eliminate first. A fine mesh loses digits by
     * any method, which is no reason to take the slow one.
     */
    private boolean agree(Supplier<Evaluator> first, PointwiseEvaluation second, ProbesByPoint points) {
        Optional<double[]> a = values(first);
        Optional<double[]> b = values(second);
        if (a.isEmpty() || b.isEmpty()) {
            return false;
        }
        IntToDoubleFunction roundingError = second.roundingError(generic);
        for (int point = 0; point < points.count(); point++) {
            double size = 0;
            double error = 0;
            for (int k = 2 * points.first[point]; k < 2 * points.first[point + 1]; k++) {
                int i = 2 * points.sorted[k / 2] + k % 2;
                size = Math.max(size, Math.abs(b.get()[i]));
                error = Math.max(error, Math.abs(a.get()[i] - b.get()[i]));
            }
            if (error > METHOD_TOLERANCE * size
                    && !(error <= ILL_CONDITIONED_TOLERANCE * size && error <= roundingError.applyAsDouble(point))) {
                return false;
            }
        }
        return true;
    }

    private Optional<double[]> values(Supplier<Evaluator> method) {
        Evaluator evaluator = method.get();
        double[] values = new double[evaluator.size()];
        return evaluator.evaluate(generic, values, null) ? Optional.of(values) : Optional.empty();
    }
}
