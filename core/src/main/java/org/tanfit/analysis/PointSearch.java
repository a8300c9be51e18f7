package org.tanfit.analysis;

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
 * The global search of a design. From many random starts it exchanges one point at a time for the best of a grid over
 * the whole band, and then polishes the best designs off the grid.
 */
final class PointSearch {
    private static final int FEWEST_STARTS = 4;
    private static final int MOST_STARTS = 48;
    private static final int MOST_SWEEPS = 8;
    private static final int FINALISTS = 4;
    private static final int MIXED_DIRECTIONS = 4;
    private static final int FEWEST_CANDIDATES = 100;

    /** The operations that one sweep of all starts may take, and the numbers that the candidates may hold. */
    private static final double WORK = 1e9;

    private static final double ROOM = 2e7;
    private static final double PROGRESS = 1e-6;

    private final Survey survey;
    private final Lattice band;
    private final int count;
    private final Run run;
    private final List<Tone> candidates;
    private final int starts;
    private final AtomicInteger done = new AtomicInteger();

    PointSearch(Survey survey, Lattice band, int count, Run run) {
        this.survey = survey;
        this.band = band;
        this.count = count;
        this.run = run;
        double each = (double) count * survey.length() * (survey.parameters() + 10);
        candidates = candidates((int) Math.max(FEWEST_CANDIDATES, Math.min(ROOM / survey.length(), 2 * WORK / each)));
        starts = (int) Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, WORK / (each * candidates.size())));
    }

    /** The grid along each input alone and along some mixtures, thinned at random if that is too much. */
    private List<Tone> candidates(int most) {
        record Choice(Site site, List<Complex> direction) {}
        var random = new SplittableRandom(run.seed());
        int inputs = survey.inputs();
        List<Choice> choices = new ArrayList<>();
        for (Site site : survey.grid()) {
            for (int k = 0; k < (inputs == 1 ? 1 : inputs + MIXED_DIRECTIONS); k++) {
                choices.add(new Choice(site, k < inputs ? Tone.axis(k, inputs) : Tone.random(inputs, random)));
            }
        }
        double share = (double) most / choices.size();
        List<Choice> kept =
                choices.stream().filter(choice -> random.nextDouble() < share).toList();
        return run.map(kept.size(), k -> survey.tone(kept.get(k).site, kept.get(k).direction));
    }

    /** Counting the numbers is not enough, as outputs may repeat one another. So points are added until they suffice. */
    void requireEnoughPoints() {
        int p = survey.parameters();
        List<Tone> chosen = new ArrayList<>();
        var random = new SplittableRandom(run.seed());
        while (chosen.size() < p && (chosen.size() * survey.numbers() < p || !survey.determine(chosen))) {
            double[] sum = survey.sum(chosen.stream());
            Tone next =
                    Collections.min(candidates, Comparator.comparingDouble(t -> survey.score(sum, t.information())));
            // A generic direction shows all that a point can.
            chosen.add(survey.tone(next.site(), Tone.random(survey.inputs(), random)));
        }
        if (count < chosen.size()) {
            throw new InputException(count + (count == 1 ? " point is" : " points are") + " too few for " + p
                    + " parameters; use " + chosen.size() + " points or more, add derivatives, or fix a parameter");
        }
    }

    /** Evenly spaced points, with the best directions for them. */
    List<Tone> even() {
        List<Tone> tones = tones(band.even(count), new SplittableRandom(run.seed()));
        return new Polish(survey, band, tones, run).directions();
    }

    /** The best design that was found, which is no worse than {@code even}. */
    List<Tone> best(List<Tone> even) {
        long seed = new SplittableRandom(run.seed()).nextLong();
        List<List<Tone>> rough = ranked(
                starts,
                k -> k == 0 || run.shouldStop()
                        ? exchanged(even)
                        : exchanged(scattered(new SplittableRandom(seed + k).split())));
        List<List<Tone>> finalists = distinct(rough);
        return ranked(finalists.size(), k -> polished(finalists.get(k))).get(0);
    }

    private List<List<Tone>> ranked(int tasks, IntFunction<List<Tone>> task) {
        record Scored(List<Tone> tones, double score) {}
        return run
                .map(tasks, k -> {
                    List<Tone> tones = task.apply(k);
                    run.progress(done.incrementAndGet(), starts + FINALISTS, "starts");
                    return new Scored(tones, survey.score(tones));
                })
                .stream()
                .sorted(Comparator.comparingDouble(Scored::score))
                .map(Scored::tones)
                .toList();
    }

    /** The first few that differ in more than where they sit on the grid. */
    private List<List<Tone>> distinct(List<List<Tone>> ranked) {
        List<List<Tone>> kept = new ArrayList<>();
        for (List<Tone> design : ranked) {
            if (kept.size() < Math.min(FINALISTS, starts / 2)
                    && kept.stream().noneMatch(other -> alike(design, other))) {
                kept.add(design);
            }
        }
        return kept;
    }

    private boolean alike(List<Tone> a, List<Tone> b) {
        return survey.inputs() == 1
                && IntStream.range(0, count)
                        .allMatch(i -> Math.abs(a.get(i).place() - b.get(i).place()) < Lattice.GAP / 2);
    }

    /** Moving the points may free a better place elsewhere, so the two steps alternate. */
    private List<Tone> polished(List<Tone> start) {
        List<Tone> tones = new Polish(survey, band, start, run).all();
        for (int round = 0; round < MOST_SWEEPS; round++) {
            List<Tone> other = exchanged(tones);
            if (other.equals(tones)) {
                break;
            }
            tones = new Polish(survey, band, other, run).all();
        }
        return tones;
    }

    /** Uniformly random among the designs that keep their distances. */
    private List<Tone> scattered(SplittableRandom random) {
        int slack = Lattice.LAST - band.first() - (count - 1) * Lattice.GAP;
        int[] shifts = random.ints(count, 0, slack + 1).sorted().toArray();
        return tones(
                IntStream.range(0, count)
                        .map(k -> band.first() + shifts[k] + k * Lattice.GAP)
                        .toArray(),
                random);
    }

    private List<Tone> tones(int[] places, SplittableRandom random) {
        int inputs = survey.inputs();
        return survey.sites(places).stream()
                .map(site -> survey.tone(site, inputs == 1 ? Tone.axis(0, 1) : Tone.random(inputs, random)))
                .toList();
    }

    private List<Tone> exchanged(List<Tone> start) {
        List<Tone> tones = new ArrayList<>(start);
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
            changed = false;
            for (int i = 0; i < count && !run.shouldStop(); i++) {
                Tone old = tones.remove(i);
                tones.add(i, replacement(old, tones));
                changed |= !tones.get(i).equals(old);
            }
        }
        tones.sort(Tone.BY_PLACE);
        return tones;
    }

    private Tone replacement(Tone old, List<Tone> others) {
        double[] rest = survey.sum(others.stream());
        int[] taken = others.stream().mapToInt(Tone::place).toArray();
        Tone best = old;
        double least = survey.score(rest, old.information()) - PROGRESS;
        for (Tone candidate : candidates) {
            double score = isFree(candidate.place(), taken) ? survey.score(rest, candidate.information()) : least;
            if (score < least) {
                best = candidate;
                least = score;
            }
        }
        return best;
    }

    private static boolean isFree(int place, int[] taken) {
        for (int other : taken) {
            if (Math.abs(place - other) < Lattice.GAP) {
                return false;
            }
        }
        return true;
    }
}
