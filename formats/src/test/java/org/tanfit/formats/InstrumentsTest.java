package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tanfit.lft.Probe;

/** Small files in the layouts of instruments. */
class InstrumentsTest {
    static final String ZPLOT = """
            ZPLOT2 ASCII
              Date:  01-02-2024
              Null Configuration:  0,3,0,1,100,10
              Data Points:  2
              Freq(Hz)\tAmpl\tBias\tTime(Sec)\tZ'(a)\tZ''(b)\tGD\tErr\tRange
            End Comments
            1.0E+02\t0.01\t0\t1.5\t3.5E+00\t-4.0E+00\t0\t0\t4
            1.0E+01\t0.01\t0\t2.5\t5.0E+00\t-6.0E+00\t0\t0\t4
            """;
    static final String GAMRY = """
            EXPLAIN
            TAG\tEISPOT
            DELAY\tTWOPARAM\tT\t1.0E+002\t0.0E+000\tDelay
            OCVCURVE\tTABLE\t3
            \tPt\tT\tVf
            \t#\ts\tV vs. Ref.
            \t0\t0.25\t-0.3
            \t1\t0.5\t-0.3
            \t2\t0.75\t-0.3
            ZCURVE\tTABLE
            \tPt\tTime\tFreq\tZreal\tZimag\tZsig
            \t#\ts\tHz\tohm\tohm\tV
            \t0\t1\t100\t3.5\t-4\t1
            \t1\t3\t10\t5\t-6\t1
            EXPERIMENTABORTED\tTOGGLE\tT\tExperiment Aborted
            """;
    static final String BIOLOGIC = """
            EC-Lab ASCII FILE
            Nb header lines : 6
            fi  100,000  10,000
            unit fi  kHz  mHz

            freq/Hz\tRe(Z)/Ohm\t-Im(Z)/Ohm\ttime/s\tRe(Y)/Ohm-1\tIm(Y)/Ohm-1\t
            1,0E+002\t3,5E+000\t4,0E+000\t0,5\t0,1\t0,1
            1,0E+001\t5,0E+000\t6,0E+000\t0,7\t0,1\t0,1
            """;
    static final String TOUCHSTONE_1 = """
            ! two ports
            # MHz S RI R 50
            1 11 -1 21 -2 12 -3 22 -4 ! first
            2 11 1 21 2 12 3 22 4
            ! noise
            1 0.7 0.6 69 0.4
            2 2.7 0.5 -33 0.4
            """;
    static final String TOUCHSTONE_2 = """
            [Version] 2.0
            # Hz Z RI R 50
            [Number of Ports] 2
            [Two-Port Data Order] 12_21
            [Number of Frequencies] 1
            [Number of Noise Frequencies] 1
            [Reference] 50
            25
            [Begin Information]
            [Anything] 3
            [End Information]
            [Network Data]
            5 11 0 12
            0 21 0 22 0
            [Noise Data]
            4 0.7 0.6 69 19
            [End]
            """;
    static final String LTSPICE = "Freq.\tV(out)\n1.0e+02\t(2.0e+01dB,-9.0e+01°)\n";

    static Stream<String> impedances() {
        return Stream.of(
                ZPLOT,
                ZPLOT.replaceAll("  Freq.*\n", ""),
                GAMRY,
                GAMRY.replace('.', ','),
                BIOLOGIC,
                """
                "Z60W Data File: Version 1.1"
                ""
                0,2,0,1,10,100
                2
                "  Freq (Hz)    Ampl     Bias   Time(Sec)   Z'(a)    Z''(b)    GD   Err   Range"
                100,0,0,0,3.5,-4,0,0,0
                10,0,0,0,5,-6,0,0,0
                """,
                """
                Index;Frequency (Hz);Z' (Ω);-Z'' (Ω);Z (Ω);-Phase (°);Time (s)
                1;100;3,5;4;5,3;48,8;1
                2;10;5;6;7,8;50,2;2
                """,
                """
                A.C. Impedance
                High Frequency (Hz) = 1e+2
                Cycles (.1-1Hz) = 1

                Freq/Hz, Z'/ohm, Z"/ohm, Z/ohm, Phase/deg

                1.0e+2, 3.5e+0, -4.0e+0, 5.3e+0, -48.8
                1.0e+1, 5.0e+0, -6.0e+0, 7.8e+0, -50.2
                """,
                """
                <Segment1>
                Version=3
                Definition=Segment #, Point #, E(V), Frequency(Hz), E Real, E Imag, Z Real, Z Imag, Z2 Real, Z2 Imag, 0
                0,0,0.1,100,1,1,3.5,-4,0,0
                0,1,0.1,10,1,1,5,-6,0,0
                </Segment1>
                """);
    }

    @ParameterizedTest
    @MethodSource("impedances")
    void readsAnImpedance(String text) {
        assertRows(read(text), 100, 3.5, -4, 10, 5, -6);
        assertThat(read(text).warnings()).isEmpty();
    }

    @Test
    void reportsMissingAndIdleRows() {
        assertThat(read(ZPLOT.replace("Points:  2", "Points:  3")).warnings())
                .singleElement()
                .asString()
                .contains("cut short");
        DataFile idle = read(BIOLOGIC + "0\t0\t0\t0,9\t0\t0\n");
        assertRows(idle, 100, 3.5, -4, 10, 5, -6);
        assertThat(idle.warnings()).singleElement().asString().startsWith("data:9: skipped");
    }

    @Test
    void readsLtSpice() {
        assertRows(read(LTSPICE), 100, 0, -10);
        assertRows(read("Freq.\tV(out)\n1.0e+02\t3.5e+00,-4.0e+00\n"), 100, 3.5, -4);
    }

    /** In these files the real part of entry ij is the number ij. */
    private static void assertEntries(DataFile file, int count) {
        List<Probe> probes = Fixtures.probes(file);
        assertThat(probes).hasSize(count).doesNotHaveDuplicates();
        for (int k = 0; k < count; k++) {
            assertThat(file.data().values()[2 * k])
                    .isEqualTo(10 * probes.get(k).output() + probes.get(k).input() + 11);
        }
    }

    @Test
    void putsEachNetworkParameterInItsPlace() {
        assertEntries(read(TOUCHSTONE_1), 8);
        assertEntries(read(TOUCHSTONE_2), 4);
        assertEntries(read(TOUCHSTONE_2.replace("12_21", "21_12").replace("0 12\n0 21", "0 21\n0 12")), 4);
        assertEntries(read("# hz s ri r 50\n1 11 0 12 0 13 0\n21 0 22 0 23 0\n31 0 32 0 33 0\n"), 9);
        String triangle = "[Version] 2.0\n# RI\n[Number of Ports] 3\n[Matrix Format] ";
        assertEntries(read(triangle + "Lower\n[Network Data]\n1 11 0\n21 0 22 0\n31 0 32 0 33 0\n"), 6);
        assertEntries(read(triangle + "Upper\n[Network Data]\n1 11 0 12 0 13 0\n22 0 23 0\n33 0\n"), 6);
        assertEntries(read("BEGIN CH1_DATA\nFreq(Hz),S11(REAL),S11(IMAG),S21(REAL),S21(IMAG)\n1,11,0,21,0\nEND\n"), 2);
    }

    @Test
    void picksOneEntry() {
        DataFile file = read(TOUCHSTONE_1, "entry=S21");
        assertRows(file, 1e6, 21, -2, 2e6, 21, 2);
        assertThat(Fixtures.probes(file)).allMatch(probe -> probe.output() == 0 && probe.input() == 0);
        assertRefused(() -> read(TOUCHSTONE_1, "entry=3:1"), "no rows for output 3");
    }

    @Test
    void appliesTheOptionLine(@TempDir Path folder) {
        assertRows(read("# kHz S DB R 50\n2 20 90\n"), 2000, 0, 10);
        assertRows(read("# MHZ Z MA R 75\n2 2 180\n"), 2e6, -150, 0);
        assertRows(read("# R 50 RI Y Hz\n2 100 50\n"), 2, 2, 1);
        assertRows(read("# Hz H RI R 10\n2 1 0 2 0 3 0 4 0\n"), 2, 10, 0, 2, 2, 0, 2, 3, 0, 2, 0.4, 0);
        assertRows(DataFiles.read(Fixtures.write(folder, "a.S1P", "#\n2 3 -90\n"), ReadOptions.defaults()), 2e9, 0, -3);
    }

    @Test
    void refusesDamagedTouchstone() {
        assertRefused(() -> read(TOUCHSTONE_1.replace("2 11 1 21 2", "2 11 1 21")), "17 numbers");
        assertRefused(() -> read("# Hz S RI\n1 1 0 2 0 3 0 4 0\n2 1 0 2 0\n"), "cut short");
        assertRefused(() -> read("# Hz S RI\n1 1 0 2 0 3 0 4 0\n2 1 0 2 0\n3 1 0 2 0 3 0 4 0\n"), "data:4");
        assertRefused(() -> read(TOUCHSTONE_2.replace("[Two-Port Data Order] 12_21\n", "")), "12_21 or 21_12");
        assertRefused(() -> read(TOUCHSTONE_2.replace("of Frequencies] 1", "of Frequencies] 2")), "says 2");
    }
}
