package org.tanfit.formats.table;

/**
 * What a heading says was done to its quantity, and how to undo it: the quantity is {@code factor} times the function
 * of the column's numbers.
 *
 * @param cause as words to follow the heading; empty if nothing was done
 */
record Transform(String cause, Remedy remedy, ColumnFunction function, double factor) {
    static final Transform NONE = new Transform("", Remedy.EXACT, ColumnFunction.NONE, 1);

    /** How much of the way back is known. */
    enum Remedy {
        EXACT,
        /** Times the factor, the numbers are decibels. */
        DECIBELS,
        /** The factor, or its reciprocal. */
        EITHER_WAY,
        /** Only the user knows the factor. */
        OPEN_FACTOR,
        IMPOSSIBLE
    }

    static Transform by(String cause, ColumnFunction function) {
        return new Transform(cause, Remedy.EXACT, function, 1);
    }

    static Transform by(String cause, Remedy remedy, double factor) {
        return new Transform(cause, remedy, ColumnFunction.NONE, factor);
    }

    static Transform impossible(String cause) {
        return by(cause, Remedy.IMPOSSIBLE, 1);
    }

    boolean isNone() {
        return cause.isEmpty();
    }

    /** Both together. Only signs and plain factors combine, as the order of anything else is not known. */
    Transform and(Transform other) {
        if (isNone() || other.isNone()) {
            return isNone() ? other : this;
        }
        boolean plain = remedy == Remedy.EXACT
                && other.remedy == Remedy.EXACT
                && function == other.function
                && (function == ColumnFunction.NONE || factor * other.factor == 1);
        return plain
                ? new Transform(cause, remedy, function, factor * other.factor)
                : impossible("is transformed in several ways");
    }
}
