package org.tanfit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.spark.Local.CIRCUIT;
import static org.tanfit.spark.Local.EXAMPLES;
import static org.tanfit.spark.Local.SPARK;
import static org.tanfit.spark.Local.byId;
import static org.tanfit.spark.Local.number;
import static org.tanfit.spark.Local.spectrum;
import static org.tanfit.spark.Local.text;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobTest {
    @TempDir
    Path folder;

    private static SparkSession noSession() {
        throw new AssertionError("Spark was started");
    }

    private String run(int status, Supplier<SparkSession> session, Object... args) throws InterruptedException {
        var err = new ByteArrayOutputStream();
        String[] all = Stream.concat(Stream.of(args), Stream.of("--output", folder.resolve("fits")))
                .map(Object::toString)
                .toArray(String[]::new);
        assertThat(Job.run(all, session, new PrintStream(err, true, UTF_8)))
                .as(() -> err.toString(UTF_8))
                .isEqualTo(status);
        return err.toString(UTF_8);
    }

    private Map<Object, Row> fits() {
        return byId(SPARK.read().parquet(folder.resolve("fits").toString()));
    }

    private static String lines(String id, double r1, String format) {
        return spectrum(id, r1, 1).stream()
                .map(row -> String.format(format, row))
                .collect(Collectors.joining());
    }

    @Test
    void csvKeepsItsIdsAsTextAndAMalformedLineSpoilsOnlyItsOwnId() throws Exception {
        String format = "%s,%s,%s,%s\n";
        Path csv = Files.writeString(
                folder.resolve("spectra.csv"),
                "cell, freq_hz, re, im\n" + lines("007", 100, format) + lines("7", 200, format)
                        + lines("long", 300, format) + "long,1,5,20,-3\n7,3,n/a,-1\n");

        assertThat(run(
                        0,
                        () -> SPARK,
                        "--circuit",
                        CIRCUIT,
                        "--csv",
                        csv,
                        "--id",
                        "cell",
                        "--robust",
                        "--fix",
                        "R0=10"))
                .contains("wrote 3 rows", "1 with an error, 1 with warnings");
        Map<Object, Row> fits = fits();
        assertThat(number(fits.get("007"), "R1")).isCloseTo(100, withinPercentage(0.2));
        assertThat(number(fits.get("7"), "R1")).isCloseTo(200, withinPercentage(0.2));
        assertThat(text(fits.get("7"), "warnings")).contains("'n/a'");
        assertThat(text(fits.get("long"), "error")).contains("'long,1,5,20,-3' does not have a cell for each heading");
        assertThat(run(2, () -> SPARK, "--circuit", CIRCUIT, "--csv", csv, "--id", "cell"))
                .contains("already exists");
    }

    @Test
    void eachVisibleFileOfAFolderGetsARow() throws Exception {
        Path data = Files.createDirectory(folder.resolve("my data"));
        Path model = Files.writeString(data.resolve("model.yaml"), "circuit: " + CIRCUIT);
        String plain = "freq_hz,re,im\n" + lines("", 200, "%2$s,%3$s,%4$s\n");
        Files.writeString(data.resolve("_12:00 [a].csv"), plain);
        Files.writeString(data.resolve(".hidden.csv"), plain);
        Files.writeString(Files.createDirectory(data.resolve("below")).resolve("a.csv"), plain);
        try (var packed = new GZIPOutputStream(Files.newOutputStream(data.resolve("packed.csv.gz")))) {
            packed.write(plain.getBytes(UTF_8));
        }
        Files.writeString(
                data.resolve("cell.z"),
                "ZPLOT2 ASCII\nFreq(Hz)\tAmpl\tBias\tTime(Sec)\tZ'(a)\tZ''(b)\nEnd Comments\n"
                        + lines("", 200, "%2$s\t0\t0\t0\t%3$s\t%4$s\n"));
        Files.createFile(data.resolve("empty.csv"));
        Files.createSymbolicLink(data.resolve("gone.csv"), data.resolve("nothing"));

        assertThat(run(0, () -> SPARK, model, "--files", data)).contains("wrote 5 rows", "2 with an error");
        Map<Object, Row> fits = fits();
        for (String name : new String[] {"_12:00 [a].csv", "packed.csv.gz", "cell.z"}) {
            assertThat(number(fits.get(data + "/" + name), "R1")).isCloseTo(200, withinPercentage(0.2));
        }
        assertThat(text(fits.get(data + "/empty.csv"), "error")).contains("empty.csv: the file is empty");
        assertThat(text(fits.get(data + "/gone.csv"), "error")).contains("cannot be read");
    }

    @Test
    void aBadModelOrOptionEndsTheJobBeforeSparkStarts() throws Exception {
        Path model = Files.writeString(
                folder.resolve("bad.yaml"), "parameters: {gain: [1, 2]}\ntransfer_function: gian/(s + 1)\n");
        Path good = EXAMPLES.resolve("randles/model.yaml");

        assertThat(run(2, JobTest::noSession, model, "--csv", "a"))
                .hasLineCount(1)
                .contains("bad.yaml:2", "'gian'");
        assertThat(run(2, JobTest::noSession, good, "--csv", "a", "--noise", "loud"))
                .contains("--noise: unknown noise model");
        assertThat(run(2, JobTest::noSession, good, "--csv", "a", "--parquet", "b"))
                .contains("one of --parquet");
        assertThat(run(2, JobTest::noSession, good, "--csv", "a", "--circuit", CIRCUIT))
                .contains("either a model file");
        assertThat(run(2, JobTest::noSession, good, "--csv", "a", "--each")).contains("--each", "see --help");
        assertThat(run(0, JobTest::noSession, "--help")).contains("--band-hz", "--row-order");
    }

    @Test
    void aTableWithNoRowsGivesNone() throws Exception {
        Path csv = Files.writeString(folder.resolve("spectra.csv"), "id,freq_hz,re,im\n");

        assertThat(run(0, () -> SPARK, "--circuit", CIRCUIT, "--csv", csv)).contains("wrote 0 rows");
        assertThat(fits()).isEmpty();
    }

    @Test
    void missingDataAreNamed() throws Exception {
        Path missing = folder.resolve("missing");
        for (String kind : new String[] {"--parquet", "--csv", "--files"}) {
            assertThat(run(2, () -> SPARK, "--circuit", CIRCUIT, kind, missing)).contains(missing.toString());
        }
    }
}
