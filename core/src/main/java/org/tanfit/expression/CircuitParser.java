package org.tanfit.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.tanfit.input.InputException;

/** Parses an impedance such as {@code L0-R0-p(R1,C1)}: {@code -} is series and {@code p(...)} parallel. */
public final class CircuitParser {
    private static final Pattern PARALLEL = Pattern.compile("[pP]\\s*\\(");
    private static final String SYNTAX = "write R0-R1 for series and p(R1,C1) for parallel";

    private final Cursor cursor;

    private CircuitParser(String text) {
        cursor = new Cursor(text);
    }

    /**
     * Parses the whole text.
     *
     * @throws InputException if it is no circuit; for one in another program's notation, with the equivalent
     */
    public static Circuit parse(String text) {
        try {
            CircuitParser parser = new CircuitParser(text);
            Circuit circuit = parser.series();
            if (!parser.cursor.atEnd()) {
                throw parser.cursor.fault("expected '-'", SYNTAX);
            }
            return circuit;
        } catch (InputException e) {
            throw OtherNotations.fault(text).orElse(e);
        }
    }

    private Circuit series() {
        return connection(false, "-", this::branch);
    }

    private Circuit connection(boolean parallel, String separator, Supplier<Circuit> branch) {
        List<Circuit> branches = new ArrayList<>();
        do {
            branches.add(branch.get());
        } while (cursor.take(separator));
        return Circuit.connection(parallel, branches);
    }

    private Circuit branch() {
        if (!cursor.take(PARALLEL).isEmpty()) {
            return closed(cursor.nested(() -> connection(true, ",", this::series)));
        }
        if (cursor.take("(")) {
            return closed(cursor.nested(this::series));
        }
        String name = cursor.take(Parser.NAME);
        if (name.isEmpty()) {
            throw cursor.fault("expected an element", "write a name such as R1, C1 or CPE1, or p(...)");
        }
        return Circuit.element(name);
    }

    private Circuit closed(Circuit inner) {
        if (!cursor.take(")")) {
            throw cursor.fault("expected ')'", SYNTAX);
        }
        return inner;
    }
}
