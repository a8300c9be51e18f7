package org.tanfit.analysis.comparison;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.analysis.Result;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.rtim.Data;

/**
 * Ranks models under one set of weights. A fit chooses its weights and outliers from its own residuals, and a poor model
 * would use that to hide its misfit. So each is first fitted by itself, and all then take the weights of the best.
 *
 * @param fits the lowest BIC first
 * @param reference the fit that gave the weights
 */
public record ModelRanking(List<ScoredFit> fits, Result reference, List<String> warnings) {
    /** Weights that agree to this share give the same fit. */
    private static final double SAME_WEIGHT = 1e-9;

    /** A model's problem with the weights of a first fit, and its result under weights of its own. */
    private record OwnFit(String name, Problem first, Result result) {
        double firstBic() {
            return Likelihood.of(first, true)
                    .bic(new LocalFit(first).minimise(result.best().theta()).cost(), unknowns(first));
        }
    }

    /** Fits and ranks the models, within a run that has been started. */
    public static ModelRanking of(
            Map<String, ? extends Model> models, List<Data> data, Solver solver, LinearAlgebra algebra, Run run) {
        if (models.size() < 2) {
            throw new InputException("a comparison needs two models or more, and there "
                    + (models.isEmpty() ? "is none" : "is one") + "; add another");
        }
        // All models are checked before any is fitted, and in an order that does not depend on the map.
        Map<String, Problem> problems = new TreeMap<>();
        models.forEach((name, model) -> problems.put(name, named(name, () -> problem(model, data, algebra))));
        List<OwnFit> own = new ArrayList<>();
        problems.forEach((name, problem) ->
                own.add(new OwnFit(name, problem, named(name, () -> Result.of(solver, problem, run)))));
        OwnFit reference = Collections.min(
                own, Comparator.comparing((OwnFit fit) -> fit.result.poorFit()).thenComparingDouble(OwnFit::firstBic));
        ModelRanking ranking = under(reference, own, solver, run);
        ScoredFit winner = ranking.fits.get(0);
        OwnFit winnersOwn = own.stream()
                .filter(fit -> fit.name.equals(winner.name()))
                .findFirst()
                .orElseThrow();
        // Outliers, or weights that the residuals reject, may have misled the first choice.
        return winner.poorFit() || weighAlike(winnersOwn.result.problem(), reference.result.problem())
                ? ranking
                : under(winnersOwn, own, solver, run);
    }

    private static Problem problem(Model model, List<Data> data, LinearAlgebra algebra) {
        Problem problem = Problem.of(model, data, algebra);
        if (!problem.noiseKnown() && problem.size() <= unknowns(problem) + 1) {
            throw new InputException(
                    "its " + problem.parameters().size() + " parameters leave too few of the " + problem.size()
                            + " measured numbers to show the noise; add data, state their noise, or leave this model out");
        }
        return problem;
    }

    /** The parameters, and the initial states and offsets that are estimated with them. */
    private static int unknowns(Problem problem) {
        return problem.parameters().size()
                + Blocks.of(problem).list().stream()
                        .mapToInt(block -> block.observation().linearUnknowns())
                        .sum();
    }

    private static <T> T named(String name, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            throw new InputException(name, Objects.requireNonNull(e.getMessage()));
        } catch (NoResultException e) {
            throw new NoResultException(name + ": " + e.getMessage());
        }
    }

    private static ModelRanking under(OwnFit reference, List<OwnFit> own, Solver solver, Run run) {
        Problem weights = reference.result.problem();
        boolean doubted = weights.noiseKnown() && own.stream().allMatch(fit -> fit.result.poorFit());
        Likelihood likelihood = Likelihood.of(weights, doubted);
        List<ScoredFit> fits = new ArrayList<>();
        for (OwnFit fit : own) {
            Problem shared = Blocks.of(weights).lentTo(Blocks.of(fit.first)).into(fit.first);
            Result result = weighAlike(fit.result.problem(), weights)
                    ? fit.result
                    : named(fit.name, () -> Result.of(solver, shared, run));
            double cost = new LocalFit(shared).at(result.best().theta()).cost();
            int parameters = unknowns(shared);
            // Correlated noise looks like a trend, and only a fit that tests its own noise can tell them apart.
            boolean poor = fit.result.poorFit() || (likelihood.dispersion() == 1 && result.poorFit());
            fits.add(new ScoredFit(
                    fit.name, result, poor, likelihood.aicc(cost, parameters), likelihood.bic(cost, parameters)));
        }
        fits.sort(Comparator.comparingDouble(ScoredFit::bic));
        List<String> warnings = new ArrayList<>();
        if (doubted) {
            warnings.add("no model fits to within the stated noise, so the criteria take its level from the residuals");
        }
        if (likelihood.dispersion() > 1) {
            warnings.add("the noise is correlated or uneven, so the differences in fit count "
                    + Words.brief(likelihood.dispersion()) + " times less");
        }
        return new ModelRanking(List.copyOf(fits), reference.result, List.copyOf(warnings));
    }

    /** Whether two problems use the same numbers, and weigh them alike but for one factor. */
    private static boolean weighAlike(Problem one, Problem other) {
        if (one.size() != other.size()
                || Blocks.of(one).inflation() != Blocks.of(other).inflation()) {
            return false;
        }
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        for (int set = 0; set < one.data().size(); set++) {
            double[] first = one.deviations(set);
            double[] second = other.deviations(set);
            IntStream.range(0, first.length)
                    .filter(k -> Double.isFinite(first[k]))
                    .forEach(k -> ratios.accept(first[k] / second[k]));
        }
        return ratios.getMax() <= (1 + SAME_WEIGHT) * ratios.getMin();
    }
}
