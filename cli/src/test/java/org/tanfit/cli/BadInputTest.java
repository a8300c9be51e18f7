package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest extends Workbench {
    private static final String ONE = "parameters:\n  a: [1, 10]\n";

    static Stream<Object[]> badModels() {
        return Stream.of(
                new Object[] {ONE + "transfer_function: 1/(s + aa)", 3, "unknown name 'aa' (did you mean 'a'?)"},
                new Object[] {ONE + "transfer_funktion: 1/(s + a)", 3, "did you mean 'transfer_function'?"},
                new Object[] {ONE + "state_space:\n  A: [[-a]]\n  B: [[1], [2]]\n  C: [[1]]", 5, "2 x 1"},
                new Object[] {"parameters:\n  a: [10, 1]\ntransfer_function: 1/(s + a)", 2, "above max"},
                new Object[] {"parameters:\n  a: [1, .inf]\ntransfer_function: 1/(s + a)", 2, "inf"},
                new Object[] {ONE + "transfer_function: 1/(s + atan(a))", 3, "constants only"},
                new Object[] {ONE + "transfer_function: erf(-s)/(s + a)", 3, "not a function"},
                new Object[] {
                    ONE
                            + "lft: {Axx: [[-1]], Bxu: [[1]], Bxv: [[1]], Cyx: [[1]], Czx: [[1]], Dzv: [[0.5]], P: {a: [[1]]}}",
                    3,
                    "ill-posed"
                });
    }

    @ParameterizedTest
    @MethodSource("badModels")
    void aBadModelIsReportedWithItsLine(String text, int line, String cause) {
        Call.of("recover", model(text), lagData()).fails(2, "model.yaml:" + line + ": ", cause);
        Call.of("recover", "--each", model(text), lagData()).fails(2, "model.yaml:" + line + ": ", cause);
    }

    @Test
    void badDataAreReportedWithTheirFile() {
        Call.of("recover", model(LAG), file("d.yaml", "xi: [[1]]\npi: [[1]]\ngamma: [[.nan]]"))
                .fails(2, "d.yaml:3: ");
        Call.of("recover", model(LAG), file("d.yaml", "xi: [[1]]\npi: [[1, 2]]\ngamma: [[1]]"))
                .fails(2, "d.yaml:2: ", "columns");
        Call.of("recover", model(LAG), file("d.yaml", "xi: [[1]]\npi: [[1]]\ngamma: [[1], [2]]"))
                .fails(2, "d.yaml", "1 outputs");
        Call.of("recover", model(LAG), file("d.yaml", "xi: [[1]]\npi: [[1]]")).fails(2, "d.yaml", "add 'gamma'");
        Call.of("recover", model(LAG), folder.resolve("none.csv")).fails(2, "none.csv", "no such file");
        Call.of("recover", model(LAG), lagData(), folder.resolve("./lag.csv")).fails(2, "given twice");
        Call.of("recover", model(LAG), "a\0b").fails(2, "cannot be a file name");
    }

    @Test
    void aPointOnAPoleIsNamed() {
        Path atMinusTwo = file("d.yaml", "xi: [[-2]]\npi: [[1]]\ngamma: [[1]]");
        Call.of("recover", model(ONE + "transfer_function: a/(s + 2)"), atMinusTwo)
                .fails(2, "d.yaml", "on a pole");
        Call.of("simulate", model(LAG), atMinusTwo, "--at", "g=1,a=2").fails(2, "d.yaml", "on a pole");
    }

    @Test
    void aDivergingIterationNamesTheSetting() {
        Call.of(
                        "recover",
                        model(LAG),
                        lagData(),
                        "--solver",
                        "cccp",
                        "--set",
                        "cccp.step=1e6",
                        "--set",
                        "cccp.project=false")
                .fails(1, "cccp.step");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--solver|serch|--solver: unknown solver 'serch' (did you mean 'search'?)",
                "--backend|lapack|--backend: unknown backend 'lapack' (use one of: ejml, ojalgo)",
                "--noise|relativ|did you mean 'relative'?",
                "--seed|1.5|--seed: '1.5' is not a whole number",
                "--threads|0|--threads: '0' is not a whole number from 1",
                "--time-limit|-1|--time-limit: '-1' is not above 0",
                "--time-limit|NaN|not a finite number",
                "--fix|gg=1|--fix: unknown parameter 'gg'",
                "--fix|g=10f|'10f' is not a finite number",
                "--fix|g|write NAME=VALUE",
                "--fix|g=1,g=2|given twice",
                "--fix|g=1,a=2|no parameter is left",
                "--band-hz|5|--band-hz: '5' has no ':'",
                "--band-hz|5:1|is no band",
                "--band-hz|1e6:1e7|lag.csv: no frequency lies in the band",
                "--set|cccp.stp=1|--set: unknown cccp setting 'stp' (did you mean 'step'?)",
                "--set|cccp.step=big|must be a number above 0",
                "--set|step=1|did you mean 'cccp.step'?",
                "--set|cccp|write KEY=VALUE",
                "--config|none.yaml|none.yaml: cannot be read",
                "--jsno|--strict|unknown option '--jsno' (did you mean '--json'?); see 'tanfit recover --help'"
            })
    void aBadOptionIsNamed(String option, String value, String message) {
        Call.of("recover", model(LAG), lagData(), option, value).fails(2, message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "slover: local|unknown key 'slover' (did you mean 'solver'?)",
                "ccp: {step: 1}|did you mean 'cccp'?",
                "cccp: {lambda3: 1}|unknown cccp setting 'lambda3'",
                "cccp: 1|is a section",
                "threads: many|not a whole number"
            })
    void aBadConfigFileIsReportedWithItsLine(String line, String message) {
        Call.of("recover", model(LAG), lagData(), "--config", file("c.yaml", "seed: 1\n" + line))
                .fails(2, "c.yaml:2: ", message);
    }

    @Test
    void badUsageIsOneLine() {
        Call.of("recovr").fails(2, "did you mean 'recover'?");
        Call.of("recover", model(LAG)).fails(2, "DATA", "see 'tanfit recover --help'");
        Call.of("simulate", model(LAG), lagData(), "--at", "g=1").fails(2, "--at: no value for a");
        Call.of("simulate", model(LAG), lagData(), "--at", "g=1,a=1", "--fix", "g=2")
                .fails(2, "fixed at 2");
        Call.of("simulate", model(LAG), lagData(), "--at", "g=1,a=1", "--perturb", "0.1")
                .fails(2, "KIND:LEVEL");
        assertThat(Call.of().status()).isEqualTo(2);
    }

    @Test
    void noOutputReplacesAnInput() throws IOException {
        Path matrix = file("B.csv", "1\n");
        Path model = model(ONE + "state_space: {A: [[-a]], B: {file: B.csv}, C: [[2]]}");
        Path config = file("c.yaml", "seed: 2");
        Path data = lagData();
        Path list = file("list.txt", data.toString());
        for (Path input : List.of(matrix, model, config, data, list)) {
            String before = Files.readString(input);
            Call.of("recover", model, "@" + list, "--config", config, "-o", input)
                    .fails(2, "would overwrite");
            Call.of("recover", "--each", model, "@" + list, "--config", config, "-o", input)
                    .fails(2, "would overwrite");
            assertThat(input).hasContent(before);
        }
        Call.of("convert", data, "-o", data).fails(2, "would overwrite");
        Call.of("simulate", model, data, "--at", "a=1", "-o", data).fails(2, "would overwrite");
    }

    @Test
    void aFailedRunLeavesAnEarlierOutputAlone() {
        Path output = file("out.txt", "earlier");
        Call.of("recover", model(LAG), lagData(), "--band-hz", "1e6:", "-o", output)
                .fails(2, "band");
        assertThat(output).hasContent("earlier");
        assertThat(Call.of("recover", model(LAG), lagData(), "-o", output).text())
                .isEmpty();
        assertThat(output).content().contains("Verdict: unique");
    }
}
