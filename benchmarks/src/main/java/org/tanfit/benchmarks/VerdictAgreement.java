package org.tanfit.benchmarks;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.testkit.RandomProblem;

/** How often the verdict on a random problem is the same whatever the search's seed is. */
final class VerdictAgreement {
    private static final int SEEDS = 3;

    /** An optimum right at the margin may fall either way, but more than one problem in a hundred is a regression. */
    private static final double MIN_AGREEMENT = 0.99;

    private VerdictAgreement() {}

    /** Prints each problem whose verdicts differ, and the count; true if there are few enough. */
    static boolean print(int problems) {
        LinearAlgebra algebra = Backends.named("ejml");
        List<List<Verdict>> verdicts =
                Run.defaults().map(problems, number -> verdicts(RandomProblem.of(number, algebra), algebra));
        int[] differing = IntStream.range(0, problems)
                .filter(k -> Set.copyOf(verdicts.get(k)).size() > 1)
                .toArray();
        for (int k : differing) {
            System.out.println("problem " + k + ": "
                    + verdicts.get(k).stream().map(Verdict::id).toList());
        }
        System.out.println(SEEDS + " seeds give one verdict in " + (problems - differing.length) + " of " + problems
                + " problems");
        return problems - differing.length >= MIN_AGREEMENT * problems;
    }

    private static List<Verdict> verdicts(RandomProblem random, LinearAlgebra algebra) {
        Problem problem = Problem.of(random.model(), List.of(random.data()), algebra);
        return IntStream.rangeClosed(1, SEEDS)
                .mapToObj(seed -> Result.of(
                                new SearchSolver(),
                                problem,
                                Run.defaults().withThreads(1).withSeed(seed))
                        .verdict())
                .toList();
    }
}
