package org.tanfit.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.tanfit.input.InputException;

/**
 * Translates circuits from Boukamp's circuit description code, {@code R(C[RW])}, and from EC-Lab's notation, {@code
 * R1+Q2/R2}. The result is only suggested, as these programs scale some parameters otherwise.
 */
public final class OtherNotations {
    private static final Map<String, String> BOUKAMP = Map.of("Q", "CPE", "O", "Ws", "T", "Wo");
    private static final Map<String, String> EC_LAB = Map.of("Q", "CPE", "Wd", "Ws", "M", "Wo");
    private static final Pattern LETTER = Pattern.compile("W[os]|CPE|[RCLQWOTG]");
    private static final Pattern NUMBER = Pattern.compile("\\d++");
    private static final Pattern SERIES = Pattern.compile("[+-]");
    private static final Pattern PARALLEL = Pattern.compile("//?|\\|\\|?");

    private final Cursor cursor;
    private final boolean squareBrackets;
    private final Map<String, Integer> counts = new HashMap<>();

    private OtherNotations(String text) {
        cursor = new Cursor(text);
        squareBrackets = text.contains("[");
    }

    /** If the text is a circuit in one of these notations, the fault that gives its equivalent. */
    public static Optional<InputException> fault(String text) {
        OtherNotations code = new OtherNotations(text);
        OtherNotations infix = new OtherNotations(text);
        return code.whole(() -> code.group(false))
                .map(circuit -> fault(text, "Boukamp's circuit description code", circuit))
                .or(() -> infix.whole(infix::sum).map(circuit -> fault(text, "EC-Lab's notation", circuit)));
    }

    /** The name that an element of EC-Lab has here, such as CPE1 for Q1; else the name itself. */
    public static String renamed(String name) {
        String stem = name.replaceFirst("[\\p{Nd}_].*", "");
        return EC_LAB.getOrDefault(stem, stem) + name.substring(stem.length());
    }

    private static InputException fault(String text, String notation, Circuit circuit) {
        return new InputException("'" + text + "' looks like " + notation + "; write it as " + circuit);
    }

    private Optional<Circuit> whole(Supplier<Circuit> parser) {
        try {
            return Optional.of(parser.get())
                    .filter(circuit -> cursor.atEnd() && circuit.elements().size() > 1);
        } catch (InputException notThisNotation) {
            return Optional.empty();
        }
    }

    /** Square brackets hold a series and round ones a parallel. Where there are only round ones, they alternate. */
    private Circuit group(boolean parallel) {
        List<Circuit> branches = new ArrayList<>();
        while (true) {
            if (cursor.take("(")) {
                branches.add(closed(cursor.nested(() -> group(squareBrackets || !parallel)), ")"));
            } else if (cursor.take("[")) {
                branches.add(closed(cursor.nested(() -> group(false)), "]"));
            } else {
                String letter = cursor.take(LETTER);
                if (letter.isEmpty()) {
                    require(!branches.isEmpty());
                    return Circuit.connection(parallel, branches);
                }
                branches.add(numbered(BOUKAMP.getOrDefault(letter, letter)));
            }
        }
    }

    /** Resistors count from 0, as the first is usually the one in series, and the others from 1. */
    private Circuit numbered(String symbol) {
        String number = cursor.take(NUMBER);
        int count = counts.merge(symbol, 1, Integer::sum) - (symbol.equals("R") ? 1 : 0);
        return Circuit.element(symbol + (number.isEmpty() ? Integer.toString(count) : number));
    }

    private Circuit sum() {
        return joined(false, SERIES, () -> joined(true, PARALLEL, this::operand));
    }

    private Circuit joined(boolean parallel, Pattern operator, Supplier<Circuit> operand) {
        List<Circuit> branches = new ArrayList<>();
        do {
            branches.add(operand.get());
        } while (!cursor.take(operator).isEmpty());
        return Circuit.connection(parallel, branches);
    }

    private Circuit operand() {
        if (cursor.take("(")) {
            return closed(cursor.nested(this::sum), ")");
        }
        String name = cursor.take(Parser.NAME);
        require(!name.isEmpty());
        return Circuit.element(renamed(name));
    }

    private Circuit closed(Circuit inner, String bracket) {
        require(cursor.take(bracket));
        return inner;
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new InputException("not this notation");
        }
    }
}
