package org.tanfit.formats.table;

import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.formats.text.Texts;

/**
 * What the text above a column says.
 *
 * @param family the role, whatever the unit
 * @param quantity the other words, such as {@code z} in {@code -Im(Z)/Ohm}
 * @param bySymbol whether only a letter and the unit suggest the role, as in {@code R/Ohm}
 * @param ambiguity why the column cannot be taken as it is, or empty
 */
record Heading(
        String text,
        Role family,
        String quantity,
        boolean bySymbol,
        boolean negated,
        Unit unit,
        Transform transform,
        String ambiguity) {
    static final Heading BLANK = plain("", Role.NONE);

    /** The score of a known role, which counts for more than its unit. */
    static final int SCORE_WITHOUT_UNIT = 2;

    /** A fitting unit adds less than another known heading would. */
    private static final int SCORE_WITH_UNIT = 3;

    /** A heading that says nothing but its role. */
    static Heading plain(String text, Role role) {
        return new Heading(text, role, "", false, false, Unit.NONE, Transform.NONE, "");
    }

    /** This heading with a unit from elsewhere in the file. */
    Heading in(Unit stated) {
        return new Heading(text, family, quantity, bySymbol, negated, stated, transform, ambiguity);
    }

    Heading ambiguous(String why) {
        return new Heading(text, family, quantity, bySymbol, negated, unit, transform, why);
    }

    /** The role in the unit that is stated. */
    Role role() {
        return switch (family) {
            case FREQ_HZ -> unit.kind() == Kind.ANGULAR ? Role.OMEGA : family;
            case MAG -> unit.kind() == Kind.DECIBEL ? Role.MAG_DB : family;
            case PHASE_DEG -> unit.kind() == Kind.RADIAN ? Role.PHASE_RAD : family;
            default -> family;
        };
    }

    /** Whether the unit is one that this column can have. */
    boolean accepts(Unit other) {
        return switch (family) {
            case FREQ_HZ -> other.isFrequency();
            case PHASE_DEG -> other.isAngle();
            case T -> other.kind() == Kind.SECOND;
            case MAG -> !other.isAngle() && !other.isFrequency();
            case RE, IM, STD, STD_RE, STD_IM -> other.kind() != Kind.DECIBEL;
            default -> true;
        };
    }

    /** Why the column cannot be read without {@code --columns}, or empty. */
    String problem() {
        return transform.isNone() ? unitProblem() : transform.cause();
    }

    /** Why its unit is not clear, or empty. */
    String unitProblem() {
        if (!ambiguity.isEmpty()) {
            return ambiguity;
        }
        if (Double.isNaN(unit.factor())) {
            return "may be in milli or in mega";
        }
        if (unit.isStated()) {
            return accepts(unit)
                    ? ""
                    : unit.isKnown() ? "has the unit of another quantity" : "has a unit that is not understood";
        }
        if (family == Role.MAG
                && (transform.isNone() || transform.function() == ColumnFunction.SQRT)
                && Texts.lower(text).matches(".*(gain|log).*")
                && !Texts.lower(text).contains("lin")) {
            return "does not say whether it is in dB";
        }
        boolean needsUnit =
                family == Role.FREQ_HZ || family == Role.PHASE_DEG || (family == Role.T && !quantity.isEmpty());
        return needsUnit ? "does not state its unit" : "";
    }

    /** The factor from the column's unit to that of its role. */
    double scale() {
        return Double.isNaN(unit.factor()) || unit.kind() == Kind.DECIBEL ? 1 : unit.factor();
    }

    /** How much is understood: the more, the likelier that this is the header. */
    int score() {
        return family == Role.NONE ? 0 : unit.isStated() && accepts(unit) ? SCORE_WITH_UNIT : SCORE_WITHOUT_UNIT;
    }
}
