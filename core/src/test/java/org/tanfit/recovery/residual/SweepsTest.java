package org.tanfit.recovery.residual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SweepsTest {
    private static List<List<Integer>> of(double... frequencies) {
        return Sweeps.of(frequencies);
    }

    @Test
    void aSweepBeginsWhereFrequenciesStartAgainTurnBackOrRepeat() {
        var halves = List.of(List.of(0, 1, 2, 3), List.of(4, 5, 6, 7));
        assertThat(of(1, 2, 3, 4, 1, 2, 3, 4)).isEqualTo(halves);
        assertThat(of(4, 3, 2, 1, 4.1, 3.1, 2.1, 1.1)).isEqualTo(halves);
        assertThat(of(1, 2, 3, 4, 4, 3, 2, 1)).isEqualTo(halves);
        assertThat(of(1, 1, 2, 2, 3, 3, 4, 4)).containsExactly(List.of(0, 2, 4, 6), List.of(1, 3, 5, 7));
    }

    @Test
    void segmentsDisorderAndOneRepeatAreOneSweep() {
        assertThat(of(5, 6, 7, 8, 4, 3, 2, 1)).hasSize(1);
        assertThat(of(3, 8, 1, 6, 2, 7, 5, 4)).hasSize(1);
        assertThat(of(1, 2, 3, 4, 4, 5, 6, 7)).hasSize(1);
    }
}
