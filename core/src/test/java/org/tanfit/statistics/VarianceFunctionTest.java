package org.tanfit.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class VarianceFunctionTest {
    @Test
    void findsBothTermsFromFewErrorsAndFromBins() {
        for (int count : new int[] {500, 20_000}) {
            double[] sizeSquares = new Random(1)
                    .doubles(count, -26, -20)
                    .map(x -> Math.pow(10, x))
                    .toArray();
            double[] squares =
                    Arrays.stream(sizeSquares).map(size -> 3e-27 + 1e-4 * size).toArray();
            VarianceFunction found = VarianceFunction.fit(squares, sizeSquares);
            assertThat(found.constant()).isCloseTo(3e-27, withinPercentage(5));
            assertThat(found.proportional()).isCloseTo(1e-4, withinPercentage(5));
        }
    }
}
