package org.tanfit.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.spark.Local.CIRCUIT;
import static org.tanfit.spark.Local.SPARK;
import static org.tanfit.spark.Local.byId;
import static org.tanfit.spark.Local.number;
import static org.tanfit.spark.Local.shuffled;
import static org.tanfit.spark.Local.spectrum;
import static org.tanfit.spark.Local.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tanfit.input.InputException;
import scala.reflect.ClassTag;

class SpectraTest {
    private static final String SCHEMA = "id long, freq_hz double, re double, im double";

    private final SparkRecovery recovery = SparkRecovery.ofCircuit(CIRCUIT);

    @TempDir
    Path folder;

    @Test
    void theResultDependsNeitherOnTheOrderOfTheRowsNorOnThePartitions() {
        List<Object[]> rows = new ArrayList<>();
        for (long id = 1; id <= 5; id++) {
            rows.addAll(spectrum(id, 100.0 * id, id));
        }
        rows.addAll(spectrum(5L, 500, 6));
        Dataset<Row> fits = recovery.fit(shuffled(SCHEMA, rows, 1), "id");
        Map<Object, Row> first = byId(fits);

        assertThat(fits.schema().apply("id").dataType()).isEqualTo(DataTypes.LongType);
        assertThat(String.join(",", fits.columns()))
                .isEqualTo("id,verdict,R0,R0_std,R0_low,R0_high,R1,R1_std,R1_low,R1_high,C1,C1_std,C1_low,C1_high,"
                        + "limits,solutions,relative_rms,complete,warnings,error");
        assertThat(first)
                .hasSize(5)
                .allSatisfy(
                        (id, row) -> assertThat(number(row, "R1")).isCloseTo(100.0 * (Long) id, withinPercentage(0.2)));
        assertThat(text(first.get(1L), "warnings")).isNull();
        assertThat(text(first.get(5L), "warnings")).startsWith("table: a frequency comes again in 30 rows");
        SPARK.conf().set("spark.sql.shuffle.partitions", 3);
        try {
            assertThat(byId(recovery.fit(shuffled(SCHEMA, rows, 2).repartition(4), "ID")))
                    .isEqualTo(first);
        } finally {
            SPARK.conf().set("spark.sql.shuffle.partitions", 2);
        }
    }

    private static List<Object[]> asText(String id, Consumer<List<Object[]>> damage) {
        List<Object[]> rows = new ArrayList<>();
        spectrum(id, 200, 1)
                .forEach(row -> rows.add(new Object[] {id, "# 1,5;\n\"x", "" + row[1], "" + row[2], "" + row[3]}));
        damage.accept(rows);
        return rows;
    }

    @Test
    void badDataSpoilOnlyTheirOwnRow() {
        List<Object[]> rows = new ArrayList<>(asText("good.s2p", all -> {}));
        rows.addAll(asText(null, all -> {}));
        rows.addAll(asText("null first", all -> all.get(0)[4] = null));
        rows.addAll(asText("null frequency", all -> all.get(3)[2] = null));
        rows.addAll(asText("word", all -> all.get(0)[3] = "over\tload\n\""));
        rows.addAll(asText("blank", all -> all.add(new Object[] {"blank", null, "a", null, "b"})));
        rows.addAll(asText(
                "commas",
                all -> all.forEach(row -> {
                    for (int k = 2; k < row.length; k++) {
                        row[k] = row[k].toString().replace('.', ',');
                    }
                })));
        rows.addAll(asText("nan", all -> all.get(7)[3] = "NaN"));
        rows.addAll(asText("no values", all -> all.forEach(row -> row[3] = row[4] = null)));
        rows.addAll(asText("one row", all -> all.subList(1, all.size()).clear()));
        Map<Object, Row> fits = byId(
                recovery.fit(shuffled("id string, note string, freq_hz string, re string, im string", rows, 1), "id"));

        assertThat(fits).hasSize(10);
        for (String id : List.of("good.s2p", "null first", "null frequency", "word", "blank", "commas")) {
            assertThat(number(fits.get(id), "R1")).as(id).isCloseTo(200, withinPercentage(0.2));
        }
        assertThat(text(fits.get("good.s2p"), "warnings")).isNull();
        assertThat(number(fits.get("commas"), "R1")).isEqualTo(number(fits.get("good.s2p"), "R1"));
        for (String id : List.of("null first", "null frequency", "word", "blank")) {
            assertThat(text(fits.get(id), "warnings")).as(id).contains("skipped");
        }
        assertThat(text(fits.get(null), "error")).contains("the id is null");
        assertThat(text(fits.get("nan"), "error")).contains("NaN");
        assertThat(text(fits.get("no values"), "error")).startsWith("table");
        assertThat(text(fits.get("nan"), "verdict")).isNull();
        assertThat(text(fits.get("one row"), "verdict")).isEqualTo("not-identifiable");
    }

    @Test
    void headingsOptionsAndAnIdOfTwoColumnsAreUnderstood() {
        List<Object[]> rows = new ArrayList<>();
        for (int sweep = 1; sweep <= 2; sweep++) {
            for (Object[] row : spectrum("a", 100.0 * sweep, sweep)) {
                double hertz = (Double) row[1];
                rows.add(
                        new Object[] {sweep, "a", (float) (hertz / 1e3), hertz > 2e4 ? 0.0 : row[2], -(Double) row[3]});
            }
        }
        Map<Object, Row> fits = byId(recovery.with("columns", "re=a.b")
                .with("band_hz", ":2e4")
                .with("fix", "R0=10")
                .with("fix", "C1=1e-5")
                .fit(
                        shuffled("sweep int, cell string, `Freq/kHz` float, `a.b` double, `-Im(Z)` double", rows, 1),
                        "sweep",
                        "cell"));

        assertThat(fits.get(1).schema().fieldNames()).startsWith("sweep", "cell", "verdict");
        assertThat(number(fits.get(1), "R0")).isEqualTo(10);
        assertThat(number(fits.get(1), "C1")).isEqualTo(1e-5);
        assertThat(number(fits.get(1), "R1")).isCloseTo(100, withinPercentage(0.2));
        assertThat(number(fits.get(2), "R1")).isCloseTo(200, withinPercentage(0.2));
    }

    @Test
    void namesThatSparkCannotTellApartGetAnUnderscore() throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), """
                parameters: {k: [1, 1e3], K: [1, 1e3], Error: [1e-7, 1e-3]}
                transfer_function: k + K/(1 + s*K*Error)
                derived: {id: K*Error}
                """);
        String output = folder.resolve("fits").toString();
        SparkRecovery.of(model)
                .fit(shuffled(SCHEMA, spectrum(1L, 300, 1), 1), "id")
                .write()
                .parquet(output);
        Row row = SPARK.read().parquet(output).first();

        assertThat(number(row, "k")).isCloseTo(10, withinPercentage(0.2));
        assertThat(number(row, "K_")).isCloseTo(300, withinPercentage(0.2));
        assertThat(number(row, "Error_")).isCloseTo(1e-5, withinPercentage(0.2));
        assertThat(number(row, "id_")).isCloseTo(3e-3, withinPercentage(0.2));
    }

    @Test
    void aModelBringsTheFilesThatItNames() throws IOException {
        Path matrix = Files.writeString(folder.resolve("c.csv"), "1e5\n");
        Path model = Files.writeString(
                Files.createDirectory(folder.resolve("models")).resolve("model.yaml"), """
                parameters: {R0: [1, 1e3], R1: [1, 1e3]}
                state_space: {A: [[-1e5/R1]], B: [[1]], C: {file: ../c.csv}, D: [[R0]]}
                """);
        SparkRecovery shipped = SparkRecovery.of(model);
        Files.delete(matrix);
        Files.delete(model);

        assertThat(number(
                        shipped.fit(shuffled(SCHEMA, spectrum(1L, 300, 1), 1), "id")
                                .first(),
                        "R1"))
                .isCloseTo(300, withinPercentage(0.2));
    }

    @Test
    void kryoCanSendARecipeWithANetlist() {
        var kryo = new KryoSerializer(new SparkConf()).newInstance();
        ClassTag<Recipe> tag = ClassTag.apply(Recipe.class);
        Recipe sent =
                Recipe.ofFile(Local.EXAMPLES.resolve("two-port/model.yaml")).with("fix", "Rs=1");
        CompiledRecipe onDriver = sent.compiled();
        Recipe received = kryo.deserialize(kryo.serialize(sent, tag), tag);

        assertThat(received.compiled()).isNotSameAs(onDriver).isSameAs(received.compiled());
        assertThat(received.compiled().model().parameters())
                .extracting(parameter -> parameter.name())
                .containsExactly("C1", "C2", "L1", "Cp");
    }

    private static void refused(SparkRecovery recovery, String schema, String id, String message) {
        assertThatThrownBy(() -> recovery.fit(shuffled(schema, List.of(), 1), id))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void whatWouldSpoilEveryRowIsRefusedBeforeAnyTask() {
        refused(recovery, SCHEMA, "ids", "--id: unknown column 'ids' (did you mean 'id'?)");
        refused(recovery, "id long, freq double, re double, im double", "id", "does not state its unit");
        refused(recovery, "id long, freq_hz double, a double", "id", "no column holds measured values");
        refused(recovery, "id long, freq_hz array<double>, re double, im double", "id", "give a row for each sample");
        refused(recovery, "id long, u double, y double", "id", "--row-order");
        refused(
                recovery,
                "Verdict long, freq_hz double, re double, im double",
                "Verdict",
                "has a column 'Verdict' already");
        refused(recovery.with("band_hz", "9:1"), SCHEMA, "id", "--band-hz: '9:1' is no band");
        refused(recovery.with("solver", "serch"), SCHEMA, "id", "did you mean 'search'?");
        refused(recovery.with("fix", "R0=1,R1=1,C1=1"), SCHEMA, "id", "no parameter is left");
        refused(SparkRecovery.ofCircuit("R0-p(R1"), SCHEMA, "id", "--circuit");
        assertThatThrownBy(() -> recovery.with("band", "1:2")).hasMessageContaining("unknown key 'band'");
    }
}
