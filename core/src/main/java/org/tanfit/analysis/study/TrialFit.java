package org.tanfit.analysis.study;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.analysis.shared.ExactTransient;
import org.tanfit.analysis.shared.RelativeError;
import org.tanfit.input.InputException;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;

/** One fit of a Monte Carlo study: adds a draw of noise to the exact data, and fits them. */
public final class TrialFit {
    /** Costs within this share of the confidence margin are equal: they differ only by where each fit stopped. */
    private static final double TIE = 1e-6;

    private final Problem exact;
    private final double[] truth;
    private final int index;
    private final double noiseSize;
    private final boolean keepsHistory;
    private final long begin = System.nanoTime();

    /** For draw number {@code index}, whose norm is {@code noiseSize}. */
    public TrialFit(Problem exact, double[] truth, int index, double noiseSize, boolean keepsHistory) {
        this.exact = exact;
        this.truth = truth;
        this.index = index;
        this.noiseSize = noiseSize;
        this.keepsHistory = keepsHistory;
    }

    /** Fits the noisy data under this noise model. A fit that fails is a result too. */
    public TrialResult fit(NoiseDraws draws, NoiseModel noise, Solver solver, Run run) {
        Data clean = exact.data().get(0);
        double[] noisy = draws.apply(index, clean.values(), MeasuredNumbers.of(exact), run.seed());
        Problem problem;
        try {
            Data data = clean.transientRecord()
                    .map(record -> ExactTransient.withValues(record, noisy))
                    .orElseGet(() -> Data.of(clean.experiment(), noisy))
                    .withNoise(noise)
                    .named(clean.name());
            problem = Problem.of(exact.model(), List.of(data), exact.algebra());
        } catch (InputException e) {
            // The exact data were accepted, so the fault is this draw's.
            return failed(e.reason());
        }
        try {
            return finished(Result.of(solver, problem, run));
        } catch (NoResultException | ArithmeticException e) {
            return failed(String.valueOf(e.getMessage()));
        } catch (InputException e) {
            throw e.at(clean.name());
        }
    }

    private TrialResult failed(String reason) {
        return new TrialResult(index, noiseSize, seconds(), reason, null, false, List.of(), truth, new double[0]);
    }

    /**
     * Takes the best fit, and among equally good ones the nearest to the truth. To take a worse fit because it is
     * nearer would understate the errors.
     */
    private TrialResult finished(Result result) {
        double best = result.best().cost();
        Solution solution = result.solutions().stream()
                .filter(other -> other.cost() <= best + TIE * result.problem().margin(best))
                .min(Comparator.comparingDouble(this::distance))
                .orElse(result.best());
        Outcome outcome = result.outcome();
        // A trial that was cancelled is discarded, so an interrupted one has used up a budget of the solver's own.
        boolean limited = outcome.reach() == Outcome.Reach.INTERRUPTED || outcome.iterationLimitReached();
        return new TrialResult(
                index,
                noiseSize,
                seconds(),
                outcome.termination(),
                result.verdict(),
                limited,
                solution.estimates(),
                truth,
                keepsHistory ? outcome.costHistory() : new double[0]);
    }

    /** The Euclidean norm of the relative errors. */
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
