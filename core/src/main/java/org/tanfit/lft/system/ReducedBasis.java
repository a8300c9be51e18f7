package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.lft.system.ReducedMethod.Rule;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Columns;

/**
 * Builds the projection for a set of points, greedily over random samples of the points and the box (Cohen, Dahmen,
 * DeVore and Nichols, 2020). An LU of a mesh costs little more than a residual would, so the errors that steer it are the
 * true ones. Further samples, which the basis has not seen, then test its estimate of its own error.
 */
final class ReducedBasis {
    /** The samples that the basis grows on. A few times as many as it takes, so that it also serves those between them. */
    private static final int TRAINING_SAMPLES = 192;

    /** An estimate that passes so many fails on less than 3 % of the box, at 95 % confidence. */
    private static final int TEST_SAMPLES = 100;

    /** A parameter is drawn from this much beyond each bound and then cut back, so that the faces of the box get samples. */
    private static final double OVERSHOOT = 0.05;

    /** The basis is built to this share of the tolerance, so that the series has room to show that it has converged. */
    private static final double TRAINING_SHARE = 1e-3;

    /** The errors are ranked again when the basis has grown by this share. */
    private static final double GROWTH_PER_ROUND = 0.2;

    /** The windows that are tried, until the estimate holds. */
    private static final double[] WINDOWS = {0.15, 0.4, 1};

    /** The estimate holds if no true error is above this many tolerances. */
    private static final double SAFETY = 10;

    /** Parameters and a point, with H there. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Sample(double[] theta, int point, double[] values) {}

    /** A sample's error, and the probe that has it. */
    private record Miss(Sample sample, int probe, double error) {}

    private final SystemMatrix full;
    private final TermGroups groups;
    private final Tape tape;
    private final ProbesByPoint points;
    private final double[] floors;
    private final Tape.Machine machine;
    private final PointSolver solver;
    private final double[] values;
    private final List<Sample> training;
    private final List<Sample> tests;

    /** Solves the full system at the samples, for as long as the request allows. */
    ReducedBasis(
            SystemMatrix full,
            TermGroups groups,
            Tape tape,
            ProbesByPoint points,
            List<Parameter> parameters,
            Accuracy accuracy,
            LinearAlgebra algebra) {
        this.full = full;
        this.groups = groups;
        this.tape = tape;
        this.points = points;
        floors = accuracy.floors(points);
        machine = tape.machine(1);
        solver = new PointSolver(groups.pattern, 0, algebra);
        values = new double[2 * points.probes.length];
        SplittableRandom random = new SplittableRandom(0);
        training = draw(TRAINING_SAMPLES, parameters, accuracy, random);
        tests = draw(TEST_SAMPLES, parameters, accuracy, random);
    }

    private List<Sample> draw(int count, List<Parameter> parameters, Accuracy accuracy, SplittableRandom random) {
        List<Sample> samples = new ArrayList<>();
        for (int k = 0; k < count && !accuracy.stop().getAsBoolean(); k++) {
            double[] theta = parameters.stream()
                    .mapToDouble(p -> p.at(random.nextDouble(-OVERSHOOT, 1 + OVERSHOOT)))
                    .toArray();
            sample(theta, (int) ((k + 0.5) * points.count() / count)).ifPresent(samples::add);
        }
        return samples;
    }

    private boolean solveAt(double[] theta, int point) {
        machine.run(theta, points.re, points.im, point, 1, false);
        return solver.moveTo(tape, machine, 0, 0, new double[0]);
    }

    private Optional<Sample> sample(double[] theta, int point) {
        if (!solveAt(theta, point)) {
            return Optional.empty();
        }
        double[] exact = Arrays.stream(points.sorted, points.first[point], points.first[point + 1])
                .mapToObj(i -> points.probes[i])
                .flatMapToDouble(probe ->
                        Arrays.stream(solver.response(probe.input())[0], 2 * probe.output(), 2 * probe.output() + 2))
                .toArray();
        return Columns.allFinite(exact) ? Optional.of(new Sample(theta, point, exact)) : Optional.empty();
    }

    /**
     * The workspaces of a projection with at most so many vectors. The first serve the anchors, and each later one the
     * sample that was nearest to being served, so that easy points need few.
     *
     * @return empty if its estimate cannot be trusted, or it serves no sample
     */
    synchronized Optional<Supplier<PointMethod>> build(int capacity, boolean symmetric, Accuracy accuracy) {
        ReducedSystem reduced = new ReducedSystem(groups, symmetric, capacity);
        ReducedMethod whole = method(reduced, Rule.WHOLE);
        List<Sample> anchored = new ArrayList<>();
        for (double[] anchor : accuracy.anchors()) {
            IntStream.range(0, Math.min(TRAINING_SAMPLES, points.count()))
                    .takeWhile(k -> !accuracy.stop().getAsBoolean())
                    .map(k -> (int) ((k + 0.5) * points.count() / Math.min(TRAINING_SAMPLES, points.count())))
                    .forEach(point -> sample(anchor, point).ifPresent(anchored::add));
        }
        grow(reduced, whole, anchored, accuracy.anchorTolerance(), true, accuracy);
        int leastSize = reduced.size();
        grow(reduced, whole, training, TRAINING_SHARE * Accuracy.TOLERANCE, false, accuracy);
        padWindow(reduced, whole, accuracy);
        reduced.freeze();
        return Arrays.stream(WINDOWS)
                .mapToObj(window -> new Rule(leastSize, window, Accuracy.TOLERANCE))
                .filter(rule -> holds(method(reduced, rule), anchored))
                .findFirst()
                .map(rule -> () -> method(reduced, rule));
    }

    private ReducedMethod method(ReducedSystem reduced, Rule rule) {
        return new ReducedMethod(reduced, rule, full, tape, points, floors);
    }

    private void grow(
            ReducedSystem reduced,
            ReducedMethod whole,
            List<Sample> samples,
            double tolerance,
            boolean worstFirst,
            Accuracy accuracy) {
        Comparator<Miss> order = Comparator.comparingDouble(miss -> worstFirst ? -miss.error : miss.error);
        List<Sample> open = samples;
        for (int before = -1; before < reduced.size() && !reduced.isFull(); ) {
            before = reduced.size();
            open = open.stream()
                    .flatMap(sample -> miss(whole, sample).stream())
                    .filter(miss -> miss.error > tolerance)
                    .sorted(order)
                    .map(Miss::sample)
                    .toList();
            int end = Math.min(reduced.capacity, before + 1 + (int) (GROWTH_PER_ROUND * before));
            for (int k = 0;
                    k < open.size() && reduced.size() < end && !accuracy.stop().getAsBoolean();
                    k++) {
                miss(whole, open.get(k)).filter(miss -> miss.error > tolerance).ifPresent(miss -> add(reduced, miss));
            }
        }
    }

    /** Once all samples are served, the worst of them give the further terms by which the series shows that. */
    private void padWindow(ReducedSystem reduced, ReducedMethod whole, Accuracy accuracy) {
        int end = reduced.size() + Math.max(ReducedMethod.LEAST_WINDOW, (int) (WINDOWS[0] * reduced.size()));
        if (!reduced.isFull()) {
            training.stream()
                    .flatMap(sample -> miss(whole, sample).stream())
                    .sorted(Comparator.comparingDouble(miss -> -miss.error))
                    .takeWhile(miss -> reduced.size() < Math.min(end, reduced.capacity)
                            && !accuracy.stop().getAsBoolean())
                    .forEachOrdered(miss -> add(reduced, miss));
        }
    }

    private void add(ReducedSystem reduced, Miss miss) {
        if (solveAt(miss.sample.theta, miss.sample.point)) {
            Probe probe = points.probes[miss.probe];
            reduced.enrich(solver.right(probe.input())[0]);
            reduced.enrich(solver.left(probe.output())[0]);
        }
    }

    /** The largest relative error at a sample; empty if the method leaves it to the full system. */
    private Optional<Miss> miss(ReducedMethod method, Sample sample) {
        machine.run(sample.theta, points.re, points.im, sample.point, 1, false);
        if (!method.evaluate(sample.point, machine, 0, values, null)) {
            return Optional.empty();
        }
        return IntStream.range(0, sample.values.length / 2)
                .mapToObj(k -> {
                    int i = points.sorted[points.first[sample.point] + k];
                    double re = sample.values[2 * k];
                    double im = sample.values[2 * k + 1];
                    double error = Math.hypot(values[2 * i] - re, values[2 * i + 1] - im);
                    double share = error == 0 ? 0 : error / Math.max(Math.hypot(re, im), floors[i]);
                    return new Miss(sample, i, Double.isNaN(share) ? Double.POSITIVE_INFINITY : share);
                })
                .max(Comparator.comparingDouble(Miss::error));
    }

    private boolean holds(ReducedMethod method, List<Sample> anchored) {
        List<Miss> served = Stream.of(tests, training, anchored)
                .flatMap(List::stream)
                .flatMap(sample -> miss(method, sample).stream())
                .toList();
        return !served.isEmpty() && served.stream().allMatch(miss -> miss.error <= SAFETY * Accuracy.TOLERANCE);
    }
}
