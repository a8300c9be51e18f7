package org.tanfit.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;

/** One fit of a study, from the exact data to its {@link Trial}. */
final class Attempt {
    /** Costs within this share of the confidence margin are equal, as those of exact twins are. */
    private static final double TIE = 1e-6;

    private final Problem exact;
    private final double[] truth;
    private final int index;
    private final double noiseSize;
    private final boolean traced;
    private final long begin = System.nanoTime();

    Attempt(Problem exact, double[] truth, int index, double noiseSize, boolean traced) {
        this.exact = exact;
        this.truth = truth;
        this.index = index;
        this.noiseSize = noiseSize;
        this.traced = traced;
    }

    Trial fit(Draws draws, NoiseModel noise, Solver solver, Run run) {
        Data clean = exact.data().get(0);
        double[] noisy = draws.apply(index, clean.values(), exact.simulator(0).readout(), run.seed());
        Problem problem;
        try {
            Data data = Data.of(clean.experiment(), noisy).withNoise(noise).named(clean.name());
            problem = Problem.of(exact.model(), List.of(data), exact.algebra());
        } catch (InputException e) {
            // The exact data were accepted, so the fault is this draw's.
            return failed(e.reason());
        }
        try {
            return judged(Result.of(solver, problem, run));
        } catch (NoResultException | ArithmeticException e) {
            return failed(String.valueOf(e.getMessage()));
        } catch (InputException e) {
            throw e.at(clean.name());
        }
    }

    private Trial failed(String reason) {
        return new Trial(index, noiseSize, seconds(), reason);
    }

    /** The truth only labels twins. It never chooses a worse fit, which would flatter the experiment. */
    private Trial judged(Result result) {
        double best = result.best().cost();
        Solution solution = result.solutions().stream()
                .filter(other -> other.cost() <= best + TIE * result.problem().margin(best))
                .min(Comparator.comparingDouble(this::distance))
                .orElse(result.best());
        Outcome outcome = result.outcome();
        // A trial that was cancelled is discarded, so an interrupted one has used up a budget of the solver's own.
        boolean limited = outcome.reach() == Outcome.Reach.INTERRUPTED
                || outcome.termination().startsWith("iteration limit");
        return new Trial(index, noiseSize, seconds(), result, solution, truth, limited, traced);
    }

    private double distance(Solution solution) {
        double[] theta = solution.theta();
        return IntStream.range(0, truth.length)
                .mapToDouble(i -> (theta[i] - truth[i])
                        / RelativeError.scale(exact.parameters().get(i), truth[i]))
                .reduce(0, Math::hypot);
    }

    private double seconds() {
        return (double) (System.nanoTime() - begin) * 1e-9;
    }
}
