package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class OutlierTest extends Workbench {
    /** The 17th sample, at 10 rad/s, drops out. Two comments and the header put it on line 20. */
    private Path dropout() {
        return file(
                "d.csv",
                "# cell 4\n# 25 C\n"
                        + table(omega -> lag(omega == 10 ? 0.04 : 2, 3).apply(omega), 1e-3));
    }

    @Test
    void anOutlierIsNamedByItsLineWhateverTheBand() {
        var json = Call.of("recover", model(LAG), dropout(), "--band-hz", "0.1:", "--json")
                .json();
        assertThat(json.at("/outliers/0/file").asText()).endsWith("d.csv");
        assertThat(json.at("/outliers/0/row").asInt()).isEqualTo(20);
        assertThat(json.get("warnings").get(0).asText()).contains("row 20 is an outlier", "--robust");
        assertThat(json.get("conclusion").asText()).contains("outliers spoil the fit");
    }

    @Test
    void theFlagAndTheConfigKeyLeaveItOut() {
        var flag = Call.of(
                        "recover", model(LAG), dropout(), "--robust", "--json", "--report", folder.resolve("fit.html"))
                .json();
        var key = Call.of("recover", model(LAG), dropout(), "--config", file("c.yaml", "robust: true"), "--json")
                .json();
        assertThat(flag.get("solutions")).isEqualTo(key.get("solutions"));
        assertThat(flag.at("/solutions/0/parameters/g").asDouble()).isBetween(1.998, 2.002);
        assertThat(flag.at("/noise/0/model").asText()).isEqualTo("relative");
        assertThat(flag.at("/noise/0/level").asDouble()).isBetween(0.7e-3, 1.3e-3);
        assertThat(flag.at("/misfits/0/relative_rms").asDouble()).isBetween(1e-3, 2e-3);
        assertThat(flag.get("poor_fit").asBoolean()).isFalse();
    }
}
