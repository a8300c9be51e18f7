package org.tanfit.formats.table;

import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;

/**
 * A column that is read, bound to its role.
 *
 * @param entry the number of a record's input or output, or 10 i + j for the entry (i, j) of H; otherwise 0
 * @param column counted from 0
 * @param factor turns the column's numbers into those of the role
 */
record ColumnBinding(Role role, int entry, int column, double factor, Heading heading) {
    /** An entry of H is coded by its two digits, as in the heading {@code S21}. */
    static final int ENTRY_RADIX = 10;

    /** The column as its heading states it. */
    static ColumnBinding of(Role role, int entry, int column, Heading heading) {
        return new ColumnBinding(role, entry, column, (heading.negated() ? -1 : 1) * heading.scale(), heading);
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
        String name = role.key() + (entry == 0 ? "" : role.isOfRecord() ? String.valueOf(entry) : " of entry " + entry);
        return name + ": " + label() + unit + times + (factor < 0 ? ", with its sign reversed" : "");
    }
}
