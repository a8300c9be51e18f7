package org.tanfit.analysis.design;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Run;

/**
 * A compass search (Kolda, Lewis and Torczon, 2003) that improves one design: it shifts points and turns directions
 * while that helps, and then halves the step. A point that touches its neighbours pushes them along. For one thread.
 */
final class PatternSearch {
    /** The last step, in positions: about 1e-7 of the band, finer than an instrument is set. */
    private static final int FINEST_SHIFT = 16;

    /** Caps the rounds at one step size, so that a slow drift along a ridge does not take all the time. */
    private static final int MOST_ROUNDS = 12;

    /** A move must lower the criterion by this share, which is above its rounding error. */
    private static final double LEAST_MOVE_GAIN = 1e-9;

    /** The first change of an entry of a direction. It is below the norm, so that no direction can become zero. */
    private static final double FIRST_TURN = 0.5;

    /** Near an optimum a turn gains about its square, so smaller ones would gain next to nothing. */
    private static final double FINEST_TURN = 1e-4;

    /** The four ways to change a complex entry. */
    private static final List<Complex> COMPASS =
            List.of(Complex.ONE, new Complex(-1, 0), new Complex(0, 1), new Complex(0, -1));

    private final CandidateGrid grid;
    private final DiscreteBand band;
    private final Run run;

    /** The positions that were evaluated at the present step size. */
    private final Map<Integer, FrequencySensitivity> cache = new HashMap<>();

    private final List<DesignPoint> points;
    private double score;

    /** From points in the order of their positions. */
    PatternSearch(CandidateGrid grid, DiscreteBand band, List<DesignPoint> start, Run run) {
        this.grid = grid;
        this.band = band;
        this.run = run;
        points = new ArrayList<>(start);
        score = grid.score(start);
    }

    /** The design with better positions and directions. */
    List<DesignPoint> positionsAndDirections() {
        return improved(true);
    }

    /** The design with better directions. */
    List<DesignPoint> directions() {
        return improved(false);
    }

    private List<DesignPoint> improved(boolean shifting) {
        for (int step = DiscreteBand.GAP; step >= FINEST_SHIFT; step /= 2) {
            cache.clear();
            double before = Double.POSITIVE_INFINITY;
            for (int round = 0; round < MOST_ROUNDS && score < before && !run.shouldStop(); round++) {
                before = score;
                if (shifting) {
                    shiftAll(step);
                }
                turnAll(FIRST_TURN * step / DiscreteBand.GAP);
            }
        }
        return List.copyOf(points);
    }

    private void shiftAll(int step) {
        fetch(points.stream().flatMapToInt(point -> IntStream.of(point.position() - step, point.position() + step)));
        for (int i = 0; i < points.size(); i++) {
            if (!shift(i, 1, step)) {
                shift(i, -1, step);
            }
        }
    }

    /** Moves point i by a step to one side, and its neighbours there as far as they must. True if that is better. */
    private boolean shift(int i, int side, int step) {
        List<Integer> positions = new ArrayList<>(List.of(clamped(points.get(i).position() + side * step)));
        for (int j = i + side; j >= 0 && j < points.size(); j += side) {
            int nearest = positions.get(positions.size() - 1) + side * DiscreteBand.GAP;
            if (side * (points.get(j).position() - nearest) >= 0) {
                break;
            }
            positions.add(nearest);
        }
        if (positions.get(0) == points.get(i).position()
                || positions.stream().anyMatch(position -> position != clamped(position))) {
            return false;
        }
        fetch(positions.stream().mapToInt(Integer::intValue));
        List<DesignPoint> moved = IntStream.range(0, positions.size())
                .mapToObj(k -> grid.point(
                        Objects.requireNonNull(cache.get(positions.get(k))),
                        points.get(i + side * k).direction()))
                .sorted(DesignPoint.BY_POSITION)
                .toList();
        return accept(side > 0 ? i : i + 1 - moved.size(), moved);
    }

    private void turnAll(double step) {
        for (int i = 0; grid.inputs() > 1 && step >= FINEST_TURN && i < points.size(); i++) {
            for (int input = 0; input < grid.inputs(); input++) {
                for (Complex way : COMPASS) {
                    DesignPoint point = points.get(i);
                    accept(i, List.of(grid.point(point.sensitivity(), point.turned(input, way.times(step)))));
                }
            }
        }
    }

    /** Puts these points in place of those from an index on, if that is better. */
    private boolean accept(int from, List<DesignPoint> changed) {
        int to = from + changed.size();
        double[] rest = grid.sum(
                Stream.concat(points.stream().limit(from), points.stream().skip(to)));
        double other = grid.score(rest, grid.sum(changed.stream()));
        if (!(other < score - LEAST_MOVE_GAIN)) {
            return false;
        }
        score = other;
        IntStream.range(from, to).forEach(i -> points.set(i, changed.get(i - from)));
        return true;
    }

    /** Evaluates the model at the positions that are new, all at once, which is much quicker for a large one. */
    private void fetch(IntStream positions) {
        int[] missing = positions
                .map(this::clamped)
                .filter(position -> !cache.containsKey(position))
                .distinct()
                .toArray();
        grid.evaluate(missing).forEach(sensitivity -> cache.put(sensitivity.position(), sensitivity));
    }

    private int clamped(int position) {
        return Math.max(band.first(), Math.min(DiscreteBand.LAST, position));
    }
}
