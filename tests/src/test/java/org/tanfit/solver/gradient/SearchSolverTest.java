package org.tanfit.solver.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tanfit.tests.Cases.noisy;
import static org.tanfit.tests.Cases.over;
import static org.tanfit.tests.Cases.response;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.testkit.RandomProblem;
import org.tanfit.tests.Cases;
import org.tanfit.tests.OnEachBackend;

class SearchSolverTest extends OnEachBackend {
    @Test
    void endsNoHigherThanAFitFromTheTruth() {
        IntStream.range(0, 30)
                .boxed()
                .flatMap(
                        seed -> Stream.of(RandomProblem.of(seed, backend()), RandomProblem.irrational(seed, backend())))
                .filter(random -> random.truth().length <= 6)
                .forEach(random -> {
                    Problem problem = Problem.of(random.model(), List.of(random.data()), backend());
                    double reference =
                            new LocalFit(problem).minimise(random.truth()).cost();
                    assertThat(Result.of(new SearchSolver(), problem, Run.defaults())
                                    .best()
                                    .cost())
                            .as(random.family().name())
                            .isLessThanOrEqualTo(reference + 1e-3 * Math.pow(problem.sigma(reference), 2));
                });
    }

    @Test
    void findsSharpResonancesThatNoSampleHits() {
        Data data = response(
                0.3,
                30,
                60,
                s -> over(1, 1, 1e-4, 1).apply(s).times(over(1, 49, 5e-4, 1).apply(s)));
        Model model = Models.transferFunction("g/((s^2+1e-4*s+a)*(s^2+5e-4*s+b))")
                .parameter("g", -1e6, 1e6)
                .parameter("a", 1e-4, 10)
                .parameter("b", 10, 1e8)
                .build();
        Result result = search(model, noisy(data, 0.01));
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().theta()).containsExactly(new double[] {1, 1, 49}, within(0.05));
    }

    @Test
    void continuesAResponseThatFallsSteeply() {
        // The far end of a chain: eight modes and no zeros, so that H falls by 25 decades within the band.
        UnaryOperator<Complex> h = s -> IntStream.rangeClosed(1, 8)
                .mapToObj(k -> over(1, k * k, 1e-3, 1).apply(s))
                .reduce(Complex::times)
                .orElseThrow();
        ModelBuilder modes = Models.transferFunction(IntStream.rangeClosed(1, 8)
                .mapToObj(k -> "/(s^2+1e-3*s+a" + k + ")")
                .collect(Collectors.joining("", "1", "")));
        IntStream.rangeClosed(1, 8)
                .forEach(k -> modes.parameter("a" + k, k < 8 ? k * k - k + 0.01 : 56.01, k < 8 ? k * k + k : 1e6));
        Result result = search(modes.build(), response(0.3, 200, 80, h));
        assertThat(result.best().theta()).containsExactly(new double[] {1, 4, 9, 16, 25, 36, 49, 64}, within(1e-6));
    }

    @Test
    void listsAllTwentyFourOrdersOfFourArcs() {
        Data data = response(
                1e-2,
                1e5,
                50,
                s -> IntStream.range(0, 4)
                        .mapToObj(k -> over(k + 1, 1, Math.pow(0.05, k)).apply(s))
                        .reduce(Complex::plus)
                        .orElseThrow());
        Result result = search(
                Cases.within(
                        Models.circuit("p(R1,C1)-p(R2,C2)-p(R3,C3)-p(R4,C4)"),
                        1e-6,
                        100,
                        "R1",
                        "C1",
                        "R2",
                        "C2",
                        "R3",
                        "C3",
                        "R4",
                        "C4"),
                noisy(data, 1e-3));
        assertThat(result.verdict()).isEqualTo(Verdict.AMBIGUOUS);
        assertThat(result.solutions().stream()
                        .map(s -> Stream.of("R1", "R2", "R3", "R4")
                                .map(r -> Math.round(s.value(r)))
                                .toList()))
                .hasSize(24)
                .doesNotHaveDuplicates();
    }

    @Test
    void findsATwinThatIsNoPermutation() {
        // Absorption and elimination change places, and the volume makes up for it.
        Model model = Cases.within(Models.transferFunction("ka/(V*(s+ka)*(s+ke))"), 1e-3, 1e3, "ka", "ke", "V");
        Result result = search(model, noisy(response(0.01, 100, 30, over(0.2, 0.2, 2.1, 1)), 1e-3));
        assertThat(result.solutions().stream().map(s -> Math.round(10 * s.value("V"))))
                .containsExactlyInAnyOrder(100L, 5L);
        assertThat(result.differing()).containsExactly("ka", "ke", "V");
    }

    @Test
    void aStartIsNotStoppedInTheBasinOfACloseTwin() {
        // The stiffnesses differ by 3 %, and the exchange of the modes is no relabelling of a and b.
        Model model = Models.transferFunction("1/((s^2+1e-3*s+a)*(s^2+1e-3*s+(2*b+a)/3))")
                .parameter("a", 0.1, 10)
                .parameter("b", 0.1, 10)
                .build();
        Data data = noisy(
                response(
                        0.8,
                        1.3,
                        60,
                        s -> over(1, 1, 1e-3, 1)
                                .apply(s)
                                .times(over(1, 1.03, 1e-3, 1).apply(s))),
                0.003);
        for (int seed = 0; seed < 10; seed++) {
            Result result = Result.of(
                    new SearchSolver(),
                    Problem.of(model, List.of(data), backend()),
                    Run.defaults().withSeed(seed));
            assertThat(result.solutions().stream()
                            .mapToDouble(s -> s.value("a"))
                            .sorted()
                            .toArray())
                    .containsExactly(new double[] {1, 1.03}, within(1e-3));
        }
    }

    @Test
    void aLoneSampleThatStandsOutProlongsTheSearch() {
        // A circuit whose sharp resonance shows in one sample. Most starts end at a fit that takes it for an outlier.
        RandomProblem random = RandomProblem.of(15, backend());
        Problem problem = Problem.of(random.model(), List.of(random.data()), backend());
        double reference = new LocalFit(problem).minimise(random.truth()).cost();
        for (int seed = 1; seed <= 3; seed++) {
            assertThat(Result.of(new SearchSolver(), problem, Run.defaults().withSeed(seed))
                            .best()
                            .cost())
                    .isCloseTo(reference, within(1e-6 * reference));
        }
    }

    @Test
    void findsATwinThatLiesNextToABound() {
        // R and 1/R give one response, and only 3 % of the range lies below 1.
        Model model = Models.transferFunction("g/(1+s*(R+1/R))")
                .parameter("g", 0.1, 10)
                .parameter("R", 0.5, 1e9)
                .build();
        Data data = noisy(response(0.01, 10, 30, over(2, 1, 1.8 + 1 / 1.8)), 0.002);
        for (int seed = 0; seed < 20; seed++) {
            Result result = Result.of(
                    new SearchSolver(),
                    Problem.of(model, List.of(data), backend()),
                    Run.defaults().withSeed(seed));
            assertThat(result.solutions().stream()
                            .mapToDouble(s -> s.value("R"))
                            .sorted()
                            .toArray())
                    .containsExactly(new double[] {1 / 1.8, 1.8}, within(0.02));
        }
    }

    @Test
    void findsTwinsOfSign() {
        Result result = search(
                Cases.within(Models.transferFunction("1/(s^2+2*z*w*s+w^2)"), -50, 50, "z", "w"),
                response(1, 9, 12, over(1, 25, 1, 1)));
        assertThat(result.solutions().stream().map(s -> Math.round(s.value("w"))))
                .containsExactly(5L, -5L);
    }

    @Test
    void aSearchThatIsStoppedFarFromTheDataClaimsNothing() {
        Result result = Recovery.with(new SearchSolver(), backend())
                .run(Run.defaults().withCancellation(() -> true))
                .recover(
                        Cases.within(Models.transferFunction("g/(s+a)"), 1e-9, 1e-3, "g", "a"),
                        response(1, 9, 12, over(3, 2, 1)));
        assertThat(result.verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
        assertThat(result.conclusion()).startsWith("Nothing can be concluded");
        assertThat(result.best().estimates())
                .allMatch(estimate -> estimate.std().isEmpty());
    }

    @Test
    void aSearchThatRunsOutIsNotUnique() {
        Result result = Recovery.with(new SearchSolver(SearchSolver.defaults().with("max_starts", "5")), backend())
                .recover(
                        Cases.within(Models.transferFunction("g/(s+a)"), 0.1, 10, "g", "a"),
                        response(1, 9, 12, over(3, 2, 1)));
        assertThat(result.verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("incomplete"));
    }
}
