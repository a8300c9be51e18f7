package org.tanfit.formats.results;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Interval;

/** Writes numbers with the digits that their uncertainty supports: two of the error, and the value to that place. */
public final class Digits {
    /** Digits of a value at most: an error that asks for more is the rounding of exact data. */
    private static final int MOST_DIGITS = 10;

    /** Digits of a value whose error is unknown, as {@code %g} gives. */
    private static final int DIGITS_WITHOUT_ERROR = 6;

    /** An error with more leading zeros is hard to read, and gets its own power of ten. */
    private static final int MOST_ZEROS = 6;

    /** Below 0.001, a power of ten is easier to read than the zeros. */
    private static final int SMALLEST_PLAIN_EXPONENT = -3;

    /** So it is from a million on. */
    private static final int LARGEST_PLAIN_EXPONENT = 5;

    /** An uncertainty is usually quoted to two digits. */
    private static final int ERROR_DIGITS = 2;

    /** A limit is rounded outward, which at three digits widens it by 1 % at most. */
    private static final int LIMIT_DIGITS = 3;

    /** Every decimal of so many digits survives as a double, so a number shows as it was typed. */
    private static final int EXACT_DIGITS = 15;

    /** The power of ten of the last digit. */
    private final int place;

    /** The power of ten of the first digit. */
    private final int magnitude;

    /** The power of ten that is written after the digits. */
    private final int exponent;

    private Digits(int place, int magnitude) {
        this.place = place;
        this.magnitude = magnitude;
        exponent = magnitude < SMALLEST_PLAIN_EXPONENT || magnitude > LARGEST_PLAIN_EXPONENT ? magnitude : 0;
    }

    /** The digits for a value with this error, which is NaN if unknown. */
    public static Digits of(double value, double error) {
        if (!(error > 0 && Double.isFinite(error))) {
            int magnitude = magnitude(value, DIGITS_WITHOUT_ERROR);
            return new Digits(magnitude - DIGITS_WITHOUT_ERROR + 1, magnitude);
        }
        int magnitude = Math.abs(value) > error ? magnitude(value, MOST_DIGITS) : magnitude(error, ERROR_DIGITS);
        return new Digits(Math.max(magnitude(error, ERROR_DIGITS) - 1, magnitude - MOST_DIGITS + 1), magnitude);
    }

    /** The value, or an end of its interval. One of quite another size, or with under two digits left, has its own. */
    public String format(double number) {
        if (!Double.isFinite(number)) {
            return "";
        }
        BigDecimal rounded = BigDecimal.valueOf(number).setScale(-place, RoundingMode.HALF_EVEN);
        return rounded.precision() < ERROR_DIGITS || magnitude(number, ERROR_DIGITS) > magnitude + 1
                ? significant(number, ERROR_DIGITS)
                : text(rounded);
    }

    private String text(BigDecimal rounded) {
        return rounded.movePointLeft(exponent).toPlainString() + (exponent == 0 ? "" : "e" + exponent);
    }

    /** An error: to the value's place and power of ten, unless that would take many leading zeros. */
    public String error(double error) {
        return Double.isFinite(error) && magnitude(error, ERROR_DIGITS) < exponent - MOST_ZEROS - 1
                ? significant(error, ERROR_DIGITS)
                : format(error);
    }

    /** A number with at most this many digits. */
    public static String significant(double number, int digits) {
        return significant(number, digits, RoundingMode.HALF_EVEN);
    }

    /** A number that the user gave, with all its digits. */
    public static String exact(double number) {
        return significant(number, EXACT_DIGITS);
    }

    /** What is known of a parameter that is not determined: {@code < x}, {@code > x} or {@code undetermined}. */
    public static Optional<String> limit(Estimate estimate) {
        return switch (estimate.kind()) {
            case DETERMINED -> Optional.empty();
            case UNDETERMINED -> Optional.of("undetermined");
            case UPPER_LIMIT ->
                Optional.of("< "
                        + outward(
                                estimate.interval().map(Interval::high).orElse(estimate.value()),
                                RoundingMode.CEILING));
            case LOWER_LIMIT ->
                Optional.of("> "
                        + outward(estimate.interval().map(Interval::low).orElse(estimate.value()), RoundingMode.FLOOR));
        };
    }

    /** A range that is rounded outward, so that it still holds all that it held. */
    public static String enclosure(Interval range) {
        return outward(range.low(), RoundingMode.FLOOR) + " to " + outward(range.high(), RoundingMode.CEILING);
    }

    private static String outward(double number, RoundingMode mode) {
        return significant(number, LIMIT_DIGITS, mode);
    }

    private static String significant(double number, int digits, RoundingMode mode) {
        if (!Double.isFinite(number) || number == 0) {
            return number == 0 ? "0" : Double.toString(number);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(number).round(new MathContext(digits, mode)).stripTrailingZeros();
        return new Digits(-rounded.scale(), rounded.precision() - rounded.scale() - 1).text(rounded);
    }

    /** The power of ten of the first digit, after rounding to so many. */
    private static int magnitude(double number, int digits) {
        if (number == 0 || !Double.isFinite(number)) {
            return 0;
        }
        BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(digits));
        return rounded.precision() - rounded.scale() - 1;
    }
}
