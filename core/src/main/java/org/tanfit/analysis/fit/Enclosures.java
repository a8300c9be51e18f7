package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.analysis.Interval;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.shared.Points;

/** Shares out the boxes of a proof among the listed solutions. */
final class Enclosures {
    /** The factor on a box's size within which an order must be wrong, as it is only tested to first order. */
    private static final double ORDER_SAFETY = 2;

    private Enclosures() {}

    /** The solutions with their enclosures; empty unless the boxes and the solutions all belong to one another. */
    static Optional<List<FittedSolution>> of(
            Fit fit, double threshold, Ordering ordering, List<FittedSolution> solutions) {
        List<List<Interval>> boxes = fit.outcome().enclosures().stream()
                .map(box -> Arrays.stream(box.toArray())
                        .map(ends -> new Interval(ends[0], ends[1]))
                        .toList())
                .toList();
        Map<Integer, List<Interval>> hulls = new HashMap<>();
        for (int k = 0; k < boxes.size(); k++) {
            if (!(fit.optima().get(k).cost() <= threshold)) {
                return Optional.empty();
            }
            double[] theta = fit.optima().get(k).theta();
            List<Interval> box = boxes.get(k);
            if (ordering.inversions(theta, gradient -> reach(box, theta, gradient)) == 0) {
                int nearest = IntStream.range(0, solutions.size())
                        .boxed()
                        .min(Comparator.comparingDouble(
                                s -> Points.distance(solutions.get(s).optimum().theta(), theta)))
                        .orElseThrow();
                hulls.merge(nearest, box, Enclosures::hull);
            }
        }
        List<FittedSolution> enclosed = new ArrayList<>();
        for (int s = 0; s < solutions.size(); s++) {
            // A near twin that the solver did not name shares the box that it lies in.
            Optimum optimum = solutions.get(s).optimum();
            Optional<List<Interval>> box = Optional.ofNullable(hulls.get(s))
                    .or(() -> boxes.stream()
                            .filter(one -> IntStream.range(0, one.size())
                                    .allMatch(i -> one.get(i).contains(optimum.theta(i))))
                            .findFirst());
            if (box.isEmpty()) {
                return Optional.empty();
            }
            enclosed.add(solutions.get(s).enclosedIn(box.get()));
        }
        return Optional.of(enclosed);
    }

    /** How far a function with this gradient may move within a box. */
    private static double reach(List<Interval> box, double[] theta, double[] gradient) {
        return ORDER_SAFETY
                * IntStream.range(0, theta.length)
                        .mapToDouble(i -> Math.abs(gradient[i])
                                * Math.max(
                                        theta[i] - box.get(i).low(), box.get(i).high() - theta[i]))
                        .sum();
    }

    private static List<Interval> hull(List<Interval> a, List<Interval> b) {
        return IntStream.range(0, a.size())
                .mapToObj(i -> new Interval(
                        Math.min(a.get(i).low(), b.get(i).low()),
                        Math.max(a.get(i).high(), b.get(i).high())))
                .toList();
    }
}
