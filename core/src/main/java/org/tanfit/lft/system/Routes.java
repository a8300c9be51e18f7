package org.tanfit.lft.system;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;

/**
 * Chooses how a system is evaluated. An expression or a small chain runs as compiled code; other matrices are solved at each point; a
 * large system is first condensed onto the unknowns that its parameters touch. Safe to share between threads.
 */
public final class Routes {
    private static final int SMALL = 24;
    private static final int MANY_POINTS = 12;
    private static final int MOST_CHANNELS = 4;
    private static final double AGREEMENT = 1e-8;
    private static final double LOOSEST = 1e-5;

    private final SystemMatrix system;
    private final double[] generic;

    /** What does not depend on the points is kept, for the next of many data sets. */
    private final Memo<CompiledRoute.Program, Tape> programs;

    private final Memo<Integer, Tape> coefficients;
    private volatile @Nullable Layout layout;

    /** Prepares a system with these parameters. */
    public Routes(SystemMatrix system, List<Parameter> parameters) {
        this.system = system;
        generic = Parameter.generic(parameters);
        programs = new Memo<>(program -> program.compile(system));
        coefficients = new Memo<>(order -> Tape.of(system.coefficients(), order));
    }

    /** The fastest route that is accurate for these probes. */
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        Points points = new Points(probes);
        if (system.unknowns() == 0) {
            Supplier<Evaluator> compiled = new CompiledRoute(points, programs);
            // An expression such as 1/(1/R + 1/(s L)) divides by zero at s = 0, where its equations are regular.
            boolean removable = probes.stream().anyMatch(probe -> probe.s().im() == 0)
                    && values(compiled).isEmpty();
            return removable
                    ? new EliminationRoute(Realisation.affine(system), Table.EMPTY, points, algebra)
                    : compiled;
        }
        EliminationRoute direct = direct(points, algebra);
        Optional<Supplier<Evaluator>> faster = Optional.empty();
        if (system.unknowns() > SMALL && probes.size() > 1) {
            faster = Condensation.of(system, points, algebra);
        } else if (points.count() >= MANY_POINTS && probes.size() <= MOST_CHANNELS * points.count()) {
            faster = TreeElimination.sequence(system).map(sequence -> new CompiledRoute(points, programs));
        }
        return faster.filter(route -> agree(route, direct, points)).orElse(direct);
    }

    private EliminationRoute direct(Points points, LinearAlgebra algebra) {
        return new EliminationRoute(layout(), coefficients.get(points.order), Table.EMPTY, points, algebra);
    }

    private Layout layout() {
        Layout known = layout;
        if (known == null) {
            known = new Layout(system, Table.EMPTY);
            layout = known;
        }
        return known;
    }

    /**
     * The faster routes do not pivot freely, and lose digits at a resonance of the part that they eliminate first. A fine
     * mesh loses digits on any route, which is no reason to take the slow one.
     */
    private boolean agree(Supplier<Evaluator> first, EliminationRoute second, Points points) {
        Optional<double[]> a = values(first);
        Optional<double[]> b = values(second);
        if (a.isEmpty() || b.isEmpty()) {
            return false;
        }
        IntToDoubleFunction rounding = second.rounding(generic);
        for (int point = 0; point < points.count(); point++) {
            double size = 0;
            double error = 0;
            for (int k = 2 * points.first[point]; k < 2 * points.first[point + 1]; k++) {
                int i = 2 * points.sorted[k / 2] + k % 2;
                size = Math.max(size, Math.abs(b.get()[i]));
                error = Math.max(error, Math.abs(a.get()[i] - b.get()[i]));
            }
            if (error > AGREEMENT * size && !(error <= LOOSEST * size && error <= rounding.applyAsDouble(point))) {
                return false;
            }
        }
        return true;
    }

    private Optional<double[]> values(Supplier<Evaluator> route) {
        Evaluator evaluator = route.get();
        double[] values = new double[evaluator.size()];
        return evaluator.evaluate(generic, values, null) ? Optional.of(values) : Optional.empty();
    }

    /** Whether all numbers are finite. */
    static boolean finite(double[] values) {
        boolean finite = true;
        for (double value : values) {
            finite &= Double.isFinite(value);
        }
        return finite;
    }
}
