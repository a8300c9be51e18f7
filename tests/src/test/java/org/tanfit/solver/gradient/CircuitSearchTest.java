package org.tanfit.solver.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Solution;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.rtim.FrequencyResponse;

class CircuitSearchTest {
    @Test
    void aCoatingIsFoundWithinTheDefaultBoundsFromMagnitudesAlone() {
        double[] hertz =
                IntStream.range(0, 40).mapToDouble(k -> 0.01 * Math.pow(1.5, k)).toArray();
        double[] sizes = Arrays.stream(hertz)
                .map(f -> new Complex(0, 2 * Math.PI * f)
                        .pow(0.9)
                        .multiply(2e-10)
                        .add(1e-9)
                        .reciprocal()
                        .add(3e4)
                        .norm())
                .toArray();
        Solution best = Recovery.with(new SearchSolver(), new EjmlBackend())
                .recover(Models.circuit("R0-p(R1,CPE1)").build(), FrequencyResponse.ofMagnitudes(hertz, sizes))
                .best();
        double[] truth = {3e4, 1e9, 2e-10, 0.9};
        IntStream.range(0, 4).forEach(i -> assertThat(best.theta()[i]).isCloseTo(truth[i], withinPercentage(1e-4)));
    }
}
