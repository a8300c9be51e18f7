package org.tanfit.spark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.input.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job's command line. */
@Command(
        name = "spark-submit tanfit-spark.jar",
        description = "Fit a model to each of many spectra or time records, and write a row for each as Parquet.",
        abbreviateSynopsis = true,
        sortOptions = false)
final class JobOptions {
    private static final List<String> FLAGS = List.of("robust", "offset");

    @Parameters(
            arity = "0..1",
            paramLabel = "MODEL",
            description = "The model, a file on the driver; left out with --circuit.")
    @Nullable
    Path model;

    @Option(names = "--circuit", paramLabel = "TEXT", description = "A circuit in place of the model file.")
    @Nullable
    String circuit;

    @Option(names = "--parquet", paramLabel = "PATH", description = "The data: a table with a row for each sample.")
    @Nullable
    String parquet;

    @Option(names = "--csv", paramLabel = "PATH", description = "The same as CSV, with a header.")
    @Nullable
    String csv;

    @Option(names = "--files", paramLabel = "FOLDER", description = "The data: a file for each spectrum or record.")
    @Nullable
    String files;

    @Option(
            names = "--output",
            required = true,
            paramLabel = "FOLDER",
            description = "For the result. It must not exist.")
    String output = "";

    @Option(
            names = "--id",
            split = ",",
            paramLabel = "COLUMN",
            description = "What tells a table's measurements apart. Default: id.")
    List<String> id = new ArrayList<>();

    @Option(
            names = "--row-order",
            paramLabel = "COLUMN",
            description = "The order of an id's rows. Default: by frequency or time.")
    @Nullable
    String rowOrder;

    @Option(names = "--separator", paramLabel = "TEXT", description = "Between the cells of --csv. Default: a comma.")
    String separator = ",";

    @Option(names = "--config", paramLabel = "FILE", description = "Settings in YAML or JSON, on the driver.")
    @Nullable
    Path config;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting. May be repeated.")
    List<String> settings = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Map<String, OptionSpec> recipeOptions = new LinkedHashMap<>();

    /** A parser that fills this object. */
    CommandLine parser() {
        var line = new CommandLine(this).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
        for (String key : Recipe.KEYS) {
            OptionSpec.Builder builder =
                    OptionSpec.builder("--" + key.replace('_', '-')).description("As for 'tanfit recover'.");
            OptionSpec option = (FLAGS.contains(key)
                            ? builder.type(boolean.class)
                            : builder.type(String[].class).arity("1").paramLabel("VALUE"))
                    .build();
            line.getCommandSpec().addOption(option);
            recipeOptions.put(key, option);
        }
        return line;
    }

    /** Refuses options that do not go together, and reads the model. */
    SparkRecovery recovery() {
        if (Stream.of(parquet, csv, files).filter(Objects::nonNull).count() != 1) {
            throw new InputException("name the data with one of --parquet, --csv and --files");
        }
        if (files != null && !id.isEmpty()) {
            throw new InputException("--id", "a file's name is its id; leave it out");
        }
        SparkRecovery recovery = ofModel();
        recovery = config == null ? recovery : recovery.withConfig(config);
        recovery = rowOrder == null ? recovery : recovery.withRowOrder(rowOrder);
        for (String setting : settings) {
            var pair = Arguments.at("--set", () -> Arguments.pair(setting, '=', "KEY=VALUE, as in cccp.step=0.01"));
            recovery = recovery.with(pair.getKey(), pair.getValue());
        }
        for (var option : recipeOptions.entrySet()) {
            for (String text : option.getValue().stringValues()) {
                recovery = recovery.with(option.getKey(), text);
            }
        }
        return recovery;
    }

    private SparkRecovery ofModel() {
        if (model != null && circuit == null) {
            return SparkRecovery.of(model);
        }
        if (circuit != null && model == null) {
            return SparkRecovery.ofCircuit(circuit);
        }
        throw new InputException("give either a model file or --circuit");
    }
}
