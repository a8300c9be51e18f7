package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tanfit.formats.table.ColumnMapping.Assignment;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/**
 * Decides which columns are read and how: by {@code --columns} first, then by the headings. It never guesses a unit or
 * a sign.
 */
final class ColumnResolver {
    private final List<Heading> headings;
    private final int[] numeric;
    private final ColumnMapping columns;
    private final List<ColumnBinding> bindings = new ArrayList<>();
    private final Consumer<String> warnings;

    private ColumnResolver(List<Heading> headings, int[] numeric, ColumnMapping columns, Consumer<String> warnings) {
        this.headings = headings;
        this.numeric = numeric;
        this.columns = columns;
        this.warnings = warnings;
    }

    /** The columns to read, of a table of this width whose {@code numeric} columns hold numbers. */
    static List<ColumnBinding> resolve(
            List<Heading> headings, int width, int[] numeric, ColumnMapping columns, Consumer<String> warnings) {
        var layout = new ColumnResolver(headings, numeric, columns, warnings);
        columns.assignments().stream()
                .filter(assignment -> !assignment.isNone())
                .forEach(assignment -> layout.add(assignment, width));
        if (layout.isRecord()) {
            layout.addRecord();
        } else {
            layout.addResponse();
        }
        layout.bindings.sort(Comparator.comparing(ColumnBinding::role).thenComparingInt(ColumnBinding::entry));
        return List.copyOf(layout.bindings);
    }

    private boolean isRecord() {
        if (!bindings.isEmpty()) {
            return bindings.get(0).role().isOfRecord();
        }
        boolean signals = !unbound(Role.U).isEmpty() && !unbound(Role.Y).isEmpty();
        boolean values = headings.stream().anyMatch(h -> h.family().isCartesian() || h.family() == Role.PHASE_DEG);
        boolean timed = !unbound(Role.T).isEmpty()
                || !unbound(Role.INPUT).isEmpty()
                || !unbound(Role.U).isEmpty();
        return !values && (signals || (timed && unbound(Role.FREQ_HZ).isEmpty()));
    }

    private void add(Assignment assignment, int width) {
        int column = assignment.isNumbered() ? Integer.parseInt(assignment.unsigned()) - 1 : named(assignment);
        if (column < 0 || column >= width) {
            throw new InputException("--columns names column " + (column + 1) + ", but the numbers are in columns 1 to "
                    + width + "; correct it");
        }
        if (isBound(column)) {
            throw new InputException("--columns names column " + (column + 1) + " twice; give each key its own");
        }
        Heading heading = column < headings.size() ? headings.get(column) : Heading.BLANK;
        Role role = assignment.role();
        boolean ownUnit = role.family() == Role.FREQ_HZ || role.family() == Role.PHASE_DEG;
        boolean clear = heading.unit().isStated()
                && heading.family() == role.family()
                && heading.problem().isEmpty();
        if (Double.isNaN(assignment.factor())
                && clear
                && (heading.role() != role || (ownUnit && heading.scale() != 1))) {
            throw new InputException("--columns takes column " + (column + 1) + " for " + role.key() + ", but "
                    + Texts.quote(heading.text())
                    + " states another unit; leave this key out, or overrule the heading with "
                    + role.key() + "=" + (column + 1) + "*1");
        }
        if (Double.isNaN(assignment.factor()) && Double.isNaN(heading.unit().factor())) {
            throw ambiguous(new ColumnBinding(role, 0, column, 1, heading));
        }
        boolean negated = assignment.hasSign()
                ? assignment.column().charAt(0) != '+'
                : heading.negated() && !(assignment.factor() < 0);
        double scale = Double.isNaN(assignment.factor()) ? ownUnit ? 1 : heading.scale() : assignment.factor();
        bindings.add(new ColumnBinding(role, assignment.index(), column, negated ? -scale : scale, heading));
    }

    private int named(Assignment assignment) {
        int[] found = assignment.find(headings);
        if (found.length == 1) {
            return found[0];
        }
        if (found.length > 1 || headings.isEmpty()) {
            throw new InputException((found.length > 1 ? "several columns are called " : "there is no header with ")
                    + Texts.quote(assignment.column()) + "; give --columns the column's number instead");
        }
        throw InputException.unknown(
                "column",
                Texts.printable(assignment.column()),
                headings.stream()
                        .map(h -> Texts.printable(h.text()))
                        .filter(text -> !text.isEmpty())
                        .toList());
    }

    private void addRecord() {
        if (!columns.assigns(role -> role == Role.T)) {
            uniqueColumn(Role.T).ifPresent(this::bind);
        }
        addSignals(Role.U, Role.INPUT);
        addSignals(Role.Y, Role.OUTPUT);
    }

    private void addSignals(Role role, Role word) {
        if (!columns.assigns(role::equals)) {
            for (ColumnBinding binding : unbound(role).isEmpty() ? unbound(word) : unbound(role)) {
                String number = binding.heading().quantity();
                bind(ColumnBinding.of(
                        role, number.isEmpty() ? 1 : Integer.parseInt(number), binding.column(), binding.heading()));
            }
        }
        int[] numbers = bindings.stream()
                .filter(binding -> binding.role() == role)
                .mapToInt(ColumnBinding::entry)
                .sorted()
                .toArray();
        if (numbers.length == 0) {
            throw new InputException(
                    "the columns of the input and the output are not known; name them, as in --columns "
                            + example(has(Role.U) ? "y" : "u,y"));
        }
        if (!Arrays.equals(numbers, IntStream.rangeClosed(1, numbers.length).toArray())) {
            throw new InputException("the columns " + role.key() + "1, " + role.key()
                    + "2, ... have a gap or a repeat; number them from 1, here or with --columns");
        }
    }

    private void addResponse() {
        if (!has(Role.FREQ_HZ)) {
            bind(uniqueColumn(Role.FREQ_HZ).orElseThrow(this::noFrequency));
        }
        if (!columns.assigns(role -> role.isCartesian() || role.isPolar())) {
            new ValueColumns(headings, this::isBound, warnings).choose().forEach(this::bind);
        } else {
            boolean cartesian =
                    bindings.stream().anyMatch(binding -> binding.role().isCartesian());
            for (Role part : cartesian ? List.of(Role.RE, Role.IM) : List.of(Role.MAG, Role.PHASE_DEG)) {
                if (!has(part) && !columns.assigns(part::equals)) {
                    bind(uniqueColumn(part)
                            .orElseThrow(() -> new InputException(
                                    "--columns names only half of each value; add " + example(part.key()))));
                }
            }
        }
        for (Role role : List.of(Role.OUTPUT, Role.INPUT, Role.ORDER, Role.S_RE)) {
            if (!columns.assigns(role::equals)) {
                uniqueColumn(role)
                        .filter(binding -> binding.heading().unit().equals(Unit.NONE) || role == Role.S_RE)
                        .ifPresent(this::bind);
            }
        }
        if (has(Role.RE) || has(Role.MAG)) {
            addNoise();
        } else if (Arrays.stream(numeric).filter(j -> !isBound(j)).count() > 1) {
            warnings.accept("no columns are known to hold values; if some do, name them, as in --columns "
                    + example("re,im") + " or " + example("mag,phase_deg"));
        }
    }

    private void addNoise() {
        if (!columns.assigns(Set.of(Role.STD, Role.STD_RE, Role.STD_IM)::contains)) {
            ColumnBinding value = bindings.stream()
                    .filter(binding ->
                            binding.role() == Role.RE || binding.role().family() == Role.MAG)
                    .findFirst()
                    .orElseThrow();
            Function<Role, Optional<ColumnBinding>> own = role -> unbound(role).stream()
                    .filter(binding -> binding.heading().quantity().isEmpty()
                            || binding.heading()
                                    .quantity()
                                    .equals(value.heading().quantity()))
                    .filter(binding -> binding.heading().problem().isEmpty()
                            && !binding.heading().unit().isAngle())
                    .map(binding -> binding.heading().unit().isStated() || value.role() == Role.MAG_DB
                            ? binding
                            : new ColumnBinding(role, 0, binding.column(), Math.abs(value.factor()), binding.heading()))
                    .findFirst();
            boolean both =
                    own.apply(Role.STD_RE).isPresent() && own.apply(Role.STD_IM).isPresent();
            (both ? List.of(Role.STD_RE, Role.STD_IM) : List.of(Role.STD))
                    .forEach(role -> own.apply(role).ifPresent(bindings::add));
        }
        if (has(Role.STD_RE) != has(Role.STD_IM) || (has(Role.STD) && has(Role.STD_RE))) {
            throw new InputException("--columns needs either std, or both std_re and std_im");
        }
    }

    /** The one column of a family; one with a plain name and a clear unit comes before the others. */
    private Optional<ColumnBinding> uniqueColumn(Role family) {
        List<ColumnBinding> found = unbound(family);
        for (Predicate<Heading> better : List.<Predicate<Heading>>of(
                h -> h.quantity().isEmpty(), h -> h.problem().isEmpty())) {
            List<ColumnBinding> kept = found.stream()
                    .filter(binding -> better.test(binding.heading()))
                    .toList();
            found = kept.isEmpty() ? found : kept;
        }
        if (found.size() > 1
                && found.get(0)
                        .heading()
                        .unit()
                        .isEquivalent(found.get(1).heading().unit())) {
            throw new InputException(found.get(0).label() + " and "
                    + found.get(1).label() + " mean the same; choose one with" + " --columns "
                    + found.get(0).role().key() + "=" + (found.get(0).column() + 1));
        }
        return found.stream().findFirst();
    }

    /** The columns of a family that are not bound yet. */
    private List<ColumnBinding> unbound(Role family) {
        return IntStream.range(0, headings.size())
                .filter(j -> headings.get(j).family() == family && !isBound(j))
                .mapToObj(j -> ColumnBinding.of(headings.get(j).role(), 0, j, headings.get(j)))
                .toList();
    }

    private void bind(ColumnBinding binding) {
        if (!binding.heading().problem().isEmpty()) {
            throw ambiguous(binding);
        }
        bindings.add(binding);
    }

    private static InputException ambiguous(ColumnBinding binding) {
        String column = "=" + (binding.heading().negated() ? "-" : "") + (binding.column() + 1);
        String key = binding.role().key() + column;
        String cure = Double.isNaN(binding.heading().unit().factor())
                ? key + "*1e6 for mega, or " + key + "*1e-3 for milli"
                : switch (binding.role().family()) {
                    case FREQ_HZ ->
                        "freq_hz" + column + " for hertz, freq_hz" + column + "*1e3 for kHz, or omega" + column
                                + " for rad/s";
                    case PHASE_DEG -> "phase_deg" + column + " or phase_rad" + column;
                    case MAG -> "mag" + column + " or mag_db" + column;
                    case T -> key + " for seconds, " + key + "*1e-3 for milliseconds, or t=none with --rate-hz";
                    default -> key + ", with a factor such as " + key + "*1e3 if one is needed";
                };
        String problem = binding.heading().problem();
        return new InputException(binding.label() + " " + problem + "; give --columns " + cure);
    }

    private InputException noFrequency() {
        String cause = headings.stream().allMatch(heading -> heading.text().isEmpty())
                ? "the table has no header, so the meaning and the unit of its columns are not known"
                : "no heading names a frequency with its unit, or an input and an output";
        String values = has(Role.RE) || has(Role.MAG) || numeric.length < 3 ? "" : ",re,im";
        return new InputException(cause + "; name the columns, as in --columns " + example("freq_hz" + values)
                + (bindings.isEmpty() && numeric.length > 1
                        ? ", or for a time record " + example(numeric.length > 2 ? "t,u,y" : "u,y")
                        : ""));
    }

    /** The keys, each with the next column of numbers that is still free. */
    private String example(String keys) {
        int[] free = Arrays.stream(numeric).filter(j -> !isBound(j)).toArray();
        String[] names = keys.split(",", -1);
        return IntStream.range(0, names.length)
                .mapToObj(k -> names[k] + "=" + (k < free.length ? String.valueOf(free[k] + 1) : "N"))
                .collect(Collectors.joining(","));
    }

    private boolean has(Role family) {
        return bindings.stream().anyMatch(binding -> binding.role().family() == family);
    }

    private boolean isBound(int column) {
        return bindings.stream().anyMatch(binding -> binding.column() == column);
    }
}
