package org.tanfit.spark;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.tanfit.input.InputException;

/**
 * Fits one model to each of many spectra or time records, as {@code tanfit recover --each} does. Immutable.
 *
 * <pre>{@code
 * Dataset<Row> fits = SparkRecovery.of(Path.of("cell.yaml")).with("band_hz", "1:1e5").fit(spectra, "cell");
 * }</pre>
 *
 * A bad model, option or heading throws an {@link InputException} on the driver, before any task runs. Bad data get a
 * row with their {@code error}. The result is lazy, so each action on it fits again unless it is cached.
 */
public final class SparkRecovery {
    private final Recipe recipe;
    private final Optional<String> rowOrder;

    private SparkRecovery(Recipe recipe, Optional<String> rowOrder) {
        this.recipe = recipe;
        this.rowOrder = rowOrder;
    }

    /** For a model file. It and the files that it names are read now, and the executors need not have them. */
    public static SparkRecovery of(Path model) {
        return new SparkRecovery(Recipe.ofFile(model), Optional.empty());
    }

    /** For a circuit such as {@code R0-p(R1,C1)}, with default bounds. */
    public static SparkRecovery ofCircuit(String circuit) {
        return new SparkRecovery(Recipe.ofCircuit(circuit), Optional.empty());
    }

    /**
     * With an option of {@code recover}, by a key such as {@code band_hz} for {@code --band-hz}, or with a solver's
     * setting such as {@code cccp.step}. A flag takes {@code true}. Each {@code fix} adds to those before it.
     */
    public SparkRecovery with(String key, String text) {
        return new SparkRecovery(recipe.with(key, text), rowOrder);
    }

    /** With the settings of a config file, which is read now. {@link #with} overrides them. */
    public SparkRecovery withConfig(Path file) {
        return new SparkRecovery(recipe.withConfig(file), rowOrder);
    }

    /** With the rows of an id in the order of this column, as in a file, and not in that of their frequency or time. */
    public SparkRecovery withRowOrder(String column) {
        return new SparkRecovery(recipe, Optional.of(column));
    }

    /**
     * One row for each id, in {@code spark.sql.shuffle.partitions} partitions.
     *
     * @param table a row for each sample, with the headings of a data file
     * @param id the columns that together tell one spectrum or record from another
     */
    public Dataset<Row> fit(Dataset<Row> table, String... id) {
        return fit(table, List.of(id), Optional.empty());
    }

    /** {@code malformed} names a column that holds the text of a row that could not be split into cells. */
    Dataset<Row> fit(Dataset<Row> table, List<String> id, Optional<String> malformed) {
        return TableFit.of(recipe, table, id, rowOrder, malformed);
    }

    /** One row for each visible file in a folder, which every executor must reach by this path or URI. */
    public Dataset<Row> fitFiles(SparkSession spark, String folder) {
        if (rowOrder.isPresent()) {
            throw new InputException("--row-order", "the rows of a file have their order; leave it out");
        }
        return FileFit.of(recipe, spark, folder);
    }

    /** Throws if the model or an option is bad, and otherwise gives what the user should know of the model. */
    List<String> check() {
        return recipe.compiled().modelNotes();
    }
}
