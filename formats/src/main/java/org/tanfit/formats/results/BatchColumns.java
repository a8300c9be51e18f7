package org.tanfit.formats.results;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Interval;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;

/**
 * The results in a batch's row. A parameter's columns hold numbers or nothing, so they can be plotted as they are: one
 * that the data only limit has just that end of its interval, and is spelled out under {@code limits}. A cell that holds
 * nothing is the empty text, or a number that is not finite.
 */
public final class BatchColumns {
    /** What the cells of a column are. */
    public enum Type {
        TEXT,
        DOUBLE,
        INTEGER,
        BOOLEAN
    }

    public record Column(String heading, Type type) {}

    private static final Column VERDICT = new Column("verdict", Type.TEXT);
    private static final Column ERROR = new Column("error", Type.TEXT);
    private static final List<String> SUFFIXES = List.of("", "_std", "_low", "_high");
    private static final List<Column> AFTER = List.of(
            new Column("limits", Type.TEXT),
            new Column("solutions", Type.INTEGER),
            new Column("relative_rms", Type.DOUBLE),
            new Column("complete", Type.BOOLEAN),
            new Column("warnings", Type.TEXT),
            ERROR);

    private final List<String> names;
    private final List<Column> columns = new ArrayList<>(List.of(VERDICT));

    /**
     * A parameter's heading that is taken already gets a {@code _}.
     *
     * @param subjects the headings of the columns before these, which say what a row is about
     * @param identity gives the same text for headings that the table cannot tell apart
     * @throws InputException if a subject has the heading of a column that every row has
     */
    public BatchColumns(Model model, List<String> subjects, UnaryOperator<String> identity) {
        names = model.names();
        Set<String> taken = new HashSet<>();
        Stream.concat(Stream.of(VERDICT), AFTER.stream()).forEach(column -> taken.add(identity.apply(column.heading)));
        for (String subject : subjects) {
            if (!taken.add(identity.apply(subject))) {
                throw new InputException("the result has a column '" + subject + "' already; rename that of the data");
            }
        }
        addEstimates(names, taken, identity);
        columns.addAll(AFTER);
        addEstimates(List.copyOf(model.derived().keySet()), taken, identity);
    }

    private void addEstimates(List<String> quantities, Set<String> taken, UnaryOperator<String> identity) {
        for (String name : quantities) {
            for (String suffix : SUFFIXES) {
                String heading = name + suffix;
                while (!taken.add(identity.apply(heading))) {
                    heading += "_";
                }
                columns.add(new Column(heading, Type.DOUBLE));
            }
        }
    }

    public List<Column> all() {
        return List.copyOf(columns);
    }

    /** The cells of a fit. */
    public List<Object> cells(ReportedResult reported) {
        List<Object> cells = new ArrayList<>(List.of(reported.result().verdict().id()));
        List<String> limits = new ArrayList<>();
        for (String name : names) {
            Estimate estimate = reported.first().estimate(name);
            cells.addAll(cells(estimate));
            Digits.limit(estimate).ifPresent(limit -> limits.add(name + " " + limit));
        }
        cells.add(String.join("; ", limits));
        cells.add(reported.solutions().size());
        cells.add(reported.first().relativeRms());
        cells.add(reported.complete());
        cells.add(String.join(" | ", reported.warnings()));
        cells.add("");
        reported.first().derived().forEach(estimate -> cells.addAll(cells(estimate)));
        return cells;
    }

    private static List<Object> cells(Estimate estimate) {
        double low = estimate.interval().map(Interval::low).orElse(Double.NaN);
        double high = estimate.interval().map(Interval::high).orElse(Double.NaN);
        return switch (estimate.kind()) {
            case DETERMINED -> List.of(estimate.value(), estimate.std().orElse(Double.NaN), low, high);
            case UPPER_LIMIT -> List.of("", "", "", high);
            case LOWER_LIMIT -> List.of("", "", low, "");
            case UNDETERMINED -> List.of("", "", "", "");
        };
    }

    /** The cells of data that could not be fitted. */
    public List<Object> error(String message) {
        return columns.stream()
                .<Object>map(column -> column.equals(ERROR) ? message : "")
                .toList();
    }
}
