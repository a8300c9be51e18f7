package org.tanfit.analysis.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Verdict;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SolutionSet;
import org.tanfit.recovery.shared.SolutionSet.Group;

/** Sorts a fit's optima into distinct solutions, gives each its uncertainty, and reaches the verdict. */
public final class Assessment {
    /** Values that are this many standard errors apart clearly differ. */
    private static final double APART = 3;

    /** Exact twins agree to this share in the parameters that they have in common. */
    private static final double ROUNDING = 1e-7;

    private final List<FittedSolution> solutions;
    private final List<String> unidentifiable;
    private final List<FixedCombination> combinations;
    private final Verdict verdict;
    private final boolean certified;
    private final WeightBias bias;

    /** Assesses a fit. */
    public Assessment(Fit fit) {
        Problem problem = fit.problem();
        SolutionSet set = new SolutionSet(problem);
        Map<Group, List<Interval>> enclosures = new HashMap<>();
        boolean enclosed = group(fit, set, enclosures);
        // Beside so large a misfit, the margin would make solutions of all the points that a stopped run has seen.
        List<Group> groups = fit.interruptedFarFromData() ? set.groups().subList(0, 1) : set.groups();
        List<Sensitivity> sensitivities = groups.stream().map(set::sensitivity).toList();
        List<WeightBias> biases = IntStream.range(0, groups.size())
                .mapToObj(k -> WeightBias.of(
                        problem, groups.get(k).best().theta(), sensitivities.get(k), problem.sigma(set.bestCost())))
                .toList();
        bias = biases.get(0);
        Uncertainty uncertainty = new Uncertainty(fit, set.bestCost());
        List<List<ParameterEstimate>> estimates = fit.run()
                .map(
                        groups.size(),
                        k -> biases.get(k)
                                .stretched(uncertainty.of(groups.get(k).best(), sensitivities.get(k))));
        unidentifiable = estimates.get(0).stream()
                .filter(estimate -> estimate.kind() == Kind.UNDETERMINED)
                .map(estimate -> estimate.parameter().name())
                .toList();
        certified = fit.outcome().reach() == Reach.PROVEN && enclosed && unidentifiable.isEmpty();
        solutions = IntStream.range(0, groups.size())
                .mapToObj(k -> new FittedSolution(
                        groups.get(k).best(),
                        estimates.get(k),
                        sensitivities.get(k).covariance(),
                        certified ? enclosures.getOrDefault(groups.get(k), List.of()) : List.of()))
                .toList();
        combinations = IdentifiableCombinations.of(problem, groups.get(0).best(), sensitivities.get(0));
        verdict = !unidentifiable.isEmpty()
                ? Verdict.NOT_IDENTIFIABLE
                : solutions.size() > 1 ? Verdict.AMBIGUOUS : fit.coversBox() ? Verdict.UNIQUE : Verdict.LOCALLY_UNIQUE;
    }

    /** Fills the set, best first. True if the solver's boxes and the solutions all belong to one another. */
    private static boolean group(Fit fit, SolutionSet set, Map<Group, List<Interval>> enclosures) {
        List<Matrix> boxes = fit.outcome().enclosures();
        int placed = 0;
        for (int k : IntStream.range(0, fit.optima().size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> fit.optima().get(i).cost()))
                .toList()) {
            Optional<Group> group = set.add(fit.optima().get(k));
            if (group.isPresent() && k < boxes.size()) {
                List<Interval> box = Arrays.stream(boxes.get(k).toArray())
                        .map(ends -> new Interval(ends[0], ends[1]))
                        .toList();
                enclosures.merge(group.get(), box, Assessment::hull);
                placed++;
            }
        }
        return placed == boxes.size() && enclosures.size() == set.groups().size();
    }

    private static List<Interval> hull(List<Interval> a, List<Interval> b) {
        return IntStream.range(0, a.size())
                .mapToObj(i -> new Interval(
                        Math.min(a.get(i).low(), b.get(i).low()),
                        Math.max(a.get(i).high(), b.get(i).high())))
                .toList();
    }

    /** The solutions, best first. */
    public List<FittedSolution> solutions() {
        return solutions;
    }

    /** The names of the undetermined parameters. */
    public List<String> unidentifiable() {
        return unidentifiable;
    }

    /** What the data fix of them. */
    public List<FixedCombination> combinations() {
        return combinations;
    }

    WeightBias bias() {
        return bias;
    }

    /** The verdict. */
    public Verdict verdict() {
        return verdict;
    }

    /** Whether a proof backs it. */
    public boolean certified() {
        return certified;
    }

    /** Those that differ by more than their errors; failing any, those that differ at all. */
    public List<String> differing() {
        List<String> clearly = differing(APART);
        return clearly.isEmpty() ? differing(0) : clearly;
    }

    private List<String> differing(double errors) {
        List<ParameterEstimate> best = solutions.get(0).estimates();
        return IntStream.range(0, best.size())
                .filter(i -> solutions.stream()
                        .map(solution -> solution.estimates().get(i))
                        .anyMatch(other -> {
                            double std = Math.min(best.get(i).std(), other.std());
                            return Math.abs(other.value() - best.get(i).value())
                                    > (Double.isFinite(std) ? errors * std : 0) + ROUNDING * Math.abs(other.value());
                        }))
                .mapToObj(i -> best.get(i).parameter().name())
                .toList();
    }
}
