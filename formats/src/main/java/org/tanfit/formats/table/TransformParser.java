package org.tanfit.formats.table;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tanfit.formats.table.Transform.Remedy;
import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;

/**
 * Finds the functions, factors and words by which a heading's numbers differ from its quantity. It takes them out of the
 * text in three steps, between which {@link HeadingParser} finds the unit and the role.
 */
final class TransformParser {
    private static final Pattern LOGARITHM =
            Pattern.compile("(?i)(?:(?<![\\d.])([12]0) ?[*x\u00d7\u00b7]? ?|(?<!\\p{L}))"
                    + "(log_?10|log_?2(?!\\d)|logarithm(?:ic)?|log(?!.?mag|[goi])|l[gn](?=[fz]\\b|\\P{L}|$))_? ?");
    private static final String POWER_OF_TEN = "10 ?\\^ ?\\(?([-+]?\\d{1,2})\\)?|1(?:\\.0*+)?e([-+]?\\d{1,2})";

    /** As in {@code x1000}, {@code /2} and {@code 10^3}. A plain {@code x1} is a name. */
    private static final Pattern FACTOR =
            Pattern.compile("(?i)(?:((?<!\\p{L})x(?= ?10| ?1e| \\d|0\\.)|(?<!\\*)[*\u00d7]|(?<!\\d)/) ?"
                    + "|(?<![\\p{L}\\d.^])(?=10 ?\\^|1(?:\\.0*+)?e|1000++ |(?<=[(\\[])(?:10++|0\\.0*+1) ?(?:deg|\u00b0|db|m?rad|[km]?hz)|[\\d.]++ ?[*\u00d7]))"
                    + "(?:" + POWER_OF_TEN
                    + "|(\\d++(?:\\.\\d++)?))(?![\\d/^-]| ?\\*? ?(?:pi|\u03c0)) ?([*\u00d7\u00b7] ?)?");

    /** What is left of a factor or a function that was not understood. */
    private static final Pattern REMAINS =
            Pattern.compile("(?i)10\\^|1e[-+]?\\d|[x*\u00d7/]\\s?\\(?-?10++(?![\\d/])|(?<![\\p{L}\\d])10(?:0|-?\\d)++");

    private static final Pattern RECIPROCAL = Pattern.compile("(?i)^1 ?/ ?(?=[|(\\p{L}])");
    private static final Pattern INVERSE_RESPONSE = Pattern.compile("(?i)(?<=[(|])1 ?/ ?(?=(?:[hgy]|frf)[)|(])");
    private static final Pattern NORMALISED = Pattern.compile("(?i)/ ?\\|?(?:[zrhaf]_?(?:0|ref|max)|max)(?!\\p{L})");
    private static final Pattern SHIFTED =
            Pattern.compile("(?i)(?<![/+(\\[])[-+] ?(?:90|180|360)(?!\\d|\\W*+(?:to|\\d))|^(?:90|180|360)\\W*?[-+]");
    private static final Pattern UNSIGNED =
            Pattern.compile("(?i)\\|(?:ph|ang|arg|theta|\u03c6|\u03b8)|abs ?\\((?:ph|ang|arg)");
    private static final Pattern DETUNED =
            Pattern.compile("(?i)[-+] ?(?:f|w|\u03c9|omega)_?(?:0|[cr]|res|ref)(?!\\p{L})");
    private static final Pattern MINUS_ONE = Pattern.compile("(?:[*\u00d7]| x) ?(?:\\(-1\\)|-1(?![\\d.]))");

    /** An exponent of the quantity, and not of a unit such as {@code cm^2}. */
    private static final Pattern EXPONENT = Pattern.compile(
            "(?<!(?<!\\p{L})(?:[ckmu\u03bc]?[mgsN]|sec|[kM]?Pa|rad|K|mol|[Oo]hm|\u03a9))(?:\\^|\\*\\*) ?\\(?(-?[\\d.]++)\\)?");

    private static final Pattern SQUARED_UNIT = Pattern.compile("(?iu)(?:\\p{L}++|\\(.*\\))\\^2|(?:v|ohm|\u03c9)2");

    private static final Set<String> INVERSE = Set.of("inv", "inverse", "reciprocal");
    private static final Set<String> SQUARE = Set.of("square", "sq", "sqr");
    private static final Set<String> LAG = Set.of("lag", "lagging", "delay", "retardation", "nacheilung");
    private static final Set<String> CONJUGATE = Set.of("conj", "conjugate", "conjugated");
    private static final Set<String> REVERSED = Set.of("negated", "reversed", "flipped");
    private static final Set<String> LOSS = Set.of(("loss losses attenuation atten attn rejection isolation suppression"
                    + " dampfung daempfung psrr cmrr returnloss insertionloss")
            .split(" "));

    /** These are a loss by themselves, and only a name beside a word such as magnitude. */
    private static final Set<String> LOSS_ALONE = Set.of("att", "reduction", "absorption", "damping", "rl", "il", "tl");

    private static final Set<String> SCALED =
            Set.of("normalized", "normalised", "normalize", "normalise", "norm", "normiert", "scaled");

    /** Words that make a column another quantity than its role's. */
    private static final Set<String> DERIVED =
            Set.of(("error err deviation residual residuals uncertainty variance slope"
                            + " margin offset detuning ripple flatness psd coherence vswr swr cumulative tan tangent cos cosine"
                            + " sqrt cubed complement inverted times plus")
                    .split(" "));

    /** These do so only for a frequency. */
    private static final Set<String> DERIVED_FREQUENCY =
            Set.of("shift", "delta", "\u03b4", "change", "half", "twice", "double", "reduced");

    private Transform found = Transform.NONE;
    private String logarithm = "";
    private int decibelsPerDecade;
    private boolean inverse;
    private boolean reciprocal;
    private boolean squared;
    private boolean loss;

    /** Takes logarithms, reciprocals and factors out of the whole heading. */
    String takeFromHeading(String heading) {
        Matcher minus = MINUS_ONE.matcher(heading);
        if (minus.find()) {
            add(Transform.by("has its sign reversed", Remedy.EXACT, -1));
        }
        String rest = takeFactor(takeLogarithm(minus.replaceFirst("")));
        reciprocal = RECIPROCAL.matcher(rest).find();
        inverse = INVERSE_RESPONSE.matcher(rest).find();
        rest = INVERSE_RESPONSE
                .matcher(RECIPROCAL.matcher(rest).replaceFirst(""))
                .replaceFirst("");
        if (NORMALISED.matcher(rest).find() || REMAINS.matcher(rest).find()) {
            add(Transform.by("seems to be scaled", Remedy.OPEN_FACTOR, 1));
        }
        return rest.replaceAll("/? ?(?:\\( ?\\)|\\[ ?])", "").strip();
    }

    private String takeLogarithm(String text) {
        Matcher m = LOGARITHM.matcher(text);
        if (!m.find()) {
            return text;
        }
        logarithm = Texts.lower(m.group(2)).replace("_", "");
        decibelsPerDecade = m.group(1) == null ? 0 : Integer.parseInt(m.group(1));
        String before = text.substring(0, m.start());
        if (before.strip().equals("-")) {
            add(Transform.impossible("is a negated logarithm"));
        }
        return before.isBlank() ? withoutFirstBrackets(text.substring(m.end())) : before + text.substring(m.end());
    }

    private static String withoutFirstBrackets(String text) {
        int depth = 0;
        for (int i = 0; i < text.length() && "([".indexOf(text.charAt(0)) >= 0; i++) {
            depth += "([".indexOf(text.charAt(i)) >= 0 ? 1 : ")]".indexOf(text.charAt(i)) >= 0 ? -1 : 0;
            if (depth == 0) {
                return text.substring(1, i) + text.substring(i + 1);
            }
        }
        return text;
    }

    /** A factor that divides the quantity or multiplies the unit is clear. People write any other for both. */
    private String takeFactor(String text) {
        Matcher m = FACTOR.matcher(text);
        if (!m.find()) {
            return text;
        }
        String exponent = Objects.requireNonNullElse(m.group(2), Objects.requireNonNullElse(m.group(3), ""));
        double factor = Numbers.parse(exponent.isEmpty() ? m.group(4) : "1e" + exponent);
        String before = text.substring(0, m.start());
        String after = text.substring(m.end());
        boolean divides = "/".equals(m.group(1));
        boolean unitFollows = after.matches("\\p{L}.*");
        boolean ofUnit = before.matches(".*[(\\[,] ?") && (unitFollows || m.group(1) == null);
        boolean partOfUnit = divides && before.matches("(?i).*[(\\[](?:deg|\u00b0|db|rad|hz|ohm|\u03c9) ?");
        if (partOfUnit) {
            add(Transform.by("is scaled", Remedy.EXACT, 1 / factor));
        } else if (factor != 1) {
            add(
                    divides || ofUnit
                            ? Transform.by("is scaled", Remedy.EXACT, factor)
                            : Transform.by("is scaled", Remedy.EITHER_WAY, factor));
        }
        return before + (divides && unitFollows ? "/" : "") + after;
    }

    /** Whether the heading has the formula of decibels. */
    boolean isDecibels() {
        return decibelsPerDecade > 0;
    }

    /** Takes exponents out of the heading without its unit. */
    String takeFromName(String name) {
        Matcher m = EXPONENT.matcher(name);
        while (m.find()) {
            switch (m.group(1)) {
                case "2" -> squared = true;
                case "-1" -> reciprocal = true;
                default -> add(Transform.impossible("is raised to a power"));
            }
        }
        return m.replaceAll(" ");
    }

    /** The whole transform of a column with this role and unit. Words that it explains are removed from the list. */
    Transform finish(Role family, Unit unit, List<String> words, String heading) {
        if (family == Role.NONE) {
            return Transform.NONE;
        }
        inverse |= words.removeIf(INVERSE::contains);
        squared |= words.removeIf(word -> word.equals("squared") || (family == Role.MAG && SQUARE.contains(word)))
                || (family == Role.MAG
                        && (String.join(" ", words).matches("(\\S++ )?power( ratio| response| spectrum)?")
                                || SQUARED_UNIT.matcher(unit.text()).matches()));
        boolean alone = !heading.matches("(?i).*(?:mag|gain|amp|phas|mod).*");
        loss = words.stream().anyMatch(word -> LOSS.contains(word) || (alone && LOSS_ALONE.contains(word)));
        boolean decibels = family == Role.MAG && (unit.kind() == Kind.DECIBEL || decibelsPerDecade > 0);
        if (decibels) {
            addDecibels(unit);
        } else {
            addFunctions(family, unit, words);
        }
        if (family == Role.PHASE_DEG && words.removeIf(LAG::contains)) {
            add(Transform.by("is a lag, which is a negative phase", Remedy.EXACT, -1));
        }
        boolean conjugate = words.removeIf(CONJUGATE::contains) && (family == Role.IM || family == Role.PHASE_DEG);
        if (conjugate || words.removeIf(REVERSED::contains)) {
            add(Transform.by("has its sign reversed", Remedy.EXACT, -1));
        }
        if ((family == Role.PHASE_DEG && SHIFTED.matcher(heading).find())
                || (family == Role.FREQ_HZ && DETUNED.matcher(heading).find())) {
            add(Transform.impossible("is shifted"));
        }
        if (family == Role.PHASE_DEG && UNSIGNED.matcher(heading).find()) {
            add(Transform.impossible("has lost its sign"));
        }
        if (unit.text().matches("j?[wf]|j\u03c9") && family != Role.FREQ_HZ) {
            add(Transform.impossible("is divided by the frequency"));
        }
        if (family != Role.T && !family.isDeviation()) {
            addWords(family, decibels, words);
        }
        return found;
    }

    /** The decibels of a power are those of its amplitude. */
    private void addDecibels(Unit unit) {
        if (decibelsPerDecade == 10 && !squared) {
            add(Transform.by("is 10 log10 of a magnitude, where decibels are 20 log10", Remedy.DECIBELS, 2));
        } else if (decibelsPerDecade == 20 && squared) {
            add(Transform.by("is 20 log10 of a square", Remedy.DECIBELS, 0.5));
        } else if (unit.kind() != Kind.DECIBEL) {
            add(
                    unit.factor() == 1 && !logarithm.matches("ln|log2")
                            ? Transform.by("is in decibels", Remedy.DECIBELS, 1)
                            : Transform.impossible("is a scaled logarithm"));
        }
        if (inverse || reciprocal || loss) {
            add(Transform.by("is a loss, which is a negative gain", Remedy.EXACT, -1));
        }
    }

    private void addFunctions(Role family, Unit unit, List<String> words) {
        boolean nepers = unit.text().matches("(?i)np|nepers?");
        if (decibelsPerDecade > 0 || logarithm.equals("log2")) {
            add(Transform.impossible("is a scaled logarithm"));
        } else if (!logarithm.isEmpty() || nepers) {
            add(
                    nepers || logarithm.equals("ln")
                            ? Transform.by("is a natural logarithm", ColumnFunction.EXP)
                            : Transform.by("is a logarithm, presumably to base 10", ColumnFunction.EXP10));
        }
        if (inverse && family == Role.PHASE_DEG) {
            add(Transform.by("is that of the inverse", Remedy.EXACT, -1));
        } else if (inverse && family.isCartesian()) {
            add(Transform.impossible("is a part of the inverse"));
        } else if (inverse || reciprocal) {
            add(inUnit(Transform.by("is a reciprocal", ColumnFunction.INV), unit));
        }
        if (squared) {
            add(
                    family == Role.MAG
                            ? inUnit(Transform.by("is the square of a magnitude", ColumnFunction.SQRT), unit)
                            : Transform.impossible("is a square"));
        }
        if (unit.text().matches("(?i)%|percent|ppm") && (family.isCartesian() || family.isPolar())) {
            add(Transform.by("is a share", Remedy.EXACT, unit.text().equalsIgnoreCase("ppm") ? 1e-6 : 1e-2));
        }
        if (unit.text().matches("(?i).*(?<!\\p{L})db.*") && unit.kind() != Kind.DECIBEL && family == Role.MAG) {
            add(Transform.by("is in decibels of a reference that is not known", Remedy.DECIBELS, 1));
        }
        if (family.isPolar() && loss) {
            boolean angle = family == Role.PHASE_DEG && words.contains("loss");
            add(angle || family == Role.MAG ? Transform.impossible("seems to be a measure of loss") : Transform.NONE);
        }
    }

    /** A prefix may belong to the quantity or to what it was turned into. */
    private static Transform inUnit(Transform transform, Unit unit) {
        return unit.factor() == 1 && !unit.text().matches("(?iu)[kmgu\u03bc](?:ohm|\u03c9|v|a).+")
                ? transform
                : new Transform(transform.cause(), Remedy.OPEN_FACTOR, transform.function(), 1);
    }

    private void addWords(Role family, boolean decibels, List<String> words) {
        for (String word : words) {
            if (SCALED.contains(word) && family != Role.PHASE_DEG) {
                add(
                        decibels
                                ? Transform.impossible("is normalised")
                                : Transform.by("is normalised", Remedy.OPEN_FACTOR, 1));
            } else if (DERIVED.contains(word) || (family == Role.FREQ_HZ && DERIVED_FREQUENCY.contains(word))) {
                add(Transform.impossible("seems to be another quantity, by the word " + Texts.quote(word)));
            }
        }
    }

    private void add(Transform transform) {
        found = found.and(transform);
    }
}
