package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.shared.Points;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SolutionSet;

/**
 * The standard errors and 95 % intervals of one solution: from the Jacobian where the misfit is nearly linear, else by
 * profile likelihood. No point that was met within the interval's level lies outside them.
 */
final class Uncertainty {
    /** Beyond this share of the value, an interval is lopsided enough to need the profile. */
    static final double WIDE = 0.2;

    /** A rise in cost that is this share off the linear one moves an interval's end by about 15 %. */
    private static final double CURVED = 0.3;

    /** The end of another profile that lies beyond an interval by less than this share of its width is on it. */
    private static final double SLACK = 0.01;

    /** The share of the interval's level to which a start of a profile is refitted. */
    private static final double START_ACCURACY = 1e-3;

    /** A longer profile may meet new points in turn; it seldom does twice. */
    private static final int MOST_EXTENSIONS = 3;

    private final Problem problem;
    private final Run run;
    private final Deadline deadline;
    private final Optimum optimum;
    private final Sensitivity sensitivity;
    private final AbsentParts absent;
    private final double quantile;
    private final double costRise;
    private final LocalFit fit;
    private final Set<Integer> parabolic;
    private final boolean mayProfile;
    private final Interval[] intervals;

    /** The points within the interval's level that are known. */
    private final List<Optimum> met = new ArrayList<>();

    /** For an optimum, and other points of the same solution. */
    Uncertainty(
            Fit whole,
            SolutionSet set,
            Deadline deadline,
            Optimum optimum,
            Sensitivity sensitivity,
            List<Optimum> members,
            boolean exploreIdleParts) {
        problem = whole.problem();
        run = whole.run();
        this.deadline = deadline;
        this.optimum = optimum;
        this.sensitivity = sensitivity;
        quantile = set.intervalQuantile();
        costRise = set.intervalRise();
        fit = set.fit();
        parabolic = set.parabolic(optimum);
        mayProfile = whole.optimal() && !whole.interruptedFarFromData();
        absent = mayProfile ? AbsentParts.of(problem, set, fit, optimum, sensitivity) : AbsentParts.none();
        intervals = IntStream.range(0, problem.parameters().size())
                .mapToObj(i -> new Interval(optimum.theta(i) - halfWidth(i), optimum.theta(i) + halfWidth(i)))
                .toArray(Interval[]::new);
        if (mayProfile) {
            profile();
            if (exploreIdleParts) {
                exploreIdleParts();
            }
            extendOver(members);
        }
    }

    private double halfWidth(int i) {
        return absent.withoutEffect().get(i) ? Double.POSITIVE_INFINITY : quantile * sensitivity.std(i);
    }

    private void profile() {
        int[] curved =
                IntStream.range(0, intervals.length).filter(this::needsProfile).toArray();
        List<List<ProfileLikelihood.End>> ends = run.map(curved.length, k -> {
            ProfileLikelihood profile =
                    profileOf(curved[k], k == 0 ? fit : new LocalFit(problem.misfit(), problem.parameters(), deadline));
            return deadline.getAsBoolean()
                    ? List.of()
                    : wholeOrNone(List.of(profile.end(optimum, -1), profile.end(optimum, 1)));
        });
        for (int k = 0; k < curved.length; k++) {
            if (!ends.get(k).isEmpty()) {
                intervals[curved[k]] = new Interval(
                        ends.get(k).get(0).value(), ends.get(k).get(1).value());
                ends.get(k).forEach(end -> met.add(end.point()));
            }
        }
    }

    /** A profile whose fits were cut short would be too narrow. */
    private List<ProfileLikelihood.End> wholeOrNone(List<ProfileLikelihood.End> ends) {
        return deadline.wasReached() ? List.of() : ends;
    }

    private ProfileLikelihood profileOf(int i, LocalFit workspace) {
        return new ProfileLikelihood(workspace, problem.parameters().get(i), i, optimum, rise(i), halfWidth(i));
    }

    private double rise(int i) {
        return costRise * sensitivity.varianceRatio(i);
    }

    private boolean needsProfile(int i) {
        Parameter parameter = problem.parameters().get(i);
        return !sensitivity.isInNullSpace(i)
                && !absent.withoutEffect().get(i)
                && (intervals[i].low() <= parameter.min()
                        || intervals[i].high() >= parameter.max()
                        || halfWidth(i) > WIDE * Math.abs(optimum.theta(i))
                        || (!parabolic.contains(i)
                                && (isCurved(sensitivity.alongProfile(optimum.theta(), i, -quantile), rise(i))
                                        || isCurved(sensitivity.alongProfile(optimum.theta(), i, quantile), rise(i)))));
    }

    /** Whether the cost at an end of a linear interval is far from the rise that a linear misfit would give. */
    boolean isCurved(double[] end, double rise) {
        return !Points.isInside(problem.parameters(), end)
                || !(Math.abs(fit.at(end).cost() - optimum.cost() - rise) <= CURVED * rise);
    }

    /**
     * How much of a part the data allow depends on where it lies: a spare RC pair may be large if it is slower than the
     * band. So the profiles that end at one bound are also run from across the range of each undetermined parameter.
     */
    private void exploreIdleParts() {
        List<Optimum> starts = new ArrayList<>(met);
        starts.add(optimum);
        starts.addAll(absent.witnesses());
        int[] limited = IntStream.range(0, intervals.length)
                .filter(i -> isOpen(i, -1) != isOpen(i, 1))
                .toArray();
        for (int j = 0; j < intervals.length && !deadline.getAsBoolean(); j++) {
            if (isOpen(j, -1) && isOpen(j, 1) && !sensitivity.isInNullSpace(j)) {
                AbsentParts.acrossRange(
                                problem.parameters().get(j),
                                j,
                                fit,
                                starts,
                                START_ACCURACY * costRise / (optimum.cost() + costRise))
                        .filter(start -> start.cost() <= optimum.cost() + costRise)
                        .forEach(start -> {
                            met.add(start);
                            Arrays.stream(limited)
                                    .forEach(i -> met.add(profileOf(i, fit)
                                            .end(start, isOpen(i, -1) ? 1 : -1)
                                            .point()));
                        });
            }
        }
    }

    /** Whether a parameter's interval reaches its lower bound, for a negative sign, or else its upper one. */
    private boolean isOpen(int i, int sign) {
        Parameter parameter = problem.parameters().get(i);
        Interval interval = absent.stretched(i, intervals[i]);
        return sign < 0
                ? interval.low() <= parameter.min() && optimum.theta(i) >= parameter.min()
                : interval.high() >= parameter.max() && optimum.theta(i) <= parameter.max();
    }

    /** Takes up each profile again from the farthest known point beyond its end, which a bend or a barrier hid from it. */
    private void extendOver(List<Optimum> members) {
        met.addAll(members);
        for (int round = 0, known = 0; round < MOST_EXTENSIONS && known < met.size(); round++) {
            List<Optimum> points = List.copyOf(met.subList(known, met.size()));
            known = met.size();
            for (int i = 0; i < intervals.length; i++) {
                intervals[i] = new Interval(extended(i, -1, points, members), extended(i, 1, points, members));
            }
        }
    }

    private double extended(int i, int sign, List<Optimum> points, List<Optimum> members) {
        double end = sign < 0 ? intervals[i].low() : intervals[i].high();
        double slack = SLACK * Math.abs(end - optimum.theta(i));
        Optional<Optimum> farthest = points.stream()
                .filter(point -> point.cost() <= optimum.cost() + (1 + 2 * SLACK) * rise(i))
                .filter(point -> sign * (point.theta(i) - end) > (members.contains(point) ? 0 : slack))
                .max(Comparator.comparingDouble(point -> sign * point.theta(i)));
        if (farthest.isEmpty()) {
            return end;
        }
        ProfileLikelihood.End further = profileOf(i, fit).end(farthest.get(), sign);
        met.add(further.point());
        return further.value();
    }

    /** The estimate of each parameter. */
    List<ParameterEstimate> estimates() {
        return IntStream.range(0, intervals.length).mapToObj(this::estimate).toList();
    }

    private ParameterEstimate estimate(int i) {
        Parameter parameter = problem.parameters().get(i);
        double value = optimum.theta(i);
        Interval interval = absent.stretched(i, intervals[i]);
        boolean openBelow = isOpen(i, -1);
        boolean openAbove = isOpen(i, 1);
        if (!Double.isFinite(interval.high())) {
            return new ParameterEstimate(parameter, value, Kind.UNDETERMINED, Double.NaN, null);
        }
        Interval within = new Interval(
                openBelow ? parameter.min() : interval.low(), openAbove ? parameter.max() : interval.high());
        return ParameterEstimate.of(parameter, value, sensitivity.std(i), quantile, within, openBelow, openAbove);
    }

    Optimum optimum() {
        return optimum;
    }

    Sensitivity sensitivity() {
        return sensitivity;
    }

    AbsentParts absent() {
        return absent;
    }

    /** The points within the interval's level that are known. */
    List<Optimum> met() {
        return met;
    }

    /** Whether profiles mean something here, and there is time for them. */
    boolean mayProfile() {
        return mayProfile && !deadline.getAsBoolean();
    }
}
