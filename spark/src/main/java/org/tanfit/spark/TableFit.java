package org.tanfit.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.unix_micros;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapGroupsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.formats.table.ColumnMapping;
import org.tanfit.formats.table.TableLayout;
import org.tanfit.input.InputException;

/** Brings the rows of each id together, and fits them. */
final class TableFit implements MapGroupsFunction<Row, Row, Row> {
    private static final long serialVersionUID = 1L;

    private final Broadcast<Recipe> recipe;
    private final StructType id;
    private final String[] headings;
    private final boolean hasRowOrder;

    /** Made by each task, at its first id. */
    private transient @Nullable Parts parts;

    private record Parts(CompiledRecipe compiled, TableLayout layout, ResultRows results) {}

    private TableFit(Broadcast<Recipe> recipe, StructType id, List<String> headings, boolean hasRowOrder) {
        this.recipe = recipe;
        this.id = id;
        this.headings = headings.toArray(String[]::new);
        this.hasRowOrder = hasRowOrder;
    }

    static Dataset<Row> of(
            Recipe recipe, Dataset<Row> table, List<String> id, Optional<String> rowOrder, Optional<String> malformed) {
        if (id.isEmpty()) {
            throw new InputException("--id", "name the column that tells one spectrum or record from another");
        }
        StructField[] fields = table.schema().fields();
        List<String> names = List.of(table.columns());
        List<Integer> keys =
                id.stream().map(name -> find(names, name, "--id")).distinct().toList();
        Optional<Integer> order = rowOrder.map(name -> find(names, name, "--row-order"));
        Optional<Integer> fault = malformed.map(names::indexOf);
        List<Integer> others = Stream.of(keys.stream(), order.stream(), fault.stream())
                .flatMap(part -> part)
                .toList();
        List<Integer> values = IntStream.range(0, fields.length)
                .boxed()
                .filter(k -> !others.contains(k))
                .toList();
        List<String> headings = values.stream().map(names::get).toList();
        requireReadable(
                layout(recipe, headings), values.stream().map(k -> fields[k]).toList(), order.isPresent());
        var idSchema = new StructType(keys.stream().map(k -> fields[k]).toArray(StructField[]::new));
        StructType result = Arguments.at(
                        "--id", () -> new ResultRows(recipe.compiled().model(), idSchema))
                .schema();

        // By position, as a heading may hold a point or differ from another only in its case.
        Dataset<Row> numbered = table.toDF(
                IntStream.range(0, fields.length).mapToObj(TableFit::name).toArray(String[]::new));
        Column[] key = keys.stream().map(k -> col(name(k))).toArray(Column[]::new);
        List<Column> cells = new ArrayList<>();
        values.forEach(k -> cells.add(value(col(name(k)), fields[k].dataType()).as(name(k))));
        cells.add(order.map(k -> rank(col(name(k)), fields[k].dataType()))
                .orElse(lit(0))
                .as("rank"));
        cells.add(fault.map(k -> col(name(k)))
                .orElse(lit(null).cast(DataTypes.StringType))
                .as("malformed"));
        cells.addAll(List.of(key));
        Dataset<Row> rows = numbered.select(cells.toArray(Column[]::new));
        return rows.repartition(Partitions.of(table.sparkSession()), key)
                .groupBy(key)
                .as(Encoders.row(numbered.select(key).schema()), Encoders.row(rows.schema()))
                .mapGroups(
                        new TableFit(recipe.broadcast(table.sparkSession()), idSchema, headings, order.isPresent()),
                        Encoders.row(result));
    }

    private static String name(int position) {
        return "c" + position;
    }

    /** As in Spark, a name may be given in another case. */
    private static int find(List<String> names, String name, String option) {
        return names.contains(name)
                ? names.indexOf(name)
                : IntStream.range(0, names.size())
                        .filter(k -> names.get(k).equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(() ->
                                InputException.unknown("column", name, names).at(option));
    }

    private static TableLayout layout(Recipe recipe, List<String> headings) {
        boolean transients = recipe.compiled().takesTransients();
        String text = recipe.columns();
        ColumnMapping given = text == null ? ColumnMapping.NONE : ColumnMapping.parse(text);
        return Arguments.at(
                "the columns " + String.join(", ", headings),
                () -> TableLayout.of(headings, transients ? given.forTransient() : given));
    }

    private static void requireReadable(TableLayout layout, List<StructField> fields, boolean hasRowOrder) {
        for (int k : layout.used()) {
            StructField field = fields.get(k);
            if (!holdsNumbers(field.dataType())) {
                throw new InputException(
                        "column '" + field.name() + "'",
                        "it is of the type " + field.dataType().simpleString()
                                + "; give a row for each sample, with plain numbers, and times in seconds");
            }
        }
        if (layout.position().isEmpty() && !hasRowOrder) {
            throw new InputException("the records have no column of times, and a table's rows have no order; add t,"
                    + " or give --rate-hz and name a column that counts the samples with --row-order");
        }
    }

    private static boolean holdsNumbers(DataType type) {
        return type instanceof NumericType || type instanceof StringType || type instanceof BooleanType;
    }

    private static Column value(Column column, DataType type) {
        return type instanceof BooleanType
                ? column.cast(DataTypes.IntegerType)
                : holdsNumbers(type) ? column : column.cast(DataTypes.StringType);
    }

    /** The text of a timestamp is in local time, which runs backwards once a year. */
    private static Column rank(Column column, DataType type) {
        return type instanceof TimestampType ? unix_micros(column) : value(column, type);
    }

    @Override
    public Row call(Row key, Iterator<Row> rows) {
        if (parts == null) {
            CompiledRecipe compiled = recipe.value().compiled();
            parts = new Parts(
                    compiled, layout(recipe.value(), List.of(headings)), new ResultRows(compiled.model(), id));
        }
        Parts own = parts;
        return own.results.row(key, () -> {
            if (key.anyNull()) {
                throw new InputException("the id is null, so these rows may be of any measurement; give them their id");
            }
            var table =
                    new SortedTable(List.of(headings), own.layout, hasRowOrder, own.compiled.takesTransients(), rows);
            return own.compiled.fit(table.bytes(), SortedTable.NAME, table.warnings());
        });
    }
}
