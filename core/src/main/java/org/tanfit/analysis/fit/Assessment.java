package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Verdict;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.SolutionSet.Group;
import org.tanfit.recovery.shared.Symmetries;

/** Sorts a fit's optima into distinct solutions, gives each its uncertainty, and reaches the verdict. */
public final class Assessment {
    /** Values that are this many standard errors apart clearly differ. */
    private static final double APART = 3;

    /** Exact twins agree to this share in the parameters that they have in common. */
    private static final double ROUNDING = 1e-7;

    private final Fit fit;
    private final List<FittedSolution> solutions;
    private final Interchanges interchanges;
    private final boolean certified;
    private final WeightBias bias;

    /** Assesses a fit, for as long as its run allows. */
    public Assessment(Fit given) {
        Problem problem = given.problem();
        Deadline deadline = new Deadline(given.run());
        DistinctOptima optima = DistinctOptima.of(given, deadline);
        Ordering ordering = new Ordering(problem.parameters(), problem.model().ordered());
        Map<Orbit, SolutionEstimator> orbits = estimate(given, optima, ordering, deadline);
        boolean disordered = orbits.isEmpty();
        if (disordered) {
            ordering = new Ordering(problem.parameters(), List.of());
            orbits = estimate(given, optima, ordering, deadline);
        }
        bias = orbits.values().iterator().next().bias();

        List<FittedSolution> listed = new ArrayList<>();
        Set<SignedPermutation> generators = new LinkedHashSet<>();
        int share = Math.max(1, Symmetries.MOST_LISTED / orbits.size());
        orbits.forEach((orbit, estimator) -> {
            FittedSolution solution = estimator.solution();
            orbit.compareWith(solution.estimates());
            Map<SignedPermutation, FittedSolution> relabelled = estimator.relabelled(orbit.relabellings(share - 1));
            listed.add(solution);
            listed.addAll(relabelled.values());
            orbit.generatorsOf(List.copyOf(relabelled.keySet())).forEach(generators::add);
        });
        interchanges = Interchanges.of(List.copyOf(generators), problem.parameters());

        fit = withOutcome(given, deadline.wasReached(), disordered);
        Optional<List<FittedSolution>> enclosed = fit.outcome().reach() == Reach.PROVEN
                        && undetermined(listed.get(0)).isEmpty()
                ? Enclosures.of(fit, optima.set().threshold(), ordering, listed)
                : Optional.empty();
        certified = enclosed.isPresent();
        solutions = List.copyOf(enclosed.orElse(listed));
    }

    /** The orbits that the model allows, best first, less those for which a better one speaks. */
    private static Map<Orbit, SolutionEstimator> estimate(
            Fit fit, DistinctOptima optima, Ordering ordering, Deadline deadline) {
        Map<Orbit, SolutionEstimator> orbits = new LinkedHashMap<>();
        for (Group group : optima.groups()) {
            if (!orbits.isEmpty() && deadline.getAsBoolean()) {
                break;
            }
            boolean absorbed = orbits.entrySet().stream()
                    .anyMatch(known -> known.getValue()
                            .absorbs(optima.symmetries()
                                    .align(
                                            group.best().theta(),
                                            known.getKey().representative().theta())));
            if (!absorbed) {
                Orbit.of(fit.problem(), optima.set(), optima.symmetries(), ordering, group)
                        .ifPresent(orbit -> orbits.put(
                                orbit,
                                new SolutionEstimator(
                                        fit,
                                        optima.set(),
                                        deadline,
                                        orbit.representative(),
                                        orbit.sensitivity(),
                                        orbit.members(),
                                        orbits.isEmpty())));
            }
        }
        return orbits;
    }

    private static Fit withOutcome(Fit fit, boolean cutShort, boolean disordered) {
        Outcome outcome = fit.outcome();
        if (cutShort && outcome.reach() != Reach.INTERRUPTED) {
            outcome = new Outcome(
                            outcome.candidates(),
                            Reach.INTERRUPTED,
                            "stopped by the time limit or by request while the solutions were examined",
                            outcome.iterations())
                    .withCostHistory(outcome.costHistory());
            for (String warning : fit.outcome().warnings()) {
                outcome = outcome.withWarning(warning);
            }
        }
        if (cutShort && !fit.interruptedFarFromData()) {
            outcome = outcome.withWarning(
                    "there was no time for all profiles, so some intervals are linear and may be too narrow; allow more time");
        }
        if (disordered) {
            outcome = outcome.withWarning(
                    "no solution has the order that 'ordered' asks for, so it was set aside; check the order, or remove it");
        }
        return fit.withOutcome(outcome);
    }

    private static List<String> undetermined(FittedSolution solution) {
        return solution.estimates().stream()
                .filter(estimate -> estimate.kind() == Kind.UNDETERMINED)
                .map(estimate -> estimate.parameter().name())
                .toList();
    }

    /** The fit, which counts as interrupted if the assessment was cut short. */
    public Fit fit() {
        return fit;
    }

    /** The solutions, best first, each followed by its relabellings. */
    public List<FittedSolution> solutions() {
        return solutions;
    }

    /** The solutions without their relabellings. */
    public List<FittedSolution> distinct() {
        return solutions.stream().filter(solution -> !solution.relabelled()).toList();
    }

    /** What the relabellings exchange. */
    public Interchanges interchanges() {
        return interchanges;
    }

    /** The names of the best solution's undetermined parameters. */
    public List<String> unidentifiable() {
        return undetermined(solutions.get(0));
    }

    WeightBias bias() {
        return bias;
    }

    /** The verdict. */
    public Verdict verdict() {
        return !unidentifiable().isEmpty()
                ? Verdict.NOT_IDENTIFIABLE
                : solutions.size() > 1 ? Verdict.AMBIGUOUS : fit.coversBox() ? Verdict.UNIQUE : Verdict.LOCALLY_UNIQUE;
    }

    /** Whether a proof backs it. */
    public boolean certified() {
        return certified;
    }

    /** The parameters that differ among these solutions by more than their errors; failing any, those that differ at all. */
    public static List<String> differing(List<FittedSolution> among) {
        List<String> clearly = differing(among, APART);
        return clearly.isEmpty() ? differing(among, 0) : clearly;
    }

    private static List<String> differing(List<FittedSolution> among, double errors) {
        List<ParameterEstimate> best = among.get(0).estimates();
        return IntStream.range(0, best.size())
                .filter(i -> among.stream()
                        .map(solution -> solution.estimates().get(i))
                        .anyMatch(other -> {
                            double std = Math.min(best.get(i).std(), other.std());
                            boolean unknown = errors > 0
                                    && other.kind() == Kind.UNDETERMINED
                                    && best.get(i).kind() == Kind.UNDETERMINED;
                            return !unknown
                                    && Math.abs(other.value() - best.get(i).value())
                                            > (Double.isFinite(std) ? errors * std : 0)
                                                    + ROUNDING * Math.abs(other.value());
                        }))
                .mapToObj(i -> best.get(i).parameter().name())
                .toList();
    }
}
