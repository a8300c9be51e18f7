package org.tanfit.rtim.steadystate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class NoiseStatisticsTest {
    /** The values are SciPy's {@code (t.ppf(0.975, freedom) / norm.ppf(0.975))**2}. */
    @Test
    void theStudentFactorHoldsFromTheLeastFreedomToTheLongestRecord() {
        assertThat(NoiseStatistics.studentFactor(4)).isCloseTo(2.0066979191993304, withinPercentage(1e-6));
        assertThat(NoiseStatistics.studentFactor(5)).isCloseTo(1.7201514547381263, withinPercentage(1e-6));
        assertThat(NoiseStatistics.studentFactor(6)).isCloseTo(1.558620793616953, withinPercentage(1e-6));
        assertThat(NoiseStatistics.studentFactor(64)).isCloseTo(1.038908382273227, withinPercentage(1e-6));
        assertThat(NoiseStatistics.studentFactor(1000)).isCloseTo(1.0024250806475703, withinPercentage(1e-6));
        assertThat(NoiseStatistics.studentFactor(10000000)).isCloseTo(1.0000002420729843, withinPercentage(1e-6));
    }
}
