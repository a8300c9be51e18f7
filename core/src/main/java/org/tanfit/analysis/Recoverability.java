package org.tanfit.analysis;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.identifiability.IdentifiabilityCheck;
import org.tanfit.analysis.identifiability.PointCheck;
import org.tanfit.analysis.identifiability.SamplePoints;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.TypicalCircuit;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.simulation.Simulation;

/**
 * Whether an experiment can determine a model's parameters, before anything is measured. It holds the conditions of
 * Zhou and Li, "Parameter Recovery from Tangential Interpolations for Systems with an LFT Structure". Those miss other
 * parameters that give the same data with other states, so the verdict comes from simulating exact data and giving
 * them to a solver. Immutable.
 */
public final class Recoverability {
    /** From the worst to the best. */
    private static final List<Verdict> SEVERITY =
            List.of(Verdict.NOT_IDENTIFIABLE, Verdict.AMBIGUOUS, Verdict.LOCALLY_UNIQUE, Verdict.UNIQUE);

    private final List<Point> points;

    /** The warnings on the choice of the points. */
    private final List<String> caveats;

    private Recoverability(List<Point> points, List<String> caveats) {
        this.caveats = caveats;
        this.points = points;
    }

    /**
     * The check at the parameters {@code theta}.
     *
     * @throws InputException if the experiment does not fit the model, or a parameter is outside its bounds
     */
    public static Recoverability at(
            double[] theta, Model model, Experiment experiment, Solver solver, LinearAlgebra algebra, Run run) {
        requireInside(theta, model);
        return of(List.of(theta.clone()), new IdentifiabilityCheck(model, experiment, solver, algebra), run, List.of());
    }

    /**
     * The same for a transient. It is read where the record has outputs, or in every row if it has none. Of the conditions only Theorem 5 applies.
     *
     * @throws InputException if the model has no response to the record, or a parameter is outside its bounds
     */
    public static Recoverability at(
            double[] theta, Model model, Transient record, Solver solver, LinearAlgebra algebra, Run run) {
        requireInside(theta, model);
        return of(List.of(theta.clone()), new IdentifiabilityCheck(model, record, solver, algebra), run, List.of());
    }

    private static void requireInside(double[] theta, Model model) {
        List<Parameter> parameters = model.parameters();
        if (theta.length != parameters.size()) {
            throw new IllegalArgumentException(theta.length + " values for " + parameters.size() + " parameters");
        }
        for (int i = 0; i < theta.length; i++) {
            if (!(theta[i] >= parameters.get(i).min()
                    && theta[i] <= parameters.get(i).max())) {
                throw new InputException("the value " + theta[i] + " is outside the bounds of " + parameters.get(i)
                        + "; change it, or widen them");
            }
        }
    }

    /**
     * The check at five points that the run's seed spreads over the bounds: each parameter visits each fifth of its range.
     * One whose bounds include zero is also tried at sizes far below them, and a circuit with default bounds gets
     * values that show within the band.
     *
     * @throws InputException if the experiment does not fit the model
     */
    public static Recoverability sampled(
            Model model, Experiment experiment, Solver solver, LinearAlgebra algebra, Run run) {
        IdentifiabilityCheck check = new IdentifiabilityCheck(model, experiment, solver, algebra);
        return sampled(
                model,
                check,
                Readout.of(experiment, model.outputs(), model.inputs()).probes().stream()
                        .mapToDouble(probe -> probe.s().abs()),
                run);
    }

    /**
     * The same for a transient.
     *
     * @throws InputException if the model has no response to the record
     */
    public static Recoverability sampled(Model model, Transient record, Solver solver, LinearAlgebra algebra, Run run) {
        IdentifiabilityCheck check = new IdentifiabilityCheck(model, record, solver, algebra);
        Simulation simulation = Simulation.of(model, record, algebra);
        return sampled(model, check, DoubleStream.of(1 / simulation.span(), 1 / simulation.shortestInterval()), run);
    }

    private static Recoverability sampled(Model model, IdentifiabilityCheck check, DoubleStream omegas, Run run) {
        List<double[]> points = SamplePoints.of(model.parameters(), run.seed(), check::poorlyDetermined);
        DoubleSummaryStatistics band = omegas.filter(omega -> omega > 0).summaryStatistics();
        return TypicalCircuit.isNeeded(model) && band.getCount() > 0
                ? of(
                        TypicalCircuit.placed(model, points, band.getMin(), band.getMax(), run.seed()),
                        check,
                        run,
                        List.of(TypicalCircuit.WARNING))
                : of(points, check, run, List.of());
    }

    private static Recoverability of(List<double[]> thetas, IdentifiabilityCheck check, Run run, List<String> caveats) {
        Run started = run.start();
        return new Recoverability(
                thetas.stream()
                        .map(theta -> new Point(check.at(theta, started)))
                        .toList(),
                caveats);
    }

    /** The points that were checked. */
    public List<Point> points() {
        return points;
    }

    /** The point with the worst verdict; among equals, one without a certificate, and then the least robust. */
    public Point worst() {
        return Collections.min(
                points,
                Comparator.<Point>comparingInt(point -> SEVERITY.indexOf(point.verdict()))
                        .thenComparing(Point::certified)
                        .thenComparingDouble(point -> -point.robustnessGain()));
    }

    /** The worst verdict of any point. It speaks for exact data; noise can only make it worse. */
    public Verdict verdict() {
        return worst().verdict();
    }

    /** Whether the verdict at every point is proven. That says nothing of data from other parameters. */
    public boolean certified() {
        return points.stream().allMatch(Point::certified);
    }

    /** The parameters that are undetermined at some point, in the model's order. */
    public List<String> unidentifiable() {
        return worst().parameters().keySet().stream()
                .filter(name ->
                        points.stream().anyMatch(point -> point.unidentifiable().contains(name)))
                .toList();
    }

    /** The largest {@link Point#robustnessGain}. */
    public double robustnessGain() {
        return points.stream().mapToDouble(Point::robustnessGain).max().orElseThrow();
    }

    /** Each condition at the point where its margin is least. */
    public List<Condition> conditions() {
        return IntStream.range(0, points.get(0).conditions().size())
                .mapToObj(k -> points.stream()
                        .map(point -> point.conditions().get(k))
                        .min(Condition.WORST_FIRST)
                        .orElseThrow())
                .toList();
    }

    /** What a user should know before relying on the verdict. */
    public List<String> warnings() {
        return Stream.concat(caveats.stream(), points.stream().flatMap(point -> point.warnings.stream()))
                .distinct()
                .toList();
    }

    /** The check at one parameter vector. Immutable. */
    public static final class Point {
        private final Map<String, Double> parameters;
        private final List<Condition> conditions;
        private final double gain;
        private final @Nullable Result result;
        private final List<String> warnings;

        private Point(PointCheck check) {
            parameters = Collections.unmodifiableMap(check.parameters());
            conditions = check.conditions().stream().map(Condition::new).toList();
            gain = check.gain();
            result = check.result();
            warnings = List.copyOf(check.warnings());
        }

        /** The parameters that made the data, in the model's order. */
        public Map<String, Double> parameters() {
            return parameters;
        }

        /** The fit of the exact data, with every solution that gives them; empty if the model gives no data here. */
        public Optional<Result> result() {
            return Optional.ofNullable(result);
        }

        /** The fit's verdict. Without data nothing is identifiable. */
        public Verdict verdict() {
            return result == null ? Verdict.NOT_IDENTIFIABLE : result.verdict();
        }

        boolean certified() {
            return result != null && result.certified();
        }

        /** The parameters that the data of this point do not determine. */
        public List<String> unidentifiable() {
            return result == null ? List.copyOf(parameters.keySet()) : result.unidentifiable();
        }

        /**
         * Theorem 5's bound on {@code |d theta| / |d Gamma|} for small errors, in Euclidean norms and the units of the
         * parameters and the data. It is infinite if the Jacobian lacks full rank.
         */
        public double robustnessGain() {
            return gain;
        }

        /** The conditions, always the same ones in the same order. */
        public List<Condition> conditions() {
            return conditions;
        }
    }
}
