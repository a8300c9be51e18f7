package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/**
 * The meaning of a table's columns as {@code --columns} gives it, such as {@code freq_hz=1*1e3,re=Zr,im=-3}. Immutable.
 */
public final class ColumnMapping {
    /** Assigns no column, so the headings decide. */
    public static final ColumnMapping NONE = new ColumnMapping(List.of(), null, Double.NaN, List.of(), false);

    private static final Pattern KEY = Pattern.compile("([uy]|dose|std)([1-9]\\d{0,3})");

    private static final Pattern FUNCTION = Pattern.compile("(?i)([-+]?)\\s*+(exp10|exp|sqrt|inv)\\((\\d{1,7})\\)");

    /**
     * One {@code key=column}.
     *
     * @param index the number of an input or output, from 1; 0 for other roles
     * @param column a number, a heading or "none", perhaps with a sign
     * @param factor NaN if none is written
     */
    record Assignment(Role role, int index, String column, ColumnFunction function, double factor) {
        /** The column without a sign. */
        String unsigned() {
            return hasSign() ? column.substring(1).strip() : column;
        }

        boolean hasSign() {
            return column.charAt(0) == '+' || Numbers.isMinus(column.charAt(0));
        }

        boolean isNumbered() {
            return unsigned().matches("\\d{1,7}");
        }

        boolean isNone() {
            return column.equalsIgnoreCase("none");
        }

        /** The columns that have this heading, with its sign if any has, and else without. */
        int[] find(List<Heading> headings) {
            for (String name : List.of(column, unsigned())) {
                for (Predicate<Heading> test : List.<Predicate<Heading>>of(
                        h -> h.text().equals(name),
                        h -> normalised(h.text()).equals(normalised(name)),
                        h -> normalised(h.text().replaceFirst("\\s*[/(\\[][^/(\\[]*$", ""))
                                .equals(normalised(name)))) {
                    int[] found = IntStream.range(0, headings.size())
                            .filter(j -> test.test(headings.get(j)))
                            .toArray();
                    if (found.length > 0) {
                        return found;
                    }
                }
            }
            return new int[0];
        }

        private static String normalised(String name) {
            return Texts.lower(HeadingParser.normalise(name)).replace(" ", "");
        }
    }

    /** A record's input or output that is given by its number, counted from 0 here, with its sign and factor. */
    public record Signal(int column, double factor) {}

    private final List<Assignment> assignments;
    private final @Nullable EntrySelection entry;

    private final double referenceOhms;
    private final List<String> items;
    private final boolean transientRecord;

    private ColumnMapping(
            List<Assignment> assignments,
            @Nullable EntrySelection entry,
            double referenceOhms,
            List<String> items,
            boolean transientRecord) {
        this.transientRecord = transientRecord;
        this.entry = entry;
        this.assignments = List.copyOf(assignments);
        this.referenceOhms = referenceOhms;
        this.items = items;
    }

    /** Parses the text of {@code --columns}. */
    public static ColumnMapping parse(String text) {
        List<Assignment> assignments = new ArrayList<>();
        EntrySelection entry = null;
        double referenceOhms = Double.NaN;
        // A heading may hold a comma, so only one that comes before a key separates.
        List<String> items = text.isBlank() ? List.of() : List.of(text.split(",(?=\\s*+\\w++\\s*+=|\\s*+$)", 0));
        try {
            for (String item : items) {
                if (key(item).equals("reference")) {
                    referenceOhms = ohms(item);
                    continue;
                }
                if (item.matches("(?i)\\s*+entry\\s*+=.*")) {
                    entry = EntrySelection.parse(item.substring(item.indexOf('=') + 1));
                    continue;
                }
                Assignment assignment = assignment(item, assignments);
                if (assignments.stream()
                        .anyMatch(c ->
                                c.role().family() == assignment.role().family() && c.index() == assignment.index())) {
                    throw new InputException(
                            Texts.quote(item.strip()) + " says again what an earlier item says; keep one");
                }
                assignments.add(assignment);
            }
            requireOneKind(assignments, Role::isCartesian, Role::isPolar, "re and im, or a magnitude and a phase");
            requireOneKind(
                    assignments,
                    Role::isOfRecord,
                    role -> !role.isOfRecord() && role != Role.STD,
                    "t, u and y, or a frequency response");
        } catch (InputException e) {
            throw e.at("--columns");
        }
        return new ColumnMapping(assignments, entry, referenceOhms, items, false);
    }

    /** This mapping for a file whose time record, if it holds one, is a transient. */
    public ColumnMapping forTransient() {
        return new ColumnMapping(assignments, entry, referenceOhms, items, true);
    }

    boolean isForTransient() {
        return transientRecord;
    }

    private static String key(String item) {
        return Texts.lower(item.split("=", 2)[0].strip());
    }

    private static double ohms(String item) {
        double ohms = Numbers.parse(item.substring(item.indexOf('=') + 1).strip());
        if (!(ohms > 0 && Double.isFinite(ohms))) {
            throw new InputException(Texts.quote(item) + " gives no resistance above 0; write it like reference=75");
        }
        return ohms;
    }

    /** The text of this option with more items, which replace those for the same kind of column. */
    String textWith(String more) {
        List<String> replaced =
                Stream.of(more.split(",")).map(ColumnMapping::topic).toList();
        return Stream.concat(
                        items.stream()
                                .filter(item -> !replaced.contains(topic(item)))
                                .map(item -> Texts.printable(item.strip())),
                        Stream.of(more))
                .collect(Collectors.joining(","));
    }

    private static String topic(String item) {
        return switch (key(item)) {
            case "omega" -> "freq_hz";
            case "mag", "mag_db" -> "re";
            case "phase_deg", "phase_rad" -> "im";
            default -> key(item);
        };
    }

    private static void requireOneKind(
            List<Assignment> assignments, Predicate<Role> one, Predicate<Role> other, String cure) {
        List<Role> roles = assignments.stream()
                .filter(c -> !c.isNone())
                .map(Assignment::role)
                .toList();
        if (roles.stream().anyMatch(one) && roles.stream().anyMatch(other)) {
            throw new InputException("these keys do not go together; name either " + cure);
        }
    }

    private static Assignment assignment(String item, List<Assignment> earlier) {
        String[] sides = item.split("=", 2);
        if (sides.length < 2 || sides[1].replaceAll("[-+*\\s]", "").isEmpty()) {
            throw new InputException(
                    Texts.quote(item) + " names no column; write it like freq_hz=1,re=2,im=3 or u=V1,y=V2");
        }
        String key = Texts.lower(sides[0].strip());
        Matcher signal = KEY.matcher(key);
        Role role = role(signal.matches() ? signal.group(1) : key);
        int index = signal.matches()
                ? Integer.parseInt(signal.group(2))
                : role.isOfRecord() && role != Role.T
                        ? 1
                                + (int) earlier.stream()
                                        .filter(c -> c.role() == role)
                                        .count()
                        : 0;
        String column = sides[1].strip();
        int star = column.lastIndexOf('*');
        double factor =
                star < 1 ? Double.NaN : Numbers.parse(column.substring(star + 1).strip());
        if (factor == 0 || Double.isInfinite(factor)) {
            throw new InputException("the factor in " + Texts.quote(item) + " is zero or not finite; correct it");
        }
        String source =
                Double.isNaN(factor) ? column : column.substring(0, star).strip();
        if (source.endsWith("*FACTOR")) {
            throw new InputException(Texts.quote(item) + " has no factor yet; write the number in place of FACTOR");
        }
        Matcher function = FUNCTION.matcher(source);
        return function.matches()
                ? new Assignment(
                        role,
                        index,
                        function.group(1) + function.group(3),
                        ColumnFunction.valueOf(function.group(2).toUpperCase(Locale.ROOT)),
                        factor)
                : new Assignment(role, index, source, ColumnFunction.NONE, factor);
    }

    private static Role role(String key) {
        List<String> keys = Stream.of(Role.values())
                .filter(role -> role != Role.NONE)
                .map(Role::key)
                .toList();
        if (!keys.contains(key)) {
            if (key.matches("f|freq|frequency|phase")) {
                throw new InputException("'" + key + "' does not state a unit; write "
                        + (key.equals("phase") ? "phase_deg or phase_rad" : "freq_hz or omega"));
            }
            throw InputException.unknown("key", Texts.printable(key), keys);
        }
        return Role.valueOf(key.toUpperCase(Locale.ROOT));
    }

    /** Keeps only the entry of H that is asked for, if one is, and states the reference of S parameters. */
    public void select(ParsedContent parsed) {
        if (entry != null) {
            entry.apply(parsed);
        }
        if (!Double.isNaN(referenceOhms)) {
            parsed.referTo(referenceOhms);
        }
    }

    /** The inputs or the outputs in their order, for a format whose signals have numbers and no headings. */
    public List<Signal> signals(boolean inputs) {
        return assignments.stream()
                .filter(a -> a.role() == (inputs ? Role.U : Role.Y))
                .sorted(Comparator.comparingInt(Assignment::index))
                .map(a -> new Signal(
                        a.isNumbered() && a.function() == ColumnFunction.NONE ? Integer.parseInt(a.unsigned()) - 1 : -1,
                        (Numbers.isMinus(a.column().charAt(0)) ? -1 : 1) * (Double.isNaN(a.factor()) ? 1 : a.factor())))
                .toList();
    }

    /** Whether no column is named. */
    public boolean isEmpty() {
        return assignments.isEmpty();
    }

    List<Assignment> assignments() {
        return assignments;
    }

    boolean assigns(Predicate<Role> roles) {
        return assignments.stream().anyMatch(assignment -> roles.test(assignment.role()));
    }

    /** The assignments that name their column by its heading. */
    List<Assignment> named() {
        return assignments.stream()
                .filter(assignment -> !assignment.isNumbered() && !assignment.isNone())
                .toList();
    }
}
