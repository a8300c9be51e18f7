package org.tanfit.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class RunTest {
    @Test
    void mapKeepsTheOrderAndNeedsNoHelp() {
        assertThat(Run.defaults().withThreads(4).withExecutor(neverRun -> {}).map(4, k -> k * k))
                .containsExactly(0, 1, 4, 9);
    }

    @Test
    void mapThrowsWhatATaskThrows() {
        assertThatThrownBy(() -> Run.defaults().map(50, k -> 1 / (k - 30))).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void aTimeLimitOrAnInterruptStopsIt() {
        assertThat(Run.defaults().withTimeLimit(Duration.ZERO).start().shouldStop())
                .isTrue();
        Run run = Run.defaults().withTimeLimit(Duration.ofDays(1)).start();
        assertThat(run.shouldStop()).isFalse();
        Thread.currentThread().interrupt();
        assertThat(run.shouldStop()).isTrue();
        assertThat(Thread.interrupted()).isTrue();
    }
}
