package org.tanfit.rtim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Problem;
import org.tanfit.tests.OnEachBackend;

/** Estimates from time records, against the closed-form steady state of {@code H = 6/(s + 2)}. */
class TimeRecordTest extends OnEachBackend {
    private static final double[] TONES = {0.43, 0.79, 0.97, 1.61};

    private final Random random = new Random(3);

    private static Complex lag(double hertz) {
        return new Complex(6, 0).over(new Complex(2, 2 * Math.PI * hertz));
    }

    /** An offset and tones of unit size and unlike phases, each times a gain. */
    private static double[] tones(double[] t, double[] hertz, Function<Double, Complex> gain) {
        double[] x = new double[t.length];
        Arrays.fill(x, 0.7);
        for (double f : hertz) {
            Complex h = gain.apply(f);
            double shift = Math.atan2(h.im(), h.re()) + 1e3 * f * f;
            double size = h.abs();
            Arrays.setAll(x, k -> x[k] + size * Math.cos(2 * Math.PI * f * t[k] + shift));
        }
        return x;
    }

    private double[] noisy(double[] x, double level) {
        return Arrays.stream(x)
                .map(value -> value + level * random.nextGaussian())
                .toArray();
    }

    private static TimeRecord record(double[] t, double[] u, double[]... y) {
        return TimeRecord.of(t, new double[][] {u}, y);
    }

    private TimeRecord record(double[] t, double[] hertz, double noise) {
        return record(
                t, noisy(tones(t, hertz, f -> Complex.ONE), noise), noisy(tones(t, hertz, TimeRecordTest::lag), noise));
    }

    private double[] uneven(int n, double seconds) {
        return random.doubles(n, 0, seconds).toArray();
    }

    private static double[] even(int n, double step) {
        return IntStream.range(0, n).mapToDouble(k -> k * step).toArray();
    }

    private RecordEstimate estimate(TimeRecord record, Excitation excitation) {
        return RecordEstimate.of(record, excitation, backend());
    }

    /** The whitened misfit of the true model for each number: about 1 if the covariance is honest. */
    private double misfit(RecordEstimate estimate, String[]... rows) {
        Model model = Models.transferFunction(
                        rows.length == 0 ? FormulaMatrix.of(new String[] {"g/(s+2)"}) : FormulaMatrix.of(rows))
                .parameter("g", 1, 10)
                .build();
        Problem problem = Problem.of(model, List.of(estimate.data()), backend());
        assertThat(problem.noiseKnown()).isTrue();
        return new LocalFit(problem).at(new double[] {6}).cost() / problem.size();
    }

    private static void assertShowsTheLag(RecordEstimate estimate, double[] hertz, double tolerance) {
        assertThat(estimate.gamma().columns()).isEqualTo(2 * hertz.length);
        for (int k = 0; k < hertz.length; k++) {
            Matrix pi = estimate.rtim().pi();
            Complex h = new Complex(
                            estimate.gamma().get(0, 2 * k), estimate.gamma().get(0, 2 * k + 1))
                    .over(new Complex(pi.get(0, 2 * k), pi.get(0, 2 * k + 1)));
            assertThat(estimate.rtim().xi().get(2 * k, 2 * k + 1))
                    .isCloseTo(2 * Math.PI * hertz[k], withinPercentage(1e-9));
            assertThat(h.over(lag(hertz[k])).minus(Complex.ONE).abs()).isLessThan(tolerance);
        }
    }

    private static double mean(int trials, Supplier<Double> trial) {
        return DoubleStream.generate(trial::get).limit(trials).average().orElseThrow();
    }

    @Test
    void slowUnsortedSamplesWithLargeTimesGiveTheResponse() {
        double[] stamps = Arrays.stream(uneven(60, 900)).map(t -> t + 1.7e9).toArray();
        double[] hertz = {0.97, 0.43, 1.61};
        TimeRecord clean = record(Arrays.stream(stamps).map(t -> t - 1.7e9).toArray(), hertz, 0);
        RecordEstimate estimate =
                estimate(record(stamps, clean.input(0), clean.output(0)), Excitation.tonesHertz(hertz));
        assertShowsTheLag(estimate, hertz, 1e-10);
        assertThat(misfit(estimate)).isLessThan(1);
        assertThat(estimate.warnings()).isEmpty();
        assertThat(estimate.data(NoiseModel.RELATIVE).covariance()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 101, 250})
    void anyPeriodGivesTheExcitedLines(int period) {
        double[] hertz =
                DoubleStream.of(1, 2, 7, 30).map(k -> k / (period * 0.1)).toArray();
        for (int samples : new int[] {period, 3 * period + 17}) {
            assertShowsTheLag(estimate(record(even(samples, 0.1), hertz, 0), Excitation.periodic(period)), hertz, 1e-9);
            assertShowsTheLag(
                    estimate(record(even(samples, 0.1), hertz, 0.003), Excitation.periodic(period)), hertz, 0.05);
        }
    }

    @Test
    void aPeriodWithEveryLineExcitedStatesNoNoise() {
        double[] hertz = IntStream.range(1, 16).mapToDouble(k -> k / 3.1).toArray();
        RecordEstimate estimate = estimate(record(even(31, 0.1), hertz, 1e-4), Excitation.periodic(31));
        assertShowsTheLag(estimate, hertz, 0.01);
        assertThat(estimate.data().covariance()).isEmpty();
        assertThat(estimate.warnings()).anyMatch(text -> text.contains("no covariance"));
    }

    @ParameterizedTest
    @CsvSource({"0, 300", "100, 100", "100, 400"})
    void theCovarianceHoldsInputNoiseAndNoiseSharedByOutputs(int period, int samples) {
        double[] t = period == 0 ? uneven(samples, 500) : even(samples, 0.1);
        double[] hertz = {0.1, 0.3, 0.8, 1.5};
        double[] u = tones(t, hertz, f -> Complex.ONE);
        double[] y = tones(t, hertz, TimeRecordTest::lag);
        Excitation excitation = period == 0 ? Excitation.tonesHertz(hertz) : Excitation.periodic(period);
        double misfit = mean(100, () -> {
            double[] first = noisy(y, 0.01);
            double[] second = noisy(Arrays.stream(first).map(x -> 2 * x).toArray(), 0.005);
            return misfit(
                    estimate(record(t, noisy(u, 0.03), first, second), excitation),
                    new String[] {"g/(s+2)"},
                    new String[] {"2*g/(s+2)"});
        });
        assertThat(misfit).isBetween(0.85, 1.15);
    }

    @Test
    void weakLinesOfABroadbandInputAreNotTakenForNoise() {
        double[] t = even(400, 0.1);
        double[] hertz = IntStream.range(1, 100).mapToDouble(k -> k / 20.0).toArray();
        Function<Double, Complex> size = f -> new Complex(Math.round(20 * f) % 10 == 1 ? 1 : 0.005, 0);
        double[] u = tones(t, hertz, size);
        double[] y = tones(t, hertz, f -> lag(f).times(size.apply(f)));
        assertThat(mean(
                        40,
                        () -> misfit(estimate(record(t, noisy(u, 1e-4), noisy(y, 1e-4)), Excitation.periodic(200)))))
                .isBetween(0.8, 1.2);
    }

    @Test
    void theCovarianceFollowsColouredNoise() {
        double[] t = even(3000, 0.05);
        double[] hertz = {0.43, 1.61, 8.3};
        double[] u = tones(t, hertz, f -> Complex.ONE);
        double[] y = tones(t, hertz, TimeRecordTest::lag);
        double misfit = mean(100, () -> {
            double[] drift = noisy(new double[t.length], 0.01);
            IntStream.range(1, t.length).forEach(k -> drift[k] += 0.8 * drift[k - 1]);
            Arrays.setAll(drift, k -> drift[k] + y[k]);
            return misfit(estimate(record(t, u, drift), Excitation.tonesHertz(hertz)));
        });
        assertThat(misfit).isBetween(0.8, 1.2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void severalInputsGiveTheirDirections(boolean periodic) {
        double[] t = even(400, 0.1);
        double[][] hertz = {{0.1, 0.8}, {0.3, 0.8, 1.5}};
        double[] first = tones(t, hertz[0], TimeRecordTest::lag);
        double[] second = tones(t, hertz[1], f -> lag(f).times(-1));
        double[] y = IntStream.range(0, t.length)
                .mapToDouble(k -> first[k] + 0.5 * second[k])
                .toArray();
        double[][] u = {tones(t, hertz[0], f -> Complex.ONE), tones(t, hertz[1], f -> Complex.ONE)};
        Excitation excitation = periodic ? Excitation.periodic(100) : Excitation.tonesHertz(0.1, 0.3, 0.8, 1.5);
        double misfit = mean(
                60,
                () -> misfit(estimate(TimeRecord.of(t, u, new double[][] {noisy(y, 0.01)}), excitation), new String[] {
                    "g/(s+2)", "-0.5*g/(s+2)"
                }));
        assertThat(misfit).isBetween(0.8, 1.2);
    }

    @Test
    void hundredsOfTonesKeepAnHonestSparseCovariance() {
        double[] hertz =
                IntStream.rangeClosed(1, 300).mapToDouble(k -> 0.01 * k).toArray();
        double[] t = uneven(2400, 2000);
        assertShowsTheLag(estimate(record(t, hertz, 0), Excitation.tonesHertz(hertz)), hertz, 1e-8);
        RecordEstimate estimate = estimate(record(t, hertz, 0.02), Excitation.tonesHertz(hertz));
        assertThat(misfit(estimate)).isBetween(0.8, 1.2);
        assertThat(estimate.data().covariance().orElseThrow().count()).isLessThan(600 * 33);
        hertz[7] = 10 - hertz[250];
        assertThatThrownBy(() -> estimate(record(even(2000, 0.1), hertz, 0), Excitation.tonesHertz(hertz)))
                .hasMessageContaining("2.51 Hz and 7.49 Hz alias");
    }

    @Test
    void aHiddenJordanBlockGivesADerivative() {
        // The input t exp(t/10) has the response (H t + H') exp(t/10), with H at s = 1/10.
        double[] t = uneven(200, 20);
        double[] u = Arrays.stream(t).map(x -> x * Math.exp(x / 10)).toArray();
        double[] y = Arrays.stream(t)
                .map(x -> 3 + (6 / 2.1 * x - 6 / 4.41) * Math.exp(x / 10))
                .toArray();
        Excitation excitation = Excitation.generator(Matrix.of(new double[] {0, 1}, new double[] {-0.01, 0.2}));
        assertThat(misfit(estimate(record(t, u, y), excitation))).isLessThan(1);
        assertThat(mean(200, () -> misfit(estimate(record(t, noisy(u, 0.02), noisy(y, 0.01)), excitation))))
                .isBetween(0.8, 1.2);
    }

    @ParameterizedTest
    @CsvSource({
        "0.3, 0.7, 0.3 Hz and 0.7 Hz alias",
        "0.3, 2, the offset and 2 Hz alias",
        "0.3, 1.5, 1.5 Hz aliases onto itself"
    })
    void aliasedTonesAreNamed(double first, double second, String message) {
        double[] hertz = {first, second};
        assertThatThrownBy(() ->
                        estimate(record(even(200, 1), hertz, 0.01).named("a.csv"), Excitation.tonesHertz(hertz)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("a.csv: ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTransientIsNamedAndCanBeSkipped(boolean periodic) {
        double[] t = even(800, 0.05);
        double[] hertz = {0.2, 1.4};
        TimeRecord steady = record(t, hertz, 0.01);
        double[] y = steady.output(0);
        Arrays.setAll(y, k -> y[k] - 2 * Math.exp(-2 * t[k]));
        TimeRecord record = record(t, steady.input(0), y);
        Excitation excitation = periodic ? Excitation.periodic(100) : Excitation.tonesHertz(hertz);
        assertThat(estimate(record, excitation).warnings()).anyMatch(text -> text.contains("transient remains"));
        RecordEstimate skipped = estimate(record.skip(5), excitation);
        assertThat(skipped.warnings()).isEmpty();
        assertShowsTheLag(skipped, hertz, 0.01);
    }

    @Test
    void wrongTonesAreNamed() {
        TimeRecord record = record(uneven(400, 900), TONES, 0.01);
        assertThat(estimate(record, Excitation.tonesHertz(0.43, 0.79, 0.97, 1.61, 3.3))
                        .warnings())
                .containsExactly("left out, as the input shows nothing above its noise there: 3.3 Hz");
        assertThat(estimate(record, Excitation.tonesHertz(0.43, 0.79)).warnings())
                .anyMatch(text -> text.contains("not explained"));
        assertThatThrownBy(() -> estimate(record, Excitation.tonesHertz(2.7, 5)))
                .hasMessageContaining("shows nothing");
        assertThatThrownBy(() -> estimate(record, Excitation.periodic(100))).hasMessageContaining("needs even times");
        assertThatThrownBy(() -> estimate(record.skip(1e3), Excitation.periodic(100)))
                .hasMessageContaining("leaves nothing");
        assertThatThrownBy(() -> estimate(record(even(5, 0.1), TONES, 0), Excitation.tonesHertz(TONES)))
                .hasMessageContaining("5 samples cannot give 9");
    }
}
