package org.tanfit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A session in this process, and data for it. */
final class Local {
    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config(
                    "spark.sql.warehouse.dir",
                    Path.of("target/warehouse").toAbsolutePath().toString())
            .getOrCreate();

    static final Path EXAMPLES = Path.of("../examples");
    static final String CIRCUIT = "R0-p(R1,C1)";

    private Local() {}

    /** Rows of the id, freq_hz, re and im for {@link #CIRCUIT} with R0 = 10 and C1 = 1e-5, and noise of 0.1 %. */
    static List<Object[]> spectrum(Object id, double r1, long seed) {
        var noise = new Random(seed);
        List<Object[]> rows = new ArrayList<>();
        for (int k = 0; k < 30; k++) {
            double hertz = Math.pow(10, k / 6.0);
            double x = 2 * Math.PI * hertz * r1 * 1e-5;
            double re = 10 + r1 / (1 + x * x);
            double im = -r1 * x / (1 + x * x);
            double level = 1e-3 * Math.hypot(re, im);
            rows.add(new Object[] {id, hertz, re + level * noise.nextGaussian(), im + level * noise.nextGaussian()});
        }
        return rows;
    }

    /** The rows of an example's file as text, between an id and the number of their line. */
    static List<Object[]> example(Object id, String file) throws IOException {
        List<String> lines = Files.readAllLines(EXAMPLES.resolve(file));
        List<Object[]> rows = new ArrayList<>();
        for (int k = 1; k < lines.size(); k++) {
            List<Object> cells = new ArrayList<>(List.of(id));
            Arrays.stream(lines.get(k).split(",", -1)).forEach(cell -> cells.add(cell.isEmpty() ? null : cell));
            cells.add(k);
            rows.add(cells.toArray());
        }
        return rows;
    }

    static Dataset<Row> shuffled(String schema, List<Object[]> rows, long seed) {
        List<Row> all = new ArrayList<>(rows.stream().map(RowFactory::create).toList());
        Collections.shuffle(all, new Random(seed));
        return SPARK.createDataFrame(all, StructType.fromDDL(schema));
    }

    /** The rows by their first cell, which must not repeat. */
    static Map<Object, Row> byId(Dataset<Row> fits) {
        Map<Object, Row> rows = new HashMap<>();
        fits.collectAsList()
                .forEach(row -> assertThat(rows.put(row.get(0), row)).isNull());
        return rows;
    }

    static double number(Row row, String column) {
        assertThat(text(row, "error")).isNull();
        return row.getDouble(row.fieldIndex(column));
    }

    static String text(Row row, String column) {
        return row.getString(row.fieldIndex(column));
    }
}
