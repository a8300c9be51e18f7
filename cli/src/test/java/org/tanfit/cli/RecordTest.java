package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RecordTest extends Workbench {
    /**
     * Four periods of 100 samples at 10 Hz of {@link #LAG} at g = 2 and a = 3, with a transient, an offset and noise.
     */
    private Path record(boolean timed) {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder(timed ? "t,u,y\n" : "u,y\n");
        for (int k = 0; k < 400; k++) {
            double t = k / 10.0;
            double u = 0;
            double y = 5 + Math.exp(-3 * t) + 1e-3 * random.nextGaussian();
            for (double omega : new double[] {0.4 * Math.PI, 1.4 * Math.PI}) {
                u += Math.cos(omega * t);
                y += 2 * (3 * Math.cos(omega * t) + omega * Math.sin(omega * t)) / (9 + omega * omega);
            }
            rows.append((timed ? t + "," : "") + u + "," + y + "\n");
        }
        return file("record.csv", rows.toString());
    }

    private static void assertFindsTheLag(Call call) {
        JsonNode found = call.json().at("/solutions/0/parameters");
        assertThat(found.get("g").asDouble()).isCloseTo(2, within(3e-3));
        assertThat(found.get("a").asDouble()).isCloseTo(3, within(5e-3));
    }

    @Test
    void recoverTakesARecordByEachDescriptionOfItsInput() {
        Path model = model(LAG);
        Path xi = file(
                "xi.yaml",
                "xi: [[0, 1, 0, 0], [-1.5791367041742972, 0, 0, 0], [0, 0, 0, 1], [0, 0, -19.344424626135144, 0]]\n");
        assertFindsTheLag(Call.of("recover", model, record(true), "--tones-hz", "0.2,0.7", "--skip", 10, "--json"));
        assertFindsTheLag(Call.of("recover", model, record(true), "--generator", xi, "--skip", 10, "--json"));
        assertFindsTheLag(Call.of(
                "recover", model, record(false), "--period-samples", 100, "--rate-hz", 10, "--skip", 10, "--json"));
        Call.of("estimate", record(true), "--generator", xi, "--output", xi).fails(2, "xi.yaml");
    }

    @Test
    void anEstimateFitsAsItsRecordDoes() {
        Path rtim = folder.resolve("rtim.yaml");
        assertThat(Call.of("estimate", record(true), "--tones-hz", "0.2,0.7", "--skip", 10, "--output", rtim)
                        .text())
                .isEmpty();
        JsonNode direct = Call.of("recover", model(LAG), record(true), "--tones-hz", "0.2,0.7", "--skip", 10, "--json")
                .json();
        assertThat(Call.of("recover", model(LAG), rtim, "--json")
                        .json()
                        .at("/solutions/0/std/a")
                        .asDouble())
                .isCloseTo(direct.at("/solutions/0/std/a").asDouble(), withinPercentage(1e-6));
    }

    @Test
    void aNamedNoiseModelReplacesTheCovariance() {
        // In the units of the data the cost is near the noise's square; whitened, it would be near 2.
        Call call = Call.of(
                "recover",
                model(LAG),
                record(true),
                "--tones-hz",
                "0.2,0.7",
                "--skip",
                10,
                "--noise",
                "absolute",
                "--json");
        assertThat(call.json().at("/solutions/0/cost").asDouble()).isLessThan(1e-6);
        assertThat(call.err()).doesNotContain("ignored");
    }

    @Test
    void checkAndConvertTakeARecordAndWarnOfItsTransient() {
        Call check = Call.of("check", model(LAG), record(true), "--tones-hz", "0.2,0.7", "--at", "g=2,a=3");
        assertThat(check.text()).contains(": unique");
        assertThat(check.err()).contains("record.csv: a transient remains");
        assertThat(Call.of("convert", record(true), "--tones-hz", "0.2,0.7").text())
                .contains("gamma:", "covariance:");
        assertThat(Call.of("convert", record(true), "--skip", 39).text()).hasLineCount(11);
    }

    @Test
    void refusesBadOptions() {
        Call.of("estimate", record(true)).fails(2, "record.csv", "--tones-hz");
        Call.of("estimate", record(true), "--tones-hz", "0.2", "--period-samples", 100)
                .fails(2, "only one");
        Call.of("estimate", record(true), "--tones-hz", "0.2,x").fails(2, "--tones-hz");
        Call.of("estimate", record(true), "--tones-hz", "0.2,9.8").fails(2, "0.2 Hz and 9.8 Hz alias");
        Call.of("estimate", lagData(), "--tones-hz", "1").fails(2, "no time record");
    }
}
