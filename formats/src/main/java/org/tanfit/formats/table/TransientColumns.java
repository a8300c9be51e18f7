package org.tanfit.formats.table;

import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Node;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Transient;

/**
 * Turns the cells of a table into a transient. Unlike in other data, a row with no output still counts, and a row
 * cannot be left out if it may hold an input.
 */
final class TransientColumns {
    /** How R, NumPy, spreadsheets, JSON and NONMEM write a value that is not there. */
    private static final Set<String> ABSENT = Set.of("", "na", "n/a", "#n/a", "#nv", "nan", "null", "none", ".", "-");

    private final List<ColumnBinding> bindings;
    private final ParsedContent parsed;
    private boolean warnedOfText;

    private TransientColumns(List<ColumnBinding> bindings, ParsedContent parsed) {
        this.bindings = bindings;
        this.parsed = parsed;
    }

    /** Null unless the columns are those of a time record that is to be a transient. */
    static @Nullable TransientColumns of(List<ColumnBinding> bindings, ColumnMapping columns, ParsedContent parsed) {
        return columns.isForTransient() && bindings.get(0).role().isOfRecord()
                ? new TransientColumns(bindings, parsed)
                : null;
    }

    /** Whether rows hold inputs or doses, so that leaving one out would change what the system was given. */
    boolean drive() {
        return bindings.stream().anyMatch(binding -> binding.role() == Role.U || binding.role() == Role.DOSE);
    }

    /** Whether a cell of the k-th column says that there is no dose or no output. An input must be there. */
    boolean isAbsent(int k, String cell) {
        ColumnBinding binding = bindings.get(k);
        boolean absent =
                binding.role() != Role.T && cell.length() <= "#n/a".length() && ABSENT.contains(Texts.lower(cell));
        if (absent && binding.role() == Role.U) {
            throw new InputException("the input in " + binding.label()
                    + " has no value; fill it in, as only an output or a dose may be left empty");
        }
        return absent;
    }

    /** An item of the k-th list of a YAML or JSON file; NaN if it is absent. */
    double number(int k, Node item) {
        return item.within(() -> isAbsent(k, item.text("a number"))) ? Double.NaN : item.number();
    }

    /** Whether text in the k-th column, such as {@code <LOQ}, can count as not measured. The first one gets a warning. */
    boolean passesOver(int k, String cell, String place) {
        if (bindings.get(k).role() != Role.Y) {
            return false;
        }
        if (!warnedOfText) {
            parsed.warn(
                    place,
                    bindings.get(k).label() + " has " + Texts.quote(cell)
                            + ", which is not a number; it counts as not measured, as does any later text in an output");
        }
        warnedOfText = true;
        return true;
    }

    /** Puts the record into the content. */
    void build(double[] times, NumericRows rows) {
        ColumnBinding first = bindings.get(0);
        if (first.role() != Role.T) {
            warnOfBlankLines(rows);
        } else if (first.factor() != 1) {
            parsed.remark("the times are multiplied by " + Numbers.format(first.factor())
                    + " to give seconds, so the model's rates are per second");
        }
        double[][] outputs = signals(Role.Y, rows);
        Transient record = Transient.at(times).withInputs(signals(Role.U, rows)).withDoses(signals(Role.DOSE, rows));
        parsed.set(
                record.withOutputs(outputs),
                OutputDeviations.read(bindings, rows, outputs),
                IntStream.range(0, rows.size()).map(rows::line).toArray());
    }

    /** With no times, a blank line may be a sample that was not measured, and every later one would be too early. */
    private void warnOfBlankLines(NumericRows rows) {
        IntUnaryOperator blanks = i -> rows.line(i) - rows.line(i - 1) - (rows.rank(i) - rows.rank(i - 1));
        int usual = IntStream.range(1, rows.size()).map(blanks).min().orElse(0);
        IntStream.range(1, rows.size())
                .filter(i -> blanks.applyAsInt(i) > usual)
                .findFirst()
                .ifPresent(i -> parsed.warn(
                        rows.place(i),
                        "the line above this row is not counted as a sample; if it is one, write NA for its output"));
    }

    /** The columns of a role, by their numbers. An input that has no column of doses gets none. */
    private double[][] signals(Role role, NumericRows rows) {
        int count = bindings.stream()
                .filter(binding -> binding.role() == role)
                .mapToInt(ColumnBinding::entry)
                .max()
                .orElse(0);
        Limits.require((long) count * rows.size(), Limits.NUMBERS, "numbers", "number the doses from 1");
        double[][] signals = new double[count][rows.size()];
        for (int k = 0; k < bindings.size(); k++) {
            if (bindings.get(k).role() == role) {
                signals[bindings.get(k).entry() - 1] = rows.column(k, bindings.get(k));
            }
        }
        return signals;
    }
}
