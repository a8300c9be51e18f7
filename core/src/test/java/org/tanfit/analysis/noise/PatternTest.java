package org.tanfit.analysis.noise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.recovery.residual.Series;

class PatternTest {
    private static final int LENGTH = 400;

    private final Random random = new Random(3);

    private double[] white(int width) {
        return random.doubles((long) width * LENGTH)
                .map(unused -> random.nextGaussian())
                .toArray();
    }

    private static Pattern of(int width, double[] values) {
        return Pattern.of(List.of(new Series(width, values)));
    }

    private Pattern underNoise(int width, DoubleUnaryOperator curve) {
        double[] values = white(width);
        Arrays.setAll(values, i -> values[i] + curve.applyAsDouble((double) i / values.length));
        return of(width, values);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void noiseIsNoTrend(int width) {
        double[] white = white(width);
        assertThat(of(width, white)).isEqualTo(Pattern.NONE);
        double[] drifting = white.clone();
        Arrays.setAll(drifting, i -> white[i] + (i < width ? 0 : 0.9 * drifting[i - width]));
        assertThat(of(width, drifting)).isEqualTo(Pattern.CORRELATED);
        double[] smoothed = new double[white.length - 4 * width];
        Arrays.setAll(
                smoothed,
                i -> white[i] + white[i + width] + white[i + 2 * width] + white[i + 3 * width] + white[i + 4 * width]);
        assertThat(of(width, smoothed)).isEqualTo(Pattern.CORRELATED);
    }

    @Test
    void aMissAtOneEndIsALocalTrendAndLoudNoiseThereIsNot() {
        for (int draw = 0; draw < 100; draw++) {
            double[] missed = white(2);
            double[] loud = white(2);
            for (int k = 0; k < 10; k++) {
                missed[2 * k + 1] += 100 / Math.pow(1.3, k);
                loud[2 * k] *= 100 / Math.pow(1.3, k);
                loud[2 * k + 1] *= 100 / Math.pow(1.3, k);
            }
            assertThat(LocalTrend.isIn(new Series(2, missed))).isTrue();
            assertThat(LocalTrend.isIn(new Series(2, loud))).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aCurveOrARippleUnderNoiseIsPoor(int width) {
        for (double size : new double[] {2, 10, 1000}) {
            assertThat(underNoise(width, x -> size * Math.cos(9 * x))).isEqualTo(Pattern.TREND);
            assertThat(underNoise(width, x -> size * Math.cos(120 * x)).isPoor())
                    .isTrue();
        }
    }
}
