package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.tests.Cases.noisy;
import static org.tanfit.tests.Cases.over;
import static org.tanfit.tests.Cases.response;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.Models;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Outcome;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.tests.Cases;
import org.tanfit.tests.OnEachBackend;

class VerdictTest extends OnEachBackend {
    private static final Data LAG = response(0.1, 10, 30, over(3, 2, 1));

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "(a+b)/(s+c); a + b; 3",
                "a*b^2/(s+c); a*b^2; 3",
                "b/a/(s+c); b/a; 3",
                "(1/a+1/b)/(s+c); 1/a + 1/b; 3",
                "(2*b-a)/(s+c); -a + 2*b; 3"
            })
    void namesWhatTheDataDoFix(String expression, String combination, double value) {
        for (Data data : List.of(LAG, noisy(LAG, 1e-3))) {
            Result result = search(Cases.within(Models.transferFunction(expression), 0.01, 100, "a", "b", "c"), data);
            assertThat(result.verdict()).isEqualTo(Verdict.NOT_IDENTIFIABLE);
            assertThat(result.unidentifiable()).containsExactly("a", "b");
            assertThat(result.solutions()).hasSize(1);
            assertThat(result.combinations()).singleElement().satisfies(found -> {
                assertThat(found.expression()).isEqualTo(combination);
                assertThat(found.value()).isCloseTo(value, withinPercentage(0.2));
            });
            assertThat(result.best().estimate("a").std()).isEmpty();
            assertThat(result.best().value("c"))
                    .isCloseTo(2, within(5 * result.best().estimate("c").std().orElseThrow()));
        }
    }

    @Test
    void aCommonScaleLeavesRatiosUntilOneParameterIsFixed() {
        Model model = Cases.within(Models.transferFunction("g/(m*s+k)"), 0.01, 100, "m", "k", "g");
        assertThat(search(model, LAG).combinations())
                .extracting(Combination::expression)
                .containsExactly("k/m", "g/m");
        Result fixed = search(model.fix("m", 2), LAG);
        assertThat(fixed.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(fixed.best().theta()).containsExactly(new double[] {4, 6}, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"g/(s+a)", "g/(s+a)+1e-12*x", "g*(x+s)/(s+a)/(s+x)", "g*(x*s+x)/(s+a)/(s+1)/x"})
    void aParameterWithNoEffectIsUndetermined(String expression) {
        Result result =
                search(Cases.within(Models.transferFunction(expression), 0.1, 10, "g", "a", "x"), noisy(LAG, 1e-3));
        assertThat(result.unidentifiable()).containsExactly("x");
        assertThat(result.best().estimate("x").std()).isEmpty();
    }

    @Test
    void aParameterTooSmallToSeeGetsAnUpperLimit() {
        Model model = Models.transferFunction("g/(s+a)+L*s")
                .parameter("g", 0.1, 10)
                .parameter("a", 0.1, 10)
                .parameter("L", 1e-15, 1)
                .build();
        Result result = search(
                model,
                noisy(LAG, NoiseModel.ABSOLUTE, 0, new Random(1))
                        .withStd(DoubleStream.generate(() -> 0.01).limit(60).toArray()));
        Model unbounded = Models.transferFunction("g/(s+a)+L*s")
                .parameter("g", 0.1, 10)
                .parameter("a", 0.1, 10)
                .parameter("L", -1, 1)
                .build();
        double std = search(unbounded, result.problem().data().get(0))
                .best()
                .estimate("L")
                .std()
                .orElseThrow();
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().estimate("L").kind()).isEqualTo(Estimate.Kind.UPPER_LIMIT);
        assertThat(result.best().estimate("L").interval().orElseThrow().high())
                .isCloseTo(1.96 * std, withinPercentage(2));
        assertThat(result.warnings()).singleElement().asString().contains("lower bound");
    }

    @Test
    void twinsSurviveANoiseLevelThatIsFarTooSmall() {
        Data data = noisy(response(0.1, 10, 30, over(1, 10, 7, 1)), 0.01)
                .withStd(DoubleStream.generate(() -> 1e-13).limit(60).toArray());
        Result result =
                search(Cases.within(Models.transferFunction("a/(V*(s+a)*(s+b))"), 0.1, 100, "a", "b", "V"), data);
        assertThat(result.solutions()).hasSize(2);
        assertThat(result.outcome().reach()).isEqualTo(Outcome.Reach.SEARCHED);
    }

    @Test
    void namesTheBoundThatSpoilsAFit() {
        Model model = Models.transferFunction("g/(s+a)")
                .parameter("g", 0.01, 0.04)
                .parameter("a", 1, 4)
                .build();
        assertThat(search(model, LAG).warnings()).anyMatch(warning -> warning.startsWith("g is at its upper bound"));
    }

    @Test
    void warnsOfAnUnstableFit() {
        Model model = Cases.within(Models.transferFunction("g/((s+a)*(s+1))+0*b"), -10, 10, "g", "a", "b")
                .fix("b", 0);
        assertThat(search(model, response(0.1, 10, 30, over(3, -2, -1, 1))).warnings())
                .singleElement()
                .asString()
                .contains("unstable", "s = 2 ");
        assertThat(search(model, response(0.1, 10, 30, over(3, 2, 3, 1))).warnings())
                .isEmpty();
    }

    @Test
    void warnsOfResidualsThatAreNotNoise() {
        Model model = Cases.within(Models.transferFunction("g/(s+a)"), 0.1, 10, "g", "a");
        assertThat(search(model, noisy(LAG, 0.02)).warnings()).isEmpty();
        Result lacking = search(model, noisy(response(0.1, 10, 30, over(3, 2, 1, 0.01)), 1e-3));
        assertThat(lacking.poorFit()).isTrue();
        assertThat(lacking.conclusion()).contains("does not explain");
        Data understated = noisy(LAG, NoiseModel.ABSOLUTE, 0.01, new Random(1))
                .withStd(DoubleStream.generate(() -> 0.002).limit(60).toArray());
        assertThat(search(model, understated).warnings())
                .singleElement()
                .asString()
                .contains("times the stated noise");
    }

    @Test
    void asManyNumbersAsParametersGiveNoErrors() {
        Result result = search(
                Cases.within(Models.transferFunction("g/(s+a)"), 0.1, 10, "g", "a"),
                FrequencyResponse.ofOmega(new double[] {2}, new double[] {0.75}, new double[] {-0.75}));
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().theta()).containsExactly(new double[] {3, 2}, within(1e-10));
        assertThat(result.best().estimates())
                .allMatch(estimate -> estimate.std().isEmpty());
    }
}
