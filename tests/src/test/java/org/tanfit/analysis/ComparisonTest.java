package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Comparison.Entry;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.solver.gradient.SearchSolver;

class ComparisonTest {
    private static final Recovery RECOVERY = Recovery.with(new SearchSolver(), new EjmlBackend());
    private static final double[] HERTZ =
            IntStream.range(0, 41).mapToDouble(k -> 0.1 * Math.pow(10, k / 8.0)).toArray();
    private static final List<String> NESTED =
            List.of("R0-p(R1,C1)", "R0-p(R1,C1)-p(R2,C2)", "R0-p(R1,C1)-p(R2,C2)-p(R3,C3)");

    /** The resistance and the time constant of each arc. */
    private static final double[][] ARCS = {{100, 1e-2}, {20, 3e-4}, {15, 0.3}};

    private static Map<String, Model> circuits(List<String> texts) {
        return texts.stream()
                .collect(Collectors.toMap(
                        text -> text, text -> Models.circuit(text).build()));
    }

    private static Data spectrum(int arcs, double relative, double absolute, int seed) {
        Random random = new Random(seed);
        double[][] parts = new double[2][HERTZ.length];
        for (int k = 0; k < HERTZ.length; k++) {
            Complex z = new Complex(10, 0);
            for (int arc = 0; arc < arcs; arc++) {
                z = z.plus(new Complex(ARCS[arc][0], 0).over(new Complex(1, 2 * Math.PI * HERTZ[k] * ARCS[arc][1])));
            }
            parts[0][k] = z.re() + (relative * z.abs() + absolute) * random.nextGaussian();
            parts[1][k] = z.im() + (relative * z.abs() + absolute) * random.nextGaussian();
        }
        return FrequencyResponse.ofHertz(HERTZ, parts[0], parts[1]);
    }

    private static Comparison compare(List<String> texts, Data data) {
        return RECOVERY.compare(circuits(texts), List.of(data));
    }

    @Test
    void bicPicksTheTrueOneOfThreeNestedCircuits() {
        int trials = 10;
        long right = IntStream.range(0, trials)
                .filter(seed -> compare(NESTED, spectrum(1 + seed % 3, 0.01, 0, seed))
                        .entries()
                        .get(0)
                        .name()
                        .equals(NESTED.get(seed % 3)))
                .count();
        assertThat(right).isGreaterThanOrEqualTo((long) Math.ceil(0.9 * trials));
    }

    /** A constant and a line through the real parts 1, 2, 4, 5 leave sums of squares of 10 and 0.2. */
    @Test
    void theCriteriaAreThoseOfTheTextbook() {
        Map<String, Model> models = Map.of(
                "constant", Models.transferFunction("a").parameter("a", -10, 10).build(),
                "line",
                        Models.transferFunction("a - b*s^2")
                                .parameter("a", -10, 10)
                                .parameter("b", -10, 10)
                                .build());
        Data data = FrequencyResponse.ofOmega(
                new double[] {1, Math.sqrt(2), Math.sqrt(3), 2}, new double[] {1, 2, 4, 5}, new double[4]);
        List<Entry> open = RECOVERY.compare(models, List.of(data.withNoise(NoiseModel.ABSOLUTE)))
                .entries();
        assertThat(open.get(0).bic()).isCloseTo(8 * Math.log(0.2 / 8) + 3 * Math.log(8), within(1e-6));
        assertThat(open.get(1).aicc()).isCloseTo(8 * Math.log(10.0 / 8) + 4 + 12.0 / 5, within(1e-6));

        double[] std = {1, 1, 1, 1, 1, 1, 1, 1};
        List<Entry> stated =
                RECOVERY.compare(models, List.of(data.withStd(std))).entries();
        assertThat(stated.get(0).bic()).isCloseTo(0.2 + 2 * Math.log(8), within(1e-6));
        assertThat(stated.get(1).aicc()).isCloseTo(10 + 2 + 4.0 / 6, within(1e-6));
        assertThat(stated.get(0).weight()).isCloseTo(1 / (1 + Math.exp(-(9.8 - Math.log(8)) / 2)), within(1e-6));
    }

    @Test
    void flagsAPoorFitAndUndeterminedParameters() {
        Comparison comparison =
                compare(List.of(NESTED.get(0), NESTED.get(1), "R4-R5-R0-p(R1,C1)-p(R2,C2)"), spectrum(2, 0.01, 0, 1));
        assertThat(comparison.chosen().map(Entry::name)).contains(NESTED.get(1));
        assertThat(comparison.entries()).extracting(Entry::poorFit).containsExactly(false, false, true);
        assertThat(comparison.warnings())
                .singleElement()
                .asString()
                .startsWith("R4-R5-R0-p(R1,C1)-p(R2,C2): the data do not determine R4, R5 and R0");
    }

    @Test
    void cannotChooseBetweenEquivalentCircuits() {
        Comparison comparison = compare(List.of(NESTED.get(1), "R0-p(C1,R1-p(R2,C2))"), spectrum(2, 0.01, 0, 1));
        assertThat(comparison.chosen()).isEmpty();
        assertThat(comparison.conclusion()).startsWith("The data cannot choose between");
        assertThat(comparison.entries().get(1).weight()).isCloseTo(0.5, within(1e-4));
    }

    @Test
    void allModelsShareTheWeightsAndTheOutliersOfTheBest() {
        Data clean = spectrum(2, 0, 0.3, 1);
        double[] values = clean.values();
        values[2 * 9] += 30;
        Comparison comparison = compare(
                NESTED.subList(0, 2), Data.of(clean.experiment(), values).withRobustFit());
        assertThat(comparison.chosen().map(Entry::name)).contains(NESTED.get(1));
        assertThat(comparison.entries()).allSatisfy(entry -> {
            double[] deviations = entry.result().problem().deviations(0);
            assertThat(deviations)
                    .containsExactly(comparison.reference().problem().deviations(0));
            assertThat(deviations[2 * 9]).isInfinite();
            // The default weights would differ thirteenfold between the ends.
            assertThat(deviations[0] / deviations[deviations.length - 1]).isLessThan(2);
            assertThat(entry.result().problem().size()).isEqualTo(values.length - 2);
        });
        assertThat(comparison.entries().get(1).poorFit()).isTrue();
    }

    @Test
    void saysWhenNoModelFits() {
        assertThat(compare(NESTED.subList(0, 2), spectrum(3, 0.002, 0, 1)).conclusion())
                .startsWith("None of the models explains the data");
    }

    @Test
    void concludesNothingFromAnIncompleteSearch() {
        Comparison comparison = RECOVERY.run(Run.defaults().withTimeLimit(Duration.ZERO))
                .compare(circuits(NESTED), List.of(spectrum(2, 0.01, 0, 1)));
        assertThat(comparison.chosen()).isEmpty();
        assertThat(comparison.conclusion()).startsWith("Nothing can be concluded");
    }

    @Test
    void namesTheModelThatTheDataAreTooFewFor() {
        assertThatThrownBy(() -> compare(NESTED, spectrum(1, 0.01, 0, 1).inBand(1, 2.5)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(NESTED.get(2) + ": its 7 parameters leave too few of the 8");
    }
}
