package org.tanfit.formats.table;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.formats.text.Texts;

/**
 * A unit that a file states.
 *
 * @param factor turns a number into the kind's base unit; NaN if letter case leaves milli and mega open. For decibels
 *     it is the magnitude at 0 dB
 */
record Unit(Kind kind, double factor, String text) {
    /** {@code SECOND} is also siemens, and {@code OTHER} is any unit that is left as it stands. */
    enum Kind {
        NONE,
        HERTZ,
        ANGULAR,
        SECOND,
        DEGREE,
        RADIAN,
        DECIBEL,
        OHM,
        ELECTRIC,
        OTHER
    }

    static final Unit NONE = new Unit(Kind.NONE, 1, "");

    private static final Pattern PER_SECOND = Pattern.compile(
            "(?i)rad(?:ians?)?(?:(?:\\s?/\\s?|[ _]per[ _]|_)s(?:ec(?:ond)?)?|[ .*\u00b7]?s\\^?-1)(?!\\p{L})");
    private static final Pattern DETACHED_PREFIX =
            Pattern.compile("(?iu)(?<![\\p{L}\\d])([kmg]|kilo|mega|milli)[ _-](?=(?:hz|hertz|ohms?|\u03c9)(?!\\p{L}))");
    private static final Pattern PREFIXED =
            Pattern.compile("(?iu)(pico|nano|micro|milli|kilo|mega?|giga|[pnu\u03bcmkgt])?"
                    + "(hz|hertz|radps|ohms?|\u03c9|s|secs?|seconds?|v|volts?|a|amps?)");
    private static final Pattern OHM_TIMES = Pattern.compile("(?iu)(.{0,5}?(?:ohms?|\u03c9))[ .*\u00b7_-]?c?m\\^?2?");

    private static final Pattern HALF_TURNS =
            Pattern.compile("(?i)[x*\u00d7]? ?(?:pi|\u03c0)(?:[ *]?rad)?|rad/(?:pi|\u03c0)");

    /** For times in minutes, and for rpm. */
    private static final double SECONDS_PER_MINUTE = 60;

    /** For times in hours. */
    private static final double SECONDS_PER_HOUR = 3600;

    /** Seconds, volts and amperes take no prefix above mega: {@code Ts} and {@code Gv} are symbols. */
    private static final double LARGEST_SMALL_PREFIX = 1e6;

    /** The text with each unit made one word, as for {@code rad/s} and {@code k Ohm}. */
    static String joinWords(String text) {
        return DETACHED_PREFIX
                .matcher(PER_SECOND.matcher(text).replaceAll("radps"))
                .replaceAll("$1");
    }

    /** The unit with this text, or else {@link #NONE}; {@code context} shows whether letter case was kept. */
    static Unit known(String text, String context) {
        return switch (Texts.lower(text)) {
            case "deg", "degs", "degree", "degrees", "\u00b0" -> new Unit(Kind.DEGREE, 1, text);
            case "rad", "rads", "radian", "radians" -> new Unit(Kind.RADIAN, 1, text);
            case "db", "dbv", "dbohm", "db\u03c9", "decibel", "decibels" -> new Unit(Kind.DECIBEL, 1, text);
            case "dbfs", "dbc", "dbr", "dbspl" -> new Unit(Kind.DECIBEL, 1, text);
            case "dbmv" -> new Unit(Kind.DECIBEL, 1e-3, text);
            case "dbuv", "db\u03bcv", "dbua", "db\u03bca" -> new Unit(Kind.DECIBEL, 1e-6, text);
            case "dbm", "dbw", "dbu", "dba", "neper", "nepers", "percent", "ppm" -> new Unit(Kind.OTHER, 1, text);
            case "gon" -> new Unit(Kind.RADIAN, Math.PI / 200, text);
            case "arcmin" -> new Unit(Kind.DEGREE, 1 / 60.0, text);
            case "cps", "cycles/s" -> new Unit(Kind.HERTZ, 1, text);
            case "mrad" -> new Unit(Kind.RADIAN, 1e-3, text);
            case "mdeg" -> new Unit(Kind.DEGREE, 1e-3, text);
            case "rpm", "cpm" -> new Unit(Kind.HERTZ, 1 / SECONDS_PER_MINUTE, text);
            case "minute", "minutes" -> new Unit(Kind.SECOND, SECONDS_PER_MINUTE, text);
            case "hour", "hours" -> new Unit(Kind.SECOND, SECONDS_PER_HOUR, text);
            default -> prefixed(text, context);
        };
    }

    /** The unit for a text that is known to be one. An impedance times a length or an area keeps its prefix. */
    static Unit of(String text, String context) {
        if (text.equalsIgnoreCase("min") || text.equalsIgnoreCase("h")) {
            return new Unit(Kind.SECOND, text.length() == 1 ? SECONDS_PER_HOUR : SECONDS_PER_MINUTE, text);
        }
        if (text.matches("(?i)cycles?|turns?|revs?|revolutions?")) {
            return new Unit(Kind.RADIAN, 2 * Math.PI, text);
        }
        if (HALF_TURNS.matcher(text).matches()) {
            return new Unit(Kind.RADIAN, Math.PI, text);
        }
        if (text.equals("O")) {
            return new Unit(Kind.OHM, 1, text); // What Windows makes of an omega that its code page lacks.
        }
        if (text.matches("(?i)db ?(?:spl|fs|v|mag)")) {
            return new Unit(Kind.DECIBEL, 1, text);
        }
        Matcher product = OHM_TIMES.matcher(text);
        Unit unit = known(product.matches() ? product.group(1) : text, context);
        return unit.isStated() ? unit : new Unit(Kind.OTHER, 1, text);
    }

    private static Unit prefixed(String text, String context) {
        Matcher m = PREFIXED.matcher(text);
        if (!m.matches()) {
            return NONE;
        }
        String base = m.group(2);
        Kind kind = switch (Character.toLowerCase(base.charAt(0))) {
            case 'h' -> Kind.HERTZ;
            case 'r' -> Kind.ANGULAR;
            case 's' -> Kind.SECOND;
            case 'v', 'a' -> Kind.ELECTRIC;
            default -> Kind.OHM;
        };
        String prefix = Objects.requireNonNullElse(m.group(1), "");
        double factor = prefix.equalsIgnoreCase("m") ? milliOrMega(prefix, base, kind, context) : factor(prefix);
        boolean small = kind == Kind.SECOND || kind == Kind.ELECTRIC;
        boolean pascal = text.equalsIgnoreCase("pa") && !text.equals("pA");
        return pascal || (small && factor > LARGEST_SMALL_PREFIX)
                ? NONE
                : new Unit(kind, factor, text.replace("radps", "rad/s"));
    }

    private static double factor(String prefix) {
        return switch (Texts.lower(prefix)) {
            case "p", "pico" -> 1e-12;
            case "n", "nano" -> 1e-9;
            case "u", "\u03bc", "micro" -> 1e-6;
            case "milli" -> 1e-3;
            case "k", "kilo" -> 1e3;
            case "meg", "mega" -> 1e6;
            case "g", "giga" -> 1e9;
            case "t" -> 1e12;
            default -> 1;
        };
    }

    private static double milliOrMega(String prefix, String base, Kind kind, String context) {
        double asWritten = prefix.equals("m") ? 1e-3 : 1e6;
        if (kind == Kind.SECOND || kind == Kind.ELECTRIC) {
            return kind == Kind.ELECTRIC && hasBothCases(context) ? asWritten : 1e-3;
        }
        boolean caseKept = hasBothCases(prefix + base)
                || base.equals("\u03a9")
                || (kind == Kind.OHM && prefix.equals("m") && hasBothCases(context));
        return caseKept ? asWritten : Double.NaN;
    }

    private static boolean hasBothCases(String text) {
        return text.chars().anyMatch(Character::isUpperCase) && text.chars().anyMatch(Character::isLowerCase);
    }

    boolean isStated() {
        return kind != Kind.NONE;
    }

    /** Whether it is stated and understood. */
    boolean isKnown() {
        return isStated() && kind != Kind.OTHER;
    }

    boolean isFrequency() {
        return kind == Kind.HERTZ || kind == Kind.ANGULAR;
    }

    boolean isAngle() {
        return kind == Kind.DEGREE || kind == Kind.RADIAN;
    }

    boolean isEquivalent(Unit other) {
        return kind == other.kind
                && Double.compare(factor, other.factor) == 0
                && (kind != Kind.OTHER || text.equalsIgnoreCase(other.text));
    }
}
