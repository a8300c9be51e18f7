package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tanfit.linalg.Complex;

class ReportTest extends Workbench {
    private String page(Object... arguments) throws IOException {
        Path page = folder.resolve("page.html");
        assertThat(Call.of(Stream.concat(Stream.of(arguments), Stream.of("--report", page))
                                .toArray())
                        .text())
                .isNotEmpty();
        String html = Files.readString(page);
        assertThat(html).contains("<svg").doesNotContain("NaN", "Infinity", "<script", "src=", "href=");
        return html;
    }

    @Test
    void unitsAndFileNamesStayText() throws IOException {
        Path model = model(LAG.replace("unit: V", "unit: \"<b>x</b>\""));
        Path data = data("<b>&\".csv", lag(2, 3));
        for (String html : new String[] {
            page("recover", model, data),
            page("study", model, data, data, "--at=g=2,a=3", "--perturb=relative:0.01", "--trials=3"),
            page("design", model, "--points=2", "--band-hz=0:10")
        }) {
            assertThat(html)
                    .contains("<td>&lt;b&gt;x&lt;/b&gt;</td>")
                    .doesNotContain("<b>")
                    .containsPattern("<pre>tanfit \\w+ \\S+model.yaml");
        }
    }

    @Test
    void theVerdictComesFirstAndEachTwinHasACurve() throws IOException {
        assertThat(page("recover", model(FLIP_FLOP), data("twins.csv", lags(1, 10))))
                .contains("<body>\n<h1>Verdict: ambiguous</h1>", "solution 1</span>", "solution 2</span>")
                .containsSubsequence("<table", "<figure", "Other solutions", "<table");
        assertThat(page("recover", model(TWO_LAGS), data("twins.csv", lags(1, 10))))
                .containsOnlyOnce("<table")
                .contains("a and b are interchangeable");
    }

    @Test
    void aCircuitIsInOhmsWithItsArcUpward() throws IOException {
        String html = page(
                "recover",
                model("parameters: {R1: [1, 1e3], C1: [1e-6, 1]}\ncircuit: p(R1,C1)\n"),
                data("z.csv", lag(100, 2)));
        String nyquist = html.substring(html.indexOf("aria-label=\"\u2212Im Z (\u03a9) against Re Z (\u03a9)"));
        assertThat(nyquist.substring(0, nyquist.indexOf("</svg>")))
                .contains("\"end\">25<")
                .doesNotContain(">\u221225<");
    }

    @Test
    void aPageDoesNotGrowWithItsData() throws IOException {
        String rows = IntStream.range(0, 20_000)
                .mapToObj(k -> {
                    Complex h = lag(2, 3).apply(k / 100.0).times(1 + 0.01 * Math.sin(k));
                    return k / 100.0 + "," + h.re() + "," + h.im();
                })
                .collect(Collectors.joining("\n", "omega,re,im\n", "\n"));
        assertThat(page("recover", model(LAG), file("many.csv", rows), "--solver=local")
                        .length())
                .isLessThan(200_000);
    }

    @Test
    void aReportReplacesNoInputAndNoOtherOutput() {
        Path data = lagData();
        Call.of("recover", model(LAG), data, "--report", data).fails(2, "lag.csv");
        Call.of("recover", model(LAG), data, "--report", folder.resolve("out"), "--output", folder.resolve("./out"))
                .fails(2, "--report", "of its own");
        Call.of("recover", model(LAG), data, "--report", folder.resolve("out"), "--each")
                .fails(2, "--report", "--each");
    }
}
