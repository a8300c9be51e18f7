package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;
import org.tanfit.solver.convex.ConvexSolver;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.tests.OnEachBackend;

class MagnitudeOnlyTest extends OnEachBackend {
    private static final double[] HERTZ = IntStream.range(0, 60)
            .mapToDouble(k -> 0.02 * Math.pow(10, k / 18.0))
            .toArray();
    private static final Model LEAD = Models.transferFunction("g*(s + z)/(s + a)")
            .parameter("g", 0.01, 100)
            .parameter("z", -50, 50)
            .parameter("a", 0.1, 1000)
            .build();

    private static Data magnitudes(DoubleUnaryOperator ofOmega, double noise, int seed) {
        Random random = new Random(seed);
        return FrequencyResponse.ofMagnitudes(
                HERTZ,
                Arrays.stream(HERTZ)
                        .map(f -> ofOmega.applyAsDouble(2 * Math.PI * f) * (1 + noise * random.nextGaussian()))
                        .toArray());
    }

    private static double lead(double omega) {
        return 3 * Math.hypot(omega, 2) / Math.hypot(omega, 20);
    }

    private static List<String> rounded(Result result) {
        return result.solutions().stream()
                .map(solution -> Arrays.stream(solution.theta())
                        .mapToObj(x -> "" + Math.round(x))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    @Test
    void aZeroMayLieOnEitherSide() {
        Result result = search(LEAD, magnitudes(MagnitudeOnlyTest::lead, 0.002, 1));
        assertThat(result.verdict()).isEqualTo(Verdict.AMBIGUOUS);
        assertThat(result.poorFit()).isFalse();
        assertThat(rounded(result)).containsExactlyInAnyOrder("3 2 20", "3 -2 20");
    }

    /** The zeros are at 1, 3 and 9 either side, and no change of signs leads from one polynomial to all the others. */
    @Test
    void evenALocalFitListsEveryMirroredZeroAndPole() {
        Model model = Models.transferFunction("(s^3 + b2*s^2 + b1*s + b0)/((s + 20)^2*(s + a))")
                .parameter("b2", -30, 60)
                .parameter("b1", -100, 200)
                .parameter("b0", -100, 200)
                .parameter("a", -100, 200)
                .build();
        Data data = magnitudes(
                w -> Math.hypot(w, 1) * Math.hypot(w, 3) * Math.hypot(w, 9) / (w * w + 400) / Math.hypot(w, 50), 0, 1);
        List<String> expected = new ArrayList<>();
        for (int signs = 0; signs < 16; signs++) {
            int x = (signs & 1) == 0 ? 1 : -1;
            int y = (signs & 2) == 0 ? 3 : -3;
            int z = (signs & 4) == 0 ? 9 : -9;
            expected.add((x + y + z) + " " + (x * y + x * z + y * z) + " " + x * y * z + " " + (signs < 8 ? 50 : -50));
        }
        assertThat(rounded(Recovery.with(new LocalSolver(), backend()).recover(model, data)))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void aFewPhasesChooseTheSide() {
        double[] omega = {1, 2, 4, 8};
        Random random = new Random(1);
        double[] re = Arrays.stream(omega)
                .map(w -> 3 * (w * w - 40) / (w * w + 400) + 1e-3 * random.nextGaussian())
                .toArray();
        double[] im = Arrays.stream(omega)
                .map(w -> 3 * 22 * w / (w * w + 400) + 1e-3 * random.nextGaussian())
                .toArray();
        assertThat(rounded(search(
                        LEAD, magnitudes(MagnitudeOnlyTest::lead, 0.002, 1), FrequencyResponse.ofOmega(omega, re, im))))
                .containsExactly("3 -2 20");
    }

    @Test
    void findsSharpResonancesWithNoGuess() {
        Model model = Models.transferFunction("g/((s^2 + 2*x*u*s + u^2)*(s^2 + 2*y*w*s + w^2))")
                .parameter("g", 1e-3, 1e9)
                .parameter("u", 0.01, 1e4)
                .parameter("w", 0.01, 1e4)
                .parameter("x", 1e-4, 1)
                .parameter("y", 1e-4, 1)
                .ordered("u", "w")
                .build();
        Result result = search(
                model,
                magnitudes(w -> 500 / Math.hypot(9 - w * w, 0.12 * w) / Math.hypot(1600 - w * w, 2.4 * w), 0.005, 1));
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().value("u")).isCloseTo(3, within(0.01));
        assertThat(result.best().value("w")).isCloseTo(40, within(0.1));
    }

    @Test
    void aDelayIsUndetermined() {
        Model model = Models.transferFunction("g*exp(-s*L)/(s + a)")
                .parameter("g", 0.1, 100)
                .parameter("L", 0.01, 1)
                .parameter("a", 0.1, 100)
                .build();
        Result result = search(model, magnitudes(w -> 5 / Math.hypot(w, 2), 0.002, 1));
        assertThat(result.unidentifiable()).containsExactly("L");
        assertThat(result.best().value("a")).isCloseTo(2, within(0.02));
    }

    @Test
    void intervalsCoverTheTruthUnderNoiseInDecibels() {
        Model model = Models.transferFunction("g*(s + z)/(s + a)")
                .parameter("g", 0.3, 30)
                .parameter("z", 0.2, 20)
                .parameter("a", 2, 200)
                .build();
        double[] truth = {3, 2, 20};
        int[] covered = new int[truth.length];
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            double[] decibels = Arrays.stream(HERTZ)
                    .map(f -> 20 * Math.log10(lead(2 * Math.PI * f)) + 0.2 * random.nextGaussian())
                    .toArray();
            Solution best = Recovery.with(new LocalSolver(), backend())
                    .recover(model, FrequencyResponse.ofDecibels(HERTZ, decibels))
                    .best();
            for (int i = 0; i < truth.length; i++) {
                Interval interval = best.estimates().get(i).interval().orElseThrow();
                covered[i] += interval.low() <= truth[i] && truth[i] <= interval.high() ? 1 : 0;
            }
        }
        assertThat(Arrays.stream(covered).boxed())
                .allSatisfy(count -> assertThat(count).isBetween(273, 295));
    }

    @Test
    void theJacobianIsThatOfTheClosedForm() {
        Matrix jacobian = Simulator.of(
                        LEAD, magnitudes(MagnitudeOnlyTest::lead, 0, 1).experiment(), backend())
                .jacobian(new double[] {3, 2, 20});
        for (int k = 0; k < HERTZ.length; k++) {
            double w = 2 * Math.PI * HERTZ[k];
            assertThat(jacobian.get(k, 0)).isCloseTo(lead(w) / 3, within(1e-12));
            assertThat(jacobian.get(k, 1)).isCloseTo(lead(w) * 2 / (w * w + 4), within(1e-12));
            assertThat(jacobian.get(k, 2)).isCloseTo(-lead(w) * 20 / (w * w + 400), within(1e-12));
        }
    }

    @Test
    void aBandKeepsOneNumberForEachRow() {
        Data part = FrequencyResponse.ofDecibels(new double[] {1, 2, 3}, new double[] {0, 20, 40})
                .inBand(2, 3);
        assertThat(part.values()).containsExactly(10, 100);
        assertThat(part.row(1)).isEqualTo(3);
    }

    @Test
    void solversThatNeedLinearityRefuseByName() {
        for (Solver solver : List.of(new ConvexSolver(), new CccpSolver())) {
            assertThatThrownBy(() ->
                            Recovery.with(solver, backend()).recover(LEAD, magnitudes(MagnitudeOnlyTest::lead, 0, 1)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll(
                            "magnitudes without phase", "'" + solver.id() + "'", "use the solver 'search'");
        }
    }
}
