package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.shared.Symmetries;

/**
 * The optima of each stage that earlier starts passed through, with where those starts ended. A start that comes close to one
 * would go the same way, so it can be stopped, as in the clustering methods of Rinnooy Kan and Timmer (1987). Threads may
 * look up at the same time, but not while one adds.
 */
final class KnownBasins {
    /**
     * An optimum on a start's way.
     *
     * @param rest the stages from the one that it minimises on; empty for the real misfit
     */
    record Waypoint(List<Stage> rest, Optimum optimum) {}

    /** {@code sizes} are the optimum's sorted magnitudes, which no relabelling changes. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Basin(Optimum bottom, double[] sizes, Optimum end) {}

    /**
     * A point is in a basin if each parameter is within this share of its optimum. A wider radius would hide
     * the twin in which two close modes have changed places.
     */
    private static final double RADIUS = 0.01;

    /** Costs are equal within this share, to which a stage finds its optimum. */
    private static final double SLACK = 1e-3;

    /** Only the lowest of each stage are kept, which bounds the work at each step of a fit. */
    private static final int MOST_KEPT = 64;

    private final Symmetries symmetries;
    private final Map<List<Stage>, List<Basin>> basins = new HashMap<>();

    KnownBasins(Symmetries symmetries) {
        this.symmetries = symmetries;
    }

    /** Notes that a start went from this waypoint to that end. */
    void add(Waypoint waypoint, Optimum end) {
        Optimum bottom = waypoint.optimum();
        List<Basin> known = basins.computeIfAbsent(waypoint.rest(), rest -> new ArrayList<>());
        if (bottom.converged()
                && endAmong(known, bottom.theta(), bottom.cost(), 0).isEmpty()) {
            known.add(new Basin(bottom, sizes(bottom.theta()), end));
            known.sort(Comparator.comparingDouble(basin -> basin.bottom.cost()));
            known.subList(Math.min(MOST_KEPT, known.size()), known.size()).clear();
        }
    }

    /**
     * Where a start ends that has reached this point and cost on the first of these stages; empty if that is not known.
     *
     * @param rise the most by which the cost may lie above the basin's optimum; at a sharp resonance, near is not enough
     */
    Optional<Optimum> end(List<Stage> rest, double[] theta, double cost, double rise) {
        return endAmong(basins.getOrDefault(rest, List.of()), theta, cost, rise);
    }

    private Optional<Optimum> endAmong(List<Basin> known, double[] theta, double cost, double rise) {
        if (known.isEmpty()) {
            return Optional.empty();
        }
        double[] sizes = sizes(theta);
        for (Basin basin : known) {
            double excess = cost - basin.bottom.cost();
            if (excess >= -SLACK * cost && excess <= SLACK * cost + rise && areClose(sizes, basin.sizes)) {
                double[] bottom = basin.bottom.theta();
                if (areClose(theta, bottom) || areClose(symmetries.align(theta, bottom), bottom)) {
                    return Optional.of(basin.end);
                }
            }
        }
        return Optional.empty();
    }

    /** The lowest optimum of the first of these stages; infinite if none is known. */
    double lowestCost(List<Stage> rest) {
        List<Basin> known = basins.getOrDefault(rest, List.of());
        return known.isEmpty() ? Double.POSITIVE_INFINITY : known.get(0).bottom.cost();
    }

    private static double[] sizes(double[] theta) {
        double[] sizes = new double[theta.length];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.abs(theta[i]);
        }
        Arrays.sort(sizes);
        return sizes;
    }

    private static boolean areClose(double[] a, double[] b) {
        for (int i = 0; i < a.length; i++) {
            if (Math.abs(a[i] - b[i]) > RADIUS * Math.abs(b[i])) {
                return false;
            }
        }
        return true;
    }
}
