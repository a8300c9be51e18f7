package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.Form;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Transient;
import org.tanfit.solver.convex.ConvexSolver;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;

/** Fits of transients whose data come from closed forms. */
class TransientFitTest {
    private static final LinearAlgebra ALGEBRA = new EjmlBackend();
    private static final double[] T =
            IntStream.range(0, 200).mapToDouble(k -> 0.05 * k).toArray();
    private static final Transient STEP = Transient.at(T).withStep(1);
    private static final Model GAIN =
            Models.transferFunction("K").parameter("K", 0.1, 10).build();
    private static final Model LAG = Models.transferFunction("K/(T*s + 1)")
            .parameter("K", 0.1, 10)
            .parameter("T", 0.1, 10)
            .build();
    private static final Model LAGS = Models.transferFunction("1/((a*s + 1)*(b*s + 1))")
            .parameter("a", 0.01, 100)
            .parameter("b", 0.01, 100)
            .build();

    private static double[] noisy(DoubleUnaryOperator exact, double level, double correlation, int seed) {
        Random random = new Random(seed);
        double[] noise = {random.nextGaussian()};
        return Arrays.stream(T)
                .map(t -> {
                    noise[0] =
                            correlation * noise[0] + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
                    return exact.applyAsDouble(t) + level * noise[0];
                })
                .toArray();
    }

    private static Result fit(Solver solver, Model model, Data... data) {
        return Recovery.with(solver, ALGEBRA).recover(model, data);
    }

    private static double std(Result result) {
        return result.best().estimates().get(0).std().orElseThrow();
    }

    @Test
    void findsARingDownWithinWideBounds() {
        Model model = Models.transferFunction("A*w/((s + d)^2 + w^2)")
                .parameter("w", 0.01, 50)
                .parameter("A", 1e-3, 1e3)
                .parameter("d", 1e-4, 100)
                .build();
        double[] y = noisy(t -> 3 * Math.exp(-0.05 * t) * Math.sin(23 * t), 0.05, 0, 1);
        Result result =
                fit(new SearchSolver(), model, Data.of(STEP.withImpulse(1).withOutputs(y)));
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().theta()[0]).isCloseTo(23, withinPercentage(0.02));
    }

    @Test
    void anInitialStateBreaksTheSymmetryOfH() {
        for (String start : List.of("1", "3")) {
            Model model = new ModelBuilder(Form.STATE_SPACE)
                    .matrix("A", FormulaMatrix.of(new String[] {"-a", "0"}, new String[] {"0", "-b"}))
                    .matrix("C", FormulaMatrix.of(new String[] {"1", "1"}))
                    .initialState("1", start)
                    .parameter("a", 0.01, 100)
                    .parameter("b", 0.01, 100)
                    .build();
            double[] y = noisy(t -> Math.exp(-0.3 * t) + Double.parseDouble(start) * Math.exp(-2 * t), 1e-3, 0, 2);
            Result result =
                    fit(new SearchSolver(), model, Data.of(STEP.withNoInput().withOutputs(y)));
            assertThat(result.solutions()).hasSize(start.equals("1") ? 2 : 1);
            assertThat(result.distinct()).hasSize(1);
        }
    }

    @Test
    void aSpectrumDeterminesWhatAnOffsetHides() {
        Model model = Models.transferFunction("R + 1/(T*s + 1)")
                .parameter("R", 0.01, 100)
                .parameter("T", 0.01, 100)
                .build();
        Data step = Data.of(STEP.withOutputs(noisy(t -> 9 - Math.exp(-t / 2), 1e-3, 0, 3))
                .withOffset(true));
        assertThat(fit(new SearchSolver(), model, step).unidentifiable()).containsExactly("R");
        double[] hertz = IntStream.rangeClosed(1, 20).mapToDouble(k -> 0.02 * k).toArray();
        Random random = new Random(4);
        Data spectrum = FrequencyResponse.ofHertz(
                hertz,
                Arrays.stream(hertz)
                        .map(f -> 3 + 1 / (1 + Math.pow(4 * Math.PI * f, 2)) + 1e-3 * random.nextGaussian())
                        .toArray(),
                Arrays.stream(hertz)
                        .map(f -> -4 * Math.PI * f / (1 + Math.pow(4 * Math.PI * f, 2)) + 1e-3 * random.nextGaussian())
                        .toArray());
        Result both = fit(new SearchSolver(), model, step, spectrum);
        assertThat(both.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(both.best().theta()[0]).isCloseTo(3, withinPercentage(0.1));
    }

    @Test
    void eachOutputHasItsOwnLevel() {
        Model model = Models.transferFunction(FormulaMatrix.of(new String[] {"K"}, new String[] {"K"}))
                .parameter("K", 0.1, 10)
                .build();
        Data data = Data.of(STEP.withOutputs(noisy(t -> 2, 0.1, 0, 5), noisy(t -> 2, 1e-3, 0, 6)));
        assertThat(std(fit(new LocalSolver(), model, data))).isCloseTo(1e-3 / Math.sqrt(200), withinPercentage(15));
        assertThat(std(fit(new LocalSolver(), model, data.withNoise(NoiseModel.ABSOLUTE))))
                .isCloseTo(0.1 / Math.sqrt(2 * 400), withinPercentage(15));
    }

    @Test
    void correlationWidensTheErrorsAndIsNoPoorFit() {
        Data data = Data.of(STEP.withOutputs(noisy(t -> 2, 0.01, 0.8, 7)));
        Result result = fit(new LocalSolver(), GAIN, data);
        assertThat(result.poorFit()).isFalse();
        assertThat(std(result)).isCloseTo(0.01 * Math.sqrt(1.8 / 0.2 / 200), withinPercentage(40));
    }

    @Test
    void aWeakSlowPartOfTheNoiseWidensTheErrors() {
        // White noise of 1 and a part of 0.3 with a correlation of 0.95: a mean's variance is 1 + 0.09 * 39 times as
        // large.
        double[] times = IntStream.range(0, 3000).mapToDouble(k -> 0.05 * k).toArray();
        Random random = new Random(3);
        double[] slow = {0};
        double[] y = Arrays.stream(times)
                .map(t -> {
                    slow[0] = 0.95 * slow[0] + Math.sqrt(1 - 0.95 * 0.95) * random.nextGaussian();
                    return 2 + 0.01 * (random.nextGaussian() + 0.3 * slow[0]);
                })
                .toArray();
        Result result = fit(
                new LocalSolver(), GAIN, Data.of(Transient.at(times).withStep(1).withOutputs(y)));
        assertThat(std(result)).isCloseTo(0.01 * Math.sqrt(4.5 / 3000), withinPercentage(30));
    }

    @Test
    void anOrderPicksOneOfTwoExactTwinsHoweverFewTheSamples() {
        Model dose = Models.transferFunction("ka/(V*(s+ka)*(s+ke))")
                .parameter("ka", 0.01, 20)
                .parameter("ke", 0.005, 10)
                .parameter("V", 1, 1000)
                .ordered("ke", "ka")
                .build();
        double[] times = {0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 24};
        for (int seed = 0; seed < 6; seed++) {
            Random random = new Random(seed);
            double[] y = Arrays.stream(times)
                    .map(t -> 0.03 * (Math.exp(-0.15 * t) - Math.exp(-1.2 * t)) * (1 + 0.1 * random.nextGaussian()))
                    .toArray();
            assertThat(fit(
                                    new SearchSolver(),
                                    dose,
                                    Data.of(Transient.at(times).withImpulse(1).withOutputs(y)))
                            .solutions())
                    .singleElement()
                    .matches(solution -> solution.value("ke") < solution.value("ka"));
        }
    }

    private static double twoLags(double t) {
        return 1 - (Math.exp(-t) - 0.15 * Math.exp(-t / 0.15)) / 0.85;
    }

    @Test
    void aWrongModelDoesNotPassAsCorrelatedNoise() {
        List<DoubleUnaryOperator> truths = List.of(
                TransientFitTest::twoLags,
                t -> 1 - Math.exp(-t) + 0.01 * t,
                t -> Math.tanh(1.5 * (1 - Math.exp(-t))),
                t -> 1 - Math.exp(-t) - 0.06 * Math.exp(-0.4 * t) * Math.sin(5 * t));
        for (DoubleUnaryOperator truth : truths) {
            for (double correlation : new double[] {0, 0.9}) {
                Result result =
                        fit(new LocalSolver(), LAG, Data.of(STEP.withOutputs(noisy(truth, 2e-3, correlation, 8))));
                assertThat(result.poorFit())
                        .as("truth %d, %s", truths.indexOf(truth), correlation)
                        .isTrue();
                assertThat(result.warnings()).anyMatch(warning -> warning.contains("are not noise"));
            }
        }
    }

    @Test
    void correlatedNoiseDoesNotPassAsAWrongModel() {
        for (int seed = 0; seed < 20; seed++) {
            Data data = Data.of(STEP.withOutputs(noisy(t -> 1 - Math.exp(-t), 0.01, 0.9, 100 + seed)));
            assertThat(fit(new LocalSolver(), LAG, data).poorFit()).isFalse();
        }
    }

    @Test
    void aLongRecordShowsAFastAndASlowFault() {
        double[] times = IntStream.range(0, 10_000).mapToDouble(k -> 0.05 * k).toArray();
        for (DoubleUnaryOperator truth :
                List.<DoubleUnaryOperator>of(TransientFitTest::twoLags, t -> 1 - Math.exp(-t) + 4e-6 * t)) {
            Random random = new Random(9);
            double[] y = Arrays.stream(times)
                    .map(t -> truth.applyAsDouble(t) + 5e-3 * random.nextGaussian())
                    .toArray();
            assertThat(fit(
                                    new LocalSolver(),
                                    LAG,
                                    Data.of(Transient.at(times).withStep(1).withOutputs(y)))
                            .poorFit())
                    .isTrue();
        }
    }

    @Test
    void aLongRecordShowsItsOneOutlier() {
        double[] times = IntStream.range(0, 3000).mapToDouble(k -> 0.002 * k).toArray();
        Random random = new Random(11);
        double[] y = Arrays.stream(times)
                .map(t -> 1 - Math.exp(-t) + 5e-3 * random.nextGaussian())
                .toArray();
        Transient step = Transient.at(times).withStep(1);
        assertThat(fit(new LocalSolver(), LAG, Data.of(step.withOutputs(y))).warnings())
                .isEmpty();
        y[999] = 1 - Math.exp(-times[999]) + 6.5 * 5e-3;
        assertThat(fit(new LocalSolver(), LAG, Data.of(step.withOutputs(y)))
                        .dataSets()
                        .get(0)
                        .outliers())
                .containsExactly(1000);
    }

    @Test
    void fewRowsBearNothingOut() {
        double[] times =
                IntStream.rangeClosed(1, 13).mapToDouble(k -> 0.02 * k * k).toArray();
        Random random = new Random(10);
        Function<DoubleUnaryOperator, Result> fitted = truth -> fit(
                new LocalSolver(),
                LAG,
                Data.of(Transient.at(times)
                        .withStep(1)
                        .withOutputs(Arrays.stream(times)
                                .map(t -> truth.applyAsDouble(t) + 3e-3 * random.nextGaussian())
                                .toArray())));
        Result right = fitted.apply(t -> 1 - Math.exp(-t));
        assertThat(right.warnings()).isEmpty();
        assertThat(right.noise()).contains("so few rows cannot confirm");
        assertThat(fitted.apply(TransientFitTest::twoLags).poorFit()).isTrue();
    }

    @Test
    void aLargeOffsetHidesNoMisfit() {
        Data data = Data.of(STEP.withOutputs(noisy(t -> 300 + Math.sin(3 * t), 0.01, 0, 9))
                .withOffset(true));
        assertThat(fit(new LocalSolver(), LAGS, data).poorFit()).isTrue();
    }

    @Test
    void solversThatNeedASpectrumRefuseByName() {
        for (Solver solver : List.of(new ConvexSolver(), new CccpSolver())) {
            assertThatThrownBy(() -> fit(solver, LAGS, Data.of(STEP.withOutputs(T))))
                    .hasMessageContaining("a transient, and the solver '" + solver.id() + "'");
        }
    }

    @Test
    void checksAndStudiesAPlannedRecord() {
        Recoverability check =
                Recoverability.at(new double[] {0.5, 2}, LAGS, STEP, new SearchSolver(), ALGEBRA, Run.defaults());
        assertThat(check.verdict()).isEqualTo(Verdict.AMBIGUOUS);
        Recoverability sampled = Recoverability.sampled(GAIN, STEP, new SearchSolver(), ALGEBRA, Run.defaults());
        assertThat(sampled.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(sampled.robustnessGain()).isCloseTo(1 / Math.sqrt(200), withinPercentage(1e-6));
        Accuracy accuracy = Study.of(GAIN, new double[] {2}, Perturbation.of(NoiseModel.ABSOLUTE, 0.1), 100)
                .withTransient("step", STEP)
                .run(new LocalSolver(), ALGEBRA, Run.defaults())
                .experiments()
                .get(0);
        assertThat(accuracy.rmsRelativeError(0)).isCloseTo(0.05 / Math.sqrt(200), withinPercentage(25));
        assertThat(accuracy.coverage95(0)).isBetween(0.88, 1.0);
    }
}
