package org.tanfit.lft.netlist;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.expression.Parser;
import org.tanfit.input.InputException;

/** Rewrites SPICE's numbers and expressions, such as {@code 4.7uF} and <code>{2*r1 + 1Meg}</code>, as a model's. */
final class SpiceNumbers {
    /** Digits, an exponent, letters, and the digits after the letters in 4k7; or a name, and the bracket of a call. */
    private static final Pattern TOKEN = Pattern.compile(
            "(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?(\\p{L}*+)(\\d*+)|(" + Parser.NAME.pattern() + ")( *+\\()?");

    /** Longer suffixes come before those that they start with. The letters after a suffix, or without one, are a unit. */
    private static final List<Map.Entry<String, String>> SUFFIXES = List.of(
            Map.entry("meg", "1e6"),
            Map.entry("mil", "25.4e-6"),
            Map.entry("t", "1e12"),
            Map.entry("g", "1e9"),
            Map.entry("k", "1e3"),
            Map.entry("m", "1e-3"),
            Map.entry("u", "1e-6"),
            Map.entry("\u00b5", "1e-6"),
            Map.entry("\u03bc", "1e-6"),
            Map.entry("n", "1e-9"),
            Map.entry("p", "1e-12"),
            Map.entry("f", "1e-15"));

    /** What may follow a number that has no suffix. SPICE ignores any other letters too, and so hides a slip. */
    private static final Pattern UNIT = Pattern.compile("|r|ohms?|\u03c9|h|henry|hz|s|sec|v");

    private SpiceNumbers() {}

    /** A value without its braces or quotes. */
    static String unwrap(String text) {
        boolean wrapped = text.length() > 1 && "{'\"".indexOf(text.charAt(0)) >= 0;
        return wrapped ? text.substring(1, text.length() - 1) : text;
    }

    /** The expression with plain numbers, functions in lower case, and the names that {@code names} gives for its own. */
    static String translate(String text, UnaryOperator<String> names) {
        Matcher token = TOKEN.matcher(text.replace('{', '(').replace('}', ')'));
        StringBuilder plain = new StringBuilder();
        while (token.find()) {
            String name = token.group(5);
            token.appendReplacement(
                    plain,
                    Matcher.quoteReplacement(
                            name == null ? number(token) : token.group(6) == null ? names.apply(name) : call(name)));
        }
        return token.appendTail(plain).toString();
    }

    private static String call(String function) {
        if (function.equalsIgnoreCase("v") || function.equalsIgnoreCase("i")) {
            throw nonlinear("the value depends on a voltage or a current");
        }
        return Element.fold(function) + "(";
    }

    private static String number(Matcher token) {
        String letters = Element.fold(token.group(3));
        var suffix = SUFFIXES.stream()
                .filter(entry -> letters.startsWith(entry.getKey()))
                .findFirst();
        String decimals = token.group(4);
        boolean understood = decimals.isEmpty()
                ? suffix.isPresent() || UNIT.matcher(letters).matches()
                : letters.equals(suffix.map(Map.Entry::getKey).orElse("r"))
                        && token.group(2) == null
                        && !token.group(1).contains(".");
        if (!understood) {
            throw new InputException(Cards.quote(token.group())
                    + " is not a number; write it as in 4.7e3 or 4.7k, with one of T, G, Meg, k, m, u, n, p and f");
        }
        double value = Double.parseDouble(token.group(1)
                + (decimals.isEmpty() ? "" : "." + decimals)
                + (token.group(2) == null ? "" : token.group(2)));
        if (!Double.isFinite(value)) {
            throw new InputException(Cards.quote(token.group()) + " is not finite; use a number below 1e308");
        }
        // In decimal, so that 4.7n is the same double as 4.7e-9.
        return BigDecimal.valueOf(value)
                .multiply(new BigDecimal(suffix.map(Map.Entry::getValue).orElse("1")))
                .toString();
    }

    /** The refusal of an element or a value that is not linear. */
    static InputException nonlinear(String what) {
        return new InputException(what + ", which is nonlinear or behavioural; replace it by its small-signal"
                + " equivalent of R, L, C and the linear sources E, F, G and H");
    }
}
