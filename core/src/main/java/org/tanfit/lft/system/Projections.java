package org.tanfit.lft.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;

/**
 * The projections of one system for one search. Each set of points gets its own, as a smooth curve off the axis needs
 * far fewer vectors than the resonances on it. Safe to share between threads.
 */
public final class Projections {
    /** A basis costs a few hundred LUs, which a search on fewer points would not repay. */
    private static final int LEAST_POINTS = 12;

    private final EvaluatorFactory exact;
    private final Accuracy accuracy;

    /** The solutions at the samples do not depend on the anchors, so they outlive them. */
    private final Map<List<Probe>, ReducedBasis> bases;

    private final Map<List<Probe>, Supplier<Evaluator>> prepared = new ConcurrentHashMap<>();

    private Projections(EvaluatorFactory exact, Accuracy accuracy, Map<List<Probe>, ReducedBasis> bases) {
        this.exact = exact;
        this.accuracy = accuracy;
        this.bases = bases;
    }

    /** None is built until it is asked for. */
    public Projections(EvaluatorFactory exact, Accuracy accuracy) {
        this(exact, accuracy, new ConcurrentHashMap<>());
    }

    /** What was asked for. */
    public Accuracy accuracy() {
        return accuracy;
    }

    /** Those that are enriched at these parameters. */
    public Projections anchoredAt(List<double[]> anchors, double tolerance) {
        return new Projections(exact, accuracy.anchoredAt(anchors, tolerance), bases);
    }

    /** As {@link EvaluatorFactory#prepare}, to the accuracy that was asked for. */
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        return prepared.computeIfAbsent(List.copyOf(probes), key -> {
            ProbesByPoint points = new ProbesByPoint(key);
            return exact.krylov(points, accuracy, algebra)
                    .or(() -> reduced(key, points, algebra))
                    .orElseGet(() -> exact.prepare(key, algebra));
        });
    }

    private Optional<Supplier<Evaluator>> reduced(List<Probe> probes, ProbesByPoint points, LinearAlgebra algebra) {
        LargeSystem large = exact.large(algebra);
        int capacity = large.capacity();
        if (points.order > 0 || points.count() < LEAST_POINTS || capacity == 0) {
            return Optional.empty();
        }
        return bases.computeIfAbsent(probes, key -> exact.basis(points, accuracy, algebra))
                .build(capacity, large.symmetric, accuracy)
                .map(exact.direct(points, algebra)::after);
    }
}
