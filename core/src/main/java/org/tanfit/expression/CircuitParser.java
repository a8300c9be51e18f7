package org.tanfit.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.tanfit.expression.Expr.Part;
import org.tanfit.input.InputException;

/** Parses an impedance such as {@code L0-R0-p(R1,C1)}: {@code -} is series and {@code p(...)} parallel. */
public final class CircuitParser {
    private static final Pattern PARALLEL = Pattern.compile("[pP]\\s*\\(");

    private final Cursor cursor;
    private final ExprBuilder exprs;
    private final Function<String, Expr> names;

    private CircuitParser(String text, ExprBuilder exprs, Function<String, Expr> names) {
        this.cursor = new Cursor(text);
        this.exprs = exprs;
        this.names = names;
    }

    /** Parses the whole text; {@code names} gives an element's value or throws {@link InputException}. */
    public static Expr parse(String text, ExprBuilder exprs, Function<String, Expr> names) {
        CircuitParser parser = new CircuitParser(text, exprs, names);
        Expr impedance = parser.series();
        if (!parser.cursor.atEnd()) {
            throw parser.cursor.fault("expected '-'", "write R0-R1 for series and p(R1,C1) for parallel");
        }
        return impedance;
    }

    private Expr series() {
        List<Part> impedances = new ArrayList<>();
        do {
            impedances.add(new Part(branch(), 1));
        } while (cursor.take("-"));
        return exprs.sum(impedances);
    }

    private Expr branch() {
        if (!cursor.take(PARALLEL).isEmpty()) {
            return closed(cursor.nested(this::parallel));
        }
        return cursor.take("(") ? closed(cursor.nested(this::series)) : element(cursor.take(Parser.NAME));
    }

    private Expr closed(Expr inner) {
        if (!cursor.take(")")) {
            throw cursor.fault("expected ')'", "write R0-R1 for series and p(R1,C1) for parallel");
        }
        return inner;
    }

    private Expr parallel() {
        List<Part> admittances = new ArrayList<>();
        do {
            admittances.add(new Part(exprs.power(series(), -1), 1));
        } while (cursor.take(","));
        return exprs.power(exprs.sum(admittances), -1);
    }

    private Expr element(String name) {
        if (name.isEmpty()) {
            throw cursor.fault("expected an element", "write a name that starts with R, L or C, or p(...)");
        }
        String kind = name.toUpperCase(Locale.ROOT);
        if (kind.startsWith("CPE") || "RLC".indexOf(kind.charAt(0)) < 0) {
            throw new InputException(
                    "'" + name + "' is not a resistor, an inductor or a capacitor; start its name with R, L or C."
                            + " The model must be rational, so substitute an RC ladder for a constant-phase or Warburg element");
        }
        Expr value = names.apply(name);
        return switch (kind.charAt(0)) {
            case 'R' -> value;
            case 'L' -> exprs.times(exprs.s(), value);
            default -> exprs.power(exprs.times(exprs.s(), value), -1);
        };
    }
}
