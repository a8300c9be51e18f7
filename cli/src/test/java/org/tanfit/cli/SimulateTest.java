package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateTest extends Workbench {
    private static double[] numbers(String line) {
        return Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "omega\n1\n2\n5\n",
                "xi: [[0, 2, 1, 0], [-2, 0, 0, 1], [0, 0, 0, 2], [0, 0, -2, 0]]\npi: [[1, 0, 0, 0]]\n",
                "samples:\n- {s: [0, 1], direction: [1]}\n- {s: [0, 1], order: 1, direction: [[0, 2]]}\n"
            })
    void recoverReadsWhatSimulateWrites(String experiment) {
        for (String form : List.of("--json", "--seed=1")) {
            Path output = folder.resolve("simulated");
            assertThat(Call.of(
                                    "simulate",
                                    model(LAG),
                                    file("experiment", experiment),
                                    "--at",
                                    "g=2,a=3",
                                    form,
                                    "-o",
                                    output)
                            .text())
                    .isEmpty();
            assertThat(Call.of("recover", model(LAG), output, "--json")
                            .json()
                            .at("/solutions/0/parameters/a")
                            .doubleValue())
                    .isCloseTo(3, withinPercentage(1e-6));
        }
    }

    /** At omega = 4, 5/(s + 3) is 0.6 - 0.8j, and 50/(s + 3) ten times that. */
    @ParameterizedTest
    @CsvSource({"absolute, 0.01, 0.01", "relative, 0.1, 0.1", "entrywise, 0.06, 0.08"})
    void noiseHasItsStatedSize(String kind, double ofRe, double ofIm) {
        Path experiment = file("e.csv", "omega\n" + "4\n".repeat(2000));
        List<double[]> rows = Call.of(
                        "simulate", model(LAG), experiment, "--at", "g=50,a=3", "--perturb", kind + ":0.01")
                .text()
                .lines()
                .skip(1)
                .map(SimulateTest::numbers)
                .toList();
        assertThat(Math.sqrt(rows.stream()
                        .mapToDouble(row -> Math.pow(row[1] - 6, 2))
                        .average()
                        .orElseThrow()))
                .isCloseTo(ofRe, withinPercentage(6));
        assertThat(Math.sqrt(rows.stream()
                        .mapToDouble(row -> Math.pow(row[2] + 8, 2))
                        .average()
                        .orElseThrow()))
                .isCloseTo(ofIm, withinPercentage(6));
    }

    @Test
    void theSeedDecidesTheNoise() {
        IntFunction<String> noisy = seed -> Call.of(
                        "simulate",
                        model(LAG),
                        lagData(),
                        "--at",
                        "g=2,a=3",
                        "--perturb",
                        "relative:0.1",
                        "--seed",
                        seed)
                .text();
        assertThat(noisy.apply(4)).isEqualTo(noisy.apply(4)).isNotEqualTo(noisy.apply(5));
    }

    @Test
    void convertShowsWhatItUnderstood() {
        Call call = Call.with(
                "1,5,6\n2,7,8\n30,1,1\n",
                t -> {},
                "convert",
                "-",
                "--columns",
                "freq_hz=1,re=2,im=-3",
                "--band-hz",
                "0:2");
        assertThat(call.text().lines()).containsExactly("freq_hz,re,im", "1,5,-6", "2,7,-8");
        assertThat(call.err()).startsWith("note: ");
    }

    @Test
    void pluginsListsSettingsAndDefaults() {
        assertThat(Call.of("plugins", "--set", "cccp.lambda1=7").text())
                .contains("solver search (chosen)", "backend ojalgo")
                .containsPattern("cccp.lambda1 +2 +7 ");
        JsonNode backends = Call.of("plugins", "--json").json().get("backends");
        assertThat(backends.findValuesAsText("id")).containsExactly("ejml", "ojalgo");
    }
}
