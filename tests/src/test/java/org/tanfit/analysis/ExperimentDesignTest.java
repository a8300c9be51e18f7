package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.tests.OnEachBackend;

/** Experiment design against closed forms and exhaustive searches. */
class ExperimentDesignTest extends OnEachBackend {
    private static final double ROOT_2 = Math.sqrt(2);
    private static final double[] TRUTH = {0.1, 5};

    private Plan plan(ExperimentDesign design) {
        return design.run(backend(), Run.defaults());
    }

    private static Model resonance() {
        return Models.transferFunction("1/(s^2 + 2*zeta*w*s + w^2)")
                .parameter("zeta", 1e-6, 1)
                .parameter("w", 1, 100)
                .build();
    }

    private static Model highPass(double low, double high) {
        return Models.transferFunction("s/(s + a)").parameter("a", low, high).build();
    }

    /** |a dH/da| = a w / (a^2 + w^2) peaks at w = a with 1/2, and the amplitude is sqrt(2). */
    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 3, 1e12})
    void aCornerIsBestMeasuredAtTheCorner(double a) {
        Plan plan = plan(ExperimentDesign.ofOmega(highPass(a / 10, a * 10), 1, a / 7, a * 1e3)
                .at(new double[] {a}));
        assertThat(plan.points().get(0).im()).isCloseTo(a, withinPercentage(0.1));
        assertThat(plan.criterion()).isCloseTo(ROOT_2, withinPercentage(1e-4));
        double middle = Math.sqrt(1e3 / 7);
        assertThat(plan.gain()).isCloseTo((1 + middle * middle) / middle / 2, withinPercentage(1e-3));
    }

    /** Under relative noise the sensitivity is a / |jw + a|, whatever the amplitude. */
    @Test
    void relativeNoiseMovesThePoint() {
        Plan plan = plan(ExperimentDesign.ofOmega(highPass(1, 10), 1, 3, 30)
                .at(new double[] {4})
                .withNoise(NoiseModel.RELATIVE));
        assertThat(plan.points()).containsExactly(new Complex(0, 3));
        assertThat(plan.criterion()).isCloseTo(5.0 / 4, withinPercentage(1e-6));
    }

    /** The logarithm of the criterion is symmetric in log(w / a), so its mean is least at the bounds' middle. */
    @Test
    void withoutValuesItAveragesOverTheBounds() {
        Plan plan = plan(ExperimentDesign.ofOmega(highPass(1, 100), 1, 0.01, 1e5));
        double mean = 0;
        for (int k = 0; k < 1000; k++) {
            mean += Math.log(ROOT_2 * Math.cosh(Math.log(10) * (k + 0.5) / 1000)) / 1000;
        }
        assertThat(plan.points().get(0).im()).isCloseTo(10, withinPercentage(3));
        assertThat(plan.criterion()).isCloseTo(Math.exp(mean), withinPercentage(1));
    }

    @Test
    void twoPointsBeatAnExhaustiveSearch() {
        Plan plan =
                plan(ExperimentDesign.ofOmega(resonance(), 2, 2, 9).at(TRUTH).withRealPart(-0.05));
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i <= 200; i++) {
            for (int j = i + 2; j <= 200; j++) {
                least = Math.min(
                        least,
                        criterion(List.of(new Complex(-0.05, 2 + 0.035 * i), new Complex(-0.05, 2 + 0.035 * j))));
            }
        }
        assertThat(plan.criterion()).isBetween(0.99 * least, least);
        assertThat(plan.criterion()).isCloseTo(criterion(plan.points()), withinPercentage(1e-7));
        assertThat(plan.experiment().pi()).isEqualTo(Matrix.of(new double[] {1, 1, 1, 1}));
    }

    /** From the derivatives of the resonance, written out. */
    private static double criterion(List<Complex> points) {
        double aa = 0;
        double ab = 0;
        double bb = 0;
        for (Complex s : points) {
            Complex denominator = s.times(s).plus(s).plus(new Complex(25, 0));
            Complex byDamping = s.over(denominator.times(denominator));
            Complex byFrequency = s.plus(new Complex(50, 0)).over(denominator.times(denominator));
            aa += 2 * byDamping.abs() * byDamping.abs();
            ab += 2 * byDamping.times(byFrequency.conjugate()).re();
            bb += 2 * byFrequency.abs() * byFrequency.abs();
        }
        return Math.sqrt((aa + bb) / (aa * bb - ab * ab));
    }

    /** For H = a s^2 at s = 2j, the numbers are a times -4, 4j and H''/2 = 1. */
    @Test
    void derivativesTakeAJordanBlock() {
        Model model = Models.transferFunction("a*s^2").parameter("a", 1, 10).build();
        Plan plan = plan(
                ExperimentDesign.ofOmega(model, 1, 1, 2).at(new double[] {3}).withOrder(2));
        assertThat(plan.criterion()).isCloseTo(1 / (3 * ROOT_2 * Math.sqrt(33)), withinPercentage(1e-7));
        assertThat(plan.experiment().pi()).isEqualTo(Matrix.of(new double[] {1, 1, 0, 0, 0, 0}));
    }

    @Test
    void aResonanceFarNarrowerThanTheGridIsFound() {
        Plan plan = plan(ExperimentDesign.ofOmega(resonance(), 1, 1, 100).at(new double[] {1e-5, 37.123}));
        assertThat(plan.points().get(0).im()).isCloseTo(37.123, withinPercentage(1e-4));
        assertThat(plan.relativeError(0)).isCloseTo(2e-5 * 37.123 * 37.123 / ROOT_2, withinPercentage(0.1));
    }

    /** Points 0.01 to either side of the pole see H = 10 and -10, which together are blind to an error in w. */
    @Test
    void anUndampedPoleIsStraddled() {
        Model model = Models.transferFunction("g/(s^2 + w^2)")
                .parameter("g", 0.1, 10)
                .parameter("w", 1, 10)
                .build();
        Plan plan = plan(ExperimentDesign.ofOmega(model, 2, 4, 6).at(new double[] {1, 5}));
        assertThat(plan.criterion()).isCloseTo(1 / 20.0, withinPercentage(0.1));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 100})
    void pointsKeepTheirDistance(int count) {
        List<Complex> points = plan(ExperimentDesign.ofOmega(resonance(), count, 4, 6)
                        .at(TRUTH))
                .points();
        assertThat(points).hasSize(count).allMatch(s -> s.im() >= 4 && s.im() <= 6);
        for (int k = 1; k < count; k++) {
            assertThat(points.get(k).im() - points.get(k - 1).im()).isGreaterThanOrEqualTo(0.02);
        }
    }

    /** For H = a (1, s), the best direction is the conjugate of (1, s). */
    @Test
    void severalInputsGetTheBestDirection() {
        Model model = Models.transferFunction(FormulaMatrix.of(new String[] {"a", "a*s"}))
                .parameter("a", 1, 10)
                .build();
        Plan plan = plan(ExperimentDesign.ofOmega(model, 1, 1, 2).at(new double[] {3}));
        List<Complex> direction = plan.directions().get(0);
        assertThat(direction
                        .get(1)
                        .over(direction.get(0))
                        .minus(new Complex(0, -2))
                        .abs())
                .isLessThan(1e-2);
        assertThat(plan.experiment().pi().norm()).isCloseTo(ROOT_2, withinPercentage(1e-10));
        assertThat(plan.criterion()).isCloseTo(1 / (3 * ROOT_2 * Math.sqrt(5)), withinPercentage(1e-3));
    }

    /** Two outputs give four numbers for three parameters, but the second only repeats the first. */
    @Test
    void tooFewPointsAreCountedByRank() {
        Model model = Models.transferFunction(FormulaMatrix.of(new String[] {"h"}, new String[] {"2*h"}))
                .definition("h", "g*(s + b)/(s + a)")
                .parameter("g", 1, 10)
                .parameter("a", 1, 10)
                .parameter("b", 1, 10)
                .build();
        assertThatThrownBy(() -> plan(ExperimentDesign.ofOmega(model, 1, 1, 10)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("use 2 points or more");
        assertThat(plan(ExperimentDesign.ofOmega(model, 1, 1, 10).withOrder(1)).criterion())
                .isFinite();
    }

    @Test
    void parametersThatNoExperimentDeterminesAreNamed() {
        Model model = Models.transferFunction("g/((m*s^2 + c*s + k)*(s + a))")
                .parameter("g", 0.1, 10)
                .parameter("a", 1, 10)
                .parameter("m", 0.1, 10)
                .parameter("c", 1e-3, 1)
                .parameter("k", 10, 1000)
                .build();
        assertThatThrownBy(() -> plan(ExperimentDesign.ofOmega(model, 5, 1, 60)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("determines g, m, c, k;");
    }

    @Test
    void threadsDoNotChangeThePlanAndAStopLeavesOne() {
        ExperimentDesign design = ExperimentDesign.ofHertz(resonance(), 3, 0, 5).at(TRUTH);
        assertThat(design.run(backend(), Run.defaults().withThreads(3)).points())
                .isEqualTo(design.run(backend(), Run.defaults().withThreads(1)).points());
        Plan stopped = design.run(backend(), Run.defaults().withCancellation(() -> true));
        assertThat(stopped.points()).hasSize(3);
        assertThat(stopped.warnings()).anyMatch(warning -> warning.contains("stopped"));
    }
}
