package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tanfit.lft.Probe;

/** Exports that hold more than one plain table, and those that are refused by their name. */
class ExportsTest {
    static final String IVIUM = """
            \1\2\3\0\0\0\0\0\0\0\0\0\0\0\4IviumSoft
            Method=Impedance
            Title=Scan 1
            \0\0primary_data
            3
            2
             3,5E+00 -4,0E+00  1,0E+02
             5,0E+00 -6,0E+00  1,0E+01
            osc_data
            1
            3
            2
            0 0 0.01
            1 1e-4 0.02
            """;
    static final String TWO_TRACES = """
            4294A REV1.11
            "MEASURE PARAMETER: IMPEDANCE MAG PHASE (DEG)"
            "SWEEP TYPE: LOG FREQ"
            "Frequency"\t"Comp[open] Real"\t"Comp[open] Imag"
            4.0e+01\t1.0e-09\t2.0e-09
            "TRACE: A"
            "FORMAT: LOG"
            "Frequency"\t"Data Trace Real"\t"Data Trace Imag"
            4.0e+01\t2.0e+00\t0.0e+00

            "TRACE: B"
            "Frequency"\t"Data Trace Real"\t"Data Trace Imag"
            4.0e+01\t-9.0e+01\t0.0e+00
            """;

    @Test
    void readsAStoppedGamryRunAndMentionsDriftCorrection() {
        DataFile stopped =
                read(InstrumentsTest.GAMRY + "FRACURVE\tTABLE\t4\n\tPt\tT\tV\tI\n" + "\t0\t0.1\t0.2\t1e-6\n".repeat(4));
        assertRows(stopped, 100, 3.5, -4, 10, 5, -6);
        assertThat(stopped.warnings()).isEmpty();
        assertThat(stopped.notes()).contains("the run was stopped before its end");
        String drift =
                "EXPLAIN\nZCURVE\tTABLE\n\tFreq\tZreal\tZimag\tZrealDrCor\tZimagDrCor\n\tHz\tohm\tohm\tohm\tohm\n\t1\t2\t3\t4\t5\n";
        assertRows(read(drift), 1, 2, 3);
        assertThat(read(drift).remarks()).singleElement().asString().endsWith("re=5,im=6");
        assertRows(read(drift, "re=5,im=6"), 1, 4, 5);
        assertThat(read(drift, "re=5,im=6").remarks()).isEmpty();
    }

    @Test
    void readsTheSpectraOfModuloBat() {
        String idle = "1\t0\t7.5\t3.7\t120\t0\t0\t0\t0\t0\t0\t0\n".repeat(60);
        String spectrum =
                "2\t1\t9.5\t3.7\t120\t100\t5\t-50\tK\t4\tK\t0.1\n2\t1\t9.6\t3.7\t120\t10\t5\t-50\t5\t6\tK\t0.1\n";
        DataFile file =
                read("BT-Lab ASCII FILE\nNb header lines : 9\n\nModulo Bat\n" + "ctrl1_val\t1.0\t2.0\t3.0\n".repeat(4)
                        + "mode\tNs\ttime/s\tEcell/V\tR/Ohm\tfreq/Hz\t|Z|/Ohm\tPhase(Z)/deg\tRe(Z)/Ohm\t-Im(Z)/Ohm\tz cycle\tRe(Y)/Ohm-1\t\n"
                        + idle + spectrum.replace('K', '1') + idle + spectrum.replace('K', '2') + idle);
        assertThat(file.sweeps()).isEqualTo(2);
        assertRows(file.sweep(2), 100, 2, -4, 10, 5, -6);
        assertThat(file.sweep(2).warnings()).singleElement().asString().contains("180 rows of other techniques");
    }

    @Test
    void readsIvium() {
        assertRows(read(IVIUM), 100, 3.5, -4, 10, 5, -6);
        assertThat(read(IVIUM + IVIUM.replace("Impedance", "CyclicVoltammetry") + IVIUM)
                        .sweeps())
                .isEqualTo(2);
        assertRefused(() -> read(IVIUM.replace("Impedance", "Transients")), "'Transients'");
        assertRefused(() -> read(IVIUM.replace("3\n2\n 3", "3\n3\n 3")), "cut short");
    }

    @Test
    void joinsTheTracesOfA4294A() {
        assertRows(read(TWO_TRACES), 40, 0, -2);
        assertRows(read(TWO_TRACES.replace("MAG PHASE (DEG)", "REAL IMAG")), 40, 2, -90);
        assertRows(read(TWO_TRACES.replace("DEG", "RAD")), 40, 2 * Math.cos(90), -2 * Math.sin(90));
        assertRefused(() -> read(TWO_TRACES.replace("IMPEDANCE MAG PHASE (DEG)", "Cp-D")), "4294A", "R-X");
        assertRefused(() -> read(TWO_TRACES.replace("4.0e+01\t-9", "5.0e+01\t-9")), "differ in their frequencies");
        assertRefused(() -> read(TWO_TRACES.replace("LOG FREQ", "LIN DC BIAS")), "not one of frequency");
    }

    @Test
    void readsAnE4990A() {
        String text = """
                !Agilent Technologies,E4990A,MY1,A.02
                !Date: Fri Apr 03

                BEGIN CH1_DATA
                Frequency(Hz), R(Ohm)-data, X(Ohm)-data
                +2.0e+001, +3.0e+000, -4.0e+000
                END
                """;
        assertRows(read(text), 20, 3, -4);
        assertRows(read(text.replace("R(Ohm)", "G(S)").replace("X(Ohm)", "B(S)")), 20, 3, -4);
    }

    @Test
    void takesChannelsSideBySideForOutputs() {
        for (String header :
                new String[] {"re2,im2,re1,im1", "CH2 Real,CH2 Imag,CH1 Real,CH1 Imag", "Zre_2,Zim_2,Zre_1,Zim_1"}) {
            DataFile file = read("freq_hz," + header + "\n1,2,3,4,5\n");
            assertRows(file, 1, 4, 5, 1, 2, 3);
            assertThat(Fixtures.probes(file)).extracting(Probe::output).containsExactly(0, 1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '~', textBlock = """
            a.mpr       @ BIO-LOGIC MODULAR FILE^^^^^^                          @ in EC-Lab
            a.ISM       @ x^^^^^^^^                                             @ Zahner
            a.pssession @ {"Type":"PalmSens.DataFiles.SessionFile"}             @ in PSTrace
            a.xls       @ ÐÏ\021à^^^^^^                                         @ .xls
            a.ods       @ PK\3\4^^^^mimetypeapplication/vnd.oasis.opendocument  @ .ods
            a.cti       @ # made here$CITIFILE A.01.00$NAME DATA$1,2$           @ CITI
            a.mdf       @ ! made here$VAR x = 1$BEGIN ACDATA$# Hz S RI$% F n11x n11y$1 2 3$END$ @ MDIF
            """)
    void refusesAFormatByItsName(String name, String content, String message) {
        byte[] bytes = content.replace('^', '\0').replace('$', '\n').getBytes(StandardCharsets.ISO_8859_1);
        assertRefused(
                () -> DataFiles.read(new ByteArrayInputStream(bytes), name, ReadOptions.defaults()), name, message);
    }

    @Test
    void knowsAPalmSensSessionInUtf16() {
        byte[] bytes = "\ufeff{\"type\":\"PalmSens.DataFiles.SessionFile\"}".getBytes(StandardCharsets.UTF_16LE);
        assertRefused(() -> read(bytes, ReadOptions.defaults()), "PalmSens session");
    }
}
