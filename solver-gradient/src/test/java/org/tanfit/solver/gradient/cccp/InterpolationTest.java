package org.tanfit.solver.gradient.cccp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.tanfit.solver.gradient.cccp.PaperExample.formulas;
import static org.tanfit.solver.gradient.cccp.PaperExample.matrix;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.rtim.shared.Interpolation;

class InterpolationTest {
    private static final Model MODEL = Models.transferFunction(formulas("1/(s+a) s/(s^2+a); 2 (s+1)/(s+2*a)^2"))
            .parameter("a", 1, 4)
            .build();
    private static final Complex S = new Complex(0.5, 2);
    private static final List<Complex> SKEW = List.of(new Complex(1, 2), new Complex(-3, 1));
    private static final List<Complex> REAL = List.of(Complex.ONE, new Complex(2, 0));

    @Test
    void convertedDataAreTheModelsOwnRtim() {
        List<Data> data = Stream.of(
                        // One file for each output, the second at the mirrored point and with a repeat: 2 + 2 columns.
                        FrequencyResponse.of(List.of(new Probe(S, 0, 0, 1))),
                        FrequencyResponse.of(List.of(new Probe(S.conjugate(), 0, 1, 1), new Probe(S, 0, 1, 1))),
                        Rtim.of(matrix("1 2; -3 4"), matrix("1 0; 1 1")),
                        // 6 columns, then 2, 2, and 2 for each input.
                        TangentialSamples.of(List.of(
                                new Sample(S, 2, SKEW, false),
                                new Sample(S, 0, SKEW, false),
                                new Sample(S, 1, SKEW, false),
                                new Sample(Complex.ONE, 0, REAL, false),
                                new Sample(Complex.ONE, 1, REAL, false),
                                new Sample(Complex.ONE, 0, SKEW, false),
                                new Sample(S.times(2), 0, List.of(S, Complex.ZERO), true),
                                new Sample(S.times(2), 0, List.of(Complex.ZERO, S), true))))
                .map(experiment -> Data.of(experiment, simulate(experiment)))
                .toList();
        Interpolation whole = Interpolation.of(data, 2, 2);
        assertThat(whole.gamma().columns()).isEqualTo(20);
        assertThat(whole.gamma().vec()).containsExactly(simulate(whole.rtim()), within(1e-12));
        assertThat(whole.blocks())
                .hasSize(9)
                .allSatisfy(block ->
                        assertThat(block.gamma().vec()).containsExactly(simulate(block.rtim()), within(1e-12)));
    }

    @Test
    void anExperimentGivesTheRealJordanForm() {
        Rtim rtim = Interpolation.of(FrequencyResponse.of(List.of(new Probe(S, 0, 0, 0), new Probe(S, 1, 0, 0))), 1, 1);
        assertThat(rtim.xi().toDense()).isEqualTo(matrix("0.5 2 1 0; -2 0.5 0 1; 0 0 0.5 2; 0 0 -2 0.5"));
        assertThat(rtim.pi()).isEqualTo(matrix("1 0 0 0"));
    }

    @Test
    void saysWhatIsMissing() {
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> Interpolation.of(FrequencyResponse.of(List.of(new Probe(S, 0, 0, 1))), 2, 2))
                .withMessageContaining("the value of output 2 for input 2 is missing");
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> Interpolation.of(TangentialSamples.of(List.of(new Sample(S, 0, SKEW, true))), 2, 2))
                .withMessageContaining("a left sample mixes outputs");
    }

    private static double[] simulate(Experiment experiment) {
        return Simulator.of(MODEL, experiment, PaperExample.BACKENDS.get(0)).values(new double[] {3});
    }
}
