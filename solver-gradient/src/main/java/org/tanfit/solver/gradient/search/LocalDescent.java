package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.solver.gradient.search.KnownBasins.Waypoint;

/**
 * Takes a start through the stages of its continuation to an optimum of the real misfit. It stops early in a known basin,
 * and where it crawls far above a fit that explains the data. For one thread.
 */
final class LocalDescent {
    /** Where a start ended, the optima on its way, and the steps of all its stages. */
    record Endpoint(Optimum optimum, List<Waypoint> way, int iterations) {}

    /**
     * What the best fit so far asks of a start.
     *
     * @param refineBelow the cost below which a coarse fit is refined
     * @param margin the difference in cost that the noise can make
     * @param explained whether that fit leaves only noise
     */
    record Standard(double refineBelow, double margin, boolean explained) {}

    /** Caps the coarse fit: a start that crawls is better replaced by a new one. */
    private static final int COARSE_ITERATIONS = 60;

    /** Enough to tell whether the cost will come near the best. */
    private static final double COARSE_TOLERANCE = 1e-4;

    /** Tight enough that fits which end in one optimum are seen to be repeats. */
    private static final double FINE_TOLERANCE = 1e-7;

    /** A fine fit also resolves this share of the confidence margin, which is the tighter demand for many data. */
    private static final double MARGIN_SHARE = 1e-3;

    /** Few starts are refined, so they may take longer to follow a curved valley. */
    private static final int FINE_ITERATIONS = 300;

    /** A stage may have no noise to judge by. It is near an optimum when only this share of its first cost is left above it. */
    private static final double STAGE_RISE = 1e-5;

    /** A solution fits each stage about as well as any other does: within this factor of the lowest cost. */
    private static final double PROMISING = 4;

    /** A fit crawls if so many steps do not halve its cost. They are enough for the damping to adapt. */
    private static final int CRAWL_STEPS = 8;

    /** It is then given up if its cost is this many times too high to be refined: ten times the noise in its residuals. */
    private static final double HOPELESS = 50;

    private final Problem problem;
    private final LocalFit real;
    private final KnownBasins basins;
    private final Map<Stage, Stage.Workspace> stages = new HashMap<>();

    LocalDescent(Problem problem, KnownBasins basins, Run run) {
        this.problem = problem;
        this.basins = basins;
        real = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
    }

    Endpoint descend(Start start, Standard standard) {
        List<Stage> path = start.path();
        List<Waypoint> way = new ArrayList<>();
        double[] theta = start.theta();
        int iterations = 0;
        boolean promising = false;
        for (int k = 0; k < path.size(); k++) {
            Watch watch = new Watch(path.subList(k, path.size()), 0, Double.POSITIVE_INFINITY);
            Optimum reached =
                    stages.computeIfAbsent(path.get(k), Stage::workspace).improve(theta, watch);
            iterations += reached.iterations();
            if (watch.knownEnd != null) {
                return new Endpoint(watch.knownEnd, way, iterations);
            }
            way.add(new Waypoint(watch.rest, reached));
            theta = reached.theta();
            promising = reached.cost() <= PROMISING * basins.lowestCost(watch.rest) + watch.rise();
        }
        Watch watch = new Watch(
                List.of(),
                standard.margin,
                standard.explained && !promising ? HOPELESS * standard.refineBelow : Double.POSITIVE_INFINITY);
        Optimum optimum = real.minimise(theta, COARSE_TOLERANCE, COARSE_ITERATIONS, watch);
        iterations += optimum.iterations();
        if (watch.knownEnd == null && optimum.cost() <= standard.refineBelow) {
            double tolerance = Math.min(FINE_TOLERANCE, MARGIN_SHARE * problem.margin(optimum.cost()) / optimum.cost());
            optimum = real.minimise(optimum.theta(), tolerance, FINE_ITERATIONS, watch);
            iterations += optimum.iterations();
        }
        if (watch.knownEnd != null) {
            return new Endpoint(watch.knownEnd, way, iterations);
        }
        way.add(new Waypoint(List.of(), optimum));
        return new Endpoint(optimum, way, iterations);
    }

    /** Follows the fit of one stage, or of the real misfit. */
    private final class Watch implements LocalFit.Goal {
        private final List<Stage> rest;
        private final double margin;
        private final double hopeless;
        private double firstCost;
        private double lastHalved = Double.POSITIVE_INFINITY;
        private int stepsSinceHalved;

        /** Null until the fit enters a known basin. */
        private @Nullable Optimum knownEnd;

        Watch(List<Stage> rest, double margin, double hopeless) {
            this.rest = rest;
            this.margin = margin;
            this.hopeless = hopeless;
        }

        @Override
        public boolean isReached(double[] theta, double cost) {
            firstCost = Math.max(firstCost, cost);
            if (cost < lastHalved / 2) {
                lastHalved = cost;
                stepsSinceHalved = 0;
            }
            knownEnd = basins.end(rest, theta, cost, rise()).orElse(null);
            return knownEnd != null || (stepsSinceHalved++ >= CRAWL_STEPS && cost > hopeless);
        }

        /** How far above an optimum's cost its basin is taken to reach. */
        double rise() {
            return rest.isEmpty() ? margin : STAGE_RISE * firstCost;
        }
    }
}
