package org.tanfit.formats.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tanfit.formats.table.Unit.Kind;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;

/** Understands the usual spellings of a heading, such as {@code -Z''/kOhm}, {@code S21(DB)} and {@code f_Hz}. */
final class HeadingParser {
    /** Longer text is prose and no heading; the limit also bounds the time of the patterns. */
    private static final int LONGEST_HEADING = 120;

    private static final Map<String, Role> WORDS = words();
    private static final Set<String> FILLERS =
            Set.of("of", "part", "in", "value", "the", "lin", "linear", "log", "neg", "negative", "minus", "elapsed");
    private static final Pattern BRACKET = Pattern.compile("(.*)[(\\[{<]([^()\\[\\]{}<>]*)[)\\]}>]");
    private static final Pattern WORD = Pattern.compile("''?|\u00b0|[\\p{L}\\d]++");
    private static final Pattern SYMBOL = Pattern.compile("(?i)[szyhg]\\d\\d|[zyhg]");
    private static final Pattern MINUS =
            Pattern.compile("(?i)^\\(?-|[\\s(\\[{_]-[\\p{L}|]|(?<!\\p{L})(?:neg(?:ative)?|minus)|\\(-\\)\\s?\\p{L}");

    /** As in {@code dB re 20 uPa}: the number and the unit, up to the end of the heading. */
    private static final Pattern DECIBEL_REFERENCE = Pattern.compile(
            "(?i)(?<!\\p{L})db(?: ?spl)?[ _,]*+\\(?(?:re|ref|rel|relative)(?!\\p{L})\\.?(?: to)?[ _:=]*+"
                    + "(?:(10\\^)(?=-?\\d))?(-?\\d++(?:\\.\\d++)?(?:e[-+]?\\d++)?)?[ _]?(.*?)[)\\]]*+$");

    /** The inverse of an impedance, inside a function or bars. */
    private static final Pattern ADMITTANCE = Pattern.compile("(?i)(?<=[(|\\[])(?:1 ?/ ?z|z\\^-1)(?=[)|\\]])");

    private static final Pattern SUPERSCRIPT = Pattern.compile("[\u207b\u00b9\u00b2\u00b3\u2070\u2074-\u2079]++");

    /** A channel's number at the end of a word, as in {@code re1}. */
    private static final Pattern NUMBERED = Pattern.compile("(\\p{L}++)(\\d{1,3})");

    /** What is left of a unit such as kilo-ohm in an unknown code page or script. */
    private static final Pattern GARBLED_UNIT = Pattern.compile(
            "[(\\[/,_ ](?:[kMm][O?]|[kKM](?=[)\\]])|[kMm]?"
                    + "[^\\x00-\\x7f\u03a9\u03c9\u2126\u00b5\u03bc\u00b0\u00ba\u02da\u03c6\u03b8\u2010-\u203f\u00b4\u00a0]{1,3})[)\\]]?$");

    /** The letters in ZPlot's {@code Z'(a)} and {@code Z''(b)}, which are no units. */
    private static final Pattern ZPLOT_SUFFIX = Pattern.compile("(?i)'\\s?\\([ab]\\)");

    private static final Pattern BARS = Pattern.compile("\\|([^|]++)\\|");
    private static final Pattern SIGNAL = Pattern.compile("(u|y|in|out|input|output)_?([1-9]\\d{0,3})?(?:_t)?");
    /** That of a transient's output, as in {@code std2}. */
    private static final Pattern NUMBERED_STD = Pattern.compile("(?i)^(std|sd)([1-9]\\d{0,3})\\b");

    /** With its input's number. Any unit may follow, as a dose that is not recognised would be left out of the input. */
    private static final Pattern DOSE =
            Pattern.compile("(?i)doses?[ _]?([1-9]\\d{0,3})?(?: ?[(\\[/].*|[ _](?:in )?[mu\u03bcnk]?(?:g|mol|l))?");

    private static final Set<String> PREFIXES = Set.of("db", "neg", "minus");

    /** A word as short as {@code V}, {@code s} or {@code mA} may be a symbol and not a unit. */
    private static final int LONGEST_SYMBOL = 2;

    private final String text;
    private final List<String> words = new ArrayList<>();
    private Unit unit = Unit.NONE;
    private String ambiguity = "";
    private boolean bySymbol;
    private final TransformParser transforms = new TransformParser();

    private HeadingParser(String text) {
        this.text = text;
    }

    private static Map<String, Role> words() {
        Map<String, Role> words = new LinkedHashMap<>();
        Map.of(
                        Role.FREQ_HZ, "f freq frequency frequencies frq frequenz frequence frecuencia",
                        Role.OMEGA, "omega \u03c9 angular",
                        Role.RE, "re real ' realteil resistance",
                        Role.IM, "im imag img imaginary '' imaginarteil reactance",
                        Role.MAG,
                                "mag magn magnitude mod modulus abs absolute amp ampl amplitude gain logmag linmag betrag",
                        Role.PHASE_DEG, "phase ph phs phz phi arg ang angle theta \u03c6 \u03b8",
                        Role.STD, "std stdev stddev sd standard",
                        Role.T, "t time zeit")
                .forEach((role, list) -> List.of(list.split(" ", -1)).forEach(word -> words.put(word, role)));
        return Map.copyOf(words);
    }

    static Heading parse(String original) {
        String text = original.length() > LONGEST_HEADING
                ? ""
                : normalise(SUPERSCRIPT.matcher(original).replaceAll("^$0"));
        for (Role role : Role.values()) {
            if (role.isOfNetwork() && text.equalsIgnoreCase(role.key())) {
                return Heading.plain(original, role);
            }
        }
        Matcher dose = DOSE.matcher(text);
        if (dose.matches()) {
            return new Heading(
                    original,
                    Role.DOSE,
                    Objects.requireNonNullElse(dose.group(1), ""),
                    false,
                    false,
                    Unit.NONE,
                    Transform.NONE,
                    "");
        }
        return text.isEmpty() || text.matches("(?i).*\\)-mem(ory)?")
                ? Heading.plain(original, Role.NONE)
                : new HeadingParser(NUMBERED_STD.matcher(text).replaceFirst("$1 $2")).heading(original);
    }

    private Heading heading(String original) {
        String rest = ADMITTANCE
                .matcher(Decorations.strip(ZPLOT_SUFFIX.matcher(text).replaceAll("'")))
                .replaceAll("Y");
        Matcher level = DECIBEL_REFERENCE.matcher(rest);
        boolean referred = level.find();
        rest = transforms.takeFromHeading(referred ? closed(rest.substring(0, level.start()) + "dB") : rest);
        splitWords(transforms.takeFromName(takeUnit(rest)));
        Role family = family();
        if (referred && unit.kind() == Kind.DECIBEL) {
            takeReference(level);
        }
        Transform transform = transforms.finish(family, unit, words, text);
        String quantity = words.stream()
                .filter(word -> !FILLERS.contains(word) && !(family == Role.PHASE_DEG && word.equals("shift")))
                .filter(word -> !(family.isDeviation() && word.matches("dev(iation)?")))
                .map(word -> word.equals("impedance") ? "z" : word.equals("admittance") ? "y" : word)
                .collect(Collectors.joining(" "));
        if (!unit.isKnown() && GARBLED_UNIT.matcher(original.strip()).find() && transform.isNone()) {
            ambiguity = "has a unit that is not understood";
        }
        boolean negated = MINUS.matcher(rest).find();
        return new Heading(original, family, quantity, bySymbol, negated, unit, transform, ambiguity);
    }

    /** The text with its last bracket closed. */
    private static String closed(String start) {
        return start
                + (start.lastIndexOf('(') > start.lastIndexOf(')')
                        ? ")"
                        : start.lastIndexOf('[') > start.lastIndexOf(']') ? "]" : "");
    }

    /** The reference of decibels is their magnitude at 0 dB, in the unit that a plain magnitude would be read in. */
    private void takeReference(Matcher level) {
        double number = level.group(2) == null ? 1 : Numbers.parse(level.group(2));
        String of = level.group(3);
        double size = (level.group(1) == null ? number : Math.pow(10, number))
                * (of.matches("[u\u03bc]Pa") ? 1e-6 : Unit.of(of, text).factor());
        if (!(size > 0 && Double.isFinite(size)) || of.matches("(?i).*(max|peak|hz).*|[x*^\u00d7\\d].*")) {
            words.add("normalised");
        } else {
            unit = new Unit(Kind.DECIBEL, size, level.group().replaceFirst("[)\\]]$", ""));
        }
    }

    /** Plain characters for accents, primes, dashes, and for UTF-8 that was taken for Latin-1. */
    static String normalise(String text) {
        if (text.chars().anyMatch(c -> c > '~')) {
            String repaired = text.replace("\u00ce\u00a9", "\u03a9")
                    .replace("\u00c2", "")
                    .replaceAll("[\u00ba\u02da]", "\u00b0")
                    .replace('\u00b4', '\'');
            return normaliseAscii(Normalizer.normalize(repaired, Normalizer.Form.NFKD)
                    .replaceAll("[\\p{M}\\p{Cf}]", "")
                    .replaceAll("[\u2018\u2019\u2032\u02b9]", "'")
                    .replaceAll("[\u201c\u201d\u02ba]", "''")
                    .replaceAll("[\u2010-\u2014\u2212]", "-"));
        }
        return normaliseAscii(text);
    }

    private static String normaliseAscii(String text) {
        String plain = text.strip();
        if (plain.length() > 2 && plain.startsWith("'") && plain.endsWith("'")) {
            plain = plain.substring(1, plain.length() - 1);
        }
        return Unit.joinWords(plain.replace("\"", "''").replace("' '", "''").replace('`', '\''));
    }

    /** Takes a unit in brackets or after a slash, and returns the rest. */
    private String takeUnit(String heading) {
        Matcher bracket = BRACKET.matcher(heading);
        if (bracket.matches()) {
            String inside = bracket.group(2).strip().replaceFirst("(?i)^in ", "");
            Unit found = Unit.of(inside, text);
            boolean compound = inside.contains("/")
                    || inside.matches(
                            "(?iu).*(ohm|\u03c9|hz).*|%|np|(?:db[^_]|ppm|neper|percent|siemens|mho).*|\\p{L}{1,3}\\^2");
            if (!inside.equals("H") && !inside.matches("(?i)j(w|\u03c9)") && (found.kind() != Kind.OTHER || compound)) {
                unit = found;
                return takeSecondUnit(bracket.group(1));
            }
        }
        int slash = heading.indexOf('/');
        if (slash > 0 && heading.indexOf(')', slash) < 0) {
            unit = Unit.of(heading.substring(slash + 1).strip(), text);
            if (unit.kind() != Kind.OTHER || !WORDS.containsKey(lastWord(heading))) {
                String name = heading.substring(0, slash);
                if (unit.kind() == Kind.ELECTRIC
                        && Unit.known(lastWord(name), text).kind() == Kind.ELECTRIC
                        && name.strip().length() > LONGEST_SYMBOL) {
                    unit = new Unit(Kind.OTHER, 1, lastWord(name) + "/" + unit.text());
                    return name.substring(
                            0, name.strip().length() - lastWord(name).length());
                }
                return name;
            }
            unit = Unit.NONE;
        }
        return heading;
    }

    /** A heading with a unit that also has one in the row below. */
    private String takeSecondUnit(String name) {
        Unit below = unit;
        unit = Unit.NONE;
        String rest = takeUnit(name.strip());
        if (unit.isKnown() && unit.text().length() > 1 && !unit.isEquivalent(below)) {
            ambiguity = "states two units";
        }
        unit = below;
        return rest;
    }

    private static String lastWord(String name) {
        String[] parts = Texts.lower(name).split("[^\\p{L}\\d]++", 0);
        return parts.length == 0 ? "" : parts[parts.length - 1];
    }

    private void splitWords(String name) {
        List<String> written = new ArrayList<>();
        for (Matcher m = WORD.matcher(BARS.matcher(name).replaceFirst(" abs $1 ")); m.find(); ) {
            written.addAll(pieces(m.group()));
        }
        for (int i = 0; i < written.size(); i++) {
            String word = written.get(i);
            Unit found = Unit.known(word, text);
            boolean isName = WORDS.containsKey(Texts.lower(word)) && (i == 0 || found.kind() != Kind.OHM);
            boolean isShort =
                    word.length() <= LONGEST_SYMBOL && (found.kind() == Kind.ELECTRIC || found.kind() == Kind.SECOND);
            if (!found.isStated() || isName || (isShort && (i == 0 || i + 1 < written.size() || unit.isStated()))) {
                words.add(Texts.lower(word));
            } else if (found.kind() == Kind.DECIBEL && isLinear(unit)) {
                // As in "Magnitude dB (mV)", where the other unit is the reference.
                unit = new Unit(Kind.DECIBEL, found.factor() * unit.factor(), found.text() + " re 1 " + unit.text());
            } else if (unit.isStated() && !unit.isEquivalent(found)) {
                ambiguity = "states two units";
            } else {
                unit = found;
            }
        }
    }

    private static boolean isLinear(Unit unit) {
        return Set.of(Kind.OHM, Kind.ELECTRIC, Kind.OTHER).contains(unit.kind())
                && !Texts.lower(unit.text()).contains("db");
    }

    /** Splits words such as {@code Zreal}, {@code ImS21}, {@code FreqHz} and {@code phasedeg}. */
    private List<String> pieces(String word) {
        if (WORDS.containsKey(Texts.lower(word)) || Unit.known(word, text).isStated()) {
            return List.of(word);
        }
        if (word.equalsIgnoreCase("zr") || word.equalsIgnoreCase("zi")) {
            return List.of("z", word.equalsIgnoreCase("zr") ? "re" : "im");
        }
        for (int cut = word.length() - 1; cut > 0; cut--) {
            String left = word.substring(0, cut);
            String right = word.substring(cut);
            boolean leftName = WORDS.containsKey(Texts.lower(left)) || PREFIXES.contains(Texts.lower(left));
            boolean camel = Character.isLowerCase(left.charAt(cut - 1)) && Character.isUpperCase(right.charAt(0));
            Unit suffix = leftName ? Unit.known(right, text) : Unit.NONE;
            if (leftName
                    && ((cut > 1 && SYMBOL.matcher(right).matches())
                            || (suffix.isStated() && right.length() > 1 && (cut > 1 || suffix.isFrequency())))) {
                return List.of(left, right);
            }
            if (leftName && (camel || right.matches("(?i)lag|shift|delay"))) {
                return Stream.concat(Stream.of(left), pieces(right).stream()).toList();
            }
            if (SYMBOL.matcher(left).matches() && right.length() > 1 && WORDS.containsKey(Texts.lower(right))) {
                return List.of(left, right);
            }
        }
        Matcher numbered = NUMBERED.matcher(word);
        if (numbered.matches()) {
            List<String> parts = pieces(numbered.group(1));
            if (parts.stream()
                    .map(part -> WORDS.getOrDefault(Texts.lower(part), Role.NONE))
                    .anyMatch(role -> role.isCartesian() || role.isPolar() || role == Role.FREQ_HZ)) {
                return Stream.concat(parts.stream(), Stream.of(numbered.group(2)))
                        .toList();
            }
        }
        return List.of(word);
    }

    /** The role, whose words are removed. */
    private Role family() {
        Role exact = exactRole(String.join("_", words));
        if (exact != Role.NONE) {
            return exact;
        }
        Set<Role> roles =
                words.stream().filter(WORDS::containsKey).map(WORDS::get).collect(Collectors.toSet());
        boolean angular = roles.contains(Role.OMEGA);
        if (roles.size() > 1 && words.removeIf(word -> word.equals("f") || word.equals("\u03c9"))) {
            // As in Re H(f).
            return family();
        }
        words.removeIf(WORDS::containsKey);
        if (roles.contains(Role.STD)) {
            return roles.size() == 1
                    ? Role.STD
                    : roles.contains(Role.RE) ? Role.STD_RE : roles.contains(Role.IM) ? Role.STD_IM : Role.NONE;
        }
        if (angular && Set.of(Role.OMEGA, Role.FREQ_HZ).containsAll(roles)) {
            unit = unit.isStated() && !unit.text().equals("1/s") ? unit : new Unit(Kind.ANGULAR, 1, "rad/s");
            ambiguity = unit.kind() == Kind.HERTZ ? "is an angular frequency in hertz" : ambiguity;
            return Role.FREQ_HZ;
        }
        if (unit.isAngle()
                && roles.equals(Set.of(Role.MAG))
                && Texts.lower(text).contains("gain")) {
            return Role.PHASE_DEG;
        }
        if (roles.equals(Set.of(Role.MAG, Role.PHASE_DEG)) && unit.isAngle()) {
            return Role.PHASE_DEG;
        }
        return roles.isEmpty() ? byUnit() : roles.size() == 1 ? roles.iterator().next() : Role.NONE;
    }

    private Role exactRole(String name) {
        Matcher signal = SIGNAL.matcher(name);
        if (signal.matches()) {
            words.clear();
            words.add(Objects.requireNonNullElse(signal.group(2), ""));
            return switch (signal.group(1)) {
                case "u" -> Role.U;
                case "y" -> Role.Y;
                case "in", "input" -> Role.INPUT;
                default -> Role.OUTPUT;
            };
        }
        return name.equals("order") ? Role.ORDER : name.equals("s_re") ? Role.S_RE : Role.NONE;
    }

    /** The role of a heading with no word for a role, such as {@code GHz}, {@code S21(DEG)} or {@code X/Ohm}. */
    private Role byUnit() {
        String name =
                words.stream().filter(word -> !Decorations.isChannel(word)).collect(Collectors.joining(" "));
        boolean impedance = unit.kind() == Kind.OHM && name.matches("(impedance |z )?(rs?|xs?)|(impedance|z) i");
        boolean siemens = unit.text().matches(".?S");
        if (impedance || (siemens && name.matches("g|b|conductance|susceptance"))) {
            words.removeIf(word -> !Decorations.isChannel(word));
            words.add(impedance ? "z" : "y");
            bySymbol = true;
            return name.matches(".*rs?|g|conductance") ? Role.RE : Role.IM;
        }
        if (siemens && name.equals("admittance")) {
            return Role.MAG;
        }
        if (unit.isFrequency() && name.matches("w?")) {
            words.clear();
            return Role.FREQ_HZ;
        }
        if (unit.kind() == Kind.SECOND && name.isEmpty()) {
            return Role.T;
        }
        if (unit.isAngle()) {
            return name.matches("(.* )?[cfk]|temp.*") || unit.factor() > 1 ? Role.NONE : Role.PHASE_DEG;
        }
        return unit.kind() == Kind.DECIBEL || name.equals("z") || name.equals("impedance") || transforms.isDecibels()
                ? Role.MAG
                : Role.NONE;
    }
}
