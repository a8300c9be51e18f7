package org.tanfit.formats.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.NetworkParameters;

/**
 * Reads network parameters from a Touchstone file of version 1 or 2. The entry N_ij is the response of output i to
 * input j.
 */
public final class Touchstone {
    /** One frequency of so many ports already has all the rows that {@link Limits} allows. */
    private static final int MOST_PORTS = 1000;

    /** A line of noise data: frequency, least noise figure, magnitude and angle of a reflection, and resistance. */
    private static final int NOISE_NUMBERS = 5;

    private static final Pattern EXTENSION = Pattern.compile("(?i).*\\.[szygh](\\d{1,4})p");

    /** A keyword's continuation lines are only quoted in a note, so no more of them is kept. */
    private static final int LONGEST_KEYWORD_TEXT = Limits.LINE_BYTES / 100;

    /** Characters of a line that a message quotes: more than the longest keyword. */
    private static final int KEYWORD_EXCERPT = 40;

    private final Source source;
    private final LineCursor lines;
    private final ParsedContent parsed;
    private final ResponseBuilder response = new ResponseBuilder();
    private final DoubleStream.Builder omega = DoubleStream.builder();
    private final PortImpedances portImpedances = new PortImpedances();
    private final Map<String, String> keywords = new HashMap<>();
    private @Nullable TouchstoneOptions options;
    private int ports;
    private double[] point = {};
    private int filled;

    /** The line on which the present frequency stands. */
    private int firstLine;

    private int frequencies;
    private double lastFrequency = Double.NEGATIVE_INFINITY;

    private Touchstone(Source source, ParsedContent parsed) {
        this.source = source;
        this.parsed = parsed;
        lines = source.lines();
    }

    /**
     * Whether the first line that is no comment is an option line or a keyword.
     *
     * @param table whether the user names columns, so that a short option line is rather a table's comment
     */
    public static boolean recognises(Source source, boolean table) {
        boolean named = EXTENSION.matcher(source.fileName()).matches() || source.hasExtension("ts");
        for (LineCursor lines = source.lines(); lines.next(); ) {
            String line = Texts.lower(withoutComment(lines));
            if (line.matches("\\[(version|number of (ports|frequencies))].*")
                    || (line.startsWith("#")
                            && (named
                                    || TouchstoneOptions.isComplete(line)
                                    || (!table && isShortOptionLine(line, lines))))) {
                return true;
            }
            if (!line.isEmpty() && (!named || NumericBlock.mayBeRow(line))) {
                return false;
            }
        }
        return false;
    }

    /** Any field may be left out. Such a line is known by the frequency and the pairs of numbers right below it. */
    private static boolean isShortOptionLine(String line, LineCursor at) {
        if (!TouchstoneOptions.hasOnlyFields(line)) {
            return false;
        }
        boolean commented = at.number() > 1;
        for (LineCursor lines = at.copy();
                lines.next();
                commented |= lines.text().contains("!")) {
            List<String> below = Separator.SPACE.split(withoutComment(lines));
            if (!below.isEmpty()) {
                return (commented || line.length() > 1)
                        && below.size() > 1
                        && below.size() % 2 == 1
                        && below.stream().allMatch(DecimalNotation::isNumber);
            }
        }
        return false;
    }

    /** Reads the file. */
    public static void read(Source source, ParsedContent parsed) {
        var reader = new Touchstone(source, parsed);
        try {
            reader.readLines();
        } catch (InputException e) {
            throw e.at(reader.lines.place());
        }
    }

    private static String withoutComment(LineCursor lines) {
        int comment = lines.text().indexOf('!');
        return Separator.trim(comment < 0 ? lines.text() : lines.text().substring(0, comment));
    }

    /** Some programs write decimal commas, and others commas between the numbers. */
    private static List<String> words(String line) {
        boolean separates = line.indexOf('.') >= 0 || line.contains(", ");
        return Separator.SPACE.split(line.replace(',', separates ? ' ' : '.'));
    }

    private void readLines() {
        String section = "network data";
        while (!section.equals("end") && lines.next()) {
            String line = withoutComment(lines);
            int comment = lines.text().indexOf('!');
            portImpedances.take(comment < 0 ? "" : lines.text().substring(comment + 1));
            boolean ignored =
                    section.equals("begin information") && !Texts.lower(line).startsWith("[end information]");
            if (!line.isEmpty() && !ignored) {
                section = line.startsWith("[") ? keyword(line) : readLine(section, line);
            }
        }
        finish();
    }

    /** Reads a line that has no keyword, and returns the section that the next line is in. */
    private String readLine(String section, String line) {
        if (line.startsWith("#")) {
            options = options == null ? TouchstoneOptions.parse(line) : options;
        } else if (section.equals("noise data")) {
            if (words(line).size() != NOISE_NUMBERS) {
                throw new InputException(
                        "noise parameters have 5 numbers to a line; check this line and the one before it");
            }
        } else if (section.equals("reference") || section.equals("mixed-mode order")) {
            keywords.merge(section, " " + line, (a, b) -> a.length() > LONGEST_KEYWORD_TEXT ? a : a + b);
        } else if (!readNumbers(words(line))) {
            keywords.put("noise data", "");
            return "noise data";
        }
        return section;
    }

    private String keyword(String line) {
        int close = line.indexOf(']');
        String key = Texts.lower(line.substring(1, Math.max(1, close)))
                .replace('_', ' ')
                .strip();
        List<String> known = List.of(
                "version",
                "number of ports",
                "two-port data order",
                "number of frequencies",
                "number of noise frequencies",
                "reference",
                "matrix format",
                "mixed-mode order",
                "begin information",
                "end information",
                "network data",
                "noise data",
                "end");
        if (!known.contains(key)) {
            throw InputException.unknown(
                    "keyword", Texts.printable(line.substring(0, Math.min(KEYWORD_EXCERPT, line.length()))), known);
        }
        if (!isVersion2() && !key.equals("version")) {
            throw new InputException(
                    "[" + key
                            + "] is a keyword of version 2, whose numbers have another meaning; start the file with [Version] 2.0, or remove the keywords");
        }
        if (ports > 0 && !key.equals("noise data") && !key.equals("end")) {
            throw new InputException("[" + key + "] comes after the data; move it above [Network Data]");
        }
        keywords.put(key, Texts.lower(line.substring(close + 1).strip()));
        return key;
    }

    private boolean isVersion2() {
        return keywords.containsKey("version");
    }

    /** Takes a line of numbers; returns false if it starts the noise data of version 1. */
    private boolean readNumbers(List<String> words) {
        if (ports == 0) {
            beginNetworkData();
        }
        boolean noise = filled == 0 && ports == 2 && !isVersion2() && words.size() == NOISE_NUMBERS;
        if (noise && frequencies > 0 && Numbers.finite(words.get(0)) <= lastFrequency) {
            return false;
        }
        if (filled + words.size() > point.length || (!isVersion2() && words.size() % 2 != (filled == 0 ? 1 : 0))) {
            throw new InputException("this line has " + Texts.count(words.size(), "number")
                    + ", which does not fit the " + point.length + " for each frequency of "
                    + Texts.count(ports, "port") + "; check it and the line before it");
        }
        firstLine = filled == 0 ? lines.number() : firstLine;
        for (String word : words) {
            point[filled++] = Numbers.finite(word);
        }
        if (filled == point.length) {
            addPoint();
            filled = 0;
        }
        return true;
    }

    private void beginNetworkData() {
        if (options == null) {
            throw new InputException("this line stands before the option line; start it with ! or move it below");
        }
        ports = isVersion2() ? whole("number of ports", MOST_PORTS) : countPorts();
        String format = format();
        if (!List.of("full", "lower", "upper").contains(format)) {
            throw new InputException("the matrix format is " + Texts.quote(format) + "; write Full, Lower or Upper");
        }
        if (isVersion2()
                && ports == 2
                && format.equals("full")
                && !List.of("12_21", "21_12").contains(order())) {
            throw new InputException(
                    "the order of N12 and N21 is not stated; add [Two-Port Data Order] 12_21 or 21_12");
        }
        if (options.isHybrid() && ports != 2) {
            throw new InputException("H and G parameters need two ports; correct the option line");
        }
        point = new double[1 + (format.equals("full") ? 2 * ports * ports : ports * (ports + 1))];
    }

    private String format() {
        return keywords.getOrDefault("matrix format", "full");
    }

    private String order() {
        return keywords.getOrDefault("two-port data order", isVersion2() ? "" : "21_12");
    }

    private int whole(String keyword, int most) {
        String text = keywords.get(keyword);
        if (text == null) {
            throw new InputException("[" + keyword + "] is missing; add it above the data");
        }
        return Numbers.whole(Numbers.finite(text), "[" + keyword + "]", 1, most);
    }

    /** In version 1 a frequency's first line has an odd count of numbers, and its other lines have even ones. */
    private int countPorts() {
        long count = words(withoutComment(lines)).size();
        for (LineCursor ahead = lines.copy(); ahead.next(); ) {
            int more = words(withoutComment(ahead)).size();
            if (more % 2 == 1 || withoutComment(ahead).startsWith("#")) {
                break;
            }
            count += more;
        }
        int found = (int) Math.sqrt((count - 1) / 2.0);
        Matcher extension = EXTENSION.matcher(source.fileName());
        if (count != 1 + 2L * found * found && extension.matches()) {
            // The name tells what to expect, so the damaged line will be found.
            return Numbers.whole(Integer.parseInt(extension.group(1)), "the number of ports", 1, MOST_PORTS);
        }
        if (found < 1 || found > MOST_PORTS || count != 1 + 2L * found * found) {
            throw new InputException("the first frequency, with the lines of pairs below it, has "
                    + Texts.count(count, "number") + "; give it 3 for one port, 9 for two, and 1 + 2 n^2 for n");
        }
        if (extension.matches() && Integer.parseInt(extension.group(1)) != found) {
            parsed.warn(
                    lines.place(),
                    "the data are for " + Texts.count(found, "port") + ", although the file's name says otherwise");
        }
        return found;
    }

    private void addPoint() {
        TouchstoneOptions stated = Objects.requireNonNull(options);
        double hertz = Numbers.times(stated.hertz()).applyAsDouble(point[0]);
        var s = new Complex(0, Numbers.RADIANS_PER_CYCLE * hertz);
        omega.add(s.im());
        boolean full = format().equals("full");
        boolean byColumns = full && ports == 2 && order().equals("21_12");
        int next = 1;
        for (int i = 0; i < ports; i++) {
            for (int j = format().equals("upper") ? i : 0;
                    j < (format().equals("lower") ? i + 1 : ports);
                    j++, next += 2) {
                int output = byColumns ? j : i;
                int input = byColumns ? i : j;
                Complex z = stated.value(point[next], point[next + 1])
                        .times(isVersion2() ? 1 : stated.scale(output, input));
                response.add(new Probe(s, 0, output, input), z, firstLine);
            }
        }
        lastFrequency = point[0];
        frequencies++;
    }

    private void finish() {
        if (filled > 0 || frequencies == 0) {
            throw new InputException((filled > 0 ? "the last frequency lacks numbers" : "there are no network data")
                    + "; the file may be cut short");
        }
        if (keywords.containsKey("number of frequencies")
                && whole("number of frequencies", Limits.RESPONSE_ROWS) != frequencies) {
            throw new InputException("[Number of Frequencies] says " + keywords.get("number of frequencies")
                    + " and there are " + frequencies + "; correct it, or save the file again");
        }
        parsed.note("format: Touchstone " + (isVersion2() ? 2 : 1) + ", with " + Texts.count(ports, "port") + " at "
                + frequencies + (frequencies == 1 ? " frequency" : " frequencies"));
        parsed.note(Objects.requireNonNull(options)
                .note(
                        isVersion2(),
                        portImpedances.isEmpty() ? keywords.get("reference") : "the comments' port impedances, in"));
        if (!format().equals("full")) {
            parsed.note("only the " + format() + " triangle is given, and each of its entries counts once");
        }
        if (keywords.containsKey("noise data")) {
            parsed.note("the noise parameters are skipped");
        }
        if (keywords.containsKey("mixed-mode order")) {
            parsed.warn(
                    source.name(),
                    "the inputs and outputs are the mixed modes " + Texts.quote(keywords.get("mixed-mode order"))
                            + ", in this order");
        }
        response.finish(parsed);
        parsed.setNetwork(network(Objects.requireNonNull(options)));
    }

    /** S parameters whose reference is in doubt can still be fitted by a transfer function. */
    private NetworkParameters network(TouchstoneOptions stated) {
        var kind = NetworkParameters.Kind.valueOf(stated.parameter());
        if (kind != NetworkParameters.Kind.S || keywords.containsKey("mixed-mode order")) {
            return NetworkParameters.of(kind, ports);
        }
        Optional<NetworkParameters> referred = portImpedances.isEmpty()
                ? withResistances(stated)
                : portImpedances.network(omega.build().toArray(), ports);
        if (referred.isEmpty()) {
            parsed.warn(
                    source.name(),
                    "the references do not give one impedance for each port and frequency, so no circuit can be fitted;"
                            + " export the data renormalised");
        }
        return referred.orElse(NetworkParameters.of(kind, ports));
    }

    private Optional<NetworkParameters> withResistances(TouchstoneOptions stated) {
        String text = keywords.get("reference");
        List<Double> ohms = text == null
                ? stated.references()
                : words(text).stream().map(Numbers::parse).toList();
        if ((ohms.size() != 1 && ohms.size() != ports) || !ohms.stream().allMatch(r -> r > 0 && Double.isFinite(r))) {
            return Optional.empty();
        }
        return Optional.of(NetworkParameters.scattering(IntStream.range(0, ports)
                .mapToDouble(i -> ohms.get(i % ohms.size()))
                .toArray()));
    }
}
