package org.tanfit.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;

import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import picocli.CommandLine;

/** The job for {@code spark-submit}: reads Parquet, CSV or a folder of files, and writes the fits as Parquet. */
public final class Job {
    /** Exit status, as of the command: a file or an option must be corrected. */
    private static final int BAD_INPUT = 2;

    /** The column in which Spark's reader of CSV puts a line with too few or too many cells. */
    private static final String MALFORMED = "_tanfit_malformed";

    private Job() {}

    /** Runs the job. Rows with an error do not fail it, as a cluster would answer that by running it all again. */
    public static void main(String[] args) throws InterruptedException {
        int status;
        try {
            status = run(args, () -> SparkSession.builder().getOrCreate(), System.err);
        } finally {
            SparkSession.getDefaultSession().foreach(spark -> {
                spark.stop();
                return spark;
            });
        }
        if (status != 0) {
            System.exit(status);
        }
    }

    /** Gives the exit status. The session is asked for only once the model and the options are known to be good. */
    static int run(String[] args, Supplier<SparkSession> session, PrintStream err) throws InterruptedException {
        var options = new JobOptions();
        try {
            CommandLine parser = options.parser();
            parser.parseArgs(args);
            if (options.help) {
                parser.usage(err);
                return 0;
            }
            SparkRecovery recovery = options.recovery();
            recovery.check().forEach(err::println);
            err.println(write(fit(recovery, options, session.get()), options.output));
            return 0;
        } catch (CommandLine.ParameterException e) {
            err.println("tanfit: " + e.getMessage() + "; see --help");
        } catch (InputException | AnalysisException e) {
            err.println("tanfit: " + e.getMessage());
        }
        return BAD_INPUT;
    }

    private static Dataset<Row> fit(SparkRecovery recovery, JobOptions options, SparkSession spark)
            throws AnalysisException {
        List<String> id = options.id.isEmpty() ? List.of("id") : options.id;
        if (options.files != null) {
            return recovery.fitFiles(spark, options.files);
        }
        if (options.csv != null) {
            return recovery.fit(readCsv(spark, options.csv, options.separator), id, Optional.of(MALFORMED));
        }
        return recovery.fit(spark.read().parquet(Objects.requireNonNull(options.parquet)), id, Optional.empty());
    }

    /** Every cell is read as text, so an id such as 007 stays as it is, and a word spoils only its own row. */
    private static Dataset<Row> readCsv(SparkSession spark, String path, String separator) {
        Map<String, String> dialect = Map.of(
                "header", "true",
                "sep", separator,
                "escape", "\"",
                "ignoreLeadingWhiteSpace", "true",
                "ignoreTrailingWhiteSpace", "true",
                // Or a file with its columns in another order would be read by their positions.
                "enforceSchema", "false",
                "columnNameOfCorruptRecord", MALFORMED);
        StructType schema = spark.read().options(dialect).csv(path).schema();
        return spark.read()
                .options(dialect)
                .schema(schema.add(MALFORMED, DataTypes.StringType))
                .csv(path);
    }

    /** Writes the fits, and sums them up. */
    private static String write(Dataset<Row> fits, String output) throws InterruptedException {
        var counts = new Observation();
        fits.observe(
                        counts,
                        count(lit(1)).as("rows"),
                        count(col("error")).as("errors"),
                        count(col("warnings")).as("warnings"))
                .write()
                .parquet(output);
        Map<String, Object> counted = counts.getAsJava(); // Empty if Spark saw that there are no rows.
        return "wrote " + Texts.count((Long) counted.getOrDefault("rows", 0L), "row") + " to " + output + ": "
                + counted.getOrDefault("errors", 0L) + " with an error, " + counted.getOrDefault("warnings", 0L)
                + " with warnings";
    }
}
