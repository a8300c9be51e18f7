package org.tanfit.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AutoregressionTest {
    @Test
    void firstOrderHasItsClosedForms() {
        Autoregression process = new Autoregression(new double[] {5, 4}, 1, 1);
        assertThat(process.inflation()).isCloseTo(1.8 / 0.2, within(1e-12));
        assertThat(process.freedom(190)).isCloseTo(190 / (1 + 2 * 1.8 / 0.2), within(1e-12));
        assertThat(process.correlate(new double[] {0, 1, 0, 0}))
                .containsExactly(new double[] {0.8, 1, 0.8, 0.64}, within(1e-5));
    }

    @Test
    void secondOrderContinuesItsCorrelations() {
        // x(t) = x(t-1) - 0.5 x(t-2) + e has the correlations 2/3, 1/6 and -1/6.
        Autoregression process = new Autoregression(new double[] {6, 4, 1}, 2, 1);
        assertThat(process.correlate(new double[] {1, 0, 0, 0}))
                .containsExactly(new double[] {1, 2 / 3.0, 1 / 6.0, -1 / 6.0}, within(1e-5));
    }
}
