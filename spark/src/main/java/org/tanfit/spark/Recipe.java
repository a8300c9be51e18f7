package org.tanfit.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.tanfit.formats.ConfigFile;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.fitting.DataSettings;
import org.tanfit.formats.fitting.FitSettings;
import org.tanfit.formats.fitting.ModelArguments;
import org.tanfit.formats.text.Texts;
import org.tanfit.inject.Configuration;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * A model and its options as text and bytes, which can be sent to the executors. Each deserialises a broadcast once, and
 * so compiles the model once. The fields are of types that Kryo can build too; they do not change once it is handed out.
 */
final class Recipe implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The options but for the solvers' own. A task has one core, so there is no number of threads. */
    static final List<String> KEYS = Stream.of(List.of("fix"), DataSettings.KEYS, FitSettings.KEYS)
            .flatMap(List::stream)
            .filter(key -> !key.equals("threads"))
            .toList();

    /** The name of the model file, or the circuit. */
    private final String model;

    /** The model file and those that it names; none for a circuit. */
    private final HashMap<String, byte[]> files = new HashMap<>();

    /** The key, text and place of each line of the config files. */
    private final ArrayList<String[]> config = new ArrayList<>();

    private final ArrayList<String> configFiles = new ArrayList<>();
    private final LinkedHashMap<String, String> options = new LinkedHashMap<>();
    private double[][] generator = {};
    private transient @Nullable CompiledRecipe compiled;

    private Recipe(String model) {
        this.model = model;
    }

    static Recipe ofCircuit(String circuit) {
        return new Recipe(circuit);
    }

    static Recipe ofFile(Path file) {
        List<Path> named = new ArrayList<>();
        var unusedModel = ModelFiles.read(file, named::add);
        var recipe = new Recipe(portable(file));
        for (Path path : named) {
            try {
                recipe.files.put(portable(path), Files.readAllBytes(path));
            } catch (IOException e) {
                throw new InputException(path.toString(), "cannot be read (" + Texts.cause(e) + "); check the path");
            }
        }
        return recipe;
    }

    /** The driver may run on Windows, and the executors not. */
    private static String portable(Path path) {
        return path.toString().replace(path.getFileSystem().getSeparator(), "/");
    }

    private Recipe copy() {
        var copy = new Recipe(model);
        copy.files.putAll(files);
        copy.config.addAll(config);
        copy.configFiles.addAll(configFiles);
        copy.options.putAll(options);
        copy.generator = generator;
        return copy;
    }

    Recipe with(String key, String text) {
        if (!KEYS.contains(key) && !key.contains(".")) {
            throw InputException.unknown("key", key, KEYS);
        }
        Recipe next = copy();
        next.options.merge(key, text, (before, now) -> key.equals("fix") ? before + "," + now : now);
        if (key.equals("generator")) {
            next.generator = Arguments.at("--generator", () -> DataFiles.readGenerator(Path.of(text)))
                    .toDense()
                    .toArray();
        }
        return next;
    }

    Recipe withConfig(Path file) {
        Recipe next = copy();
        next.configFiles.add(file.toString());
        FitSettings.entries(ConfigFile.read(file))
                .forEach((key, value) -> next.config.add(new String[] {key, value.text(), value.place()}));
        return next;
    }

    /** The driver's paths of the files that went into this, none of which is a data file. */
    List<Path> inputFiles() {
        return Stream.of(files.keySet().stream(), configFiles.stream(), Stream.ofNullable(options.get("generator")))
                .flatMap(names -> names)
                .map(Path::of)
                .toList();
    }

    /** The text of {@code --columns}, or null. */
    @Nullable
    String columns() {
        return options.get("columns");
    }

    Broadcast<Recipe> broadcast(SparkSession spark) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(this);
    }

    /** Throws an {@link InputException} if the model or an option is bad. */
    synchronized CompiledRecipe compiled() {
        if (compiled == null) {
            var settings = new FitSettings(Configuration.installed());
            config.forEach(line -> settings.set(line[0], line[1], line[2]));
            options.forEach((key, text) -> {
                if (key.contains(".")) {
                    settings.set(key, text, "--set");
                } else if (FitSettings.KEYS.contains(key)) {
                    settings.flag(key, text);
                }
            });
            var data = new DataSettings(options, settings, unused -> SparseMatrix.of(Matrix.of(generator)));
            data.validate();
            Model fixed = ModelArguments.fix(
                    readModel(), Stream.ofNullable(options.get("fix")).toList());
            compiled = new CompiledRecipe(fixed, files.isEmpty() ? ModelArguments.CIRCUIT : model, data, settings);
            LoggerFactory.getLogger(Recipe.class).info("Compiled the model {}", model);
        }
        return compiled;
    }

    private Model readModel() {
        if (files.isEmpty()) {
            return ModelArguments.circuit(model);
        }
        Map<Path, byte[]> contents = new HashMap<>();
        files.forEach((name, bytes) -> contents.put(Path.of(name), bytes));
        return ModelFiles.read(Path.of(model), contents);
    }
}
