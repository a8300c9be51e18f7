package org.tanfit.benchmarks;

import java.util.List;
import java.util.Locale;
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
    private static final double TIE = 1e-3;

    private static final double TARGET = 0.99;

    private record Trial(int seed, RandomProblem.Family family, double excess, boolean finished, double seconds) {
        boolean right() {
            return excess <= TIE;
        }
    }

    private SearchRate() {}

    /** Prints a row for each family and each miss; true if the rate meets its target. */
    static boolean print(int problems) {
        LinearAlgebra algebra = Backends.named("ejml");
        List<Trial> trials = Run.defaults().map(problems, seed -> trial(seed, algebra));
        System.out.printf(
                Locale.ROOT,
                "%-18s %8s %6s %9s %11s %12s%n",
                "family",
                "problems",
                "right",
                "finished",
                "median (s)",
                "longest (s)");
        for (RandomProblem.Family family : RandomProblem.Family.values()) {
            print(
                    family.name().toLowerCase(Locale.ROOT),
                    trials.stream().filter(trial -> trial.family == family).toList());
        }
        print("all", trials);
        trials.stream()
                .filter(trial -> !trial.right())
                .forEach(trial -> System.out.printf(
                        Locale.ROOT, "seed %d ends %.3g noise variances too high%n", trial.seed, trial.excess));
        return (double) trials.stream().filter(Trial::right).count() >= TARGET * problems;
    }

    private static void print(String name, List<Trial> trials) {
        double[] seconds = trials.stream().mapToDouble(Trial::seconds).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%-18s %8d %6d %9d %11.2f %12.2f%n",
                name,
                trials.size(),
                trials.stream().filter(Trial::right).count(),
                trials.stream().filter(Trial::finished).count(),
                seconds[seconds.length / 2],
                seconds[seconds.length - 1]);
    }

    private static Trial trial(int seed, LinearAlgebra algebra) {
        RandomProblem random = RandomProblem.of(seed, algebra);
        Problem problem = Problem.of(random.model(), List.of(random.data()), algebra);
        double reference = new LocalFit(problem).minimise(random.truth()).cost();
        Result result = Result.of(new SearchSolver(), problem, Run.defaults().withThreads(1));
        return new Trial(
                seed,
                random.family(),
                (result.best().cost() - reference) / Math.pow(problem.sigma(reference), 2),
                result.outcome().reach() == Outcome.Reach.SEARCHED,
                result.seconds());
    }
}
