package org.tanfit.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tanfit.analysis.Result;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.solver.convex.ConvexSolver;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.testkit.RandomProblem;

/** How many of the first identifiable random problems with 7 or 8 parameters {@code convex} proves within a budget. */
final class ProofRate {
    /** Some tens of seconds for one problem. */
    private static final String MAX_BOXES = "20000";

    private ProofRate() {}

    /** Prints a row for each problem. A proof whose enclosures miss the optimum near the truth is an error. */
    static void print(int problems) {
        LinearAlgebra algebra = Backends.named("ejml");
        var solver = new ConvexSolver(ConvexSolver.defaults().with("max_boxes", MAX_BOXES));
        var table = new MarkdownTable("Proofs", "seed", "family           ", "parameters", "boxes", "time", "proven");
        int tried = 0;
        int proven = 0;
        for (long seed = 0; tried < problems; seed++) {
            RandomProblem random = RandomProblem.of(seed, algebra);
            int size = random.truth().length;
            Problem problem = Problem.of(random.model(), List.of(random.data()), algebra);
            if (size < 7
                    || size > 8
                    || !Result.of(new SearchSolver(), problem, Run.defaults())
                            .unidentifiable()
                            .isEmpty()) {
                continue;
            }
            long begin = System.nanoTime();
            Outcome outcome = solver.solve(problem, Run.defaults());
            String time = MarkdownTable.time(1e-9 * (double) (System.nanoTime() - begin));
            boolean complete = outcome.reach() == Outcome.Reach.PROVEN;
            if (complete && !encloses(outcome, problem, random.truth())) {
                throw new IllegalStateException("the proof for seed " + seed + " is wrong");
            }
            table.row(
                    seed,
                    random.family().name().toLowerCase(Locale.ROOT),
                    size,
                    outcome.iterations(),
                    time,
                    complete ? "yes" : "no");
            tried++;
            proven += complete ? 1 : 0;
        }
        System.out.println("\n" + proven + " of " + tried + " are proven within " + MAX_BOXES + " boxes.");
    }

    private static boolean encloses(Outcome outcome, Problem problem, double[] truth) {
        double[] optimum = new LocalFit(problem).minimise(truth).theta();
        return outcome.enclosures().stream()
                .anyMatch(box -> IntStream.range(0, optimum.length)
                        .allMatch(i -> box.get(i, 0) <= optimum[i] && optimum[i] <= box.get(i, 1)));
    }
}
