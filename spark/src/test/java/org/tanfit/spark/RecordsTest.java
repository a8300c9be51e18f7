package org.tanfit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.spark.Local.EXAMPLES;
import static org.tanfit.spark.Local.byId;
import static org.tanfit.spark.Local.example;
import static org.tanfit.spark.Local.number;
import static org.tanfit.spark.Local.shuffled;
import static org.tanfit.spark.Local.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected values are those that the examples were made with, or that the manual shows for their files. */
class RecordsTest {
    private static final String SCHEMA = "id int, t string, u string, y string, line int";

    @TempDir
    Path folder;

    @Test
    void aShuffledStepTestGivesTheFitOfItsFile() throws IOException {
        List<Object[]> rows = example(1, "step/step.csv");
        List<Object[]> timeless = example(2, "step/step.csv");
        timeless.get(20)[1] = null;
        rows.addAll(timeless);
        Map<Object, Row> fits = byId(SparkRecovery.of(EXAMPLES.resolve("step/model.yaml"))
                .withConfig(Files.writeString(folder.resolve("config.yaml"), "offset: true\nhold: linear\n"))
                .with("hold", "zero")
                .fit(shuffled(SCHEMA, rows, 1).drop("line"), "id"));

        assertThat(number(fits.get(1), "T")).isCloseTo(60.06, withinPercentage(0.02));
        assertThat(number(fits.get(1), "L")).isCloseTo(7.040, withinPercentage(0.02));
        assertThat(text(fits.get(2), "error")).contains("no number for its time");
    }

    @Test
    void aSampleAtTheTimeOfADoseNeedsTheOrderOfTheRows() throws IOException {
        List<Object[]> rows = example(1, "dose/plasma.csv");
        rows.addAll(example(2, "dose/plasma.csv"));
        rows.add(new Object[] {2, "0", null, "0", 0});
        Dataset<Row> table = shuffled(SCHEMA.replace(" u ", " dose "), rows, 1);
        SparkRecovery recovery =
                SparkRecovery.of(EXAMPLES.resolve("dose/model.yaml")).with("noise", "absolute");
        Map<Object, Row> byTime = byId(recovery.fit(table.drop("line"), "id"));
        Map<Object, Row> byLine = byId(recovery.withRowOrder("line").fit(table, "id"));

        assertThat(text(byTime.get(2), "error")).contains("rows at the time 0", "--row-order");
        for (Row row : List.of(byTime.get(1), byLine.get(1), byLine.get(2))) {
            assertThat(text(row, "verdict")).isEqualTo("ambiguous");
            assertThat(number(row, "ka") * number(row, "ke")).isCloseTo(1.18 * 0.151, withinPercentage(5));
        }
    }

    @Test
    void aSteadyRecordIsFittedByItsTonesOrItsGenerator() throws IOException {
        Dataset<Row> table =
                shuffled(SCHEMA, example(1, "record/record.csv"), 1).drop("line");
        SparkRecovery recovery =
                SparkRecovery.of(EXAMPLES.resolve("record/model.yaml")).with("skip", "20");
        double w = 2 * Math.PI;
        Path generator = Files.writeString(
                folder.resolve("xi.yaml"),
                "xi: {size: [6, 6], entries: [[1,2,%s], [2,1,%s], [3,4,%s], [4,3,%s], [5,6,%s], [6,5,%s]]}"
                        .formatted(0.5 * w, -0.5 * w, 1.1 * w, -1.1 * w, 1.7 * w, -1.7 * w));

        for (SparkRecovery described :
                List.of(recovery.with("tones_hz", "0.5,1.1,1.7"), recovery.with("generator", generator.toString()))) {
            assertThat(number(described.fit(table, "id").first(), "omega")).isCloseTo(7, withinPercentage(1));
        }
    }

    @Test
    void aRecordWithNoTimesGoesByItsRowOrder() throws IOException {
        Path model = Files.writeString(
                folder.resolve("lag.yaml"), "parameters: {T: [0.1, 100]}\ntransfer_function: 1/(T*s + 1)");
        List<Object[]> rows = new ArrayList<>();
        for (int k = 0; k < 40; k++) {
            double y = 1 - Math.exp(-k / 10.0) + 1e-5 * Math.sin(k * k);
            rows.add(new Object[] {1, new Timestamp(500L * k), 1.0, y});
            rows.add(new Object[] {2, new Timestamp(1000L * (k / 2)), 1.0, y});
        }
        Map<Object, Row> fits = byId(SparkRecovery.of(model)
                .with("rate_hz", "2")
                .withRowOrder("stamp")
                .fit(shuffled("id int, stamp timestamp, u double, y double", rows, 1), "id"));

        assertThat(number(fits.get(1), "T")).isCloseTo(5, withinPercentage(0.1));
        assertThat(text(fits.get(2), "error")).contains("give each its own number");
    }
}
