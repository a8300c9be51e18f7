package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.tanfit.linalg.Complex;

class CircuitOptionTest extends Workbench {
    private static final String CIRCUIT = "R0-p(R1,CPE1)";

    /** R0 = 5, R1 = 100, Q = 0.01 and alpha = 0.8. */
    private Path arc() {
        return data("arc.csv", omega -> {
            Complex cpe =
                    new Complex(Math.cos(0.4 * Math.PI), Math.sin(0.4 * Math.PI)).times(0.01 * Math.pow(omega, 0.8));
            return Complex.ONE.over(cpe.plus(new Complex(0.01, 0))).plus(new Complex(5, 0));
        });
    }

    @Test
    void standsInForTheModelWhereverItIsWritten() {
        for (Call call : new Call[] {
            Call.of("recover", "--circuit", CIRCUIT, arc(), "--json"),
            Call.of("recover", arc(), "--json", "--circuit=" + CIRCUIT)
        }) {
            JsonNode found = call.json().at("/solutions/0/parameters");
            assertThat(found.fieldNames()).toIterable().containsExactly("R0", "R1", "CPE1_0", "CPE1_1");
            assertThat(found.get("CPE1_0").doubleValue()).isCloseTo(0.01, withinPercentage(1));
            assertThat(found.get("CPE1_1").doubleValue()).isCloseTo(0.8, withinPercentage(1));
        }
    }

    @Test
    void checkGivesAVerdictWithoutThePapersConditions() {
        assertThat(Call.of("check", "--circuit", CIRCUIT, arc(), "--at", "R0=5,R1=100,CPE1_0=0.01,CPE1_1=0.8")
                        .text())
                .contains("'CPE1' is not rational in s", "Verdict for exact data: unique");
    }

    @Test
    void withoutValuesCheckAndDesignPlaceTheArcsWithinTheBand() {
        Call check = Call.of("check", "--circuit", CIRCUIT, arc());
        assertThat(check.text()).contains("unique at all 5 sampled points");
        assertThat(check.err()).contains("default bounds");
        Call design = Call.of("design", "--circuit", CIRCUIT, "--points", "3", "--band-hz", "0.1:1e4");
        assertThat(design.status()).isZero();
        assertThat(design.err()).contains("default bounds").doesNotContain("leaves them out");
    }

    @Test
    void whatCannotBeDoneIsRefusedByName() {
        for (String solver : new String[] {"cccp", "convex"}) {
            Call call = Call.of("recover", "--circuit", CIRCUIT, arc(), "--solver", solver);
            assertThat(call.status()).isEqualTo(2);
            assertThat(call.err()).contains("--circuit: 'CPE1' is not rational in s");
        }
        assertThat(Call.of("recover", "--circuit", CIRCUIT, model(LAG), arc()).err())
                .contains("the model is also given as the file");
    }
}
