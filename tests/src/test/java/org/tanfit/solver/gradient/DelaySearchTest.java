package org.tanfit.solver.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** Delays of many turns, on data from closed forms with 0.2 % of noise. */
class DelaySearchTest {
    private static Result fit(ModelBuilder model, double from, double step, int count, UnaryOperator<Complex> h) {
        Random random = new Random(3);
        double[] omega = new double[count];
        double[] re = new double[count];
        double[] im = new double[count];
        for (int k = 0; k < count; k++) {
            omega[k] = 2 * Math.PI * (from + k * step);
            Complex value = h.apply(new Complex(0, omega[k]));
            re[k] = value.getReal() + 2e-3 * value.norm() * random.nextGaussian();
            im[k] = value.getImaginary() + 2e-3 * value.norm() * random.nextGaussian();
        }
        Problem problem =
                Problem.of(model.build(), List.of(FrequencyResponse.ofOmega(omega, re, im)), new EjmlBackend());
        return Result.of(new SearchSolver(), problem, Run.defaults());
    }

    /** The carrier turns 265 times, and one turn more changes the phase across the band by two degrees. */
    @Test
    void aCableBeforeANarrowResonator() {
        double w = 2 * Math.PI * 5e9;
        Result result = fit(
                Models.transferFunction("1 - d/(1 + Q*(s/w + w/s))")
                        .inputDelay("L")
                        .parameter("d", 0.01, 1)
                        .parameter("Q", 100, 1e6)
                        .parameter("w", 0.99 * w, 1.01 * w)
                        .parameter("L", 0, 2e-7),
                4.985e9,
                2e5,
                151,
                s -> Complex.ONE
                        .subtract(s.divide(w)
                                .add(s.reciprocal().multiply(w))
                                .multiply(2000)
                                .add(1)
                                .reciprocal()
                                .multiply(0.7))
                        .multiply(s.multiply(-53.03e-9).exp()));
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().value("L")).isCloseTo(53.03e-9, withinPercentage(0.01));
    }

    /** The unknown divides the delay, and the line has 40 resonances in the band. */
    @Test
    void theSpeedOnALine() {
        Result result = fit(
                Models.transferFunction("Z*tanh(a + 20*s/v)")
                        .parameter("Z", 1, 1e3)
                        .parameter("a", 1e-3, 1)
                        .parameter("v", 5e7, 3e8),
                1e6,
                1e6,
                200,
                s -> s.multiply(20 / 1.98e8).add(0.1).tanh().multiply(50));
        assertThat(result.best().value("v")).isCloseTo(1.98e8, withinPercentage(0.01));
    }

    @Test
    void anUnstablePoleIsFoundBehindADelay() {
        Result result = fit(
                Models.transferFunction("g/(s + a)")
                        .inputDelay("L")
                        .parameter("g", 0.1, 1e3)
                        .parameter("a", -100, 100)
                        .parameter("L", 0, 0.9),
                1,
                1,
                20,
                s -> s.multiply(-0.3).exp().multiply(5).divide(s.subtract(10)));
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .containsPattern("unstable, with a pole at s = (9\\.9|10)");
    }

    /** At multiples of 1 Hz, delays that differ by a second give the same data. */
    @Test
    void evenlySpacedFrequenciesLeaveAliases() {
        Result result = fit(
                Models.transferFunction("g*exp(-L*s)/(s + a)")
                        .parameter("g", 0.1, 1e3)
                        .parameter("a", 0.1, 1e3)
                        .parameter("L", 0, 4),
                1,
                1,
                40,
                s -> s.multiply(-1.3).exp().multiply(5).divide(s.add(30)));
        assertThat(result.solutions().stream().map(solution -> Math.round(100 * solution.value("L"))))
                .containsExactlyInAnyOrder(30L, 130L, 230L, 330L);
    }

    @Test
    void listsEachDelayThatRoundedFrequenciesCannotTellApart() {
        double[] omega = IntStream.range(0, 20)
                .mapToDouble(k -> 2 * Math.PI * Math.rint(8 * Math.pow(100, k / 19.0)) / 8)
                .toArray();
        Data data = FrequencyResponse.ofOmega(
                omega,
                Arrays.stream(omega).map(w -> 2 * Math.cos(9.3 * w)).toArray(),
                Arrays.stream(omega).map(w -> -2 * Math.sin(9.3 * w)).toArray());
        Model model = Models.transferFunction("g*exp(-s*L)")
                .parameter("g", 0.1, 10)
                .parameter("L", 1e-3, 30)
                .build();
        assertThat(Recovery.with(new SearchSolver(), new EjmlBackend()).recover(model, data).solutions().stream()
                        .map(one -> Math.round(100 * one.value("L"))))
                .containsExactlyInAnyOrder(130L, 930L, 1730L, 2530L);
    }
}
