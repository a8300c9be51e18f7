package org.tanfit.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.tanfit.formats.results.BatchColumns;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.recovery.NoResultException;

/** The rows of the result: the id, and then the columns of a batch, with null where those have nothing. */
final class ResultRows {
    private final StructType id;
    private final BatchColumns columns;

    ResultRows(Model model, StructType id) {
        this.id = id;
        // Spark, and most that read Parquet, take k and K for one column.
        columns = new BatchColumns(model, List.of(id.fieldNames()), Texts::lower);
    }

    StructType schema() {
        StructType schema = id;
        for (BatchColumns.Column column : columns.all()) {
            schema = schema.add(column.heading(), type(column.type()));
        }
        return schema;
    }

    private static DataType type(BatchColumns.Type type) {
        return switch (type) {
            case TEXT -> DataTypes.StringType;
            case DOUBLE -> DataTypes.DoubleType;
            case INTEGER -> DataTypes.IntegerType;
            case BOOLEAN -> DataTypes.BooleanType;
        };
    }

    /** The row of a fit, or of its error. A lack of memory is no fault of the data, and is left for Spark to retry. */
    Row row(Row key, Supplier<ReportedResult> fit) {
        List<Object> results;
        try {
            results = columns.cells(fit.get());
        } catch (InputException | NoResultException e) {
            results = columns.error(String.valueOf(e.getMessage()));
        } catch (RuntimeException | StackOverflowError e) {
            LoggerFactory.getLogger(ResultRows.class).error("Internal error in the fit of {}", key, e);
            results = columns.error("internal error (" + e + "); please report it, with the executor's log");
        }
        if (TaskContext.get().isInterrupted()) {
            throw new TaskKilledException("the fit was cut short");
        }
        List<@Nullable Object> cells = new ArrayList<>();
        for (int k = 0; k < key.length(); k++) {
            cells.add(key.get(k));
        }
        for (Object cell : results) {
            cells.add(cell.equals("") || (cell instanceof Double number && !Double.isFinite(number)) ? null : cell);
        }
        return RowFactory.create(cells.toArray());
    }
}
