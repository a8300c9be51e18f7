package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.tests.Cases.over;
import static org.tanfit.tests.Cases.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.input.InputException;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.tests.OnEachBackend;

class NoiseTest extends OnEachBackend {
    private static final Model LAG = Models.transferFunction("g/(s+a)")
            .parameter(Parameter.of("g", 0.01, 100).withStart(2))
            .parameter(Parameter.of("a", 0.01, 100).withStart(1))
            .build();
    private static final Model CONSTANT =
            Models.transferFunction("x").parameter("x", 0.1, 10).build();

    private final Random random = new Random(5);

    private Result local(Model model, Data... data) {
        return Recovery.with(new LocalSolver(), backend()).recover(model, data);
    }

    private static Data lag(double gain, int count) {
        return response(0.1, 300, count, over(gain, 2, 1));
    }

    private static Data one(int count) {
        return response(1, 100, count, s -> Complex.ONE);
    }

    /** With an autoregression whose deviation is a function of a sample's number and magnitude. */
    private Data noisy(Data exact, double rho, DoubleBinaryOperator deviation) {
        double[] values = exact.values();
        double[] unit = {random.nextGaussian(), random.nextGaussian()};
        for (int k = 0; k < values.length / 2; k++) {
            double size = deviation.applyAsDouble(k, Math.hypot(values[2 * k], values[2 * k + 1]));
            for (int part = 0; part < 2; part++) {
                unit[part] = rho * unit[part] + Math.sqrt(1 - rho * rho) * random.nextGaussian();
                values[2 * k + part] += size * unit[part];
            }
        }
        return Data.of(exact.experiment(), values);
    }

    private Data clean(Data exact) {
        return noisy(exact, 0, (k, size) -> 0.005 * size);
    }

    private static Data scaled(Data data, double factor, int... samples) {
        double[] values = data.values();
        for (int k : samples) {
            values[2 * k] *= factor;
            values[2 * k + 1] *= factor;
        }
        return Data.of(data.experiment(), values);
    }

    /** One after another: as sweeps of one output, or each as an output. */
    private static Data joined(boolean asOutputs, Data... parts) {
        List<Probe> rows = new ArrayList<>();
        for (int k = 0; k < parts.length; k++) {
            for (Probe row : ((FrequencyResponse) parts[k].experiment()).rows()) {
                rows.add(new Probe(row.s(), 0, asOutputs ? k : 0, 0));
            }
        }
        return Data.of(
                FrequencyResponse.of(rows),
                Stream.of(parts)
                        .flatMapToDouble(part -> Arrays.stream(part.values()))
                        .toArray());
    }

    private static double std(Result result) {
        return result.best().estimates().get(0).std().orElseThrow();
    }

    @Test
    void cleanDataKeepTheNumbersOfTheDefault() {
        int same = 0;
        for (int trial = 0; trial < 100; trial++) {
            Data data = clean(lag(3, 10 + trial));
            Result tested = local(LAG, data.withRobustFit());
            Result chosen = local(LAG, data.withNoise(NoiseModel.RELATIVE));
            same += tested.best().cost() == chosen.best().cost()
                            && std(tested) == std(chosen)
                            && tested.warnings().isEmpty()
                    ? 1
                    : 0;
        }
        assertThat(same).isGreaterThanOrEqualTo(98);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1, 1e9})
    void findsAFloorAtAnyScale(double unit) {
        Model model = Models.transferFunction(unit + "*g/(s+a)")
                .parameter("g", 0.1, 10)
                .parameter("a", 0.1, 10)
                .build();
        Data data = noisy(lag(3 * unit, 400), 0, (k, size) -> Math.hypot(0.01 * size, 0.002 * unit));
        Result result = local(model, data);
        DataSetFit found = result.dataSets().get(0);
        assertThat(found.noiseModel()).isEqualTo("relative-with-floor");
        assertThat(found.noiseLevel().orElseThrow()).isCloseTo(0.01, withinPercentage(15));
        assertThat(found.noiseFloor().orElseThrow()).isCloseTo(0.002 * unit, withinPercentage(15));
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void chosenNoiseIsKeptWithAWarning() {
        Data data = noisy(lag(3, 100), 0, (k, size) -> 0.001);
        assertThat(local(LAG, data).dataSets().get(0).noiseModel()).isEqualTo("absolute");
        Result chosen = local(LAG, data.withNoise(NoiseModel.RELATIVE));
        assertThat(chosen.noise()).startsWith("relative").endsWith("as chosen");
        assertThat(chosen.warnings()).anyMatch(warning -> warning.contains("contradict the relative noise"));
        assertThat(local(LAG, data.withNoise(NoiseModel.ABSOLUTE)).warnings()).isEmpty();
    }

    @Test
    void aNoisyOutputLosesItsWeight() {
        Model twice = Models.transferFunction(FormulaMatrix.of(new String[] {"x"}, new String[] {"x"}))
                .parameter("x", 0.1, 10)
                .build();
        Result result = local(
                twice, joined(true, noisy(one(200), 0, (k, size) -> 0.001), noisy(one(200), 0, (k, size) -> 0.02)));
        assertThat(std(result)).isCloseTo(0.001 / Math.sqrt(200), withinPercentage(10));
        assertThat(result.noise()).contains("output 2");
        assertThat(result.poorFit()).isFalse();
    }

    @Test
    void theErrorOfAMeanAllowsForCorrelation() {
        // The variance of a long mean is (1 + rho) / (1 - rho) times that of independent numbers: here 4 times.
        Data data = noisy(one(2000), 0.6, (k, size) -> 0.01);
        Result result = local(CONSTANT, data);
        Result textbook = local(CONSTANT, data.withNoise(NoiseModel.RELATIVE));
        assertThat(std(result)).isCloseTo(2 * 0.01 / Math.sqrt(2000), withinPercentage(10));
        assertThat(result.dataSets().get(0).noiseCorrelation().orElseThrow()).isCloseTo(0.6, within(0.05));
        assertThat(result.problem().margin(result.best().cost()))
                .isCloseTo(4 * textbook.problem().margin(textbook.best().cost()), withinPercentage(20));
        assertThat(result.warnings()).isEmpty();
        assertThat(std(textbook)).isCloseTo(0.01 / Math.sqrt(2000), withinPercentage(10));
        assertThat(textbook.warnings()).singleElement().asString().contains("correlation of 0.");
    }

    @Test
    void theErrorAllowsForALoudStretchThatDecidesAParameter() {
        // x shows only in the real parts, and only these are loud.
        double[] values = one(1000).values();
        Arrays.setAll(values, i -> values[i] + (i % 2 == 0 ? 0.01 : 0.001) * random.nextGaussian());
        Result result = local(CONSTANT, Data.of(one(1000).experiment(), values));
        assertThat(std(result)).isCloseTo(0.01 / Math.sqrt(1000), withinPercentage(10));
        assertThat(result.noise()).contains("uneven");
    }

    @Test
    void aMissingPartIsNotTakenForNoise() {
        for (double second : new double[] {1e-4, 1e-3, 1e-2}) {
            Result result =
                    local(LAG, noisy(response(0.1, 300, 60, over(3, 2, 1, second)), 0, (k, size) -> 0.001 * size));
            assertThat(result.poorFit()).isTrue();
            assertThat(result.dataSets().get(0).noiseModel()).isEqualTo("relative");
            assertThat(result.dataSets().get(0).outliers()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 30})
    void namesAFileThatIsMissed(int count) {
        Result result =
                local(LAG, clean(lag(3, 100)).named("a"), clean(lag(3.3, count)).named("b"));
        assertThat(result.poorFit()).isTrue();
        assertThat(result.warnings()).anyMatch(warning -> warning.startsWith("the fit misses b by"));
        double share = 0.3 / 3.3;
        assertThat(result.dataSets().get(1).relativeRms()).isCloseTo(share, withinPercentage(10));
        assertThat(result.best().relativeRms()).isGreaterThan(0.9 * share * Math.sqrt(count / (100.0 + count)));
    }

    @Test
    void namesASweepAndACurveThatAreMissed() {
        Data good = clean(lag(3, 12));
        Data again = clean(lag(3, 12));
        Data off = clean(lag(3.2, 12));
        assertThat(local(LAG, joined(false, good, again)).warnings()).isEmpty();
        assertThat(local(LAG, joined(false, good, off, again)).warnings())
                .anyMatch(warning -> warning.startsWith("the fit misses sweep 2 (rows 13 to 24)"));
        String[] row = {"g/(s+a)"};
        Model three = Models.transferFunction(FormulaMatrix.of(row, row, row))
                .parameter("g", 0.1, 10)
                .parameter("a", 0.1, 10)
                .build();
        assertThat(local(three, joined(true, good, again, off)).warnings())
                .anyMatch(warning -> warning.startsWith("the fit misses output 3"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.02, 0.9, -1, 50})
    void aRobustFitIsThatOfTheOtherSamples(double factor) {
        Data good = clean(lag(3, 30));
        int[] bad = {0, 11, 12, 20};
        Data spoilt = scaled(good, factor, bad);
        Recovery search = Recovery.with(new SearchSolver(), backend());
        Result robust = search.recover(LAG, spoilt.withRobustFit());
        int[] kept = IntStream.range(0, 30)
                .filter(k -> Arrays.binarySearch(bad, k) < 0)
                .toArray();
        Result others = local(
                LAG,
                Data.of(
                        FrequencyResponse.of(Arrays.stream(kept)
                                .mapToObj(((FrequencyResponse) good.experiment()).rows()::get)
                                .toList()),
                        Arrays.stream(kept)
                                .flatMap(k -> IntStream.of(2 * k, 2 * k + 1))
                                .mapToDouble(i -> good.values()[i])
                                .toArray()));
        assertThat(robust.dataSets().get(0).outliers()).containsExactly(1, 12, 13, 21);
        assertThat(robust.best().theta()).containsExactly(others.best().theta(), within(1e-6));
        assertThat(std(robust)).isCloseTo(std(others), withinPercentage(0.01));
        assertThat(robust.poorFit()).isFalse();

        Result plain = search.recover(LAG, spoilt);
        assertThat(plain.warnings().get(0)).contains("rows 1, 12, 13 and 21 are outliers", "--robust");
        assertThat(plain.warnings()).noneMatch(warning -> warning.contains("the model may lack"));
    }

    @Test
    void findsAnOutlierUnderAFloorAndUnderStatedNoise() {
        Data data = scaled(noisy(lag(3, 80), 0, (k, size) -> 0.002), 0.5, 30);
        Result tested = local(LAG, data.withRobustFit());
        assertThat(tested.dataSets().get(0).outliers()).containsExactly(31);
        assertThat(tested.dataSets().get(0).noiseLevel().orElseThrow()).isCloseTo(0.002, withinPercentage(20));
        double[] std = new double[160];
        Arrays.fill(std, 0.002);
        Result stated = local(LAG, data.withStd(std).withRobustFit());
        assertThat(stated.dataSets().get(0).outliers()).containsExactly(31);
        assertThat(stated.poorFit()).isFalse();
    }

    @Test
    void aSolverThatIgnoresTheWeightsRefusesARobustFit() {
        assertThatThrownBy(() -> Recovery.with(new CccpSolver(), backend())
                        .recover(LAG, lag(3, 10).withRobustFit()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("outliers");
    }
}
