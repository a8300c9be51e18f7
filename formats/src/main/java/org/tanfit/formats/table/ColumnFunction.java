package org.tanfit.formats.table;

import org.tanfit.formats.text.Texts;

/** What {@code --columns} can apply to a column's numbers, as in {@code freq_hz=exp10(1)}. */
enum ColumnFunction {
    NONE,
    EXP10,
    EXP,
    SQRT,
    INV;

    double apply(double x) {
        return switch (this) {
            case NONE -> x;
            case EXP10 -> Math.pow(10, x);
            case EXP -> Math.exp(x);
            case SQRT -> Math.sqrt(x);
            case INV -> 1 / x;
        };
    }

    /** The function of a column, as it is written. */
    String of(String column) {
        return this == NONE ? column : Texts.lower(name()) + "(" + column + ")";
    }
}
