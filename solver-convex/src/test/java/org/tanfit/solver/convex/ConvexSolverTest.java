package org.tanfit.solver.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.solver.convex.Examples.noisy;
import static org.tanfit.solver.convex.Examples.problem;
import static org.tanfit.solver.convex.Examples.sweep;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tanfit.Models;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.backend.ojalgo.OjalgoBackend;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Rtim;

class ConvexSolverTest {
    private static final ConvexSolver SOLVER = new ConvexSolver();

    static Stream<LinearAlgebra> backends() {
        return Stream.of(Examples.EJML, new OjalgoBackend());
    }

    private static boolean holds(Matrix box, double... point) {
        return IntStream.range(0, point.length).allMatch(i -> box.get(i, 0) <= point[i] && point[i] <= box.get(i, 1));
    }

    /** Requires a certificate, and one enclosure for each of these points. */
    private static Outcome requireProof(Problem problem, double[]... solutions) {
        Result result = Result.of(SOLVER, problem, Run.defaults());
        assertThat(result.certified()).as(result.outcome().termination()).isTrue();
        assertThat(result.solutions()).hasSize(solutions.length);
        for (double[] solution : solutions) {
            assertThat(result.outcome().enclosures())
                    .as(result.outcome().termination())
                    .anyMatch(box -> holds(box, solution));
        }
        return result.outcome();
    }

    private static Model lags(double low, double high) {
        return Models.transferFunction("1/((s+a)*(s+b))")
                .parameter("a", low, high)
                .parameter("b", low, high)
                .build();
    }

    @ParameterizedTest
    @MethodSource("backends")
    void provesTheExampleOfZhouAndLiFromValuesAndFromDerivatives(LinearAlgebra algebra) {
        Model model = Models.transferFunction("6*(s+2)*(s^2+3.2*s+64)/((s+3)*(s+5)*(s^2+2*zeta*w*s+w^2))")
                .parameter("zeta", 0.01, 2)
                .parameter("w", 0.5, 20)
                .build();
        double[] values = {-0.05, 4.4179, 0, 0, -4.4179, -0.05, 0, 0, 0, 0, -0.05, 4.5306, 0, 0, -4.5306, -0.05};
        double[] jordan = {-0.05, 4.4799, 1, 0, -4.4799, -0.05, 0, 1, 0, 0, -0.05, 4.4799, 0, 0, -4.4799, -0.05};
        for (Data data : List.of(
                Rtim.of(Matrix.ofRowMajor(4, 4, values), row(1, 1, 1, 1))
                        .measured(row(7.967780350400811, -0.816691611193392, 8.526472745367396, -1.8704053693963412)),
                Rtim.of(Matrix.ofRowMajor(4, 4, jordan), row(1, 1, 0, 0))
                        .measured(
                                row(8.286541243952993, -1.3492285033656641, -9.478311833256798, -4.976275173533242)))) {
            Outcome outcome = requireProof(Problem.of(model, List.of(data), algebra), new double[] {0.1, 5});
            assertThat(outcome.enclosures().get(0).get(1, 1)).isCloseTo(5, withinPercentage(5));
        }
    }

    private static Matrix row(double... entries) {
        return Matrix.column(entries).transpose();
    }

    @Test
    void findsBothTwinsAndTheSameForAnyNumberOfThreads() {
        Problem problem = Examples.twoArcsProblem();
        Outcome many = requireProof(problem, Examples.ARCS, new double[] {20, 800, 1e-4, 60, 1e-6});
        for (int threads : new int[] {1, 5}) {
            Outcome other = SOLVER.solve(problem, Run.defaults().withThreads(threads));
            assertThat(other.iterations()).isEqualTo(many.iterations()).isLessThan(2000);
            assertThat(other.enclosures()).isEqualTo(many.enclosures());
            assertThat(other.candidates()).containsExactlyElementsOf(many.candidates());
        }
    }

    @Test
    void ojalgoProvesTheSameSolutions() {
        Outcome outcome = Examples.Method.OJALGO.solver().solve(Examples.twoArcsProblem(), Run.defaults());
        assertThat(outcome.reach()).isEqualTo(Reach.PROVEN);
        assertThat(outcome.enclosures())
                .hasSize(2)
                .anyMatch(box -> holds(box, Examples.ARCS))
                .anyMatch(box -> holds(box, 20, 800, 1e-4, 60, 1e-6));
        assertThatThrownBy(() -> new ConvexSolver(ConvexSolver.defaults().with("relaxation", "simplex")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("convex.relaxation", "nearest", "ojalgo");
    }

    @Test
    void theExactTwinOfCloseLagsLiesInSomeIntervals() {
        Model model = Models.transferFunction("ka/(V*(s + ka)*(s + ke))")
                .parameter("ka", 0.01, 100)
                .parameter("ke", 0.01, 100)
                .parameter("V", 0.1, 1e3)
                .build();
        for (double ka = 1.05; ka < 1.8; ka += 0.05) {
            Data data = noisy(model, sweep(0.05, 20, 30), new double[] {ka, 1, 10}, 0.02);
            Result result = Result.of(SOLVER, problem(model, data), Run.defaults());
            double[] best = result.best().theta();
            double[] twin = {best[1], best[0], best[2] * best[1] / best[0]};
            assertThat(result.outcome().reach()).isEqualTo(Reach.PROVEN);
            assertThat(result.solutions())
                    .anyMatch(solution -> IntStream.range(0, twin.length)
                            .allMatch(i -> solution.estimates().get(i).interval().stream()
                                    .allMatch(interval -> interval.contains(twin[i]))));
        }
    }

    @Test
    void aStopEndsTheSetUpWhereverItComes() {
        Problem problem = Examples.twoArcsProblem();
        for (int allowed = 1; allowed < 5000; allowed *= 3) {
            var polls = new AtomicInteger(-allowed);
            Outcome outcome = SOLVER.solve(
                    problem, Run.defaults().withThreads(1).withCancellation(() -> polls.incrementAndGet() > 0));
            assertThat(outcome.reach()).isEqualTo(Reach.INTERRUPTED);
            assertThat(outcome.iterations()).isZero();
        }
    }

    @Test
    void tellsApartTwinsThatAreCloserThanTheResolution() {
        Model model = lags(0.1, 10);
        double[] truth = {1, 1.004};
        requireProof(problem(model, noisy(model, sweep(0.1, 10, 5), truth, 0)), truth, new double[] {1.004, 1});
    }

    @Test
    void enclosesASharpResonanceWithinItsBandwidth() {
        Model model = Models.transferFunction("g/(s^2 + 2*zeta*w*s + w^2)")
                .parameter("g", 1, 1e6)
                .parameter("zeta", 1e-6, 0.1)
                .parameter("w", 10, 1000)
                .build();
        double[] truth = {3e3, 1e-4, 100};
        Matrix box = requireProof(problem(model, noisy(model, sweep(99.95, 100.05, 20), truth, 0.003)), truth)
                .enclosures()
                .get(0);
        assertThat(box.get(2, 1) - box.get(2, 0)).isLessThan(2 * 1e-4 * 100);
    }

    @Test
    void warnsOfAnEnclosureThatSaysLittle() {
        Model model = lags(0.1, 1e4);
        Outcome outcome = SOLVER.solve(
                problem(model.fix("a", 1), noisy(model, sweep(0.1, 1, 2), new double[] {1, 50}, 0.3)), Run.defaults());
        assertThat(outcome.warnings()).singleElement().asString().contains("enclosure is wide in b");
    }

    @Test
    void narrowBoundsAreStillSearched() {
        Model model = lags(0.995, 1.005);
        double[] truth = {0.998, 1.003};
        Outcome outcome = requireProof(
                problem(model, noisy(model, sweep(0.1, 10, 5), truth, 0)), truth, new double[] {1.003, 0.998});
        assertThat(outcome.enclosures()).noneMatch(box -> holds(box, 1, 1));
    }

    @Test
    void takesBoundsThatAreNegativeOrHoldZeroAndValuesOnThem() {
        Model model = Models.transferFunction("(g^2 + d*s)/(1 - s/p)")
                .parameter("g", -1e3, 1e3)
                .parameter("d", 0, 1e4)
                .parameter("p", -1e6, -1e-3)
                .build();
        requireProof(
                problem(model, noisy(model, sweep(0.1, 100, 8), new double[] {2, 0, -7}, 0)),
                new double[] {2, 0, -7},
                new double[] {-2, 0, -7});
    }

    @Test
    void aRepeatedDefinitionDoesNotRaiseTheDegree() {
        Model model = Models.transferFunction("w2/(s^2 + c*s/m + w2)")
                .definition("w2", "k/m")
                .parameter("k", 1, 1e4)
                .parameter("m", 0.01, 100)
                .constant("c", 0.5)
                .build();
        Problem problem = problem(model, noisy(model, sweep(1, 100, 12), new double[] {300, 2}, 0.01));
        CostBound bound = Examples.bound(problem);
        assertThat(bound.all().grid().size()).isEqualTo(4);
        requireProof(problem, new double[] {300, 2});
    }

    @Test
    void everyPointThatFitsLiesInAnEnclosure() {
        Model model = lags(0.1, 10);
        Problem problem = problem(model, noisy(model, sweep(0.1, 30, 150), new double[] {0.7, 3}, 0.3));
        Outcome outcome = SOLVER.solve(problem, Run.defaults());
        assertThat(outcome.reach()).isEqualTo(Reach.PROVEN);
        var fit = new LocalFit(problem);
        double best = fit.at(outcome.candidates().get(0)).cost();
        var random = new SplittableRandom(5);
        List<double[]> fitting = Stream.generate(() -> model.parameters().stream()
                        .mapToDouble(parameter -> parameter.at(random.nextDouble()))
                        .toArray())
                .limit(20_000)
                .filter(theta -> fit.at(theta).cost() <= best + problem.margin(best))
                .toList();
        assertThat(fitting)
                .hasSizeGreaterThan(50)
                .allMatch(theta -> outcome.enclosures().stream().anyMatch(box -> holds(box, theta)));
        assertThat(outcome.enclosures()).noneMatch(box -> holds(box, 0.3, 9));
    }

    @Test
    void provesUnderEntrywiseNoiseAndWithSeveralDataSets() {
        Model model = Models.circuit("R0-p(R1,C1)")
                .parameter("R0", 1, 1e12)
                .parameter("R1", 1, 1e12)
                .parameter("C1", 1e-15, 1e-3)
                .build();
        double[] truth = {4e7, 2e9, 3e-12};
        Data low = noisy(model, sweep(10, 1e3, 10), truth, 0.001);
        requireProof(problem(model, low.withNoise(NoiseModel.ENTRYWISE)), truth);
        requireProof(problem(model, low, noisy(model, sweep(1e3, 1e5, 10), truth, 0.01)), truth);
    }

    @Test
    void provesThatNothingFitsOnlyIfTheNoiseLevelIsKnown() {
        Data data = noisy(lags(0.1, 10), sweep(0.1, 10, 20), new double[] {0.5, 4}, 0.01);
        Data stated = data.withStd(Examples.std(data.values(), 0.01));
        assertThatThrownBy(() -> SOLVER.solve(problem(lags(0.6, 10), stated), Run.defaults()))
                .isInstanceOf(NoResultException.class)
                .hasMessageContaining("proven that no parameters within the bounds fit");
        assertThat(SOLVER.solve(problem(lags(0.6, 10), data), Run.defaults()).reach())
                .isEqualTo(Reach.PROVEN);
        requireProof(problem(lags(0.1, 10), stated), new double[] {0.5, 4}, new double[] {4, 0.5});
    }

    @Test
    void aSpentBudgetLeavesAnOpenShareThatFalls() {
        double share = 1;
        for (String boxes : List.of("40", "200")) {
            Result result = Result.of(
                    new ConvexSolver(ConvexSolver.defaults().with("max_boxes", boxes)),
                    Examples.twoArcsProblem(),
                    Run.defaults());
            assertThat(result.certified()).isFalse();
            assertThat(result.outcome().iterations()).isEqualTo(Long.parseLong(boxes));
            assertThat(result.outcome().termination()).contains("max_boxes", "still open");
            assertThat(result.outcome().openShare().orElseThrow()).isStrictlyBetween(0.0, share);
            share = result.outcome().openShare().orElseThrow();
        }
    }

    @Test
    void aStoppedRunReturnsWhatItHas() {
        Problem problem = Examples.twoArcsProblem();
        Outcome none = SOLVER.solve(problem, Run.defaults().withTimeLimit(Duration.ZERO));
        assertThat(none.reach()).isEqualTo(Reach.INTERRUPTED);
        assertThat(none.openShare()).hasValue(1);
        assertThat(none.candidates()).isNotEmpty();
        var stop = new AtomicBoolean();
        Outcome some = SOLVER.solve(
                problem,
                Run.defaults().withCancellation(stop::get).withListener((done, total, status) -> stop.set(done > 100)));
        assertThat(some.reach()).isEqualTo(Reach.INTERRUPTED);
        assertThat(some.enclosures()).isEmpty();
        assertThat(some.openShare().orElseThrow()).isStrictlyBetween(0.0, 1.0);
    }

    @Test
    void aModelThatIsNotIdentifiableEndsQuicklyWithoutACertificate() {
        Model model = Models.transferFunction("g/((m*s + c)*(tau*s + 1))")
                .parameter("g", 0.1, 10)
                .parameter("m", 0.1, 10)
                .parameter("c", 0.1, 10)
                .parameter("tau", 1e-4, 5e-3)
                .build();
        Data data = noisy(model, sweep(0.1, 1e4, 15), new double[] {1, 2, 3, 2e-3}, 0.001);
        Result result = Result.of(SOLVER, problem(model, data), Run.defaults());
        assertThat(result.verdict()).isEqualTo(Verdict.NOT_IDENTIFIABLE);
        assertThat(result.unidentifiable()).containsExactly("g", "m", "c");
        assertThat(result.best().value("tau")).isCloseTo(2e-3, withinPercentage(1));
        assertThat(result.certified()).isFalse();
        assertThat(result.outcome().iterations()).isLessThan(5000);
    }

    @Test
    void refusesTooManyControlPointsWithTheCountAndTheCure() {
        ModelBuilder builder = Models.transferFunction(
                IntStream.range(0, 13).mapToObj(i -> "1/(s + a" + i + ")").collect(Collectors.joining(" + ")));
        IntStream.range(0, 13).forEach(i -> builder.parameter("a" + i, 1, 100));
        Model model = builder.build();
        double[] truth = IntStream.range(0, 13).mapToDouble(i -> 2 + 7 * i).toArray();
        Problem problem = problem(model, noisy(model, sweep(1, 100, 20), truth, 0));
        assertThatThrownBy(() -> SOLVER.solve(problem, Run.defaults()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("8,192 control points", "4,096", "fix some parameters", "'search'");
    }

    @Test
    void refusesAResolutionOutOfRange() {
        assertThatThrownBy(() -> new ConvexSolver(ConvexSolver.defaults().with("resolution", "2")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("convex.resolution");
    }
}
