package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlanningTest extends Workbench {
    private static final String AT = "--at=g=2,a=3";

    private Call design(Object... more) {
        return Call.of(Stream.concat(Stream.of("design", model(LAG), AT), Stream.of(more))
                .toArray());
    }

    private Call study(Object... more) {
        return Call.of(Stream.concat(Stream.of("study", model(LAG), AT, "--solver=local"), Stream.of(more))
                .toArray());
    }

    @Test
    void everyFormOfADesignFeedsTheOtherCommands() {
        Path written = folder.resolve("plan.yaml");
        assertThat(design("--points=2", "--band-hz=0.01:10", "--output", written)
                        .text())
                .startsWith("point  Hz")
                .contains("a gain of");
        for (Path plan : List.of(
                written,
                file("piped", design("--points=2", "--band-hz=0.01:10").text()),
                file(
                        "plan.json",
                        design("--points=2", "--band-hz=0.01:10", "--json").text()))) {
            assertThat(Call.of("simulate", model(LAG), plan, AT, "--json")
                            .json()
                            .at("/gamma/0"))
                    .hasSize(4);
        }
        assertThat(Call.of("check", model(LAG), written, AT, "--json")
                        .json()
                        .get("verdict")
                        .asText())
                .isEqualTo("unique");
    }

    @Test
    void aStudyBearsOutTheErrorsThatADesignPredicts() {
        Call design = design("--points=1", "--order=1", "--band-omega=1:20", "--noise=relative", "--json");
        JsonNode study = study(file("plan.json", design.text()), "--perturb=relative:1e-4", "--trials=600", "--json")
                .json();
        for (String name : List.of("g", "a")) {
            assertThat(study.at("/experiments/0/rms_relative_error/" + name).asDouble())
                    .isCloseTo(
                            1e-4
                                    * design.json()
                                            .at("/design/relative_error/" + name)
                                            .asDouble(),
                            withinPercentage(9));
        }
        assertThat(study.get("wins")).isEmpty();
    }

    /** Scaling every number by 1 + e scales g by 1 + e. */
    @Test
    void drawsGiveATableAndEveryTrial() throws IOException {
        Path experiment = file("e.csv", "omega\n1\n4\n");
        Path draws = file("draws.csv", "a,b,c,d\n0.1,0.1,0.1,0.1\n-0.3,-0.3,-0.3,-0.3\n");
        Path csv = folder.resolve("trials.csv");
        assertThat(study(experiment, experiment, "--draws", draws, "--bins=0.1,0.5", "--csv", csv)
                        .text())
                .containsPattern("g +2 +V +\\S+ +22.4 % +-10 %")
                .containsPattern("\\[0.1, 0.5\\) +\\[0.5, inf\\) +sum")
                .containsPattern("all trials +1 +1 +2");
        List<String> rows = Files.readAllLines(csv);
        assertThat(rows).hasSize(5);
        assertThat(rows.get(0)).startsWith("trial,file,noise_norm,status,verdict,g,g_relative_error,g_low,g_high,a,");
        assertThat(Double.parseDouble(rows.get(3).split(",", -1)[5])).isCloseTo(1.4, withinPercentage(1e-4));
    }

    @Test
    void aStudyWithoutAnyResultSaysSo() {
        Call call = study(file("e.csv", "omega\n1\n"), "--draws", file("draws.csv", "-1,-1\n"), "--json");
        assertThat(call.status()).isEqualTo(1);
        assertThat(Call.parse(call.out()).at("/experiments/0/failures").asInt()).isEqualTo(1);
        assertThat(Call.parse(call.out())
                        .at("/experiments/0/rms_relative_error/g")
                        .isNull())
                .isTrue();
    }

    @Test
    void badInputNamesItsPlaceAndCure() {
        Path experiment = file("e.csv", "omega\n1\n4\n");
        study(experiment).fails(2, "--perturb", "--draws");
        study(experiment, "--draws", file("few.csv", "0.1,0.2\n")).fails(2, "few.csv", "give them 4");
        study(experiment, "--perturb=relative:0.1", "--trials=0").fails(2, "--trials");
        study(experiment, "--perturb=relative:0.1", "--bins=2,1").fails(2, "--bins");
        study(experiment, "--perturb=relative:0.1", "--csv", experiment).fails(2, "e.csv");
        design("--points=2").fails(2, "--band-hz", "--band-omega");
        design("--points=2", "--band-hz=1:").fails(2, "--band-hz", "both ends");
        design("--points=101", "--band-hz=1:2").fails(2, "--points", "100");
    }
}
