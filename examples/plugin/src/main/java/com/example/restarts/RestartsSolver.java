package com.example.restarts;

import java.util.List;
import java.util.SplittableRandom;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;

/** Local fits from random starts. A fixed number of them may miss a solution, so it claims only a local reach. */
final class RestartsSolver implements Solver {
    private final int starts;

    RestartsSolver(int starts) {
        this.starts = starts;
    }

    @Override
    public String id() {
        return RestartsPlugin.ID;
    }

    @Override
    public Outcome solve(Problem problem, Run run) {
        // Each start has its own seed, so the result does not depend on the threads.
        long[] seeds = new SplittableRandom(run.seed()).longs(starts).toArray();
        List<double[]> candidates = run.map(starts, k -> {
            var random = new SplittableRandom(seeds[k]);
            double[] start = problem.parameters().stream()
                    .mapToDouble(parameter -> parameter.at(random.nextDouble()))
                    .toArray();
            return new LocalFit(problem.misfit(), problem.parameters(), run::shouldStop)
                    .minimise(start)
                    .theta();
        });
        return run.shouldStop()
                ? new Outcome(candidates, Reach.INTERRUPTED, "stopped early", starts)
                : new Outcome(candidates, Reach.LOCAL, "ran all " + starts + " starts", starts);
    }
}
