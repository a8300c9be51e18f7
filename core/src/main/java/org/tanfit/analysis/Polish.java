package org.tanfit.analysis;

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
 * A pattern search that improves one design: it shifts points and turns directions while that helps, and then halves
 * the step. A point that touches its neighbours pushes them along. For one thread.
 */
final class Polish {
    private static final int FINEST = 16;
    private static final int MOST_ROUNDS = 12;
    private static final double PROGRESS = 1e-9;
    private static final double FIRST_TURN = 0.5;
    private static final double FINEST_TURN = 1e-4;
    private static final List<Complex> COMPASS =
            List.of(Complex.ONE, new Complex(-1, 0), new Complex(0, 1), new Complex(0, -1));

    private final Survey survey;
    private final Lattice band;
    private final Run run;
    private final Map<Integer, Site> near = new HashMap<>();
    private final List<Tone> tones;
    private double score;

    /** From tones in the order of their places. */
    Polish(Survey survey, Lattice band, List<Tone> start, Run run) {
        this.survey = survey;
        this.band = band;
        this.run = run;
        tones = new ArrayList<>(start);
        score = survey.score(start);
    }

    /** The design with better places and directions. */
    List<Tone> all() {
        return improved(true);
    }

    /** The design with better directions. */
    List<Tone> directions() {
        return improved(false);
    }

    private List<Tone> improved(boolean shifting) {
        for (int step = Lattice.GAP; step >= FINEST; step /= 2) {
            near.clear();
            double before = Double.POSITIVE_INFINITY;
            for (int round = 0; round < MOST_ROUNDS && score < before && !run.shouldStop(); round++) {
                before = score;
                if (shifting) {
                    shiftAll(step);
                }
                turnAll(FIRST_TURN * step / Lattice.GAP);
            }
        }
        return List.copyOf(tones);
    }

    private void shiftAll(int step) {
        fetch(tones.stream().flatMapToInt(tone -> IntStream.of(tone.place() - step, tone.place() + step)));
        for (int i = 0; i < tones.size(); i++) {
            if (!shift(i, 1, step)) {
                shift(i, -1, step);
            }
        }
    }

    /** Moves point i by a step to one side, and its neighbours there as far as they must. True if that is better. */
    private boolean shift(int i, int side, int step) {
        List<Integer> places = new ArrayList<>(List.of(clamped(tones.get(i).place() + side * step)));
        for (int j = i + side; j >= 0 && j < tones.size(); j += side) {
            int nearest = places.get(places.size() - 1) + side * Lattice.GAP;
            if (side * (tones.get(j).place() - nearest) >= 0) {
                break;
            }
            places.add(nearest);
        }
        if (places.get(0) == tones.get(i).place() || places.stream().anyMatch(place -> place != clamped(place))) {
            return false;
        }
        fetch(places.stream().mapToInt(Integer::intValue));
        List<Tone> moved = IntStream.range(0, places.size())
                .mapToObj(k -> survey.tone(
                        Objects.requireNonNull(near.get(places.get(k))),
                        tones.get(i + side * k).direction()))
                .sorted(Tone.BY_PLACE)
                .toList();
        return accept(side > 0 ? i : i + 1 - moved.size(), moved);
    }

    private void turnAll(double step) {
        for (int i = 0; survey.inputs() > 1 && step >= FINEST_TURN && i < tones.size(); i++) {
            for (int input = 0; input < survey.inputs(); input++) {
                for (Complex way : COMPASS) {
                    Tone tone = tones.get(i);
                    accept(i, List.of(survey.tone(tone.site(), tone.turned(input, way.times(step)))));
                }
            }
        }
    }

    /** Puts these tones in place of those from a position on, if that is better. */
    private boolean accept(int from, List<Tone> changed) {
        int to = from + changed.size();
        double[] rest = survey.sum(
                Stream.concat(tones.stream().limit(from), tones.stream().skip(to)));
        double other = survey.score(rest, survey.sum(changed.stream()));
        if (!(other < score - PROGRESS)) {
            return false;
        }
        score = other;
        IntStream.range(from, to).forEach(i -> tones.set(i, changed.get(i - from)));
        return true;
    }

    /** Evaluates the model at the places that are new, all at once, which is much quicker for a large one. */
    private void fetch(IntStream places) {
        int[] missing = places.map(this::clamped)
                .filter(place -> !near.containsKey(place))
                .distinct()
                .toArray();
        survey.sites(missing).forEach(site -> near.put(site.place(), site));
    }

    private int clamped(int place) {
        return Math.max(band.first(), Math.min(Lattice.LAST, place));
    }
}
