package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CompareCommandTest extends Workbench {
    private static final String TWO_LAGS =
            "parameters: {g: [0.1, 100], a: [0.1, 3], b: [3, 100]}\ntransfer_function: g/((s + a)*(s + b))";

    @Test
    void ranksFilesAndCircuitsAndWritesAReport() throws IOException {
        Path report = file("report.html", "");
        Path rich = file("rich<b>.yaml", TWO_LAGS);
        Call call = Call.of(
                "compare",
                model(LAG),
                rich,
                "--circuit",
                "R0-p(R1,C1)",
                "--data",
                file("d.csv", table(lags(1, 10), 0.01)),
                "--json",
                "--strict",
                "--report",
                report);
        var models = call.json().get("models");
        assertThat(call.status()).isZero();
        assertThat(call.json().get("chosen").asText()).isEqualTo(rich.toString());
        assertThat(models)
                .extracting(model -> model.get("poor_fit").asBoolean())
                .containsExactly(false, true, true);
        assertThat(models.get(0).get("weight").asDouble()).isGreaterThan(0.999);
        assertThat(models.get(0).at("/fit/solutions/0/parameters/b").asDouble()).isBetween(9.5, 10.5);
        assertThat(Files.readString(report))
                .contains("The data choose", "3. ", "rich&lt;b&gt;.yaml")
                .doesNotContain("<b>");
    }

    @Test
    void strictFailsIfTheDataCannotChoose() {
        Call call = Call.of("compare", model(LAG), "--circuit", "p(R1,C1)", "--data", lagData(), "--strict");
        assertThat(call.status()).isEqualTo(3);
        assertThat(call.out()).contains("The data cannot choose between");
    }

    @Test
    void holdsAParameterWhereItOccurs() {
        assertThat(Call.of("compare", model(LAG), "--circuit", "p(R1,C1)", "--data", lagData(), "--fix", "a=3")
                        .out())
                .containsPattern("yaml +1 ");
        assertThat(Call.of("compare", model(LAG), "--circuit", "p(R1,C1)", "--data", lagData(), "--fix", "R2=3")
                        .err())
                .contains("--fix: unknown parameter 'R2'");
    }

    @Test
    void needsTwoDifferentModels() {
        assertThat(Call.of("compare", model(LAG), "--data", lagData()).err()).contains("needs two models or more");
        assertThat(Call.of("compare", "--circuit=R1", "--circuit=R1", "--data", lagData())
                        .err())
                .contains("R1: this model is given twice");
    }
}
