package org.tanfit.input.shared;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as messages show them. */
public final class Words {
    private static final int MOST_LISTED = 6;

    private Words() {}

    /** Up to seven digits, without trailing zeros. */
    public static String number(double x) {
        return rounded(x, 7);
    }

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
        int shown = Math.min(items.size() - 1, MOST_LISTED);
        return shown == 0
                ? items.get(0)
                : String.join(", ", items.subList(0, shown)) + " and "
                        + (items.size() - shown > 1 ? (items.size() - shown) + " more" : items.get(shown));
    }
}
