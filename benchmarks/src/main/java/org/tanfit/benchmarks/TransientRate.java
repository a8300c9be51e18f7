package org.tanfit.benchmarks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tanfit.analysis.Hints;
import org.tanfit.analysis.Result;
import org.tanfit.benchmarks.RandomTransient.Family;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;

/** How often {@code search} is right on random transients, how often intervals hold the truth, and the false alarms. */
final class TransientRate {
    /** Lower seeds are for tuning the search. */
    static final int FIRST_SEED = 10_000;

    /** Costs count as equal within this share of the noise variance, a thirtieth of a standard error. */
    private static final double COST_TIE = 1e-3;

    /** The correlation of neighbouring samples in the coloured noise. */
    private static final double CORRELATION = 0.9;

    /** Of a right model's fit: the intervals that held the truth, all intervals, and the false alarms. */
    private record Count(int held, int given, boolean poor, boolean doubted, boolean hinted) {}

    private record Trial(int seed, Family family, double excess, double seconds, Count white, Count coloured) {}

    private TransientRate() {}

    /** Prints a row for each family, and each miss; true if 99 % are right and 90 to 98 % of the intervals hold. */
    static boolean print(int firstSeed, int problems) {
        LinearAlgebra algebra = Backends.named("ejml");
        List<Trial> trials = Run.defaults().map(problems, k -> trial(firstSeed + k, algebra));
        var table = new MarkdownTable(
                "Random transients",
                "Family       ",
                "Problems",
                "Right",
                "Median time",
                "Coverage, white",
                "Coverage, 0.9");
        for (Family family : Family.values()) {
            row(table, family.name().toLowerCase(Locale.ROOT).replace('_', ' '), trials, t -> t.family == family);
        }
        row(table, "all", trials, t -> true);
        var alarms = new MarkdownTable("False alarms on these models", "Noise", "Poor fit", "Doubt", "Trap named");
        alarms(alarms, "white", trials.stream().map(Trial::white).toList());
        alarms(alarms, "0.9", trials.stream().map(Trial::coloured).toList());
        List<Trial> misses =
                trials.stream().filter(t -> !(t.excess <= COST_TIE)).toList();
        misses.forEach(
                t -> System.out.printf(Locale.ROOT, "seed %d ends %.3g noise variances too high%n", t.seed, t.excess));
        return 100 * misses.size() <= problems
                && Arrays.stream(coverages(trials)).allMatch(percent -> percent >= 90 && percent <= 98);
    }

    private static void row(MarkdownTable table, String name, List<Trial> all, Predicate<Trial> chosen) {
        List<Trial> trials = all.stream().filter(chosen).toList();
        if (!trials.isEmpty()) {
            double[] coverages = coverages(trials);
            table.row(
                    name,
                    trials.size(),
                    trials.stream().filter(t -> t.excess <= COST_TIE).count(),
                    MarkdownTable.time(
                            trials.stream().mapToDouble(Trial::seconds).sorted().toArray()[trials.size() / 2]),
                    String.format(Locale.ROOT, "%.1f %%", coverages[0]),
                    String.format(Locale.ROOT, "%.1f %%", coverages[1]));
        }
    }

    private static void alarms(MarkdownTable table, String noise, List<Count> counts) {
        table.row(
                noise,
                counts.stream().filter(Count::poor).count(),
                counts.stream().filter(Count::doubted).count(),
                counts.stream().filter(Count::hinted).count());
    }

    private static double[] coverages(List<Trial> trials) {
        return new double[] {
            percent(trials.stream().map(Trial::white).toList()),
            percent(trials.stream().map(Trial::coloured).toList())
        };
    }

    private static double percent(List<Count> counts) {
        return 100.0
                * counts.stream().mapToInt(Count::held).sum()
                / counts.stream().mapToInt(Count::given).sum();
    }

    /** The reference is a local fit from the truth, under the weights that the search ended with. */
    private static Trial trial(int seed, LinearAlgebra algebra) {
        RandomTransient random = new RandomTransient(seed);
        Run single = Run.defaults().withThreads(1);
        var white = List.of(random.data(0, algebra));
        Result result = Result.of(new SearchSolver(), Problem.of(random.blindModel(), white, algebra), single);
        double reference =
                new LocalFit(result.problem()).minimise(random.truth()).cost();
        Problem coloured = Problem.of(random.informedModel(), List.of(random.data(CORRELATION, algebra)), algebra);
        return new Trial(
                seed,
                random.family,
                (result.best().cost() - reference) / Math.pow(result.problem().sigma(reference), 2),
                result.seconds(),
                count(Result.of(new LocalSolver(), Problem.of(random.informedModel(), white, algebra), single), random),
                count(Result.of(new LocalSolver(), coloured, single), random));
    }

    /** Of the solution that is nearest to the truth, as twins fit equally well. */
    private static Count count(Result result, RandomTransient random) {
        double[] truth = random.truth();
        var estimates = result.solutions().stream()
                .min(Comparator.comparingDouble(solution -> IntStream.range(0, truth.length)
                        .mapToDouble(i -> Math.abs(solution.theta()[i] / truth[i] - 1))
                        .sum()))
                .orElseThrow()
                .estimates();
        int held = 0;
        int given = 0;
        for (int i = 0; i < truth.length; i++) {
            var interval = estimates.get(i).interval();
            given += interval.isPresent() ? 1 : 0;
            held += interval.isPresent() && interval.get().contains(truth[i]) ? 1 : 0;
        }
        return new Count(
                held,
                given,
                result.poorFit(),
                !result.poorFit() && result.warnings().stream().anyMatch(text -> text.contains("the residuals")),
                Hints.of(result, new SearchSolver(), Run.defaults().withThreads(1)).stream()
                        .anyMatch(text -> text.contains("probably")));
    }
}
