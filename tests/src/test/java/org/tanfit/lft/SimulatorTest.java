package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tanfit.tests.Matrices.diagonal;
import static org.tanfit.tests.Matrices.gaussian;
import static org.tanfit.tests.Matrices.jordan;
import static org.tanfit.tests.Matrices.rotation;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;

/** Simulated experiments of every kind against closed forms and the Sylvester equation. */
class SimulatorTest extends ModelChecks {
    @Test
    void anyRealXiGivesTheSolutionOfTheSylvesterEquation() {
        Model model = chain(3);
        List<Matrix> generators = new ArrayList<>();
        for (int length = 1; length <= 5; length++) {
            Matrix real = Matrix.of(length, length, (i, j) -> j == i ? 0.3 : j == i + 1 ? 1 : 0);
            Matrix complex = jordan(new Complex(0.1, 1.5), length);
            generators.addAll(List.of(
                    real,
                    real.transpose(),
                    real.minus(Matrix.identity(length).times(0.3)),
                    complex,
                    diagonal(real, complex),
                    diagonal(complex, complex),
                    gaussian(3 * length, 3 * length, random)));
            generators.add(Matrix.of(2, 2, (i, j) -> j == i ? 0.5 + i * Math.pow(1e-3, real.rows()) : j > i ? 1 : 0));
        }
        for (Matrix plain : generators) {
            for (Matrix xi : List.of(plain, hidden(plain))) {
                Rtim experiment = Rtim.of(xi, gaussian(1, xi.rows(), random));
                assertClose(
                        Matrix.column(simulate(model, experiment, THETA)),
                        kronecker(model.lft().at(THETA, backend()), experiment),
                        1e-8,
                        xi.toString());
            }
        }
    }

    @Test
    void samplesAreDerivativesAlongDirections() {
        Model model = abc(Models.transferFunction(FormulaMatrix.of(new String[] {"1/(s+a)", "b*s^3"})));
        Complex s = new Complex(0.5, -2);
        Complex lag = Complex.ONE.over(s.plus(new Complex(THETA[0], 0)));
        Complex first = lag.times(lag).times(lag).times(2);
        Complex second = s.times(6 * THETA[1]);
        Complex d = new Complex(0.3, 0.8);
        Complex right = first.times(d).plus(second);
        double[] values = simulate(
                model,
                TangentialSamples.of(
                        List.of(new Sample(s, 2, List.of(d, Complex.ONE), false), new Sample(s, 2, List.of(d), true))),
                THETA);
        assertClose(
                Matrix.column(values),
                Matrix.column(
                        right.re(),
                        right.im(),
                        first.times(d).re(),
                        first.times(d).im(),
                        second.times(d).re(),
                        second.times(d).im()),
                1e-13,
                "samples");
    }

    @Test
    void aPointOnAPoleIsRefusedButARemovableOneIsNot() {
        Experiment direct = FrequencyResponse.of(List.of(new Probe(Complex.ZERO, 0, 0, 0)));
        Model coil = Models.circuit("R-p(Rp,L)")
                .parameter("R", 1, 9)
                .parameter("Rp", 1, 9)
                .parameter("L", 1, 9)
                .build();
        assertThat(simulate(coil, direct, THETA)).containsExactly(new double[] {THETA[0], 0}, within(1e-15));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a/s")), direct, THETA))
                .hasMessageContaining("pole");
        Experiment fromZero =
                FrequencyResponse.of(List.of(new Probe(Complex.ZERO, 0, 0, 0), new Probe(new Complex(0, 1), 0, 0, 0)));
        // Masses that are tied to nothing: rounding alone keeps the stiffness from being singular.
        Model floating = abc(Models.secondOrder(
                        FormulaMatrix.of(Matrix.identity(3)),
                        FormulaMatrix.of(Matrix.zeros(3, 3)),
                        FormulaMatrix.of(
                                new String[] {"a+c/7", "-a", "-c/7"},
                                new String[] {"-a", "a+b/3", "-b/3"},
                                new String[] {"-c/7", "-b/3", "b/3+c/7"}),
                        unit(3, 1, 0, 0))
                .matrix("displacement", unit(1, 3, 0, 0)));
        assertThatThrownBy(() -> simulate(floating, fromZero, THETA)).hasMessageContaining("pole");
        Rtim hiddenZero =
                Rtim.of(hidden(diagonal(Matrix.zeros(1, 1), rotation(new Complex(0, 1)))), gaussian(1, 3, random));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a/s")), hiddenZero, THETA))
                .hasMessageContaining("pole");
        Rtim resonant = Rtim.of(hidden(rotation(new Complex(0, Math.sqrt(2)))), gaussian(1, 2, random));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a/(s^2+2)")), resonant, THETA))
                .isInstanceOf(InputException.class);
    }
}
