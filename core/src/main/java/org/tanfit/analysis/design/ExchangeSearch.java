package org.tanfit.analysis.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Run;

/**
 * The global search of a design. From many random starts it exchanges one point at a time for the best candidate of a
 * grid over the whole band: the modified Fedorov algorithm (Cook and Nachtsheim, 1980). A {@link PatternSearch} then
 * moves the best designs off the grid.
 */
final class ExchangeSearch {
    /** However large the problem: the even design and three random ones, as an exchange finds only a local optimum. */
    private static final int FEWEST_STARTS = 4;

    /** Caps the time for a small problem, where the budget of work would allow thousands of starts. */
    private static final int MOST_STARTS = 48;

    /** Caps the passes over all points, and the rounds of exchange and pattern search; late ones gain little. */
    private static final int MOST_SWEEPS = 8;

    /** So many designs are moved off the grid, as that can change their order. */
    private static final int FINALISTS = 4;

    /** Random directions for each frequency, beside each input alone. The pattern search finds those in between. */
    private static final int MIXED_DIRECTIONS = 4;

    /** Thinning leaves about one candidate for each 1 % of the band, the least distance between points. */
    private static final int FEWEST_CANDIDATES = 100;

    /** The operations that one sweep of all starts may take: about a second. */
    private static final double WORK_BUDGET = 1e9;

    /** The doubles that the candidates' information may hold: 160 MB. */
    private static final double MEMORY_BUDGET = 2e7;

    /** An exchange must lower the criterion by this share, so that rounding cannot make it cycle. */
    private static final double LEAST_EXCHANGE_GAIN = 1e-6;

    /** Scoring costs about p operations for each entry of the information, and this many for roots and logarithms. */
    private static final int SCORE_OVERHEAD = 10;

    private final CandidateGrid grid;
    private final DiscreteBand band;
    private final int count;
    private final Run run;
    private final List<DesignPoint> candidates;
    private final int starts;
    private final AtomicInteger done = new AtomicInteger();

    ExchangeSearch(CandidateGrid grid, DiscreteBand band, int count, Run run) {
        this.grid = grid;
        this.band = band;
        this.count = count;
        this.run = run;
        double workPerCandidate = (double) count * grid.length() * (grid.parameters() + SCORE_OVERHEAD);
        candidates = candidates((int) Math.max(
                FEWEST_CANDIDATES, Math.min(MEMORY_BUDGET / grid.length(), 2 * WORK_BUDGET / workPerCandidate)));
        starts = (int)
                Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, WORK_BUDGET / (workPerCandidate * candidates.size())));
    }

    /** The grid along each input alone and along some mixtures, thinned at random if that is too much. */
    private List<DesignPoint> candidates(int most) {
        record Choice(FrequencySensitivity sensitivity, List<Complex> direction) {}
        var random = new SplittableRandom(run.seed());
        int inputs = grid.inputs();
        List<Choice> choices = new ArrayList<>();
        for (FrequencySensitivity sensitivity : grid.frequencies()) {
            for (int k = 0; k < (inputs == 1 ? 1 : inputs + MIXED_DIRECTIONS); k++) {
                choices.add(new Choice(
                        sensitivity, k < inputs ? DesignPoint.axis(k, inputs) : DesignPoint.random(inputs, random)));
            }
        }
        double share = (double) most / choices.size();
        List<Choice> kept =
                choices.stream().filter(choice -> random.nextDouble() < share).toList();
        return run.map(kept.size(), k -> grid.point(kept.get(k).sensitivity, kept.get(k).direction));
    }

    /**
     * Throws if the points are too few. Counting the measured numbers is not enough, as outputs may repeat one
     * another, so points are added greedily until the Jacobian has full rank.
     */
    void requireEnoughPoints() {
        int p = grid.parameters();
        List<DesignPoint> chosen = new ArrayList<>();
        var random = new SplittableRandom(run.seed());
        while (chosen.size() < p && (chosen.size() * grid.numbersPerPoint() < p || !grid.determine(chosen))) {
            double[] sum = grid.sum(chosen.stream());
            DesignPoint next =
                    Collections.min(candidates, Comparator.comparingDouble(t -> grid.score(sum, t.information())));
            // A random direction gives the highest rank that this frequency can.
            chosen.add(grid.point(next.sensitivity(), DesignPoint.random(grid.inputs(), random)));
        }
        if (count < chosen.size()) {
            throw new InputException(count + (count == 1 ? " point is" : " points are") + " too few for " + p
                    + " parameters; use " + chosen.size() + " points or more, add derivatives, or fix a parameter");
        }
    }

    /** Evenly spaced points, with the best directions for them. */
    List<DesignPoint> evenlySpaced() {
        List<DesignPoint> points = pointsAt(band.even(count), new SplittableRandom(run.seed()));
        return new PatternSearch(grid, band, points, run).directions();
    }

    /** The best design that was found, which is no worse than {@code even}. */
    List<DesignPoint> best(List<DesignPoint> even) {
        long seed = new SplittableRandom(run.seed()).nextLong();
        List<List<DesignPoint>> rough = ranked(
                starts,
                k -> k == 0 || run.shouldStop()
                        ? exchanged(even)
                        : exchanged(randomDesign(new SplittableRandom(seed + k).split())));
        List<List<DesignPoint>> finalists = distinct(rough);
        return ranked(finalists.size(), k -> refined(finalists.get(k))).get(0);
    }

    /** Runs the tasks in parallel, and sorts their designs, the best first. */
    private List<List<DesignPoint>> ranked(int tasks, IntFunction<List<DesignPoint>> task) {
        record Scored(List<DesignPoint> points, double score) {}
        return run
                .map(tasks, k -> {
                    List<DesignPoint> points = task.apply(k);
                    run.progress(done.incrementAndGet(), starts + FINALISTS, "starts");
                    return new Scored(points, grid.score(points));
                })
                .stream()
                .sorted(Comparator.comparingDouble(Scored::score))
                .map(Scored::points)
                .toList();
    }

    /** The best few designs, without those whose points all lie within half a gap of a better one's. */
    private List<List<DesignPoint>> distinct(List<List<DesignPoint>> ranked) {
        List<List<DesignPoint>> kept = new ArrayList<>();
        for (List<DesignPoint> design : ranked) {
            if (kept.size() < Math.min(FINALISTS, starts / 2)
                    && kept.stream().noneMatch(other -> alike(design, other))) {
                kept.add(design);
            }
        }
        return kept;
    }

    private boolean alike(List<DesignPoint> a, List<DesignPoint> b) {
        return grid.inputs() == 1
                && IntStream.range(0, count)
                        .allMatch(i -> Math.abs(a.get(i).position() - b.get(i).position()) < DiscreteBand.GAP / 2);
    }

    /** Pattern search and exchange in turn, as moving the points may make another exchange worthwhile. */
    private List<DesignPoint> refined(List<DesignPoint> start) {
        List<DesignPoint> points = new PatternSearch(grid, band, start, run).positionsAndDirections();
        for (int round = 0; round < MOST_SWEEPS; round++) {
            List<DesignPoint> other = exchanged(points);
            if (other.equals(points)) {
                break;
            }
            points = new PatternSearch(grid, band, other, run).positionsAndDirections();
        }
        return points;
    }

    /** Uniformly random among the designs that keep their distances. */
    private List<DesignPoint> randomDesign(SplittableRandom random) {
        int slack = DiscreteBand.LAST - band.first() - (count - 1) * DiscreteBand.GAP;
        int[] shifts = random.ints(count, 0, slack + 1).sorted().toArray();
        return pointsAt(
                IntStream.range(0, count)
                        .map(k -> band.first() + shifts[k] + k * DiscreteBand.GAP)
                        .toArray(),
                random);
    }

    /** Points at these positions, with random directions. */
    private List<DesignPoint> pointsAt(int[] positions, SplittableRandom random) {
        int inputs = grid.inputs();
        return grid.evaluate(positions).stream()
                .map(sensitivity -> grid.point(
                        sensitivity, inputs == 1 ? DesignPoint.axis(0, 1) : DesignPoint.random(inputs, random)))
                .toList();
    }

    /** Sweeps over the points, replacing each by the best candidate, until none changes. */
    private List<DesignPoint> exchanged(List<DesignPoint> start) {
        List<DesignPoint> points = new ArrayList<>(start);
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
            changed = false;
            for (int i = 0; i < count && !run.shouldStop(); i++) {
                DesignPoint old = points.remove(i);
                points.add(i, replacement(old, points));
                changed |= !points.get(i).equals(old);
            }
        }
        points.sort(DesignPoint.BY_POSITION);
        return points;
    }

    /** The best candidate that keeps its distance from the other points, or else the old point. */
    private DesignPoint replacement(DesignPoint old, List<DesignPoint> others) {
        double[] rest = grid.sum(others.stream());
        int[] taken = others.stream().mapToInt(DesignPoint::position).toArray();
        DesignPoint best = old;
        double least = grid.score(rest, old.information()) - LEAST_EXCHANGE_GAIN;
        for (DesignPoint candidate : candidates) {
            double score = isFree(candidate.position(), taken) ? grid.score(rest, candidate.information()) : least;
            if (score < least) {
                best = candidate;
                least = score;
            }
        }
        return best;
    }

    private static boolean isFree(int position, int[] taken) {
        for (int other : taken) {
            if (Math.abs(position - other) < DiscreteBand.GAP) {
                return false;
            }
        }
        return true;
    }
}
