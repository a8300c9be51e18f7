package org.tanfit.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.FDistribution;
import org.junit.jupiter.api.Test;

class QuantilesTest {
    private static final double[] FREEDOMS = {1, 2, 3.7, 10, 93, 1e4, 2e6};

    @Test
    void meetsTheClosedForms() {
        assertThat(Quantiles.ofSquares(2, Double.POSITIVE_INFINITY, 0.01))
                .isCloseTo(-2 * Math.log(0.01), withinPercentage(1e-8));
        assertThat(Quantiles.ofSquares(1, 1, 0.05))
                .isCloseTo(Math.pow(Math.tan(0.475 * Math.PI), 2), withinPercentage(1e-8));
        for (double freedom : FREEDOMS) {
            assertThat(Quantiles.ofSquares(2, freedom, 0.01))
                    .isCloseTo(freedom * Math.expm1(-2 / freedom * Math.log(0.01)), withinPercentage(1e-6));
        }
    }

    /** The value is SciPy's. Bracketing is off by 2e-5 here. */
    @Test
    void followsAVeryLongTail() {
        assertThat(Quantiles.ofSquares(5000, 0.5, 0.01)).isCloseTo(185165694945.70755, withinPercentage(1e-6));
    }

    @Test
    void theMedianIsTheMiddleOfTheSortedNumbers() {
        for (int count : new int[] {1, 2, 7, 100, 101, 5000}) {
            for (int levels : new int[] {3, 1_000_000}) {
                double[] values = new Random(count)
                        .ints(count, 0, levels)
                        .asDoubleStream()
                        .toArray();
                double[] sorted = Arrays.stream(values).sorted().toArray();
                assertThat(Quantiles.median(values)).isEqualTo((sorted[count / 2] + sorted[(count - 1) / 2]) / 2);
            }
        }
    }

    @Test
    void agreesWithBracketing() {
        for (int p : new int[] {1, 3, 12, 100, 5000}) {
            for (double tail : new double[] {0.05, 0.01}) {
                assertThat(Quantiles.ofSquares(p, Double.POSITIVE_INFINITY, tail))
                        .isCloseTo(
                                new ChiSquaredDistribution(p).inverseCumulativeProbability(1 - tail),
                                withinPercentage(1e-6));
                for (double freedom : FREEDOMS) {
                    assertThat(Quantiles.ofSquares(p, freedom, tail))
                            .as("p = %d, freedom = %s", p, freedom)
                            .isCloseTo(
                                    p * new FDistribution(p, freedom).inverseCumulativeProbability(1 - tail),
                                    withinPercentage(1e-4));
                }
            }
        }
    }
}
