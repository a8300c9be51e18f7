package org.tanfit.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;

class BenchmarkCasesTest {
    /** Its rounding errors are far above those of a small model, on any route. */
    @Test
    void aFineChainEqualsItsContinuedFraction(@TempDir Path folder) {
        int masses = 5000;
        BenchmarkCase chain = new BenchmarkCases(folder, List.of()).longChain("chain", masses);
        var experiment = (FrequencyResponse) chain.data().get(0).experiment();
        double[] springs = {600, 700, 800, 900, 1100, 1200, 1300, 1400, 1500, 1600};
        double[] values =
                Simulator.of(chain.model(), experiment, Backends.byDefault()).values(springs);
        for (int row = springs.length - 1; row < experiment.rows().size(); row += springs.length) {
            Complex s = experiment.rows().get(row).s();
            Complex compliance = Complex.ZERO;
            for (int i = 1; i <= masses; i++) {
                Complex link = new Complex(i % 500 == 3 ? springs[i / 500] : 1000, 0).plus(s.times(20));
                Complex stiffness = Complex.ONE.over(compliance.plus(Complex.ONE.over(link)));
                compliance = Complex.ONE.over(stiffness.plus(s.times(s)));
            }
            Complex tip = new Complex(values[2 * row], values[2 * row + 1]);
            assertThat(tip.minus(compliance).abs() / compliance.abs()).isLessThan(1e-6);
        }
    }

    @Test
    void answersThatDifferOrAreMissingEndTheRun() {
        double[] answer = {1e-12, 5};
        Agreement.require("they", new double[] {1.0001e-12, 5}, answer, 1e-3);
        for (double[] wrong : new double[][] {{2e-12, 5}, {Double.NaN, 5}, {}}) {
            assertThatIllegalStateException().isThrownBy(() -> Agreement.require("they", wrong, answer, 1e-3));
        }
    }
}
