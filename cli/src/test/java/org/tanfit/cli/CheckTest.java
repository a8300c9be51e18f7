package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CheckTest extends Workbench {
    private Path tone() {
        return file("tone.yaml", "xi: [[0, 1], [-1, 0]]\npi: [[1, 0]]\n");
    }

    private static JsonNode condition(JsonNode check, String name) {
        return check.get("conditions").findParents("name").stream()
                .filter(condition -> condition.get("name").asText().equals(name))
                .findAny()
                .orElseThrow();
    }

    @Test
    void findsTheTwinThatTheorem1Misses() {
        Path model = model(TWO_LAGS);
        JsonNode check =
                Call.of("check", model, tone(), "--at", "a=2,b=3", "--json").json();
        assertThat(check.get("verdict").asText()).isEqualTo("ambiguous");
        assertThat(condition(check, "theorem-1").get("holds").asBoolean()).isTrue();
        assertThat(condition(check, "corollary-2a").get("holds").isNull()).isTrue();
        Call strict = Call.of("check", model, tone(), "--at", "a=2,b=3", "--strict");
        assertThat(strict.status()).isEqualTo(3);
        assertThat(strict.out()).contains("a=2,b=3", "a=3,b=2");
    }

    @Test
    void theGainIsThatOfTheClosedForm() {
        // At g = 2 and a = 1, dH/da = -2/(1 + j)^2 = j.
        JsonNode check = Call.of("check", model(LAG), tone(), "--fix", "g=2", "--at", "a=1", "--json", "--strict")
                .json();
        assertThat(check.get("robustness_gain").asDouble()).isCloseTo(1, within(1e-12));
        assertThat(check.get("certified").asBoolean()).isFalse();
    }

    @Test
    void samplesTheBoundsWithoutAPoint() {
        Path number = file("number.yaml", "xi: [[1]]\npi: [[1]]\n");
        JsonNode check = Call.of("check", model(LAG), number, "--json").json();
        assertThat(check.get("verdict").asText()).isEqualTo("not-identifiable");
        assertThat(check.get("unidentifiable")).hasSize(2);
        assertThat(check.get("robustness_gain").isNull()).isTrue();
        assertThat(Call.of("check", model(LAG), lagData()).text()).contains("unique at all 5 sampled points");
        assertThat(Call.of("check", model(LAG), tone(), "--solver", "local").text())
                .contains("locally-unique");
    }

    @Test
    void refusesBadInput() {
        Call.of("check", model(LAG), tone(), "--at", "g=2,a=1e9").fails(2, "outside the bounds of a");
        Call.of("check", model(LAG), file("two.yaml", "xi: [[1]]\npi: [[1], [1]]\n"))
                .fails(2, "two.yaml", "'pi' has 2 rows");
    }
}
