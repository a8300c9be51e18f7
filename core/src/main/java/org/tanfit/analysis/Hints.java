package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.tanfit.analysis.fit.Fit;
import org.tanfit.analysis.fit.Misreadings;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.shared.Points;
import org.tanfit.rtim.Data;

/**
 * Looks for a misreading behind a bad fit, by fitting the data again as they would be without it: with the sign of the
 * imaginary part reversed, or with a factor of 2 pi in frequency. Failing that, {@link Linearity} says whether the model or
 * the data are at fault. It fits nothing if the fit is good and no parameter is at a bound.
 */
public final class Hints {
    private static final double TWO_PI = 2 * Math.PI;

    /** A misfit below this share of the data is too small to come from wrong frequencies, unless a bound causes it. */
    private static final double SMALL_MISFIT = 0.02;

    /** A fit that conjugated data would make this many times as costly has the imaginary part right. */
    private static final double SIGN_IS_RIGHT = 100;

    /** With more data sets than this, a misreading is only tried on all of them at once. */
    private static final int MOST_SETS_APART = 4;

    private final Solver solver;
    private final Run run;
    private final Result fit;
    private final Problem problem;

    /** A fit with some data sets changed; {@code place} names the set if it is one of several. */
    private record Refit(Result result, String place) {}

    private Hints(Result fit, Solver solver, Run run) {
        this.solver = solver;
        this.run = run;
        this.fit = fit;
        problem = fit.problem();
    }

    /**
     * The hints on a result, each a sentence for the user.
     *
     * @param solver one that searches the whole box, for the further fits
     * @param run for those fits together; once it has stopped there are no more hints
     */
    public static List<String> of(Result result, Solver solver, Run run) {
        Run started = run.start();
        List<String> traps = TransientHints.of(result, solver, started);
        return traps.isEmpty() ? ofSpectra(result, solver, started) : traps;
    }

    private static List<String> ofSpectra(Result result, Solver solver, Run run) {
        if (result.outcome().reach() == Outcome.Reach.INTERRUPTED || !(result.poorFit() || atBounds(result) > 0)) {
            return List.of();
        }
        Hints hints = new Hints(result, solver, run.start());
        if (!result.poorFit() && !hints.doubtsFrequency()) {
            return List.of();
        }
        // Like is compared with like: the fit may be bad only because of its solver or its start.
        Optional<Result> baseline =
                result.solver().equals(solver.id()) && result.outcome().reach() != Outcome.Reach.LOCAL
                        ? Optional.of(result)
                        : hints.refit(result.problem().data());
        return baseline
                .filter(searched -> searched.outcome().reach() != Outcome.Reach.LOCAL)
                .flatMap(searched -> new Hints(searched, solver, hints.run).cause())
                .stream()
                .toList();
    }

    /** The black boxes are fitted first, as the further fits may use up the time. */
    private Optional<String> cause() {
        Optional<String> blame = fit.poorFit() ? Linearity.of(fit, run).hint() : Optional.empty();
        return misreading().or(() -> blame);
    }

    private Optional<String> misreading() {
        return (doubtsSign() ? sign() : Optional.<String>empty())
                .or(() -> doubtsFrequency() ? frequency() : Optional.empty());
    }

    private boolean doubtsSign() {
        if (!fit.poorFit() || problem.data().stream().noneMatch(Misreadings::areComplex)) {
            return false;
        }
        // Both costs have the weights of a first fit, so that they can be compared.
        return problem.data().size() > 1
                || cost(List.of(Misreadings.conjugated(problem.data().get(0)))) < SIGN_IS_RIGHT * cost(problem.data());
    }

    private double cost(List<Data> data) {
        return new LocalFit(Problem.of(problem.model(), data, problem.algebra()))
                .at(fit.best().theta())
                .cost();
    }

    private boolean doubtsFrequency() {
        if (problem.data().stream().allMatch(data -> data.transientRecord().isPresent())) {
            return false;
        }
        return (fit.poorFit() && fit.best().relativeRms() > SMALL_MISFIT) || (atBounds(fit) > 0 && boundsHurt());
    }

    /** Whether the fit would be clearly better within bounds that are wider by a few factors of 2 pi. */
    private boolean boundsHurt() {
        double cost = new LocalFit(
                        problem.misfit(), Points.widened(problem.parameters(), TWO_PI * TWO_PI), run::shouldStop)
                .minimise(fit.best().theta())
                .cost();
        return cost + problem.margin(cost) < fit.best().cost();
    }

    private Optional<String> sign() {
        return best(Misreadings::conjugated)
                .map(refit -> refit.place() + "the sign of the imaginary part (or of the phase) is probably reversed:"
                        + " with the conjugated data " + gain(refit)
                        + "; if the file holds -Im, negate that column");
    }

    private Optional<String> frequency() {
        Optional<Refit> higher = best(data -> Misreadings.scaled(data, TWO_PI)).filter(this::movesInside);
        Optional<Refit> lower =
                best(data -> Misreadings.scaled(data, 1 / TWO_PI)).filter(this::movesInside);
        boolean up = lower.isEmpty() || (higher.isPresent() && misfit(higher.get()) <= misfit(lower.get()));
        return (up ? higher : lower)
                .map(refit -> refit.place() + "the frequencies may be off by a factor of 2 pi: "
                        + (up ? "multiplied" : "divided") + " by it, the answer lies inside the bounds and "
                        + gain(refit) + "; check whether the file's "
                        + (up ? "rad/s are really Hz" : "Hz are really rad/s")
                        + ", and that the model and its bounds take s in rad/s");
    }

    private boolean movesInside(Refit refit) {
        return atBounds(refit.result()) < Math.max(1, atBounds(fit));
    }

    /** The best fit that explains the data clearly better, with all sets changed or else with one. */
    private Optional<Refit> best(UnaryOperator<Data> change) {
        List<Data> sets = problem.data();
        List<Refit> refits = new ArrayList<>();
        refit(sets.stream().map(change).toList()).ifPresent(result -> refits.add(new Refit(result, "")));
        for (int k = 0; sets.size() > 1 && sets.size() <= MOST_SETS_APART && k < sets.size(); k++) {
            List<Data> changed = new ArrayList<>(sets);
            changed.set(k, change.apply(sets.get(k)));
            String name = sets.get(k).name().isEmpty()
                    ? "data set " + (k + 1)
                    : sets.get(k).name();
            refit(changed).ifPresent(result -> refits.add(new Refit(result, name + ": ")));
        }
        return refits.stream().filter(this::explains).min(Comparator.comparingDouble(Hints::misfit));
    }

    private boolean explains(Refit refit) {
        Result other = refit.result();
        double before = share(fit);
        double after = misfit(refit);
        double cost = other.best().cost();
        boolean significant = after * after * (cost + other.problem().margin(cost)) <= before * before * cost;
        return significant && after < before && (!other.poorFit() || after < Math.min(before / 2, Fit.LARGE_MISFIT));
    }

    private Optional<Result> refit(List<Data> data) {
        if (run.shouldStop()) {
            return Optional.empty();
        }
        try {
            return Optional.of(Result.of(solver, Problem.of(problem.model(), data, problem.algebra()), run))
                    .filter(result -> result.outcome().reach() != Outcome.Reach.INTERRUPTED);
        } catch (InputException | NoResultException e) {
            // The changed data suit the model no better, as when a point now lies on a pole.
            return Optional.empty();
        }
    }

    private String gain(Refit refit) {
        return "the misfit falls from " + Words.percent(share(fit)) + " to " + Words.percent(misfit(refit));
    }

    private static double misfit(Refit refit) {
        return share(refit.result());
    }

    /** The misfit as a share of the data. Several sets weigh the same, or the one that does not fit would not count. */
    private static double share(Result result) {
        Problem given = result.problem();
        if (given.data().size() == 1) {
            return result.best().relativeRms();
        }
        Problem even = Problem.of(given.model(), given.data(), given.algebra());
        return even.relativeRms(new LocalFit(even).at(result.best().theta()).cost());
    }

    /** A gross misfit makes the errors so large that a parameter held at its bound counts as undetermined. */
    private static long atBounds(Result result) {
        return result.best().estimates().stream()
                .filter(estimate -> switch (estimate.kind()) {
                    case UPPER_LIMIT, LOWER_LIMIT -> true;
                    case DETERMINED -> false;
                    case UNDETERMINED ->
                        result.poorFit()
                                && (estimate.value() <= estimate.parameter().min()
                                        || estimate.value()
                                                >= estimate.parameter().max());
                })
                .count();
    }
}
