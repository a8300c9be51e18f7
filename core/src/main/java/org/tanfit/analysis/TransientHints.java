package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.lft.shared.Structured;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Series;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.Transient.Hold;
import org.tanfit.rtim.Transient.Start;
import org.tanfit.rtim.TransientResponse;
import org.tanfit.statistics.Quantiles;

/**
 * Looks for the usual traps of a transient by fitting again without each: a start that is not at rest, an offset, a
 * dead time, and the wrong hold. It does so for a good fit too, as correlated noise can hide them all.
 */
final class TransientHints {
    /** A gain is no chance if noise would give it this rarely. Several are tried on every fit, so it is strict. */
    private static final double IMPLAUSIBLE = 1e-4;

    /** A misfit below this share of the data is the rounding of a file with six digits. */
    private static final double EXACT = 1e-6;

    /** Below this fit in per cent, a trap may have led so far from the answer that only a search finds the way back. */
    private static final double FAR_OFF = 95;

    /** Neighbouring residuals are alike if their correlation is this many of its standard errors. */
    private static final double CORRELATED_SIGMAS = 3;

    /** A dead time is sought up to this share of the record, as a longer one leaves too little to fit. */
    private static final double LONGEST_DELAY = 0.5;

    /** The starts of a dead time, as shares of the longest. */
    private static final List<Double> DELAY_STARTS = List.of(0.002, 0.03, 0.2);

    /** Ample to compare costs, and far sooner reached than full accuracy. */
    private static final double TOLERANCE = 1e-8;

    /** A fit that needs more steps is creeping along a valley, where its cost hardly changes. */
    private static final int MOST_STEPS = 60;

    /** The deviation of a number that the fit left out, as a multiple of the largest other one. */
    private static final double LEFT_OUT = 1e9;

    private static final String DELAY = "dead_time";

    /** What is assumed otherwise. {@code Start.REST} leaves the start as it is. */
    private record Change(Start start, boolean offset, boolean delay, boolean hold) {
        static final Change NONE = new Change(Start.REST, false, false, false);
        static final Change HOLD = new Change(Start.REST, false, false, true);

        long parts() {
            return Stream.of(start != Start.REST, offset, delay, hold)
                    .filter(part -> part)
                    .count();
        }

        Data applyTo(Data data) {
            return data.transientRecord()
                    .map(record -> start == Start.REST ? record : record.withStart(start))
                    .map(record -> offset ? record.withOffset(true) : record)
                    .map(record -> hold && dependsOnHold(record) ? record.withHold(other(record.hold())) : record)
                    .map(data::withTransient)
                    .orElse(data);
        }
    }

    /** A fit with a change: {@code correlation} is that of neighbouring residuals. */
    private record Refit(Change change, Problem problem, Optimum optimum, int unknowns, double correlation) {
        double value(String name) {
            return optimum.theta()[
                    problem.parameters().stream().map(Parameter::name).toList().indexOf(name)];
        }

        boolean isCorrelated() {
            return correlation * Math.sqrt(problem.size()) > CORRELATED_SIGMAS;
        }
    }

    private final Result fit;
    private final Solver solver;
    private final Run run;
    private final List<Transient> records;

    /** The data with the fit's final weights, so that all costs can be compared. */
    private final List<Data> weighted;

    private TransientHints(Result fit, Solver solver, Run run, List<Transient> records) {
        this.fit = fit;
        this.solver = solver;
        this.run = run;
        this.records = records;
        List<Data> sets = fit.problem().data();
        weighted = IntStream.range(0, sets.size())
                .mapToObj(set -> withWeights(sets.get(set), fit.problem().deviations(set)))
                .toList();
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
        return hints.refit(Change.NONE, false).flatMap(hints::find).stream().toList();
    }

    private static Data withWeights(Data data, double[] deviations) {
        double largest =
                Arrays.stream(deviations).filter(Double::isFinite).max().orElse(1);
        return data.covariance().isPresent()
                ? data
                : data.withStd(Arrays.stream(deviations)
                        .map(std -> Math.min(std, LEFT_OUT * largest))
                        .toArray());
    }

    /** Single changes first; then, while the residuals keep a pattern, several at once, and at last searches. */
    private Optional<String> find(Refit plain) {
        List<Refit> refits = new ArrayList<>();
        changes()
                .filter(change -> change.parts() == 1)
                .forEach(change -> refit(change, false).ifPresent(refits::add));
        Refit best = simplestBest(plain, refits);
        boolean farOff = fit.poorFit() || (plain.isCorrelated() && isFarOff());
        if ((farOff || !best.equals(plain)) && isUnexplained(best, plain)) {
            changes()
                    .filter(change -> change.parts() > 1)
                    .forEach(change -> refit(change, false).ifPresent(refits::add));
            best = simplestBest(plain, refits);
        }
        Refit baseline = plain;
        if (farOff && isUnexplained(best, plain)) {
            // The fit may be bad only because of its solver or its start.
            baseline = fit.solver().equals(solver.id())
                    ? plain
                    : refit(Change.NONE, true)
                            .filter(searched -> beats(searched, plain))
                            .orElse(plain);
            // A free start covers a steady one, and an offset is its usual companion.
            changes()
                    .filter(change ->
                            !change.hold && change.start != Start.STEADY && (change.parts() == 1 || !change.delay))
                    .forEach(change -> refit(change, true).ifPresent(refits::add));
            best = simplestBest(baseline, refits);
        }
        if (!best.change.equals(Change.NONE)
                && (best.optimum.cost() < baseline.optimum.cost() / 2
                        || moved(best).isPresent())) {
            return Optional.of(sentence(best, baseline));
        }
        return refits.stream()
                .filter(refit -> refit.change.equals(Change.HOLD))
                .findFirst()
                .flatMap(other -> undecidedHold(other, plain));
    }

    private boolean isUnexplained(Refit best, Refit plain) {
        return best.isCorrelated() || best.equals(plain);
    }

    private boolean isFarOff() {
        Problem problem = fit.problem();
        return IntStream.range(0, weighted.size())
                .filter(set -> weighted.get(set).transientRecord().isPresent())
                .anyMatch(set -> {
                    TransientResponse response =
                            problem.response(set, fit.best().theta());
                    return IntStream.range(
                                    0,
                                    weighted.get(set)
                                            .transientRecord()
                                            .orElseThrow()
                                            .outputs())
                            .anyMatch(i -> response.fitPercent(i) < FAR_OFF);
                });
    }

    /** The changes that differ from what was assumed. The other hold is tried alone. */
    private Stream<Change> changes() {
        boolean driven = records.stream().anyMatch(record -> record.drive() != Transient.Drive.NONE);
        boolean free = records.stream().allMatch(record -> record.start() == Start.FREE);
        boolean steady = records.stream().allMatch(record -> record.start() == Start.STEADY)
                || records.stream()
                        .noneMatch(record -> IntStream.range(0, record.inputs())
                                .anyMatch(j -> record.input(j)[record.rowsByTime()[0]] != 0));
        boolean offset = records.stream().allMatch(Transient::hasOffset);
        List<Change> changes = new ArrayList<>();
        for (Start start :
                free ? List.of(Start.REST) : steady ? List.of(Start.REST, Start.FREE) : List.of(Start.values())) {
            for (boolean addOffset : offset ? List.of(false) : List.of(false, true)) {
                for (boolean addDelay : driven ? List.of(false, true) : List.of(false)) {
                    changes.add(new Change(start, addOffset, addDelay, false));
                }
            }
        }
        if (records.stream().anyMatch(TransientHints::dependsOnHold)) {
            changes.add(Change.HOLD);
        }
        return changes.stream().filter(change -> change.parts() > 0);
    }

    private static boolean dependsOnHold(Transient record) {
        int[] order = record.rowsByTime();
        return IntStream.range(0, record.inputs())
                .mapToObj(record::input)
                .anyMatch(u -> IntStream.range(1, order.length)
                        .anyMatch(k ->
                                u[order[k]] != u[order[k - 1]] && record.time(order[k]) > record.time(order[k - 1])));
    }

    private static Hold other(Hold hold) {
        return hold == Hold.ZERO ? Hold.LINEAR : Hold.ZERO;
    }

    /** More unknowns win only by a gain that is no chance; among as many, the lower cost wins. */
    private Refit simplestBest(Refit plain, List<Refit> refits) {
        Refit best = plain;
        for (Refit refit : refits.stream()
                .sorted(Comparator.comparingInt(Refit::unknowns).thenComparingDouble(one -> one.optimum.cost()))
                .toList()) {
            best = beats(refit, best) ? refit : best;
        }
        return best;
    }

    /** The F test of nested fits, with the variance of the residuals raised as an AR(1) process raises that of a mean. */
    private static boolean beats(Refit one, Refit other) {
        int freedom = one.problem.size() - one.unknowns;
        int added = Math.max(1, one.unknowns - other.unknowns);
        double gain = other.optimum.cost() - one.optimum.cost();
        if (freedom < 1 || !(gain > 0)) {
            return false;
        }
        double correlation = Math.max(0, one.correlation);
        double variance = one.optimum.cost() / freedom * (1 + correlation) / (1 - correlation);
        return gain > variance * Quantiles.ofSquares(added, freedom, IMPLAUSIBLE);
    }

    private Optional<Refit> refit(Change change, boolean search) {
        if (run.shouldStop()) {
            return Optional.empty();
        }
        try {
            Optional<Model> changed = change.delay
                    ? delayed(fit.problem().model())
                    : Optional.of(fit.problem().model());
            if (changed.isEmpty()) {
                return Optional.empty();
            }
            LinearAlgebra algebra = fit.problem().algebra();
            Problem problem = Problem.of(
                    changed.get(), weighted.stream().map(change::applyTo).toList(), algebra);
            List<double[]> starts = search
                    ? List.of(Result.of(
                                    solver,
                                    Problem.of(
                                            changed.get(),
                                            fit.problem().data().stream()
                                                    .map(change::applyTo)
                                                    .toList(),
                                            algebra),
                                    run)
                            .best()
                            .theta())
                    : (change.delay ? DELAY_STARTS : List.of(0.0))
                            .stream().map(share -> start(problem, share)).toList();
            var local = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
            return starts.stream()
                    .map(start -> local.minimise(start, TOLERANCE, MOST_STEPS))
                    .filter(optimum -> Double.isFinite(optimum.cost()) && !run.shouldStop())
                    .min(Comparator.comparingDouble(Optimum::cost))
                    .map(optimum ->
                            new Refit(change, problem, optimum, unknowns(problem), correlation(problem, optimum)));
        } catch (InputException | NoResultException e) {
            // The model has no such response: a fractional one has no free start, and an integrator no equilibrium.
            return Optional.empty();
        }
    }

    private Optional<Model> delayed(Model model) {
        if (model instanceof SeparateModel separate) {
            return delayed(separate.base()).map(base -> separate.with(base, weighted.size()));
        }
        double span = records.stream()
                .mapToDouble(record -> {
                    DoubleSummaryStatistics times =
                            Arrays.stream(record.times()).summaryStatistics();
                    return times.getMax() - (record.drive() == Transient.Drive.RECORDED ? times.getMin() : 0);
                })
                .max()
                .orElse(0);
        return span > 0 ? Structured.withDeadTime(model, DELAY, LONGEST_DELAY * span) : Optional.empty();
    }

    /** The best fit, with a new dead time at this share of its range. */
    private double[] start(Problem problem, double share) {
        List<String> known =
                fit.problem().parameters().stream().map(Parameter::name).toList();
        double[] theta = fit.best().theta();
        return problem.parameters().stream()
                .mapToDouble(parameter -> known.contains(parameter.name())
                        ? theta[known.indexOf(parameter.name())]
                        : share * parameter.max())
                .toArray();
    }

    private static int unknowns(Problem problem) {
        return problem.parameters().size()
                + Blocks.of(problem).list().stream()
                        .mapToInt(block -> block.observation().linearUnknowns())
                        .sum();
    }

    private static double correlation(Problem problem, Optimum optimum) {
        List<Series> all = Blocks.of(problem).list().stream()
                .flatMap(block -> block.series(optimum.theta()).stream())
                .toList();
        double squares =
                all.stream().mapToDouble(series -> series.lagProduct(0)).sum();
        return squares > 0
                ? all.stream().mapToDouble(series -> series.lagProduct(1)).sum() / squares
                : 0;
    }

    /** The parameter that moves by the most standard errors, if that is more than one. */
    private Optional<Estimate> moved(Refit refit) {
        ToDoubleFunction<Estimate> shift =
                estimate -> Math.abs(refit.value(estimate.parameter().name()) - estimate.value())
                        / estimate.std().orElseThrow();
        return fit.best().estimates().stream()
                .filter(estimate -> estimate.std().isPresent() && shift.applyAsDouble(estimate) > 1)
                .max(Comparator.comparingDouble(shift));
    }

    private String movement(Refit refit, Estimate estimate) {
        String name = estimate.parameter().name();
        double shift = Math.abs(refit.value(name) - estimate.value());
        // Enough digits to show the shift with two of its own.
        int digits = 2 + (int) Math.max(0, Math.min(10, Math.ceil(Math.log10(Math.abs(estimate.value()) / shift))));
        return name + " moves from " + Words.rounded(estimate.value(), digits) + " to "
                + Words.rounded(refit.value(name), digits);
    }

    private String sentence(Refit refit, Refit plain) {
        Change change = refit.change;
        List<String> traps = new ArrayList<>();
        List<String> cures = new ArrayList<>();
        if (change.start != Start.REST) {
            traps.add(
                    change.start == Start.STEADY
                            ? "starts in equilibrium with its first input"
                            : records.stream().anyMatch(record -> record.start() == Start.STEADY)
                                    ? "does not start in equilibrium"
                                    : "does not start at rest");
            cures.add("give --initial " + change.start.name().toLowerCase(Locale.ROOT));
        }
        if (change.offset) {
            traps.add("has an offset");
            cures.add("give --offset");
        }
        if (change.delay) {
            traps.add("has a dead time of about " + Words.brief(refit.value(DELAY)) + " s");
            cures.add("add to the model an input_delay with a parameter for it");
        }
        if (change.hold) {
            traps.add("has an input that is " + (otherHold() == Hold.ZERO ? "held" : "linear") + " between rows");
            cures.add("give " + holdOption());
        }
        return (records.size() == 1 ? "the record" : "a record") + " probably " + String.join(" and ", traps)
                + ": allowing for that, the misfit falls from "
                + Words.percent(plain.problem.relativeRms(plain.optimum.cost())) + " to "
                + Words.percent(plain.problem.relativeRms(refit.optimum.cost()))
                + moved(refit)
                        .map(estimate -> ", and " + movement(refit, estimate))
                        .orElse("") + "; " + String.join(", and ", cures);
    }

    /** Nothing is said if the user chose the hold, or if it leaves only noise and the other does not. */
    private Optional<String> undecidedHold(Refit other, Refit plain) {
        if (records.stream().allMatch(Transient::isHoldChosen) || (beats(plain, other) && !plain.isCorrelated())) {
            return Optional.empty();
        }
        return moved(other)
                .map(
                        estimate -> "the hold matters: with " + holdOption() + ", " + movement(other, estimate)
                                + ", which is more than its error; give --hold zero if the input was set at each row and kept, or --hold linear if it was sampled from a smooth signal");
    }

    private Hold otherHold() {
        return other(records.stream()
                .filter(TransientHints::dependsOnHold)
                .findFirst()
                .orElseThrow()
                .hold());
    }

    private String holdOption() {
        return "--hold " + otherHold().name().toLowerCase(Locale.ROOT);
    }
}
