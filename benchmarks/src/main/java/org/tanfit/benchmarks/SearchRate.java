package org.tanfit.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.tanfit.analysis.Result;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.testkit.RandomProblem;

/** How often {@code search} ends at a cost no higher than a local fit that starts at the true parameters. */
final class SearchRate {
    /** Costs count as equal within this share of the noise variance, a thirtieth of a standard error. */
    private static final double COST_TIE = 1e-3;

    /** A search may miss now and then, but more than one problem in a hundred is a regression. */
    private static final double MIN_SUCCESS_RATE = 0.99;

    private record SearchRun(int seed, RandomProblem.Family family, double excess, boolean finished, double seconds) {
        boolean right() {
            return excess <= COST_TIE;
        }
    }

    private SearchRate() {}

    /** Prints a row for each family and each miss; true if the rate meets its target. */
    static boolean print(int problems, BiFunction<Long, LinearAlgebra, RandomProblem> generator) {
        LinearAlgebra algebra = Backends.named("ejml");
        List<SearchRun> trials =
                Run.defaults().map(problems, seed -> trial(seed, generator.apply((long) seed, algebra), algebra));
        System.out.printf(
                Locale.ROOT,
                "%-18s %8s %6s %9s %11s %12s%n",
                "family",
                "problems",
                "right",
                "finished",
                "median (s)",
                "longest (s)");
        for (RandomProblem.Family family :
                trials.stream().map(SearchRun::family).distinct().toList()) {
            print(
                    family.name().toLowerCase(Locale.ROOT),
                    trials.stream().filter(trial -> trial.family == family).toList());
        }
        print("all", trials);
        trials.stream()
                .filter(trial -> !trial.right())
                .forEach(trial -> System.out.printf(
                        Locale.ROOT, "seed %d ends %.3g noise variances too high%n", trial.seed, trial.excess));
        return (double) trials.stream().filter(SearchRun::right).count() >= MIN_SUCCESS_RATE * problems;
    }

    private static void print(String name, List<SearchRun> trials) {
        double[] seconds =
                trials.stream().mapToDouble(SearchRun::seconds).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%-18s %8d %6d %9d %11.2f %12.2f%n",
                name,
                trials.size(),
                trials.stream().filter(SearchRun::right).count(),
                trials.stream().filter(SearchRun::finished).count(),
                seconds[seconds.length / 2],
                seconds[seconds.length - 1]);
    }

    private static SearchRun trial(int seed, RandomProblem random, LinearAlgebra algebra) {
        Problem problem = Problem.of(random.model(), List.of(random.data()), algebra);

        Result result = Result.of(new SearchSolver(), problem, Run.defaults().withThreads(1));
        Problem weighted = result.problem(); // The tests of the noise may have changed the weights.
        double reference = new LocalFit(weighted).minimise(random.truth()).cost();
        return new SearchRun(
                seed,
                random.family(),
                (result.best().cost() - reference) / Math.pow(weighted.sigma(reference), 2),
                result.outcome().reach() == Outcome.Reach.SEARCHED,
                result.seconds());
    }
}
