package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;

/** Looks for a path between two points on which the cost stays below a level. For one thread. */
public final class ValleyPath {
    /** The factor on the bounds while a valley of equal cost is followed, so that they do not cut it in two. */
    public static final double WIDENING = 1e3;

    /** Where a line is tested: the middle first, and unevenly, so that evenly spaced optima cannot pass for a valley. */
    private static final double[] CHECKPOINTS = {0.5, 0.23, 0.79, 0.09, 0.37, 0.64, 0.92};

    /** Enough to follow a bend of a valley, and to meet a barrier in it. */
    private static final int WALK_STEPS = 8;

    /** The share of the room below the level to which each point is refitted. */
    private static final double ACCURACY = 1e-3;

    /** Each point starts near the valley, and needs few. */
    private static final int ITERATIONS = 50;

    /** Along a smooth valley a chord's excess falls with its length to the fourth, so by 65,000 for so many pieces. */
    private static final int MOST_BISECTIONS = 16;

    /** A chord whose excess does not even halve, so many times in a row, crosses a barrier. */
    private static final int MOST_STALLS = 3;

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Chord(double[] from, double[] to, Optimum middle, int stalls) {}

    private final List<Parameter> parameters;
    private final LocalFit fit;
    private final Supplier<LocalFit> unboundedFit;

    /** Paths on this misfit. Once {@code stop} turns true, only straight ones are found. */
    public ValleyPath(List<Parameter> parameters, Evaluator misfit, BooleanSupplier stop) {
        this.parameters = parameters;
        fit = new LocalFit(misfit, parameters, stop);
        unboundedFit = () -> new LocalFit(misfit, Points.widened(parameters, WIDENING), stop);
    }

    /** Whether the straight line stays below the level. */
    public boolean isStraight(double[] from, double[] to, double level) {
        return Arrays.equals(from, to)
                || Arrays.stream(CHECKPOINTS)
                        .allMatch(share -> fit.at(Points.between(parameters, from, to, share))
                                        .cost()
                                <= level);
    }

    /** Whether a curved path does; {@code sensitivity} is that of a point near {@code from}. */
    public boolean isCurved(Optimum from, Sensitivity sensitivity, double[] to, double level) {
        double tolerance = ACCURACY * (1 - from.cost() / level);
        int lead = leadParameter(from.theta(), to, sensitivity);
        boolean flat = sensitivity.nullSpace().columns() > 0;
        // On a valley of equal cost, a walk meets a barrier only if its lead has a long way to go.
        boolean walkTells = !flat || Math.abs(from.theta(lead) - to[lead]) > sensitivity.std(lead);
        return (flat && bisect(from, to, level, tolerance))
                || (walkTells && walk(from.theta(), to, lead, level, tolerance));
    }

    /** The one that differs by the most standard errors, or else by the largest share of its range. */
    private int leadParameter(double[] from, double[] to, Sensitivity sensitivity) {
        return IntStream.range(0, from.length)
                .boxed()
                .max(Comparator.<Integer>comparingDouble(i -> Math.abs(from[i] - to[i]) / sensitivity.std(i))
                        .thenComparingDouble(i -> Math.abs(parameters.get(i).fraction(from[i])
                                - parameters.get(i).fraction(to[i]))))
                .orElseThrow();
    }

    /** Moves the lead parameter in steps, and refits the others at each. */
    private boolean walk(double[] from, double[] to, int lead, double level, double tolerance) {
        double[] point = from;
        for (int left = WALK_STEPS; left > 1; left--) {
            Optimum relaxed =
                    fit.minimise(Points.between(parameters, point, to, 1.0 / left), tolerance, ITERATIONS, lead);
            if (relaxed.cost() > level) {
                return false;
            }
            point = relaxed.theta();
        }
        return true;
    }

    /**
     * For a valley of equal cost, which has no lead parameter. It splits the worst chord at its middle and lets that sink
     * into the valley. The chords then come to lie in the valley, unless one of them crosses a barrier.
     */
    private boolean bisect(Optimum from, double[] to, double level, double tolerance) {
        LocalFit free = unboundedFit.get();
        List<Chord> chords = new ArrayList<>(List.of(new Chord(from.theta(), to, middle(from.theta(), to), 0)));
        for (int k = 0; k < MOST_BISECTIONS; k++) {
            Chord worst = Collections.max(chords, Comparator.comparingDouble(chord -> chord.middle.cost()));
            if (worst.middle.cost() <= level && k > 0) {
                return true;
            }
            Optimum sunk = free.minimise(worst.middle.theta(), tolerance, ITERATIONS);
            if (sunk.cost() > level || worst.stalls >= MOST_STALLS) {
                return false;
            }
            chords.remove(worst);
            for (double[] end : List.of(worst.from, worst.to)) {
                Optimum middle = middle(end, sunk.theta());
                boolean stalled = middle.cost() - from.cost() > (worst.middle.cost() - from.cost()) / 2;
                chords.add(new Chord(end, sunk.theta(), middle, stalled ? worst.stalls + 1 : 0));
            }
        }
        return true;
    }

    private Optimum middle(double[] from, double[] to) {
        return fit.at(Points.between(parameters, from, to, CHECKPOINTS[0]));
    }
}
