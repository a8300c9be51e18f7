package org.tanfit.formats.text;

import java.math.BigDecimal;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.tanfit.input.InputException;

/** Numbers as files spell them. */
public final class Numbers {
    /** Room for the largest double written without an exponent; bounds the time of parsing. */
    private static final int LONGEST_NUMBER = 400;

    private static final Set<String> NOT_FINITE = Set.of("nan", "inf", "infinity", ".nan", ".inf", "\u221e");

    /** From here on, {@link Double#toString(double)} writes an exponent. */
    private static final double JAVA_EXPONENT_FROM = 1e7;

    /** Frequencies up to the gigahertz read better without one. */
    private static final double PLAIN_BELOW = 1e12;

    /** Turns hertz into rad/s. Readers and the writer share it, so that a frequency reads back exactly. */
    public static final double RADIANS_PER_CYCLE = 2 * Math.PI;

    private Numbers() {}

    /**
     * The value of a decimal number with a point, or NaN for any other text. It may have a Fortran exponent and a
     * Unicode minus, and is infinite if it is too large.
     */
    public static double parse(String text) {
        return parse(text, '.');
    }

    /** The same with the given decimal mark. */
    public static double parse(String text, char mark) {
        if (!isNumber(text, mark)) {
            return Double.NaN;
        }
        char[] plain = text.toCharArray();
        for (int i = 0; i < plain.length; i++) {
            char c = plain[i];
            plain[i] = c == mark ? '.' : c <= '9' ? c : isMinus(c) ? '-' : 'e';
        }
        return Double.parseDouble(new String(plain));
    }

    /** Whether {@link #parse(String, char)} takes the text. */
    public static boolean isNumber(String text, char mark) {
        int digits = 0;
        int start = 0;
        boolean fraction = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c == mark && !fraction) {
                fraction = true;
            } else if (start == 0 && digits > 0 && "eEdD".indexOf(c) >= 0) {
                start = i + 1;
                digits = 0;
                fraction = true;
            } else if (i != start || !(c == '+' || isMinus(c))) {
                return false;
            }
        }
        return digits > 0 && text.length() <= LONGEST_NUMBER;
    }

    /** Whether this is a hyphen or one of the dashes that stand for a minus. */
    public static boolean isMinus(char c) {
        return c == '-' || c == '\u2212' || (c >= '\u2010' && c <= '\u2013');
    }

    /** Whether the text spells infinity or "not a number". */
    public static boolean isNotFinite(String text) {
        boolean signed = !text.isEmpty() && (text.charAt(0) == '+' || isMinus(text.charAt(0)));
        return NOT_FINITE.contains(Texts.lower(text.substring(signed ? 1 : 0)));
    }

    /** The finite number in the text; the caller adds the place to the exception. */
    public static double finite(String text) {
        double value = parse(text);
        if (Double.isFinite(value)) {
            return value;
        }
        throw new InputException(Texts.quote(text)
                + (Double.isInfinite(value) || isNotFinite(text)
                        ? " is not finite; give a number below 1e308"
                        : " is not a number; write it like 0.5 or 4.7e-9, with no unit"));
    }

    /** The value as a whole number in a range; the caller adds the place to the exception. */
    public static int whole(double value, String what, int least, int most) {
        if (value != Math.rint(value) || value < least || value > most) {
            throw new InputException(
                    what + " is " + format(value) + "; give a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    /** Multiplication by a factor; a power of ten moves the decimal point, so that 1.1 kHz is exactly 1100 Hz. */
    public static DoubleUnaryOperator times(double factor) {
        int power = (int) Math.round(Math.log10(Math.abs(factor)));
        if (power == 0 || Math.abs(factor) != Double.parseDouble("1e" + power)) {
            return x -> x * factor;
        }
        return x -> Math.signum(factor)
                * BigDecimal.valueOf(x).scaleByPowerOfTen(power).doubleValue();
    }

    /** Text that reads back as the same double, in CSV, JSON and every version of YAML. */
    public static String format(double value) {
        String text = Double.toString(value + 0.0);
        if (text.endsWith(".0")) {
            return text.substring(0, text.length() - 2);
        }
        if (Math.abs(value) >= JAVA_EXPONENT_FROM && Math.abs(value) < PLAIN_BELOW) {
            return new BigDecimal(text).stripTrailingZeros().toPlainString();
        }
        return text.replace("E-", "e-").replace("E", "e+");
    }
}
