package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.tests.Cases.noisy;
import static org.tanfit.tests.Cases.over;
import static org.tanfit.tests.Cases.response;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Rtim;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.tests.Cases;
import org.tanfit.tests.OnEachBackend;

class UncertaintyTest extends OnEachBackend {
    private static final int TRIALS = 1000;
    private static final double[] TRUTH = {10, 0.1, 5};
    private static final Data EXACT = response(2, 9, 8, over(10, 25, 1, 1));
    private static final Model MODE = Models.transferFunction("g/(s^2+2*zeta*w*s+w^2)")
            .parameter(Parameter.of("g", 0.1, 1000).withStart(9))
            .parameter(Parameter.of("zeta", 1e-3, 2).withStart(0.12))
            .parameter(Parameter.of("w", 1, 50).withStart(5.1))
            .build();

    private final Random random = new Random(11);

    private Recovery local() {
        return Recovery.with(new LocalSolver(), backend());
    }

    private void assertCoverage(Supplier<List<Data>> draws) {
        int[] covered = new int[TRUTH.length];
        for (int trial = 0; trial < TRIALS; trial++) {
            List<Estimate> estimates = local().recover(MODE, draws.get()).best().estimates();
            Arrays.setAll(
                    covered,
                    i -> covered[i] + (estimates.get(i).interval().orElseThrow().contains(TRUTH[i]) ? 1 : 0));
        }
        assertThat(Arrays.stream(covered)).allSatisfy(count -> assertThat(count).isBetween(920, 980));
    }

    @ParameterizedTest
    @EnumSource(NoiseModel.class)
    void intervalsCoverTheTruth(NoiseModel noise) {
        assertCoverage(() -> List.of(noisy(EXACT, noise, 0.03, random)));
    }

    @Test
    void intervalsCoverTheBiasOfRelativeWeightsOnALongSweep() {
        Data sweep = response(2, 9, 300, over(10, 25, 1, 1));
        int covered = 0;
        for (int trial = 0; trial < 200; trial++) {
            Result result = local().recover(MODE, noisy(sweep, NoiseModel.RELATIVE, 0.1, random));
            covered += result.best().estimate("g").interval().orElseThrow().contains(TRUTH[0]) ? 1 : 0;
            assertThat(result.warnings()).anyMatch(warning -> warning.contains("biases g"));
        }
        assertThat(covered).isGreaterThanOrEqualTo(184);
    }

    @Test
    void profileIntervalsCoverTheTruth() {
        assertCoverage(() -> List.of(noisy(EXACT, NoiseModel.ABSOLUTE, 0.2, random)));
    }

    @Test
    void eachDataSetHasItsOwnNoiseLevel() {
        Data wide = response(0.5, 50, 40, over(10, 25, 1, 1));
        assertCoverage(() -> List.of(
                noisy(EXACT, NoiseModel.RELATIVE, 1e-3, random), noisy(wide, NoiseModel.ABSOLUTE, 0.05, random)));
        Result both = local().recover(MODE, noisy(EXACT, 1e-3), noisy(wide, 0.1));
        assertThat(both.best().estimate("w").std().orElseThrow())
                .isCloseTo(
                        local().recover(MODE, noisy(EXACT, 1e-3))
                                .best()
                                .estimate("w")
                                .std()
                                .orElseThrow(),
                        withinPercentage(10));
    }

    @Test
    void aMeanHasStudentsInterval() {
        // Five readings of a constant: mean 3, standard error sqrt(2.5 / 5), and t(4) = 2.776445.
        Data readings = Rtim.of(Matrix.identity(5), Matrix.of(new double[] {1, 1, 1, 1, 1}))
                .measured(Matrix.of(new double[] {101, 102, 103, 104, 105}));
        Model constant =
                Models.transferFunction("100+x").parameter("x", -50, 50).build();
        Estimate mean = local().recover(constant, readings).best().estimate("x");
        assertThat(mean.std().orElseThrow()).isCloseTo(Math.sqrt(0.5), within(1e-9));
        assertThat(mean.interval().orElseThrow().high()).isCloseTo(3 + 2.776445 * Math.sqrt(0.5), within(1e-5));
    }

    @Test
    void aCovarianceIsUsedWhole() {
        // H = x + y s at s = 0 and 1 gives x and x + y, so var(y) = 4 + 9 - 2 * 3 and cov(x, y) = 3 - 4.
        Data data = Rtim.of(Matrix.of(new double[] {0, 0}, new double[] {0, 1}), Matrix.of(new double[] {1, 1}))
                .measured(Matrix.of(new double[] {100, 300}))
                .withCovariance(SparseMatrix.of(Matrix.of(new double[] {4, 3}, new double[] {3, 9})));
        Solution line = local().recover(Cases.within(Models.transferFunction("x+y*s"), -1e3, 1e3, "x", "y"), data)
                .best();
        assertThat(line.estimate("y").std().orElseThrow()).isCloseTo(Math.sqrt(7), within(1e-9));
        assertThat(line.correlation(0, 1).orElseThrow()).isCloseTo(-1 / Math.sqrt(28), within(1e-9));
    }
}
