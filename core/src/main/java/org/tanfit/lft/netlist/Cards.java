package org.tanfit.lft.netlist;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;

/** Splits a netlist into cards, which are its lines without comments and with their continuations, and those into fields. */
final class Cards {
    /** A line after *, and the rest of one after ; or after a #, $ or // that starts a word, as one may be in a name. */
    private static final Pattern COMMENT = Pattern.compile("^ *+\\*|;|(?<![^ ])(?:#|//|\\$(?![^ ]))");

    private static final Pattern BLANK = Pattern.compile("[\\s\\p{Z}\\p{Cc}\\p{Cf}]");

    /** An expression in braces or quotes, an equals sign or a word; failing those, a brace or a quote with no partner. */
    private static final Pattern FIELD =
            Pattern.compile("\\{[^{}]*+}|'[^']*+'|\"[^\"]*+\"|=|[^ ,()={}'\"]++|([{}'\"])");

    /** Enough of a field to find it, and short enough for one line. */
    private static final int QUOTED_CHARACTERS = 40;

    private Cards() {}

    /** The cards, each with the place of its first line. */
    static List<Formula> of(List<Formula> lines) {
        List<StringBuilder> texts = new ArrayList<>();
        List<String> places = new ArrayList<>();
        for (Formula line : lines) {
            String text = BLANK.matcher(line.text()).replaceAll(" ").replace('\u2212', '-');
            Matcher comment = COMMENT.matcher(text);
            text = (comment.find() ? text.substring(0, comment.start()) : text).strip();
            if (text.startsWith("+")) {
                if (texts.isEmpty()) {
                    throw new InputException(line.place(), "'+' continues a line, but none is above it; remove the +");
                }
                texts.get(texts.size() - 1).append(' ').append(text, 1, text.length());
            } else if (!text.isEmpty()) {
                texts.add(new StringBuilder(text));
                places.add(line.place());
            }
        }
        List<Formula> cards = new ArrayList<>();
        for (int k = 0; k < texts.size(); k++) {
            cards.add(new Formula(texts.get(k).toString(), places.get(k)));
        }
        return cards;
    }

    /** The fields of a card. As in SPICE, commas and round brackets separate them as spaces do. */
    static List<String> fields(String card) {
        List<String> fields = new ArrayList<>();
        for (Matcher field = FIELD.matcher(card); field.find(); ) {
            if (field.group(1) != null) {
                throw new InputException("a " + field.group(1) + " has no partner; write an expression as in {2*R1}");
            }
            fields.add(field.group());
        }
        return fields;
    }

    /** Users' text for a message. */
    static String quote(String text) {
        return "'" + (text.length() > QUOTED_CHARACTERS ? text.substring(0, QUOTED_CHARACTERS) + "..." : text) + "'";
    }
}
