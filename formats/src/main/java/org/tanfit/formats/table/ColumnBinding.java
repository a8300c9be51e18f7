package org.tanfit.formats.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;

/**
 * A column that is read, bound to its role.
 *
 * @param entry the number of a record's input or output, or 10 i + j for the entry (i, j) of H; otherwise 0
 * @param column counted from 0
 * @param factor turns the function of the column's numbers into those of the role
 * @param reference the magnitude at 0 dB
 */
record ColumnBinding(
        Role role, int entry, int column, ColumnFunction function, double factor, double reference, Heading heading) {
    /** An entry of H is coded by its two digits, as in the heading {@code S21}. */
    static final int ENTRY_RADIX = 10;

    /** The column as its heading states it. */
    static ColumnBinding of(Role role, int entry, int column, Heading heading) {
        return new ColumnBinding(
                role,
                entry,
                column,
                ColumnFunction.NONE,
                (heading.negated() ? -1 : 1) * heading.scale(),
                role == Role.MAG_DB && heading.unit().kind() == Unit.Kind.DECIBEL
                        ? heading.unit().factor()
                        : 1,
                heading);
    }

    ColumnBinding forEntry(int other) {
        return new ColumnBinding(role, other, column, function, factor, reference, heading);
    }

    ColumnBinding withFactor(double other) {
        return new ColumnBinding(role, entry, column, function, other, reference, heading);
    }

    /** Those whose heading passes a test, or all if none does. */
    static List<ColumnBinding> preferring(List<ColumnBinding> columns, Predicate<Heading> test) {
        List<ColumnBinding> kept =
                columns.stream().filter(column -> test.test(column.heading)).toList();
        return kept.isEmpty() ? columns : kept;
    }

    /** A warning if the heading has a word that may change what the column means. */
    Optional<String> doubt() {
        return Decorations.unknown(heading.quantity()).stream()
                .findFirst()
                .map(word -> label() + " is read as plain " + role.key() + ", although the word " + Texts.quote(word)
                        + " is not understood; name the column in --columns, with a sign or a factor if it needs one");
    }

    /** Such as {@code column 3 '-Z''/kOhm'}. */
    String label() {
        return "column " + (column + 1) + (heading.text().isEmpty() ? "" : " " + Texts.quote(heading.text()));
    }

    /** What was taken, for the user. */
    String note() {
        String unit = heading.unit().isStated()
                ? ", in " + Texts.printable(heading.unit().text())
                : "";
        String times = Math.abs(factor) == 1 ? "" : ", times " + Numbers.format(Math.abs(factor));
        String name = role.key()
                + (entry == 0
                        ? ""
                        : role.isOfRecord() || role == Role.STD
                                ? String.valueOf(entry)
                                : " of output " + entry / ENTRY_RADIX + ", input " + entry % ENTRY_RADIX);
        return name + ": " + function.of(label()) + unit + times
                + (reference == 1 ? "" : ", where 0 dB is " + Numbers.format(reference))
                + (factor < 0 ? ", with its sign reversed" : "");
    }
}
