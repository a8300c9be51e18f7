package org.tanfit.spark;

import static org.apache.spark.sql.functions.col;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** Fits each file of a folder. One task lists the names, and the others read the files. */
final class FileFit implements MapFunction<String, Row> {
    private static final long serialVersionUID = 1L;

    private static final StructType ID = new StructType().add("file", DataTypes.StringType);

    private final Broadcast<Recipe> recipe;
    private final Folder folder;

    /** Made by each task, at its first file. */
    private transient @Nullable ResultRows results;

    private FileFit(Broadcast<Recipe> recipe, Folder folder) {
        this.recipe = recipe;
        this.folder = folder;
    }

    static Dataset<Row> of(Recipe recipe, SparkSession spark, String path) {
        StructType result = new ResultRows(recipe.compiled().model(), ID).schema();
        var folder = new Folder(spark, path, recipe.inputFiles());
        return spark.range(0, 1, 1, 1)
                .flatMap((FlatMapFunction<Long, String>) unused -> folder.names(), Encoders.STRING())
                .repartition(Partitions.of(spark), col("value"))
                .map(new FileFit(recipe.broadcast(spark), folder), Encoders.row(result));
    }

    /** Any other fault of the storage may pass, so it fails the task, which Spark then retries. */
    @Override
    public Row call(String name) throws IOException {
        CompiledRecipe compiled = recipe.value().compiled();
        if (results == null) {
            results = new ResultRows(compiled.model(), ID);
        }
        String file = folder.pathOf(name);
        try {
            byte[] bytes = folder.read(name);
            return results.row(RowFactory.create(file), () -> compiled.fit(bytes, file, List.of()));
        } catch (FileNotFoundException | AccessControlException | AccessDeniedException e) {
            return results.row(RowFactory.create(file), () -> {
                throw new InputException(file, "cannot be read (" + Texts.cause(e) + "); check the path");
            });
        }
    }
}
