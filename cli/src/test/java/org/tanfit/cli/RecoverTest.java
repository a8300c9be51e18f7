package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoverTest extends Workbench {
    private static double value(JsonNode result, String name) {
        return result.at("/solutions/0/parameters/" + name).doubleValue();
    }

    @Test
    void showsAnAlignedTableAndOneSentence() {
        Call call = Call.of("recover", model(LAG), lagData());
        List<String> lines = call.text().lines().toList();
        assertThat(lines.get(0)).matches("parameter +value +std error +95 % interval +unit");
        assertThat(lines.get(1)).matches("g +(1\\.99|2\\.00)\\d{3} +0\\.000\\d\\d +[\\d.]{7} to [\\d.]{7} +V");
        assertThat(lines.get(1).indexOf(" 0.000")).isEqualTo(lines.get(0).indexOf(" std error"));
        assertThat(lines.get(4)).startsWith("Verdict: unique. ");
        assertThat(call.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ejml", "ojalgo"})
    void writesTheAgreedJson(String backend) {
        JsonNode result = Call.of("recover", model(LAG), lagData(), "--json", "--backend", backend)
                .json();
        assertThat(result.fieldNames())
                .toIterable()
                .contains(
                        "verdict",
                        "certified",
                        "unidentifiable",
                        "solutions",
                        "solver",
                        "termination",
                        "iterations",
                        "seconds",
                        "warnings");
        assertThat(result.get("backend").asText()).isEqualTo(backend);
        assertThat(result.get("complete").booleanValue()).isTrue();
        JsonNode best = result.at("/solutions/0");
        assertThat(best.get("parameters").fieldNames()).toIterable().containsExactly("g", "a");
        assertThat(value(result, "a"))
                .isCloseTo(3, withinPercentage(0.2))
                .isStrictlyBetween(
                        best.at("/interval95/a/0").doubleValue(),
                        best.at("/interval95/a/1").doubleValue());
        assertThat(best.at("/correlations/g/a").doubleValue()).isStrictlyBetween(0.3, 1.0);
        assertThat(best.get("relative_rms").doubleValue()).isCloseTo(Math.sqrt(2) * 1e-3, withinPercentage(25));
    }

    @Test
    void aFixedParameterStaysInTheResult() {
        JsonNode result = Call.of("recover", model(LAG), lagData(), "--fix", "g=2", "--json")
                .json();
        assertThat(result.get("fixed").toString()).isEqualTo("[\"g\"]");
        assertThat(value(result, "g")).isEqualTo(2);
        assertThat(result.at("/solutions/0/std/g").toString()).isEqualTo("0.0");
        assertThat(Call.of("recover", model(LAG), lagData(), "--fix", "g=2").text())
                .contains("2 (fixed)");
    }

    @Test
    void showsTwinsSideBySideAndStrictRefusesThem() {
        Call call = Call.of("recover", model(FLIP_FLOP), data("d.csv", lags(2, 30)), "--strict");
        assertThat(call.status()).isEqualTo(3);
        assertThat(call.out()).containsPattern("parameter +solution 1 +solution 2\na +[\\d.]+ \\+/- .*\\(differs\\)");
        assertThat(Call.of("recover", model(LAG), lagData(), "--strict").status())
                .isZero();
    }

    @Test
    void listsManyTwinsByTheParametersThatDiffer() {
        Path model = model("parameters: {g: [0.1, 10], a: [0.01, 100], b: [0.01, 100], c: [0.01, 100]}\n"
                + "transfer_function: g/((s + a)*(s + 2*b)*(s + 3*c))");
        assertThat(Call.of("recover", model, data("d.csv", lags(0.5, 4, 30))).text())
                .containsPattern("interval\ng .*\n\nsolution +a +b +c\n(\\d .*\n){6}\n");
    }

    @Test
    void showsRelabellingsAsOneAnswerWithItsDerivedValues() {
        String text = """
                parameters: {g: [0.1, 10], a: [0.1, 100], b: [0.1, 100], c: [0.1, 100]}
                transfer_function: g/((s + a)*(s + b)*(s + c))
                derived: {tau: 1/a}
                """;
        Path data = data("d.csv", lags(0.5, 4, 30));
        assertThat(Call.of("recover", model(text), data).text())
                .containsPattern(
                        "interval\ng .*\na +0\\.[45].*\nb +[34]\\..*\nc +(29|30)\\..*\n\nderived .*\ntau +(1\\.99|2\\.00)")
                .contains("a, b and c are interchangeable");
        JsonNode result = Call.of("recover", model(text), data, "--json").json();
        assertThat(result.get("verdict").asText()).isEqualTo("ambiguous");
        assertThat(result.get("distinct").asInt()).isEqualTo(1);
        assertThat(result.get("interchangeable").toString()).isEqualTo("[[[\"a\"],[\"b\"],[\"c\"]]]");
        assertThat(result.get("solutions"))
                .hasSize(6)
                .allSatisfy(
                        solution -> assertThat(solution.at("/derived/tau/value").asDouble()
                                        * solution.at("/parameters/a").asDouble())
                                .isCloseTo(1, withinPercentage(1e-9)));
        assertThat(Call.of("recover", model(text + "ordered: [c, b, a]\n"), data, "--each")
                        .out())
                .containsPattern("error,tau,tau_std,tau_low,tau_high\r?\n.*,unique,.*,0\\.033\\d+,");
    }

    @Test
    void namesTheTwinsOfAnUnidentifiableModelEachWithItsCombination() {
        Path model = model("parameters: {a: [0.1, 100], b: [0.1, 100], F: [0.01, 1], V: [0.01, 1e3]}\n"
                + "transfer_function: F*a/(V*(s + a)*(s + b))");
        assertThat(Call.of("recover", model, data("d.csv", lags(2, 30))).text())
                .contains("only V/F, and cannot tell apart 2 solutions that differ in a and b")
                .containsPattern("V/F +(1\\.99|2\\.00)\\d* +\\S+ +1\nV/F +(29\\.9|30\\.0)\\d* +\\S+ +2\n");
    }

    @Test
    void givesNoNumberForAnUndeterminedParameter() {
        Path model = model("parameters: {k: [0.1, 100], m: [0.1, 100], a: [0.1, 100]}\ntransfer_function: k/m/(s + a)");
        assertThat(Call.of("recover", model, lagData()).text())
                .containsPattern("\nk +undetermined\nm +undetermined\na +[23]")
                .containsPattern("\n(k/m +(1\\.99|2\\.00)|m/k +0\\.(499|500))");
        JsonNode result = Call.of("recover", model, lagData(), "--json").json();
        assertThat(result.at("/solutions/0/std/k").isNull()).isTrue();
        assertThat(result.at("/solutions/0/interval95/k").toString()).isEqualTo("[null,null]");
        double ratio = result.at("/combinations/0/expression").asText().equals("k/m") ? 2 : 0.5;
        assertThat(result.at("/combinations/0/value").doubleValue()).isCloseTo(ratio, withinPercentage(0.2));
    }

    @Test
    void showsLimitsAsLimits() {
        Path model = model(
                "parameters: {g: [0.1, 10], a: [0.1, 10], t: [1e-12, 1]}\ntransfer_function: g/(s + a)/(1 + t*s)");
        Path exact =
                file("exact.csv", table(lag(2, 3), 0).replace("\n", ",1e-3\n").replaceFirst("1e-3", "std"));
        assertThat(Call.of("recover", model, exact).text()).containsPattern("\nt +< [\\de.-]+\n");
        Path inverse =
                model("parameters: {g: [0.1, 10], a: [0.1, 10], w: [1, 1e12]}\ntransfer_function: g/(s + a)/(1 + s/w)");
        assertThat(Call.of("recover", inverse, exact).text()).containsPattern("\nw +> [\\de.-]+\n");
    }

    @Test
    void aBandLeavesOutSpoiledRows() {
        Path spoiled =
                data("d.csv", omega -> lag(omega > 2 * Math.PI * 2 ? 9 : 2, 3).apply(omega));
        assertThat(value(
                        Call.of("recover", model(LAG), spoiled, "--band-hz", ":2", "--json")
                                .json(),
                        "g"))
                .isCloseTo(2, withinPercentage(0.2));
    }

    @Test
    void aSecondFileAndStandardInputAddToTheFit() {
        JsonNode noisy = Call.of("recover", model(LAG), file("noisy.csv", table(lag(2, 3), 0.1)), "--json")
                .json();
        JsonNode both = Call.with(
                        table(lag(2, 3), 1e-3),
                        t -> {},
                        "recover",
                        model(LAG),
                        folder.resolve("noisy.csv"),
                        "-",
                        "--json")
                .json();
        assertThat(both.at("/solutions/0/std/a").doubleValue())
                .isLessThan(noisy.at("/solutions/0/std/a").doubleValue() / 50);
    }

    @Test
    void aFlagBeatsSetWhichBeatsTheConfigFile() {
        Path config = file(
                "c.yaml",
                "solver: cccp\nbackend: ojalgo\nseed: 3\nthreads: 1\ntime_limit: 60\nnoise: absolute\ncccp: {max_iterations: 5, tolerance: 0}\n");
        Path model = model("parameters: {a: [0.1, 100], b: [0.2, 100]}\ntransfer_function: 1/((s + a)*(s + b))");
        Path data = data("d.csv", lags(2, 30));
        JsonNode configured =
                Call.of("recover", model, data, "--json", "--config", config).json();
        assertThat(configured.get("backend").asText()).isEqualTo("ojalgo");
        assertThat(configured.get("iterations").intValue()).isEqualTo(5);
        assertThat(configured.get("cost_history").size()).isBetween(5, 6);
        assertThat(Call.of("recover", model, data, "--json", "--config", config, "--set", "cccp.max_iterations=7")
                        .json()
                        .get("iterations")
                        .intValue())
                .isEqualTo(7);
        assertThat(Call.of(
                                "recover",
                                model,
                                data,
                                "--json",
                                "--solver",
                                "local",
                                "--set",
                                "solver=search",
                                "--config",
                                config)
                        .json()
                        .get("solver")
                        .asText())
                .isEqualTo("local");
    }

    @Test
    void theThreadsDoNotChangeTheResult() {
        Path data = data("d.csv", lags(2, 30));
        assertThat(Call.of("recover", model(TWO_LAGS), data, "--json", "--threads", 1)
                        .json()
                        .get("solutions"))
                .isEqualTo(Call.of("recover", model(TWO_LAGS), data, "--json", "--threads", 3)
                        .json()
                        .get("solutions"));
    }

    @Test
    void aTimeLimitOrCtrlCGivesAnIncompleteResult() {
        Call limited = Call.of("recover", model(LAG), lagData(), "--time-limit", "1e-9", "--json");
        assertThat(limited.json().get("complete").toString()).isEqualTo("false");
        assertThat(limited.json().get("verdict").asText()).isNotEqualTo("unique");
        assertThat(limited.err()).contains("warning: the run is incomplete");
        assertThat(Call.with("", terminal -> terminal.interruption().request(), "recover", model(LAG), lagData())
                        .text())
                .containsPattern("Verdict: [a-z-]+, incomplete");
    }

    @Test
    void warnsWhenTheFileOverridesTheNoiseOption() {
        Path stated = file("d.csv", table(lag(2, 3), 0).replace("\n", ",0.01\n").replaceFirst(",0.01\n", ",std\n"));
        Call call = Call.of("recover", model(LAG), stated, "--noise", "absolute", "--json");
        assertThat(call.err())
                .contains("d.csv: --noise is ignored", "std column")
                .hasLineCount(1);
        assertThat(call.json().at("/warnings/0").asText()).contains("--noise is ignored");
    }

    @Test
    void theNoiseOptionChangesTheWeights() {
        // With one variance for all, the cost is that of the noise itself: 1e-6 of the sum of |H|^2, for re and im.
        double expected = IntStream.rangeClosed(0, 24)
                .mapToDouble(k -> 2e-6
                        * Math.pow(lag(2, 3).apply(Math.pow(10, k / 8.0 - 1)).abs(), 2))
                .sum();
        assertThat(Call.of("recover", model(LAG), lagData(), "--noise", "absolute", "--json")
                        .json()
                        .at("/solutions/0/cost")
                        .doubleValue())
                .isBetween(expected / 2, expected * 2);
    }

    @Test
    void theFirstExampleGivesTheValuesThatMadeIt() {
        JsonNode result = Call.of("recover", "../examples/motor/model.yaml", "../examples/motor/response.csv", "--json")
                .json();
        assertThat(result.get("verdict").asText()).isEqualTo("unique");
        assertThat(result.get("warnings")).isEmpty();
        Map.of("R", 1.2, "L", 2.5e-3, "K", 0.05, "J", 2e-5, "b", 4e-5)
                .forEach((name, truth) -> assertThat(value(result, name)).isCloseTo(truth, withinPercentage(2)));
    }
}
