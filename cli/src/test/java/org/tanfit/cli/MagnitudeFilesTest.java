package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MagnitudeFilesTest extends Workbench {
    private static final String EITHER_SIDE = "parameters: {g: [0.1, 10], a: [-10, 10]}\ntransfer_function: g/(s + a)";

    private Path decibels() {
        return file(
                "db.csv",
                IntStream.rangeClosed(1, 30)
                        .mapToObj(w -> w + "," + 20 * Math.log10(2 / Math.hypot(w, 3)) + "\n")
                        .collect(Collectors.joining("", "omega,Gain (dB)\n", "")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
        freq_hz,mag;1,2;2,3                     @ std=none              @ freq_hz,mag;1,2;2,3
        Freq (kHz),|Z| (kOhm),std;1,2,0.5       @ order=none            @ freq_hz,mag,std;1000,2000,500
        freq_hz,Gain (dB);1,20;2,-20            @ std=none              @ freq_hz,mag;1,10;2,0.1
        freq_hz,mag,phase_deg;1,2,30            @ phase_deg=none        @ freq_hz,mag;1,2
        1,20;2,40                               @ freq_hz=1,mag_db=2    @ freq_hz,mag;1,10;2,100
        freq_hz,mag,out,in;1,2,1,1;1,3,2,1      @ entry=21              @ freq_hz,mag;1,3
        freq_hz,mag1,mag2;1,2,3                 @ std=none              @ freq_hz,mag,output,input;1,2,1,1;1,3,2,1
        """)
    void convertWritesLinearMagnitudes(String table, String columns, String expected) {
        Call call = Call.of("convert", file("t.csv", table.replace(';', '\n') + "\n"), "--columns", columns);
        assertThat(call.out().strip()).as(call.err()).isEqualTo(expected.replace(';', '\n'));
        assertThat(call.err()).contains("there is no phase");
    }

    @Test
    void aDeviationBesideDecibelsIsInDecibels() {
        // 0.1 dB is 1.1513 % of the magnitude.
        assertThat(Call.of("convert", file("t.csv", "freq_hz,mag_db,std\n1,20,0.1\n"))
                        .out())
                .contains("1,10,0.11512");
    }

    @Test
    void aColumnThatMayBeAPhaseIsNamed() {
        assertThat(Call.of("convert", file("t.csv", "freq_hz,mag,xyz\n1,2,30\n2,1,40\n"))
                        .err())
                .contains("only magnitudes are read", "phase_deg=3");
    }

    @Test
    void recoverListsBothSidesAndDrawsThem() throws IOException {
        Path report = file("fit.html", "");
        var result = Call.of("recover", model(EITHER_SIDE), decibels(), "--json", "--report", report)
                .json();
        assertThat(result.get("solutions"))
                .extracting(one -> Math.round(1e6 * one.at("/parameters/a").asDouble()))
                .containsExactlyInAnyOrder(3_000_000L, -3_000_000L);
        assertThat(Files.readString(report)).contains("No phase was measured").doesNotContain("Im H");
    }

    @Test
    void checkAndSimulateKeepToMagnitudes() {
        assertThat(Call.of("check", model(EITHER_SIDE), decibels(), "--at", "g=2,a=3", "--json")
                        .json()
                        .get("verdict")
                        .asText())
                .isEqualTo("ambiguous");
        assertThat(Call.of("simulate", model(EITHER_SIDE), file("e.csv", "omega,mag\n4,1\n"), "--at", "g=2.5,a=-3")
                        .out())
                .matches("freq_hz,mag\n0.6366\\d+,0\\.(5|50{12}\\d+|49{12}\\d+)\n");
    }

    @Test
    void aPoorFitGetsNoHintAboutThePhase() {
        assertThat(Call.of("recover", model("parameters: {g: [0.1, 10]}\ntransfer_function: g/s"), decibels())
                        .err())
                .contains("may lack something")
                .doesNotContain("reversed", "drift");
    }
}
