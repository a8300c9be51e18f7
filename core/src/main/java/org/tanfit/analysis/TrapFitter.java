package org.tanfit.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.lft.shared.Structured;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.rtim.Transient;

/** Fits the data of a result again, with some traps allowed for. */
final class TrapFitter {
    /** The name of the parameter that a dead time adds. */
    static final String DELAY = "dead_time";

    /** A dead time is sought up to this share of the record, as a longer one leaves too little to fit. */
    private static final double LONGEST_DELAY = 0.5;

    /** The starts of a dead time, as shares of the longest. */
    private static final List<Double> DELAY_STARTS = List.of(0.002, 0.03, 0.2);

    /** Ample to compare costs, and far sooner reached than full accuracy. */
    private static final double TOLERANCE = 1e-8;

    /** A fit that needs more steps is creeping along a valley, where its cost hardly changes. */
    private static final int MOST_STEPS = 60;

    private final Result fit;
    private final Solver solver;
    private final Run run;
    private final List<Transient> records;
    private final boolean doubted;

    TrapFitter(Result fit, Solver solver, Run run, List<Transient> records) {
        this.fit = fit;
        this.solver = solver;
        this.run = run;
        this.records = records;
        doubted = !fit.warnings().isEmpty();
    }

    /** From the result, or from a search; empty if the model has no such response, or the run has stopped. */
    Optional<TrapFit> refit(Traps traps, boolean search) {
        if (run.shouldStop()) {
            return Optional.empty();
        }
        try {
            Optional<Model> changed = traps.delay()
                    ? delayed(fit.problem().model())
                    : Optional.of(fit.problem().model());
            if (changed.isEmpty()) {
                return Optional.empty();
            }
            Problem changedProblem = Problem.of(
                    changed.get(),
                    fit.problem().data().stream().map(traps::applyTo).toList(),
                    fit.problem().algebra());
            // Under the result's weights, so that all costs can be compared.
            Problem problem =
                    Blocks.of(fit.problem()).lentTo(Blocks.of(changedProblem)).into(changedProblem);
            List<double[]> starts = search
                    ? List.of(Result.of(solver, changedProblem, run).best().theta())
                    : (traps.delay() ? delayStarts() : List.of(0.0))
                            .stream().map(share -> start(problem, share)).toList();
            var local = new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop);
            return starts.stream()
                    .map(start -> local.minimise(start, TOLERANCE, MOST_STEPS))
                    .filter(optimum -> Double.isFinite(optimum.cost()) && !run.shouldStop())
                    .min(Comparator.comparingDouble(Optimum::cost))
                    .map(optimum -> new TrapFit(traps, problem, optimum));
        } catch (InputException | NoResultException e) {
            // The model has no such response: a fractional one has no free start, and an integrator no equilibrium.
            return Optional.empty();
        }
    }

    /** About one row; and where the result is in doubt, longer ones too, which take most of the time. */
    private List<Double> delayStarts() {
        double row = 1.0 / records.stream().mapToInt(Transient::size).max().orElseThrow();
        return doubted
                ? Stream.concat(Stream.of(row), DELAY_STARTS.stream().filter(share -> share > row))
                        .toList()
                : List.of(row);
    }

    private Optional<Model> delayed(Model model) {
        if (model instanceof SeparateModel separate) {
            return delayed(separate.base())
                    .map(base -> separate.with(base, fit.problem().data().size()));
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
}
