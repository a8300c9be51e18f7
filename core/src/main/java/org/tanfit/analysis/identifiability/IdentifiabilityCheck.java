package org.tanfit.analysis.identifiability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.shared.ExactTransient;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.shared.PortSources;
import org.tanfit.rtim.simulation.Simulation;

/** Checks an experiment at given parameters: simulates it, tests the conditions, and fits the exact data. */
public final class IdentifiabilityCheck {
    /** A relative error that leaves room to spare: it is 100,000 times the noise of exact data. */
    private static final double WELL_DETERMINED = 1e-4;

    private final Model model;

    /** Empty for a transient. */
    private final Optional<Experiment> experiment;

    private final Function<double[], Data> exactData;
    private final Solver solver;
    private final LinearAlgebra algebra;
    private final Optional<String> illPosed;

    /** Throws an {@link InputException} if the model has no unknowns, or the experiment does not fit it. */
    public IdentifiabilityCheck(Model model, Experiment experiment, Solver solver, LinearAlgebra algebra) {
        requireUnknowns(model);
        // Throws for an experiment of the wrong size, which is bad input. Any later fault is a finding of the check.
        var unused = Readout.of(experiment, model.outputs(), model.inputs());
        illPosed = illPosed(model);
        this.model = illPosed.isPresent() ? new UncheckedModel(model) : PortSources.matched(model, experiment);
        this.experiment = Optional.of(experiment);
        Model matched = this.model;
        exactData = theta ->
                Data.of(experiment, Simulator.of(matched, experiment, algebra).values(theta));
        this.solver = solver;
        this.algebra = algebra;
    }

    /** The same for a transient. A model that is ill-posed, or has no such response, is bad input. */
    public IdentifiabilityCheck(Model model, Transient record, Solver solver, LinearAlgebra algebra) {
        requireUnknowns(model);
        model.requireWellPosed();
        try {
            var unused = Simulation.of(model, record, algebra);
        } catch (InputException e) {
            throw e.at(record.name());
        }
        illPosed = Optional.empty();
        this.model = model;
        experiment = Optional.empty();
        exactData = theta -> ExactTransient.of(model, record, theta, algebra);
        this.solver = solver;
        this.algebra = algebra;
    }

    private static void requireUnknowns(Model model) {
        if (model.parameters().isEmpty()) {
            throw new InputException(
                    "the model has no unknown parameter to check; declare one with bounds, or fix fewer");
        }
    }

    private static Optional<String> illPosed(Model model) {
        try {
            model.requireWellPosed();
            return Optional.empty();
        } catch (InputException e) {
            return Optional.of(e.reason());
        }
    }

    /** The findings for data simulated at {@code theta}. */
    public PointCheck at(double[] theta, Run run) {
        List<String> warnings = new ArrayList<>();
        illPosed.ifPresent(reason -> warnings.add("a fit will refuse this model: " + reason));
        Optional<Problem> problem = exactProblem(theta, warnings);
        Robustness robustness =
                problem.map(exact -> Robustness.of(exact, theta)).orElseGet(Robustness::undefined);
        List<ConditionResult> conditions = new ArrayList<>(
                experiment.isEmpty()
                        ? LftConditions.ofTransient()
                        : LftConditions.of(
                                model,
                                experiment.get(),
                                theta,
                                algebra,
                                problem.map(exact -> exact.data().get(0)),
                                illPosed));
        conditions.add(robustness.condition());
        Optional<Result> result = problem.map(exact -> Result.of(new TruthSeededSolver(solver, theta), exact, run));
        result.ifPresent(fit -> warnings.addAll(fit.outcome().warnings()));
        Map<String, Double> named = new LinkedHashMap<>();
        IntStream.range(0, theta.length)
                .forEach(i -> named.put(model.parameters().get(i).name(), theta[i]));
        return new PointCheck(named, conditions, robustness.gain(), result.orElse(null), warnings);
    }

    /** How many parameters the exact data at {@code theta} fix only poorly, by their Jacobian; all if there are no data. */
    public int poorlyDetermined(double[] theta) {
        return exactProblem(theta, new ArrayList<>())
                .map(exact -> new Sensitivity(exact, exact.misfit(), theta, exact.sigma(0)))
                .map(sensitivity -> (int) IntStream.range(0, theta.length)
                        .filter(i -> !(sensitivity.std(i) <= WELL_DETERMINED * Math.abs(theta[i])))
                        .count())
                .orElse(theta.length);
    }

    /** The problem of the exact data; empty, with a warning, if the model gives none here or only zeros. */
    private Optional<Problem> exactProblem(double[] theta, List<String> warnings) {
        try {
            Data data = exactData.apply(theta);
            if (Arrays.stream(data.values()).allMatch(value -> value == 0)) {
                warnings.add(
                        "the model's response is zero throughout this experiment; change its points or directions");
                return Optional.empty();
            }
            return Optional.of(Problem.of(model, List.of(data), algebra));
        } catch (InputException e) {
            warnings.add("there are no data to fit, as " + e.reason());
            return Optional.empty();
        }
    }
}
