package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.input.shared.Words;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.Transient.Start;
import org.tanfit.rtim.TransientResponse;

/**
 * Looks for the usual traps of a transient by fitting again without each: a start that is not at rest, an offset, a
 * dead time, and the wrong hold. It does so for a good fit too, as correlated noise can hide them all.
 */
final class TransientHints {
    /** A misfit below this share of the data is the rounding of a file with six digits. */
    private static final double EXACT = 1e-6;

    /** Below this fit in per cent, a trap may have led so far from the answer that only a search finds the way back. */
    private static final double FAR_OFF = 95;

    /** Traps that leave more than noise are named only if each divides the cost by this, or the misfit by seven. */
    private static final double MAIN_CAUSE = 50;

    private final Result fit;
    private final List<Transient> records;
    private final TrapFitter fitter;
    private final boolean searched;
    private final List<TrapFit> refits = new ArrayList<>();

    private TransientHints(Result fit, Solver solver, Run run, List<Transient> records) {
        this.fit = fit;
        this.records = records;
        fitter = new TrapFitter(fit, solver, run, records);
        searched = fit.solver().equals(solver.id());
    }

    /** The hints on a result; none if it has no transient. */
    static List<String> of(Result result, Solver solver, Run run) {
        List<Transient> records = result.problem().data().stream()
                .flatMap(data -> data.transientRecord().stream())
                .toList();
        if (records.isEmpty()
                || result.outcome().reach() == Outcome.Reach.INTERRUPTED
                || result.best().relativeRms() < EXACT) {
            return List.of();
        }
        var hints = new TransientHints(result, solver, run.start(), records);
        return hints.fitter.refit(Traps.NONE, false).flatMap(hints::find).stream()
                .toList();
    }

    /** Single traps first; then, while the residuals keep a pattern, several at once, and at last searches. */
    private Optional<String> find(TrapFit plain) {
        refit(traps -> traps.parts() == 1, false);
        boolean spoiled =
                fit.dataSets().stream().anyMatch(set -> !set.outliers().isEmpty());
        boolean farOff = (plain.isCorrelated() || (fit.poorFit() && !spoiled)) && isFarOff();
        boolean helped = refits.stream().anyMatch(refit -> refit.beats(plain));
        if ((farOff || helped)
                && explanation(plain).filter(best -> !best.isCorrelated()).isEmpty()) {
            refit(traps -> traps.parts() > 1, false);
        }
        if (!farOff || explanation(plain).isPresent()) {
            return hint(plain).or(() -> undecidedHold(plain));
        }
        // The fit may be bad only because of its solver or its start.
        TrapFit baseline = searched
                ? plain
                : fitter.refit(Traps.NONE, true)
                        .filter(found -> found.beats(plain))
                        .orElse(plain);
        // A free start covers a steady one, and an offset is its usual companion.
        refit(traps -> !traps.hold() && traps.start() != Start.STEADY && (traps.parts() == 1 || !traps.delay()), true);
        return hint(baseline).or(() -> undecidedHold(plain));
    }

    private void refit(Predicate<Traps> chosen, boolean search) {
        Traps.possibleIn(records)
                .filter(chosen)
                .forEach(traps -> fitter.refit(traps, search).ifPresent(refits::add));
        refits.sort(Comparator.comparingInt(TrapFit::unknowns).thenComparingDouble(TrapFit::cost));
    }

    private boolean isFarOff() {
        List<Data> sets = fit.problem().data();
        for (int set = 0; set < sets.size(); set++) {
            int outputs =
                    sets.get(set).transientRecord().map(Transient::outputs).orElse(0);
            if (outputs > 0) {
                TransientResponse response =
                        fit.problem().response(set, fit.best().theta());
                if (IntStream.range(0, outputs).anyMatch(i -> response.fitPercent(i) < FAR_OFF)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The best refit that leaves only noise. More unknowns win only by a gain that is no chance. */
    private Optional<TrapFit> explanation(TrapFit plain) {
        TrapFit best = plain;
        for (TrapFit refit : refits) {
            best = refit.beats(best) && refit.explains() ? refit : best;
        }
        return Optional.of(best).filter(found -> !found.equals(plain));
    }

    /** The refit that takes away most of the misfit with the fewest traps, if one does. */
    private Optional<TrapFit> mainCause(TrapFit plain) {
        ToDoubleFunction<TrapFit> charged = refit -> refit.cost() * Math.pow(MAIN_CAUSE, (double) refit.traps.parts());
        return refits.stream()
                .filter(refit -> charged.applyAsDouble(refit) < plain.cost())
                .min(Comparator.comparingDouble(charged))
                .filter(refit -> refit.beats(plain) || !plain.explains());
    }

    private Optional<String> hint(TrapFit plain) {
        return explanation(plain)
                .or(() -> mainCause(plain))
                .filter(best -> best.cost() < plain.cost() / 2 || moved(best).isPresent())
                .map(best -> sentence(asGoodAs(best), plain));
    }

    /** The refits with no more traps than the best that do as well, those with the fewest unknowns first. */
    private List<TrapFit> asGoodAs(TrapFit best) {
        List<TrapFit> named = new ArrayList<>();
        for (TrapFit refit : refits) {
            if (refit.traps.parts() <= best.traps.parts()
                    && refit.rivals(best)
                    && refit.cost() < 2 * best.cost()
                    && (refit.explains() || !best.explains())
                    && named.stream().noneMatch(one -> refit.traps.covers(one.traps))) {
                named.add(refit);
            }
        }
        named.sort(Comparator.comparingInt(TrapFit::unknowns).thenComparing(refit -> refit.traps.start()));
        return named;
    }

    private String sentence(List<TrapFit> named, TrapFit plain) {
        TrapFit best = named.get(0);
        return (records.size() == 1 ? "the record" : "a record") + " probably "
                + named.stream()
                        .map(refit ->
                                refit.traps.describe(records, refit.traps.delay() ? refit.value(TrapFitter.DELAY) : 0))
                        .collect(Collectors.joining(", or "))
                + ": allowing for " + (named.size() == 1 ? "that" : "any of these") + ", the misfit falls from "
                + Words.percent(plain.misfit(plain)) + " to " + Words.percent(best.misfit(plain))
                + (best.explains() ? "" : ", which is still not noise")
                + moved(best)
                        .filter(estimate -> named.size() == 1)
                        .map(estimate -> ", and " + movement(best, estimate))
                        .orElse("")
                + "; "
                + named.stream().map(refit -> refit.traps.cure(records)).collect(Collectors.joining(", or "));
    }

    /** The parameter that moves by the most standard errors, if that is more than one. */
    private Optional<Estimate> moved(TrapFit refit) {
        ToDoubleFunction<Estimate> shift =
                estimate -> Math.abs(refit.value(estimate.parameter().name()) - estimate.value())
                        / estimate.std().orElseThrow();
        return fit.best().estimates().stream()
                .filter(estimate -> estimate.std().isPresent() && shift.applyAsDouble(estimate) > 1)
                .max(Comparator.comparingDouble(shift));
    }

    private String movement(TrapFit refit, Estimate estimate) {
        String name = estimate.parameter().name();
        double shift = Math.abs(refit.value(name) - estimate.value());
        // Enough digits to show the shift with two of its own.
        int digits = 2 + (int) Math.max(0, Math.min(10, Math.ceil(Math.log10(Math.abs(estimate.value()) / shift))));
        return name + " moves from " + Words.rounded(estimate.value(), digits) + " to "
                + Words.rounded(refit.value(name), digits);
    }

    /** Nothing is said if the user chose the hold, or if it leaves only noise and the other does not. */
    private Optional<String> undecidedHold(TrapFit plain) {
        if (records.stream().allMatch(Transient::isHoldChosen)) {
            return Optional.empty();
        }
        return refits.stream()
                .filter(other -> other.traps.equals(Traps.HOLD) && (plain.isCorrelated() || !plain.beats(other)))
                .findFirst()
                .flatMap(
                        other -> moved(other)
                                .map(
                                        estimate -> "the hold matters: with " + Traps.holdOption(records) + ", "
                                                + movement(other, estimate)
                                                + ", which is more than its error; give --hold zero if the input was set at each row and kept, or --hold linear if it was sampled from a smooth signal"));
    }
}
