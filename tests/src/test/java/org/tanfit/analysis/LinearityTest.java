package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.tests.OnEachBackend;

class LinearityTest extends OnEachBackend {
    private static final int POINTS = 61;
    private static final double NOISE = 0.003;
    private static final Model ONE_ARC = Models.circuit("R0-p(R1,C1)")
            .parameter("R0", 1, 100)
            .parameter("R1", 10, 1000)
            .parameter("C1", 1e-6, 1e-2)
            .build();
    private static final Model LAG = Models.transferFunction("g/(1 + s*t)")
            .parameter("g", 0.01, 100)
            .parameter("t", 0.01, 100)
            .build();

    private static Complex lag(double gain, double time, double omega) {
        return new Complex(gain, 0).over(new Complex(1, omega * time));
    }

    private static Complex cell(double resistance, double omega) {
        return lag(resistance, resistance * 1e-4, omega).plus(new Complex(10, 0));
    }

    private static Data sweep(double low, double high, int seed, DoubleFunction<Complex> response) {
        Random random = new Random(seed);
        double[][] columns = new double[3][POINTS];
        for (int k = 0; k < POINTS; k++) {
            columns[0][k] = low * Math.pow(high / low, k / (POINTS - 1.0));
            Complex h = response.apply(2 * Math.PI * columns[0][k]);
            columns[1][k] = h.re() + NOISE * h.abs() * random.nextGaussian();
            columns[2][k] = h.im() + NOISE * h.abs() * random.nextGaussian();
        }
        return FrequencyResponse.ofHertz(columns[0], columns[1], columns[2]);
    }

    private Linearity test(Model model, Data... data) {
        return Linearity.of(Recovery.with(new LocalSolver(), backend()).recover(model, data), Run.defaults());
    }

    /** The time of a sweep goes into its lowest frequencies, and the resistance grows by a tenth in it. */
    private static Data drifting(int seed) {
        return sweep(0.01, 1e4, seed, omega -> cell(100 * (1 + 0.1 * 2 * Math.PI * 0.01 / omega), omega));
    }

    @Test
    void tellsAMissingArcFromADriftingResistance() {
        for (int seed = 1; seed <= 5; seed++) {
            Linearity arc = test(
                    ONE_ARC, sweep(0.01, 1e4, seed, omega -> cell(100, omega).plus(lag(10, 5, omega))));
            assertThat(arc.blamesModel()).isTrue();
            assertThat(arc.bandHertz()).isEmpty();
            assertThat(arc.hint().orElseThrow())
                    .matches("a linear system fits these data to 0\\.[345]\\d? %, so the model lacks.*");

            Linearity drift = test(ONE_ARC, drifting(seed));
            assertThat(drift.blamesData()).isTrue();
            // The drift sinks into the noise at 0.33 Hz.
            assertThat(drift.bandHertz().orElseThrow().high()).isBetween(0.015, 0.5);
            assertThat(drift.hint().orElseThrow())
                    .startsWith("no stable linear system fits these data; look for drift below");
        }
    }

    @Test
    void findsTheFrequencyAtWhichTheGainJumps() {
        Linearity jump =
                test(ONE_ARC, sweep(0.01, 1e4, 1, omega -> cell(100, omega).times(omega > 70 ? 1.05 : 1)));
        assertThat(jump.blamesData()).isTrue();
        assertThat(jump.bandHertz().orElseThrow().low()).isBetween(1.0, 11.2);
        assertThat(jump.bandHertz().orElseThrow().high()).isBetween(11.1, 100.0);
    }

    @Test
    void blamesTheModelForADelayAnIntegratorOrAResonance() {
        for (DoubleFunction<Complex> factor : List.<DoubleFunction<Complex>>of(
                omega -> new Complex(Math.cos(2 * omega), -Math.sin(2 * omega)),
                omega -> new Complex(0, -1 / omega),
                omega -> new Complex(-1 / (omega * omega), 0),
                omega -> Complex.ONE.over(new Complex(1 - omega * omega / 9, 1e-4 * omega)))) {
            assertThat(test(LAG, sweep(1e-3, 10, 1, omega -> lag(1, 1, omega).times(factor.apply(omega))))
                            .blamesModel())
                    .isTrue();
        }
    }

    @Test
    void namesAnUnstablePoleAndBlamesNothing() {
        Linearity weak = test(LAG, sweep(1e-3, 10, 1, omega -> lag(1, 1, omega).plus(lag(0.1, -0.4, omega))));
        assertThat(weak.blamesData() || weak.blamesModel()).isFalse();
        assertThat(weak.hint().orElseThrow()).matches("an unstable linear system fits .* at s = 2\\.[456]\\d? rad/s.*");
        assertThat(test(ONE_ARC, sweep(0.01, 1e4, 1, omega -> cell(-100, omega)))
                        .hint()
                        .orElseThrow())
                .startsWith("an unstable linear system fits");
    }

    @Test
    void understatedNoiseIsNotTheFaultOfTheModel() {
        double[] std = new double[2 * POINTS];
        Data data = sweep(0.01, 1e4, 1, omega -> cell(100, omega));
        double[] values = data.values();
        Arrays.setAll(std, i -> NOISE / 3 * Math.hypot(values[i - i % 2], values[i - i % 2 + 1]));
        assertThat(test(ONE_ARC, data.withStd(std)).hint().orElseThrow()).contains("larger than stated");
    }

    @Test
    void namesTheFileThatDrifts() {
        assertThat(test(
                                ONE_ARC,
                                sweep(0.01, 1e4, 2, omega -> cell(100, omega)),
                                drifting(1).named("late.csv"))
                        .hint()
                        .orElseThrow())
                .startsWith("late.csv: no stable linear system");
    }

    @Test
    void isAmongTheHintsUntilTheTimeIsUp() {
        Result result = search(ONE_ARC, drifting(1));
        assertThat(Hints.of(result, new SearchSolver(), Run.defaults()))
                .singleElement()
                .asString()
                .contains("look for drift");
        assertThat(Linearity.of(result, Run.defaults().withTimeLimit(Duration.ZERO))
                        .hint())
                .isEmpty();
    }
}
