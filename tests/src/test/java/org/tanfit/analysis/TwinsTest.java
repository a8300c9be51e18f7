package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.tests.Cases.noisy;
import static org.tanfit.tests.Cases.over;
import static org.tanfit.tests.Cases.response;

import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.tests.Cases;
import org.tanfit.tests.OnEachBackend;

/** Twins, relabellings and absent parts, whose closed forms are known. */
class TwinsTest extends OnEachBackend {
    private static ModelBuilder flipFlop() {
        return Models.transferFunction("ka/(V*(s+ka)*(s+ke))")
                .parameter("ka", 0.01, 100)
                .parameter("ke", 0.01, 100)
                .parameter("V", 0.1, 1e3);
    }

    private static Data lags(double a, double b, double level, int seed) {
        return noisy(
                response(0.05, 20, 30, over(a / 10, a * b, a + b, 1)), NoiseModel.RELATIVE, level, new Random(seed));
    }

    private static boolean covers(Solution solution, double... theta) {
        return IntStream.range(0, theta.length)
                .allMatch(i -> solution.estimates()
                        .get(i)
                        .interval()
                        .map(range -> range.contains(theta[i]))
                        .orElse(true));
    }

    @Test
    void twoLagsThatFitBestAsEqualAreDetermined() {
        Model model = Models.transferFunction("K/((1+a*s)*(1+b*s))")
                .parameter("K", 0.01, 100)
                .parameter("a", 0.01, 100)
                .parameter("b", 0.01, 100)
                .build();
        // A damping ratio just below 1 puts the best fit at a = b, in each draw.
        Data data = noisy(response(0.05, 20, 30, over(2, 1, 1.998, 1)), 0.002);
        Result result = search(model, data);
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().value("a")).isCloseTo(result.best().value("b"), within(1e-5));
        assertThat(covers(result.best(), 2, 1, 1)).isTrue();
        assertThat(result.best().estimates().get(1).interval().orElseThrow().high())
                .isBetween(1.001, 1.1);
    }

    /** An impedance of RC pairs with these time constants, each of 100 ohms times its number. */
    private static Data arcs(double... taus) {
        return noisy(
                response(
                        0.1,
                        1e7,
                        70,
                        s -> IntStream.range(0, taus.length)
                                .mapToObj(k -> over(100.0 * (k + 1), 1, taus[k]).apply(s))
                                .reduce(Complex.ZERO, Complex::plus)),
                0.002);
    }

    private static ModelBuilder pairs(int count) {
        ModelBuilder model = Models.circuit(IntStream.rangeClosed(1, count)
                .mapToObj(k -> "p(R" + k + ",C" + k + ")")
                .collect(Collectors.joining("-")));
        IntStream.rangeClosed(1, count)
                .forEach(k -> model.parameter("R" + k, 1e-3, 1e5).parameter("C" + k, 1e-12, 1e3));
        return model;
    }

    @Test
    void theExactTwinOfTwoCloseLagsIsNeverOutsideTheIntervals() {
        Set<Verdict> verdicts = new HashSet<>();
        for (int seed = 0; seed < 24; seed++) {
            for (Solver solver : List.of(new SearchSolver(), new LocalSolver())) {
                Result result = Recovery.with(solver, backend())
                        .recover(flipFlop().build(), lags(1.1 + 0.02 * seed, 1, 0.02, seed));
                double[] x = result.best().theta();
                assertThat(result.solutions())
                        .as("%s, seed %d", solver.id(), seed)
                        .anyMatch(solution -> covers(solution, x[1], x[0], x[2] * x[1] / x[0]));
                verdicts.add(result.verdict());
            }
        }
        assertThat(verdicts).contains(Verdict.UNIQUE, Verdict.AMBIGUOUS);
    }

    @Test
    void aModeThatIsNotInTheDataGetsNoFrequency() {
        Model model = Models.transferFunction("a1*w1^2/(s^2+2*z1*w1*s+w1^2)+a2*w2^2/(s^2+2*z2*w2*s+w2^2)")
                .parameter("a1", 0.1, 10)
                .parameter("w1", 50, 150)
                .parameter("z1", 0.005, 0.2)
                .parameter("a2", 1e-9, 1)
                .parameter("w2", 150, 1e3)
                .parameter("z2", 1e-3, 0.2)
                .build();
        for (int seed = 0; seed < 3; seed++) {
            Result result = search(
                    model,
                    noisy(response(10, 1e3, 60, over(1e4, 1e4, 4, 1)), NoiseModel.RELATIVE, 0.01, new Random(seed)));
            assertThat(result.unidentifiable()).contains("w2", "z2").doesNotContain("a1", "w1", "z1");
            assertThat(result.best().estimate("a2").kind()).isIn(Estimate.Kind.UPPER_LIMIT, Estimate.Kind.UNDETERMINED);
        }
    }

    @Test
    void relabellingsAreOneAnswerFromTheFastestPartToTheSlowest() {
        Result result = search(pairs(4).derived("tau1", "R1*C1").build(), arcs(1e-2, 1e-6, 1, 1e-4));
        assertThat(result.verdict()).isEqualTo(Verdict.AMBIGUOUS);
        assertThat(result.solutions()).hasSize(24);
        assertThat(result.distinct()).containsExactly(result.best());
        assertThat(result.interchangeable())
                .containsExactly(
                        List.of(List.of("R1", "C1"), List.of("R2", "C2"), List.of("R3", "C3"), List.of("R4", "C4")));
        assertThat(Stream.of("R1", "R2", "R3", "R4")
                        .map(name -> Math.round(result.best().value(name) / 100)))
                .containsExactly(2L, 4L, 1L, 3L);
        assertThat(result.solutions().stream()
                        .map(one -> Math.round(Math.log10(one.derived().get(0).value())))
                        .distinct())
                .containsExactlyInAnyOrder(-6L, -4L, -2L, 0L);
    }

    @Test
    void anOrderPicksOneLabellingOrOneTwin() {
        Result labelled = search(pairs(3).ordered("R3*C3", "R1*C1", "R2*C2").build(), arcs(1e-5, 1e-3, 0.1));
        assertThat(labelled.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(labelled.best().value("R3")).isCloseTo(100, withinPercentage(1));
        assertThat(labelled.best().value("R1")).isCloseTo(200, withinPercentage(1));
        Result twin = search(flipFlop().ordered("ke", "ka").build(), lags(5, 1, 0.01, 1));
        assertThat(twin.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(twin.best().value("V")).isCloseTo(10, withinPercentage(2));
        assertThat(search(flipFlop().ordered("V", "ka*ke/100").build(), lags(5, 1, 0.01, 1))
                        .warnings())
                .anyMatch(text -> text.contains("no solution has the order"));
    }

    @Test
    void boundsAdmitOnlySomeLabellingsAndSetTheirOwnLimits() {
        Model model = Models.transferFunction("g/((s+a)*(s+b)*(s+c))")
                .parameter("g", 0.1, 100)
                .parameter("a", 0.1, 4.001)
                .parameter("b", 0.1, 100)
                .parameter("c", 0.1, 100)
                .build();
        Result result = search(
                model,
                noisy(response(0.05, 100, 40, over(1, 36, 49, 14, 1)), NoiseModel.RELATIVE, 1e-3, new Random(3)));
        assertThat(result.distinct()).hasSize(1);
        assertThat(result.solutions())
                .hasSize(4)
                .filteredOn(one -> one.value("a") > 3)
                .hasSize(2)
                .allMatch(one -> one.estimate("a").kind() == Estimate.Kind.LOWER_LIMIT);
    }

    @Test
    void aLabellingJustBeyondABoundOrAnOrderIsStillListed() {
        Model bounded = Models.transferFunction("g/((1+s*a)*(1+s*b))")
                .parameter("g", 0.1, 10)
                .parameter("a", 0.01, 1)
                .parameter("b", 0.01, 10)
                .build();
        Model ordered = Cases.within(
                Models.transferFunction("R1/(1+s*a)+R2/(1+s*b)").ordered("R1", "R2"), 0.01, 10, "R1", "R2", "a", "b");
        for (int seed = 0; seed < 6; seed++) {
            Data lags = noisy(
                    response(0.1, 100, 30, over(2, 1, 1.099, 0.0999)), NoiseModel.RELATIVE, 0.01, new Random(seed));
            assertThat(search(bounded, lags).solutions()).hasSize(2).anyMatch(one -> one.value("a") > 0.9);
            Data arcs = noisy(
                    response(
                            0.1,
                            100,
                            30,
                            s -> over(1, 1, 1)
                                    .apply(s)
                                    .plus(over(1.001, 1, 0.05).apply(s))),
                    NoiseModel.RELATIVE,
                    0.01,
                    new Random(seed));
            assertThat(search(ordered, arcs).solutions()).hasSize(2).anyMatch(one -> one.value("a") > 0.9);
        }
    }

    /** With b = 1000, a spare 0.1 changes H by at most a tenth of its noise. */
    @Test
    void aSparePartMayBeLargeWhereTheDataDoNotSeeIt() {
        Model model = Models.transferFunction("R0+R1/(1+s*a)+R2/(1+s*b)")
                .derived("total", "R0+R1+R2")
                .parameter("R0", 0, 10)
                .parameter("R1", 1, 10)
                .parameter("R2", 0, 0.9)
                .parameter("a", 0.1, 1)
                .parameter("b", 1e-4, 1e3)
                .build();
        for (int seed = 0; seed < 4; seed++) {
            Data data = noisy(
                    response(0.1, 100, 30, s -> over(2, 1, 0.5).apply(s).plus(Complex.ONE)),
                    NoiseModel.RELATIVE,
                    0.01,
                    new Random(seed));
            assertThat(search(model, data).solutions())
                    .anyMatch(one -> one.derived()
                            .get(0)
                            .interval()
                            .map(range -> range.contains(3.1))
                            .orElse(true));
        }
    }

    @Test
    void twinsThatDifferOnlyInUndeterminedParametersKeepTheirOwnCombinations() {
        Model model = Cases.within(Models.transferFunction("1/((s+a*b)*(s+2*(c+d)))"), 0.01, 100, "a", "b", "c", "d");
        Data exact = response(0.05, 100, 30, over(1, 24, 11, 1));
        for (Data data : List.of(exact, noisy(exact, 1e-4))) {
            assertThat(search(model, data).distinct().stream()
                            .map(one -> one.combinations().stream()
                                    .map(fixed -> fixed.expression() + " = " + Math.round(10 * fixed.value()))
                                    .toList()))
                    .containsExactlyInAnyOrder(List.of("a*b = 30", "c + d = 40"), List.of("a*b = 80", "c + d = 15"));
        }
    }

    @Test
    void aCombinationDoesNotDependOnTheValueOfAnother() {
        Model model = Cases.within(Models.transferFunction("(c/a)/(s+b+c)"), 0.01, 100, "a", "b", "c");
        assertThat(search(model, response(0.1, 10, 20, over(2, 5, 1))).combinations())
                .extracting(Combination::expression)
                .containsExactly("c/a", "b + c");
    }

    @Test
    void aStopDuringTheAssessmentLeavesAnIncompleteResult() {
        AtomicBoolean solved = new AtomicBoolean();
        Solver search = new Solver() {
            @Override
            public String id() {
                return "search";
            }

            @Override
            public Outcome solve(Problem problem, Run run) {
                Outcome outcome = new SearchSolver().solve(problem, run);
                solved.set(true);
                return outcome;
            }
        };
        // Preparing then takes as long as a large model does, so that the assessment outlasts its grace.
        Model quick = flipFlop().build();
        Model slow = (Model) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Model.class}, (proxy, method, arguments) -> {
                    if (solved.get() && method.getName().equals("prepare")) {
                        Thread.sleep(600);
                    }
                    return method.invoke(quick, arguments);
                });
        Result result = Recovery.with(search, backend())
                .run(Run.defaults().withCancellation(solved::get))
                .recover(slow, lags(5, 1, 0.01, 1).withNoise(NoiseModel.RELATIVE));
        assertThat(result.outcome().reach()).isEqualTo(Outcome.Reach.INTERRUPTED);
        assertThat(result.verdict()).isNotEqualTo(Verdict.UNIQUE);
        assertThat(result.warnings()).anyMatch(text -> text.contains("no time for all profiles"));
    }

    /** A profile interval maps through a monotonic function, and a linear one does not. */
    @Test
    void aDerivedValueGetsTheImageOfTheProfileInterval() {
        Model model = Cases.within(
                Models.transferFunction("k/m/(s+a)")
                        .derived("cube", "1/a^3")
                        .derived("gain", "k/m")
                        .derived("lost", "k*m"),
                0.01,
                100,
                "k",
                "m",
                "a");
        Solution best =
                search(model, noisy(response(5, 50, 8, over(3, 2, 1)), 0.08)).best();
        Interval a = best.estimate("a").interval().orElseThrow();
        Interval cube = best.derived().get(0).interval().orElseThrow();
        assertThat(cube.low()).isCloseTo(Math.pow(a.high(), -3), withinPercentage(2));
        assertThat(cube.high()).isCloseTo(Math.pow(a.low(), -3), withinPercentage(2));
        assertThat(best.derived().get(1).std().orElseThrow())
                .isCloseTo(
                        best.combinations().get(0).std().orElseThrow()
                                / best.combinations().get(0).value()
                                * best.derived().get(1).value(),
                        withinPercentage(1));
        assertThat(best.derived().get(2).kind()).isEqualTo(Estimate.Kind.UNDETERMINED);
    }
}
