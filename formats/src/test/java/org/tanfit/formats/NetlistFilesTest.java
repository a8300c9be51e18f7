package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tanfit.lft.Model;

/** Netlists in model files, inline and as simulators save them. */
class NetlistFilesTest {
    static final String MODEL_OF_FILE =
            "parameters: {R1: [1, 1e6]}\nnetlist:\n  elements: {file: filter.cir}\n  outputs: [V(out), V(in,out), I(V1)]\n";
    static final String LTSPICE = """
            * C:\\work\\filter.asc\r
            V1 in 0 SINE(0 1 1k) AC 1 Rser=50\r
            R1 N001 in 4k7 tol=1 pwr=0.1\r
            L1 N001 out 10\u00b5 Ipk=1 Rser=0.1 Rpar=0 mfg="Some maker" pn="X-1"\r
            C\u00a7load out 0 {Cl}\r
            .param Cl 22n\r
            .ac dec 10 1 1Meg\r
            ;tran 1m\r
            .backanno\r
            .end\r
            """;
    static final String NGSPICE = """
            RC filter with a buffer
            .PARAM gain = 2 * half, half='0.5'
            v1 IN gnd dc 0 ac 1 $ the input
            r1 in mid
            * a comment between the parts of a line
            + 1K
            l1 mid 0 1mH ic=0
            l2 x 0 4m
            k1 l1 l2 0.9
            t1 x 0 y 0 z0=50 f=1g nl=0.5
            g1 y 0 mid 0 1m
            f1 y 0 v1 2
            h1 z 0 v1 10
            e1 out z y 0 {gain}
            .control
            shell echo never
            .endc
            .end
            """;
    static final String TWO_PORT = """
            netlist:
              elements: |   # a part in series
                R1 a x      # with no value
                L1 x b {2*C1*1k}

                C1 a b 1p
              ports: [[a, 0], [b, 0]]
            """;

    @TempDir
    Path folder;

    private Model read(String yaml) {
        return ModelFiles.read(Fixtures.write(folder, "m.yaml", yaml));
    }

    @Test
    void readsWhatSimulatorsSave() {
        Path model = Fixtures.write(folder, "m.yaml", MODEL_OF_FILE);
        for (String text : List.of(LTSPICE, NGSPICE)) {
            Path spice = Fixtures.write(folder, "filter.cir", text);
            List<Path> opened = new ArrayList<>();
            Model read = ModelFiles.read(model, opened::add);
            assertThat(opened).containsExactly(model, spice);
            assertThat(read.names()).containsExactly("R1");
            assertThat(List.of(read.outputs(), read.inputs())).containsExactly(3, 1);
            assertThat(read.notes()).singleElement().asString().contains(text.equals(LTSPICE) ? ".ac" : ".control");
        }
    }

    @Test
    void namesTheLineOfAFault() {
        assertThat(read(TWO_PORT).names()).containsExactly("R1");
        assertThatThrownBy(() -> read(TWO_PORT.replace("C1 a b 1p", "D1 a b")))
                .hasMessageContaining("m.yaml:6: 'D1' is a diode");
        assertThatThrownBy(() -> read(TWO_PORT.replace("[b, 0]", "[c, 0]")))
                .hasMessageContaining("m.yaml:7: unknown node 'c'");
        assertThatThrownBy(() -> read(TWO_PORT.replace("elements: |", "elements: >")))
                .hasMessageContaining("m.yaml:2");
        Fixtures.write(folder, "filter.cir", LTSPICE.replace(".backanno", ".include parts.lib"));
        assertThatThrownBy(() -> read(MODEL_OF_FILE)).hasMessageContaining("filter.cir:9: '.include' is refused");
    }

    @Test
    void doesNotDropAnElementAsTheTitle() {
        Fixtures.write(folder, "filter.cir", "C2 out 0 1n\nV1 in 0\nR1 in out\nC1 out 0 1n\n");
        assertThatThrownBy(() -> read(MODEL_OF_FILE)).hasMessageContaining("filter.cir:1: the first line");
    }
}
