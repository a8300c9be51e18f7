package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.tests.OnEachBackend;

/** The response g s is linear in g, so its errors are known in closed form. */
class StudyTest extends OnEachBackend {
    private static final Model GAIN =
            Models.transferFunction("g*s").parameter("g", -100, 100).build();
    private static final double[] TWO = {2};

    private static Experiment at(double... omega) {
        return FrequencyResponse.of(Arrays.stream(omega)
                .mapToObj(w -> new Probe(new Complex(0, w), 0, 0, 0))
                .toList());
    }

    private static Study gaussian(int trials) {
        return Study.of(GAIN, TWO, Perturbation.of(NoiseModel.ABSOLUTE, 0.1), trials)
                .withExperiment("low", at(3, 4));
    }

    private StudyResult run(Study study, Solver solver) {
        return study.run(solver, backend(), Run.defaults());
    }

    /** The margins are three standard deviations of 500 trials. */
    @Test
    void experimentsShareTheirNoise() {
        StudyResult result =
                gaussian(500).withExperiment("high", at(6, 8)).run(new LocalSolver(), backend(), Run.defaults());
        Accuracy low = result.experiments().get(0);
        assertThat(low.rmsRelativeError(0)).isCloseTo(0.1 / 5 / 2, withinPercentage(10));
        assertThat(low.relativeBias(0)).isCloseTo(0, within(1.4e-3));
        assertThat(low.coverage95(0)).isCloseTo(0.95, within(0.03));
        assertThat(result.experiments().get(1).rmsRelativeError(0))
                .isCloseTo(low.rmsRelativeError(0) / 2, withinPercentage(1e-3));
        assertThat(result.wins(1, 0)).isEqualTo(500);
        assertThat(low.trials().stream()
                        .mapToDouble(t -> t.noiseSize() * t.noiseSize())
                        .average()
                        .orElseThrow())
                .isCloseTo(4 * 0.1 * 0.1, withinPercentage(10));
        double[] edges = result.noiseClasses();
        assertThat(edges).isSorted().hasSizeBetween(5, 6);
        assertThat(result.trials(edges[0], edges[edges.length - 1])).isEqualTo(500);
    }

    /** The numbers are (0, 2 w) for each w. The third draw leaves the smaller experiment only zeros. */
    @Test
    void aDrawMultipliesTheNumbersAndAFailureIsCounted() {
        Matrix draws =
                Matrix.of(new double[] {9, 0.1, 0, 0.3}, new double[] {0, -0.3, 0, 0.1}, new double[] {0, -1, 0, 0});
        StudyResult result = run(
                Study.of(GAIN, TWO, draws)
                        .withNoise(NoiseModel.ABSOLUTE)
                        .withExperiment("one", at(1))
                        .withExperiment("two", at(1, 2)),
                new LocalSolver());
        Accuracy one = result.experiments().get(0);
        assertThat(one.count(Trial.Status.FAILED)).isEqualTo(1);
        assertThat(one.rmsRelativeError(0)).isCloseTo(Math.sqrt(0.05), withinPercentage(1e-3));
        assertThat(one.relativeBias(0)).isCloseTo(-0.1, withinPercentage(1e-3));
        assertThat(result.experiments().get(1).relativeBias(0))
                .isCloseTo((0.26 + 0.02 - 0.2) / 3, withinPercentage(1e-2));
        assertThat(result.wins(1, 0)).isEqualTo(2);
        assertThat(result.wins(1, 0, 0, 1)).isEqualTo(1);
        assertThat(result.warnings()).anyMatch(warning -> warning.startsWith("one: 1 of 3 fits failed"));
    }

    @Test
    void theSeedDecidesAndTheThreadsDoNot() {
        assertThat(errors(Run.defaults().withThreads(4)))
                .isEqualTo(errors(Run.defaults().withThreads(1)));
        assertThat(errors(Run.defaults().withSeed(2))).doesNotContainAnyElementsOf(errors(Run.defaults()));
    }

    private List<Double> errors(Run run) {
        return gaussian(20).run(new LocalSolver(), backend(), run).experiments().get(0).trials().stream()
                .map(trial -> trial.relativeError(0))
                .toList();
    }

    private static Study lags(int trials) {
        Model model = Models.transferFunction("1/((s + a)*(s + b))")
                .parameter("a", 0.1, 10)
                .parameter("b", 0.2, 20)
                .build();
        return Study.of(model, new double[] {5, 1}, Perturbation.of(NoiseModel.RELATIVE, 1e-3), trials)
                .withExperiment("sweep", at(0.5, 2, 8));
    }

    @Test
    void aRunAtItsIterationLimitStaysInTheErrors() {
        for (Solver solver : List.of(
                new LocalSolver(LocalSolver.defaults().with("max_iterations", "1")),
                new CccpSolver(CccpSolver.defaults().with("max_iterations", "3")))) {
            Accuracy accuracy = run(lags(5), solver).experiments().get(0);
            assertThat(accuracy.count(Trial.Status.ITERATION_LIMIT))
                    .as(solver.id())
                    .isEqualTo(5);
            assertThat(accuracy.count(Trial.Status.FAILED)).isZero();
            assertThat(accuracy.rmsRelativeError(0)).isGreaterThan(0.01);
        }
    }

    @Test
    void swappedTwinsAreCountedButAreNoError() {
        Accuracy accuracy = run(lags(12), new SearchSolver()).experiments().get(0);
        assertThat(accuracy.count(Verdict.AMBIGUOUS)).isEqualTo(12);
        assertThat(accuracy.rmsRelativeError(0)).isLessThan(0.005);
    }

    @Test
    void aStoppedStudyKeepsItsFinishedTrials() {
        AtomicLong finished = new AtomicLong();
        Run run = Run.defaults()
                .withThreads(1)
                .withListener((done, total, status) -> finished.set(done))
                .withCancellation(() -> finished.get() >= 7);
        StudyResult result = gaussian(50).run(new LocalSolver(), backend(), run);
        assertThat(result.trials()).isEqualTo(7);
        assertThat(result.warnings()).containsExactly("the study was stopped; it rests on 7 of 50 trials");
    }

    @Test
    void badInputIsRefused() {
        assertThatThrownBy(() ->
                        run(Study.of(GAIN, TWO, Matrix.zeros(2, 3)).withExperiment("e", at(1)), new LocalSolver()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("3 columns; give them 2");
        assertThatThrownBy(() -> Study.of(GAIN, new double[] {101}, Matrix.zeros(2, 2)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("outside the bounds");
    }
}
