package org.tanfit.rtim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.NetworkParameters.Kind;
import org.tanfit.rtim.NetworkParameters.Waves;
import org.tanfit.rtim.shared.NetworkConversion;
import org.tanfit.tests.OnEachBackend;

/** A circuit is compared with S and Y parameters in their own kind and reference. */
class NetworkParametersTest extends OnEachBackend {
    private static final Model COIL = Models.circuit("R1-L1")
            .parameter(Parameter.of("R1", 0.1, 1e5))
            .parameter(Parameter.of("L1", 1e-9, 1e-3))
            .build();
    private static final List<Probe> ROWS = IntStream.rangeClosed(1, 8)
            .mapToObj(k -> new Probe(new Complex(0, k * 1e8), 0, 0, 0))
            .toList();

    private static Data measured(NetworkParameters network, UnaryOperator<Complex> ofImpedance) {
        return Data.of(
                FrequencyResponse.of(ROWS).withNetwork(network),
                ROWS.stream()
                        .map(row -> ofImpedance.apply(new Complex(1000, row.s().im() * 2e-6)))
                        .flatMapToDouble(z -> DoubleStream.of(z.re(), z.im()))
                        .toArray());
    }

    private static Data reflection(NetworkParameters network, double ohms) {
        var r = new Complex(ohms, 0);
        return measured(network, z -> z.minus(r).over(z.plus(r)));
    }

    @Test
    void findsTheImpedanceBehindEachKind() {
        var zr = new Complex(30, -20);
        for (Data data : List.of(
                reflection(NetworkParameters.scattering(75), 75).inBand(2e7, 1e9),
                reflection(NetworkParameters.scattering(50, 300).entry(1, 1), 300),
                measured(NetworkParameters.of(Kind.Y, 1), Complex.ONE::over),
                measured(NetworkParameters.of(Kind.H, 2).entry(1, 1), Complex.ONE::over),
                measured(
                        NetworkParameters.scattering(new double[1], List.of(zr), Waves.POWER),
                        z -> z.minus(zr.conjugate()).over(z.plus(zr))),
                measured(
                        NetworkParameters.scattering(new double[1], List.of(zr), Waves.TRAVELLING),
                        z -> z.minus(zr).over(z.plus(zr))))) {
            double[] theta = search(COIL, data).best().theta();
            assertThat(theta[0]).isCloseTo(1000, withinPercentage(1e-4));
            assertThat(theta[1]).isCloseTo(2e-6, withinPercentage(1e-4));
        }
    }

    @Test
    void refusesWhatItCannotCompare() {
        Data transmission = reflection(NetworkParameters.scattering(50, 50).entry(1, 0), 50);
        assertThatThrownBy(() -> search(COIL, transmission)).hasMessageContaining("with 2 ports");
        Data unknown = reflection(NetworkParameters.of(Kind.S, 1), 50);
        assertThatThrownBy(() -> search(COIL, unknown)).hasMessageContaining("is not known");
        Problem problem = Problem.of(COIL, List.of(reflection(NetworkParameters.scattering(50), 50)), backend());
        assertThatThrownBy(() -> problem.simulator(0)).hasMessageContaining("S parameters are not linear");
    }

    /** A series resistor r between ports of 50 and 200 ohms has S11 = (r + 150)/(r + 250) and S21 = 200/(r + 250). */
    @Test
    void convertsATwoPortWithItsDerivatives() {
        Model admittance = Models.transferFunction(
                        FormulaMatrix.of(new String[] {"1/r", "-1/r"}, new String[] {"-1/r", "1/r"}))
                .parameter(Parameter.of("r", 1, 1e3))
                .build();
        var s = new Complex(0, 1);
        Evaluator converted = new NetworkConversion(
                        admittance, NetworkParameters.of(Kind.Y, 2), NetworkParameters.scattering(50, 200))
                .prepare(List.of(new Probe(s, 0, 0, 0), new Probe(s, 0, 1, 0), new Probe(s, 0, 1, 1)), backend())
                .get();
        double[] values = new double[6];
        double[][] slopes = new double[1][6];
        assertThat(converted.evaluate(new double[] {250}, values, slopes)).isTrue();
        assertThat(values).containsExactly(new double[] {0.8, 0, 0.4, 0, 0.2, 0}, within(1e-14));
        assertThat(slopes[0]).containsExactly(new double[] {4e-4, 0, -8e-4, 0, 16e-4, 0}, within(1e-16));
    }
}
