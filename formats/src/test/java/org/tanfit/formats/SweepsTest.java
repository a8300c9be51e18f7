package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sweeps are found by a cycle column, a repeated header, or a frequency that starts again. */
class SweepsTest {
    static final String CYCLES = "freq_hz,re,im,std,Cycle\n1,1,0,1,a\n1,2,0,2,b\n5,3,0,3,a\n5,4,0,4,b\n";

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            100 10 1 100 10 1 100 10 1     @ 3 3 3
            100 10 1 99.9 9.9 1.01         @ 3 3
            1 2 3 4 1 2 3 4 1              @ 4 4 1
            1 2 1 2                        @ 2 2
            1 2 3 4 4 3 2 1                @ 4 4
            1 2 3 4 3 2 1                  @ 4 3
            1 1 2 2 3 3 1 1 2 2 3 3        @ 6 6
            1 1 2 2 3 3                    @ 6
            100 200 300 1 2 3              @ 6
            1 2 3 5 4 6 7 8 9              @ 9
            5 1 8 3 9 2 7 4 6              @ 9
            """)
    void findsWhereTheFrequencyStartsAgain(String frequencies, String sizes) {
        DataFile file = read(Arrays.stream(frequencies.split(" "))
                .collect(Collectors.joining(",1,1\n", "freq_hz,re,im\n", ",1,1\n")));
        assertThat(IntStream.rangeClosed(1, file.sweeps())
                        .mapToObj(k -> "" + Fixtures.probes(file.sweep(k)).size())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(sizes);
    }

    @Test
    void followsACycleColumnAndKeepsNoiseAndLines() {
        DataFile file = read(CYCLES);
        assertThat(file.warnings()).singleElement().asString().contains("2 sweeps", "--sweep");
        assertThat(Fixtures.probes(file)).hasSize(4);
        DataFile second = file.sweep(2);
        assertRows(second, 1, 2, 0, 5, 4, 0);
        assertThat(second.warnings()).isEmpty();
        assertThat(second.data().covariance().orElseThrow().get(2, 2)).isEqualTo(16);
        assertThat(second.data().row(2)).isEqualTo(5);
        assertRefused(() -> file.sweep(3), "from 1 to 2");
        assertThat(read("run,freq_hz,re,im\n1,1,1,1\n2,2,1,1\n3,3,1,1\n").sweeps())
                .isEqualTo(1);
    }

    @Test
    void followsARepeatedHeaderAndSteps() {
        assertRows(
                read("freq_hz,re,im\n1,2,3\n2,3,4\nSecond run\nfreq_hz,re,im\n3,5,6\n")
                        .sweep(2),
                3,
                5,
                6);
        assertRows(
                read(InstrumentsTest.GAMRY + InstrumentsTest.GAMRY.replace("3.5", "7"))
                        .sweep(2),
                100,
                7,
                -4,
                10,
                5,
                -6);
        assertRows(
                read(InstrumentsTest.LTSPICE + "Step Information: R=2\n1.0e+02\t(0.0e+00dB,0.0e+00°)\n")
                        .sweep(2),
                100,
                1,
                0);
    }

    @Test
    void takesChannelsForOneSweep() {
        assertThat(read("freq_hz,re,im,output\n1,1,1,1\n2,1,1,1\n3,1,1,1\n1,1,1,2\n2,1,1,2\n3,1,1,2\n")
                        .sweeps())
                .isEqualTo(1);
    }
}
