package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BatchTest extends Workbench {
    private static List<Map<String, String>> rows(Call call) {
        List<List<String>> lines = call.out().lines().map(BatchTest::cells).toList();
        assertThat(lines).allMatch(line -> line.size() == lines.get(0).size());
        return lines.stream()
                .skip(1)
                .map(line ->
                        IntStream.range(0, line.size()).boxed().collect(Collectors.toMap(lines.get(0)::get, line::get)))
                .toList();
    }

    private static List<String> cells(String line) {
        return Stream.of(line.split(",(?=(?:[^\"]*+\"[^\"]*+\")*+[^\"]*+$)", -1))
                .map(cell -> cell.replaceAll("^\"|\"$", "").replace("\"\"", "\""))
                .toList();
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    @Test
    void aFolderGivesRowsInNaturalOrderAndLeavesOutTheModel() {
        IntStream.rangeClosed(1, 20).forEach(k -> data("run" + k + ".csv", lag(2, k)));
        file(".hidden", "x");
        Call call = Call.of("recover", "--each", model(LAG), folder, "--threads", 3);
        assertThat(call.text()).startsWith("file,verdict,g,g_std,g_low,g_high,a,");
        List<Map<String, String>> rows = rows(call);
        assertThat(rows).hasSize(20);
        for (int k = 1; k <= 20; k++) {
            assertThat(rows.get(k - 1).get("file")).endsWith("run" + k + ".csv");
            assertThat(number(rows.get(k - 1), "a")).isCloseTo(k, withinPercentage(0.5));
        }
    }

    @Test
    void eachSweepGetsARowAndOneCanBeChosen() {
        Path sweeps = file("sweeps.csv", table(lag(2, 3), 1e-3) + table(lag(2, 7), 1e-3));
        Call call = Call.of("recover", "--each-sweep", model(LAG), sweeps, file("bad.csv", "x"), lagData());
        List<Map<String, String>> rows = rows(call);
        assertThat(rows).extracting(row -> row.get("sweep")).containsExactly("1", "2", "", "1");
        assertThat(number(rows.get(1), "a")).isCloseTo(7, withinPercentage(0.5));
        assertThat(rows.get(1).get("warnings")).isEmpty();
        JsonNode second =
                Call.of("recover", model(LAG), sweeps, "--sweep", 2, "--json").json();
        assertThat(second.at("/solutions/0/parameters/a").asDouble()).isCloseTo(7, withinPercentage(0.5));
        assertThat(Call.of("convert", sweeps).err()).contains("holds 2 sweeps");
        Call.of("convert", sweeps, "--sweep", 3).fails(2, "from 1 to 2");
    }

    @Test
    void aBadFileGetsARowAndTheOthersGoOn() {
        lagData();
        file("bad.csv", "no data here");
        Path list = file("list.txt", "\ufeffbad.csv\r\n\r\n# a comment\r\nmissing.csv\r\nlag.csv\r\n");
        Call csv = Call.of("recover", "--each", model(LAG), "@" + list);
        assertThat(csv.status()).isEqualTo(1);
        assertThat(csv.err()).hasLineCount(2);
        assertThat(rows(csv)).extracting(row -> row.get("error").isEmpty()).containsExactly(false, false, true);
        List<JsonNode> lines = Call.of("recover", "--each", "--json", model(LAG), "@" + list)
                .out()
                .lines()
                .map(Call::parse)
                .toList();
        assertThat(lines.get(1).fieldNames()).toIterable().containsExactly("file", "error");
        assertThat(lines.get(2).get("verdict").asText()).isEqualTo("unique");
    }

    @Test
    void aListMayComeFromStandardInput() {
        assertThat(rows(Call.with(lagData() + "\n" + lagData(), t -> {}, "recover", "--each", model(LAG), "@-")))
                .hasSize(2);
        Call.of("recover", "--each", model(LAG), "@-").fails(2, "list is empty");
        Call.of("recover", "--each", model(LAG), "@none.txt").fails(2, "none.txt");
    }

    /** The first arc's resistance grows past the second's, so sorting by it would swap the labels. */
    @Test
    void interchangeableParametersKeepTheirLabels() {
        Path model = model(
                "parameters: {R1: [0.1, 100], C1: [1e-4, 10], R2: [0.1, 100], C2: [1e-4, 10]}\ncircuit: p(R1,C1)-p(R2,C2)");
        for (int k = 1; k <= 8; k++) {
            double r = k;
            data(
                    "arcs/" + k + ".csv",
                    omega -> lag(30 * r, 30).apply(omega).plus(lag(4.5, 1).apply(omega)));
        }
        Call call = Call.of("recover", "--each", "--strict", model, folder.resolve("arcs"));
        assertThat(call.status()).isEqualTo(3);
        List<Map<String, String>> rows = rows(call);
        for (int k = 1; k <= 8; k++) {
            assertThat(number(rows.get(k - 1), "R1")).isCloseTo(k, withinPercentage(2));
            assertThat(number(rows.get(k - 1), "R2")).isCloseTo(4.5, withinPercentage(2));
        }
    }

    @Test
    void aLimitIsNoValue() {
        Path model = model(
                "parameters: {g: [0.1, 10], a: [0.1, 10], file: [1e-12, 1]}\ntransfer_function: g/(s + a)/(1 + file*s)");
        Path exact =
                file("exact.csv", table(lag(2, 3), 0).replace("\n", ",1e-3\n").replaceFirst("1e-3", "std"));
        Map<String, String> row =
                rows(Call.of("recover", "--each", model, exact)).get(0);
        assertThat(List.of(row.get("file_"), row.get("file_std"), row.get("file_low")))
                .containsOnly("");
        assertThat(number(row, "file_high")).isBetween(1e-5, 1e-2);
        assertThat(row.get("limits")).startsWith("file < ");
    }

    @Test
    void namesAreNoFormulas() {
        Call call = Call.of("recover", "--each", model(LAG), "--", "=1+1", "+x", "-x", "a,\"b\"");
        assertThat(rows(call)).extracting(row -> row.get("file")).containsExactly("'=1+1", "'+x", "'-x", "a,\"b\"");
        assertThat(rows(call).get(0).get("error")).startsWith("'=");
    }

    @Test
    void ctrlCIsNoSuccess() {
        Call call = Call.with(
                "", terminal -> terminal.interruption().request(), "recover", "--each", model(LAG), lagData());
        call.fails(1, "interrupted after 0 files");
    }
}
