package org.tanfit.input.shared;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as messages show them. */
public final class Words {
    /** More would not leave room for the message on one line. */
    private static final int MOST_LISTED = 6;

    private Words() {}

    /**
     * The name as it was declared, or else as it is. Unicode has two characters each for mu, omega and some others,
     * which look alike and which keyboards give at random.
     */
    public static String asDeclared(String name, Collection<String> declared) {
        if (declared.contains(name)) {
            return name;
        }
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKC);
        return declared.stream()
                .filter(other ->
                        Normalizer.normalize(other, Normalizer.Form.NFKC).equals(plain))
                .findFirst()
                .orElse(name);
    }

    /** Up to seven digits, without trailing zeros. */
    public static String number(double x) {
        return rounded(x, 7);
    }

    /** Three digits, for a size that only has to be recognised. */
    public static String brief(double x) {
        BigDecimal rounded = new BigDecimal(x, new MathContext(3)).stripTrailingZeros();
        return Math.abs(x) >= 1e-3 && Math.abs(x) < 1e6
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }

    /** A share in per cent, to three digits. */
    public static String percent(double share) {
        return brief(100 * share) + " %";
    }

    /** Up to this many digits, without trailing zeros. */
    public static String rounded(double x, int digits) {
        if (!Double.isFinite(x)) {
            return Double.toString(x);
        }
        BigDecimal value = new BigDecimal(x).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(x) >= 1e-5 && Math.abs(x) < 1e10
                ? value.toPlainString()
                : value.toString().toLowerCase(Locale.ROOT);
    }

    /** "a, b and c", cut short if it is long. */
    public static String list(List<String> items) {
        int more = items.size() - MOST_LISTED;
        return more > 1 ? String.join(", ", items.subList(0, MOST_LISTED)) + " and " + more + " more" : all(items);
    }

    /** "a, b and c", however long. */
    public static String all(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }
}
