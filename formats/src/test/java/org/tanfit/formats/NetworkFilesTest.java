package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Kind;

/** Files say which parameters of a network they hold, and against which reference. */
class NetworkFilesTest {
    static final String FIELD_SOLVER = """
            !Data is not renormalized
            # Hz S RI
            1 11 0 21 0 12 0 22 0
            ! Gamma ! 0 1 0 1
            ! Port Impedance300 1
            !   75 0
            2 11 0 21 0 12 0 22 0
            ! Gamma ! 0 2
            !   0 2
            ! Port Impedance 280 2 70 0
            """;

    private static NetworkParameters network(DataFile file) {
        return ((FrequencyResponse) file.experiment()).network().orElseThrow();
    }

    private static Complex reference(DataFile file, int output, double hertz) {
        return network(file).reference(network(file).outputPort(output), 2 * Math.PI * hertz);
    }

    @Test
    void takesTheReferenceFromWhereItIsStated() {
        assertThat(reference(read("# Hz S RI R 75\n1 0 0\n"), 0, 1).re()).isEqualTo(75);
        assertThat(reference(read(InstrumentsTest.TOUCHSTONE_2.replace("Z RI", "S RI")), 1, 5)
                        .re())
                .isEqualTo(25);
        assertThat(reference(read(FIELD_SOLVER), 0, 1)).isEqualTo(new Complex(300, 1));
        assertThat(reference(read(FIELD_SOLVER, "entry=22"), 0, 2).re()).isEqualTo(70);
        assertThat(reference(read(FIELD_SOLVER, "reference=60"), 1, 2).re()).isEqualTo(60);
        String matrix = "# Hz S RI\n1 0 0 0 0 0 0 0 0\n! Port Impedance 40 0 0 0\n! 0 0 45 0\n";
        assertThat(reference(read(matrix), 1, 1).re()).isEqualTo(45);
    }

    @Test
    void takesNoReferenceThatIsInDoubt() {
        DataFile file = read(FIELD_SOLVER.replace("280 2 70 0", "280 2 70"));
        assertThat(network(file).hasReferences()).isFalse();
        assertThat(file.warnings()).singleElement().asString().contains("no circuit can be fitted");
    }

    @Test
    void warnsOfAnotherReferenceAboveATable() {
        String table = "\nFreq(Hz),S11(REAL),S11(IMAG)\n1,2,3\n";
        for (String line : List.of("! Z0 = 75 Ohm", "# Reference impedance: 75 ohm", "Port Impedance,75")) {
            assertThat(read(line + table).warnings()).singleElement().asString().contains("reference=75");
            assertThat(read(line + table, "reference=75").warnings()).isEmpty();
            assertThat(read(line.replace("75", "50") + table).warnings()).isEmpty();
        }
    }

    @Test
    void takesTheKindFromATablesHeadings() {
        DataFile reflection = read("Freq(Hz),S11(REAL),S11(IMAG)\n1,2,3\n");
        assertThat(reference(reflection, 0, 1).re()).isEqualTo(50);
        assertThat(reflection.remarks()).singleElement().asString().contains("50 ohm");
        assertThat(read("Freq(Hz),S11(REAL),S11(IMAG)\n1,2,3\n", "reference=75").remarks())
                .isEmpty();
        assertThat(network(read("Freq [GHz];re(S(1,1)) [];im(S(1,1)) []\n1;2;3\n"))
                        .kind())
                .isEqualTo(Kind.S);
        for (String header : List.of("Re(Y)/mS,Im(Y)/mS", "Y',Y''", "Re(1/Z),Im(1/Z)", "G (S),B (S)")) {
            assertThat(network(read("f_hz," + header + "\n1,2,3\n")).kind()).isEqualTo(Kind.Y);
        }
    }

    @Test
    void keepsKindAndReferenceInWhatItWrites() throws IOException {
        var text = new StringBuilder();
        DataFiles.write(read(FIELD_SOLVER).data(), text);
        assertThat(text).startsWith("freq_hz,re,im,output,input,s_ref_re,s_ref_im\n");
        assertThat(reference(read(text.toString()), 0, 2)).isEqualTo(new Complex(280, 2));
        assertThat(reference(read(text.toString()), 1, 1)).isEqualTo(new Complex(75, 0));
        var json = new StringBuilder();
        DataFiles.writeJson(read("# Hz Y RI R 1\n1 2 3\n").data(), json);
        assertThat(network(read(json.toString())).kind()).isEqualTo(Kind.Y);
    }

    @Test
    void takesAnOptionLineWithAnyFieldLeftOut() {
        assertRows(read("# MHz\n2 3 90\n"), 2e6, 0, 3);
        assertRows(read("# DB\n2 20 90\n"), 2e9, 0, 10);
        assertRows(read("# Hz Z\n2 3 90\n"), 2, 0, 150);
        assertRows(read("# R 75\n2 3 90\n"), 2e9, 0, 3);
        assertRows(read("! defaults\n#\n2 3 90\n"), 2e9, 0, 3);
        assertRows(read("# kHz\nf,re,im\n2,3,90\n"), 2e3, 3, 90);
        assertRows(read("# Hz\n2 3 90\n", "freq_hz=1,re=2,im=3"), 2, 3, 90);
    }

    @Test
    void refusesKeywordsWithoutAVersion() {
        assertRefused(
                () -> read(InstrumentsTest.TOUCHSTONE_2.replace("[Version] 2.0\n", "")), "data:2", "[Version] 2.0");
    }
}
