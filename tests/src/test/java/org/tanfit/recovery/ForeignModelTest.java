package org.tanfit.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.solver.gradient.SearchSolver;

/** A client's own model, which can only be evaluated. */
class ForeignModelTest {
    private static final Recovery RECOVERY = Recovery.with(new SearchSolver(), new EjmlBackend());

    /** {@code phase * g * exp(-s L)}. */
    private record Delay(Complex phase) implements Model {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("g", 0.1, 10), Parameter.of("L", 0.01, 1));
        }

        @Override
        public List<Parameter> fixed() {
            return List.of();
        }

        @Override
        public List<String> names() {
            return List.of("g", "L");
        }

        @Override
        public int inputs() {
            return 1;
        }

        @Override
        public int outputs() {
            return 1;
        }

        @Override
        public int order() {
            return 0;
        }

        @Override
        public boolean isImpedance() {
            return false;
        }

        @Override
        public boolean isReal() {
            return phase.im() == 0;
        }

        @Override
        public Model fix(String name, double value) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Lft lft() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void requireWellPosed() {}

        @Override
        public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
            return () -> new Evaluator() {
                @Override
                public int size() {
                    return 2 * probes.size();
                }

                @Override
                public boolean evaluate(double[] theta, double[] values, double[][] jacobian) {
                    for (int k = 0; k < probes.size(); k++) {
                        Complex exponent = probes.get(k).s().times(-theta[1]);
                        Complex h = new Complex(Math.cos(exponent.im()), Math.sin(exponent.im()))
                                .times(phase)
                                .times(theta[0] * Math.exp(exponent.re()));
                        put(values, k, h);
                        if (jacobian != null) {
                            put(jacobian[0], k, h.times(1 / theta[0]));
                            put(jacobian[1], k, h.times(exponent).times(1 / theta[1]));
                        }
                    }
                    return true;
                }
            };
        }

        private static void put(double[] numbers, int k, Complex z) {
            numbers[2 * k] = z.re();
            numbers[2 * k + 1] = z.im();
        }
    }

    private static Data delayed(double gain, double phase) {
        double[] omega = {0, 1, 2, 3, 4};
        return FrequencyResponse.ofOmega(
                omega,
                Arrays.stream(omega).map(w -> gain * Math.cos(phase - 0.3 * w)).toArray(),
                Arrays.stream(omega).map(w -> gain * Math.sin(phase - 0.3 * w)).toArray());
    }

    @Test
    void getsItsWarningsAndConclusionWithoutAnLft() {
        Model model = new Delay(Complex.ONE);
        assertThat(model.isRational()).isFalse();
        Result result = RECOVERY.recover(model, delayed(2, 0));
        assertThat(result.best().value("L")).isCloseTo(0.3, withinPercentage(1e-6));
        assertThat(result.warnings()).isEmpty();
        assertThat(result.conclusion()).contains("found no other parameters");
        assertThat(RECOVERY.recover(model, delayed(11, 0)).warnings())
                .anyMatch(text -> text.contains("g is at its upper bound"));
    }

    @Test
    void aComplexOneKeepsItsImaginaryPartAtZeroAndRefusesAnRtim() {
        Model model = new Delay(new Complex(0, 1));
        Result result = RECOVERY.recover(model, delayed(2, Math.PI / 2));
        assertThat(result.problem().size()).isEqualTo(10);
        assertThat(result.best().value("g")).isCloseTo(2, withinPercentage(1e-6));
        Data rtim = Data.of(Rtim.of(SparseMatrix.identity(1), Matrix.column(1)), new double[] {1});
        assertThatThrownBy(() -> RECOVERY.recover(model, rtim))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("real coefficients");
    }
}
