package org.tanfit.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.Recovery;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.analysis.Verdict;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.solver.gradient.SearchSolver;

/** How often the 95 % intervals of a fit with default options hold the truth, under each kind of noise. */
final class Calibration {
    private static final double LEAST_COVERAGE = 0.90;
    private static final double MOST_COVERAGE = 0.98;

    /** Clean data must not pay for the tests with errors that are larger than this many times their scatter. */
    private static final double LARGEST_ERROR_RATIO = 1.15;

    private static final double MOST_FALSE_UNIQUE = 0.05;

    /** In standard errors. The long side of one lopsided interval must not decide the scatter of a thousand estimates. */
    private static final double FARTHEST = 4;

    /**
     * What some fits gave.
     *
     * @param intervals the parameters that got one
     * @param errors those that got a standard error too
     * @param squares the sum of the squares of their distances from the truth, in standard errors
     */
    record Tally(int fits, int poor, int unique, int intervals, int covered, int errors, double squares) {
        Tally plus(Tally other) {
            return new Tally(
                    fits + other.fits,
                    poor + other.poor,
                    unique + other.unique,
                    intervals + other.intervals,
                    covered + other.covered,
                    errors + other.errors,
                    squares + other.squares);
        }

        double coverage() {
            return (double) covered / intervals;
        }

        /** The standard errors over the scatter of the estimates. */
        double errorRatio() {
            return Math.sqrt(errors / squares);
        }
    }

    private final LinearAlgebra algebra = Backends.byDefault();
    private final Function<CalibrationProblem, Solver> solver;

    Calibration(Function<CalibrationProblem, Solver> solver) {
        this.solver = solver;
    }

    /** Prints the table; true if every row meets its target. */
    static boolean print(int problems) {
        Calibration calibration = new Calibration(problem -> new SearchSolver());
        MarkdownTable table = new MarkdownTable(
                "Calibration over " + problems + " problems in each row",
                "Noise                                 ",
                "Coverage",
                "Error / scatter",
                "Poor fit");
        boolean met = true;
        for (NoiseKind noise : NoiseKind.values()) {
            Tally tally = calibration.under(noise, problems);
            met &= row(table, noise.title, tally)
                    && (noise != NoiseKind.PROPORTIONAL || tally.errorRatio() <= LARGEST_ERROR_RATIO);
        }
        met &= row(table, "Close twins, under each noise in turn", calibration.closeTwins(problems));
        Tally absent = calibration.absentMode(problems);
        System.out.println(
                "\nA mode that is not in the data gets 'unique' in " + absent.unique + " of " + absent.fits + " fits.");
        return met && absent.unique <= MOST_FALSE_UNIQUE * absent.fits;
    }

    private static boolean row(MarkdownTable table, String title, Tally tally) {
        table.row(
                title,
                percent(tally.coverage()),
                String.format(Locale.ROOT, "%.2f", tally.errorRatio()),
                percent((double) tally.poor / tally.fits));
        return tally.coverage() >= LEAST_COVERAGE && tally.coverage() <= MOST_COVERAGE;
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f %%", 100 * share);
    }

    Tally under(NoiseKind noise, int problems) {
        return tally(problems, k -> CalibrationProblem.of(noise, k, algebra));
    }

    Tally closeTwins(int problems) {
        return tally(problems, k -> CalibrationProblem.closeTwins(inTurn(k), new SplittableRandom(k), algebra));
    }

    Tally absentMode(int problems) {
        return tally(problems, k -> CalibrationProblem.absentMode(inTurn(k), new SplittableRandom(k), algebra));
    }

    /** Each noise that the frequency response of one output can have. */
    private static NoiseKind inTurn(int number) {
        List<NoiseKind> kinds = Stream.of(NoiseKind.values())
                .filter(kind -> kind != NoiseKind.ONE_OUTPUT && kind != NoiseKind.STEP_RESPONSE)
                .toList();
        return kinds.get(number % kinds.size());
    }

    private Tally tally(int problems, IntFunction<CalibrationProblem> draw) {
        return Run.defaults().map(problems, k -> fitted(draw.apply(k))).stream()
                .reduce(Tally::plus)
                .orElseThrow();
    }

    /** An interval belongs to one solution, so the truth is sought in the listed solution that is nearest to it. */
    private Tally fitted(CalibrationProblem problem) {
        Result result = Recovery.with(solver.apply(problem), algebra)
                .run(Run.defaults().withThreads(1))
                .recover(problem.model(), problem.data());
        double[] truth = problem.truth();
        Solution nearest = result.solutions().stream()
                .min(Comparator.comparingDouble(solution -> distance(solution, truth)))
                .orElseThrow();
        Tally tally = new Tally(1, result.poorFit() ? 1 : 0, result.verdict() == Verdict.UNIQUE ? 1 : 0, 0, 0, 0, 0);
        for (int i = 0; i < truth.length; i++) {
            Estimate estimate = nearest.estimates().get(i);
            if (estimate.interval().isPresent()) {
                boolean plain = estimate.kind() == Estimate.Kind.DETERMINED
                        && estimate.std().isPresent();
                tally = tally.plus(new Tally(
                        0,
                        0,
                        0,
                        1,
                        estimate.interval().get().contains(truth[i]) ? 1 : 0,
                        plain ? 1 : 0,
                        plain
                                ? Math.pow(
                                        Math.min(
                                                FARTHEST,
                                                Math.abs(estimate.value() - truth[i])
                                                        / estimate.std().getAsDouble()),
                                        2)
                                : 0));
            }
        }
        return tally;
    }

    private static double distance(Solution solution, double[] truth) {
        double[] theta = solution.theta();
        return IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.abs(theta[i] - truth[i]) / (Math.abs(theta[i]) + Math.abs(truth[i])))
                .sum();
    }
}
