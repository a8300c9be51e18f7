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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.formats.table.ColumnMapping.Assignment;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/**
 * Decides which columns are read and how: by {@code --columns} first, then by the headings. It never guesses a unit or
 * a sign.
 */
final class ColumnResolver {
    private final List<Heading> headings;
    private final ColumnGuess guess;
    private final ColumnMapping columns;
    private final Cures cures;
    private final List<ColumnBinding> bindings = new ArrayList<>();
    private final List<ColumnBinding> byHeading = new ArrayList<>();
    private final Consumer<String> warnings;

    private ColumnResolver(
            List<Heading> headings, ColumnGuess guess, ColumnMapping columns, Consumer<String> warnings) {
        this.headings = headings;
        this.guess = guess;
        this.columns = columns;
        this.warnings = warnings;
        cures = new Cures(columns);
    }

    /** The columns to read, of a table of this width. */
    static List<ColumnBinding> resolve(
            List<Heading> headings, int width, ColumnGuess guess, ColumnMapping columns, Consumer<String> warnings) {
        var layout = new ColumnResolver(headings, guess, columns, warnings);
        columns.assignments().stream()
                .filter(assignment -> !assignment.isNone())
                .forEach(assignment -> layout.add(assignment, width));
        if (layout.isRecord()) {
            layout.addRecord();
        } else {
            layout.addResponse();
        }
        layout.requireClearHeadings();
        layout.bindings.sort(
                Comparator.comparing((ColumnBinding binding) -> !binding.role().isOfRecord())
                        .thenComparing(ColumnBinding::role)
                        .thenComparingInt(ColumnBinding::entry));
        return List.copyOf(layout.bindings);
    }

    private boolean isRecord() {
        if (bindings.stream().anyMatch(binding -> binding.role() != Role.STD)) {
            return bindings.stream().anyMatch(binding -> binding.role().isOfRecord());
        }
        boolean signals = !unbound(Role.U).isEmpty() && !unbound(Role.Y).isEmpty();
        boolean values = headings.stream().anyMatch(h -> h.family().isCartesian() || h.family() == Role.PHASE_DEG);
        boolean timed = !unbound(Role.T).isEmpty()
                || !unbound(Role.INPUT).isEmpty()
                || !unbound(Role.U).isEmpty()
                || (columns.isForTransient()
                        && !(unbound(Role.Y).isEmpty() && unbound(Role.DOSE).isEmpty()));
        boolean spectral = !unbound(Role.FREQ_HZ).isEmpty();
        return signals
                ? !(values && spectral)
                : timed
                        && !spectral
                        && (!values
                                || (!unbound(Role.T).isEmpty()
                                        && !unbound(Role.INPUT).isEmpty()));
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
        ColumnBinding plain = ColumnBinding.of(role, assignment.index(), column, heading);
        boolean scaled = !Double.isNaN(assignment.factor());
        boolean clear = heading.unit().isStated()
                && heading.family() == role.family()
                && heading.problem().isEmpty();
        if (!scaled && clear && (heading.role() != role || (ownUnit && heading.scale() != 1))) {
            throw new InputException("--columns takes column " + (column + 1) + " for " + role.key() + ", but "
                    + Texts.quote(heading.text()) + " states another unit; give --columns "
                    + cures.options(List.of(ColumnBinding.of(heading.role(), 0, column, heading)))
                    + ", or add *1 to your item if the heading is wrong");
        }
        if (!scaled && Double.isNaN(heading.unit().factor())) {
            throw cures.refusal(List.of(plain));
        }
        boolean negated = assignment.hasSign()
                ? assignment.column().charAt(0) != '+'
                : heading.negated() && !(assignment.factor() < 0);
        double scale = scaled ? assignment.factor() : ownUnit ? 1 : heading.scale();
        var binding = new ColumnBinding(
                role,
                assignment.index(),
                column,
                assignment.function(),
                negated ? -scale : scale,
                scaled ? 1 : plain.reference(),
                heading);
        Contradictions.of(assignment, binding).ifPresent(warnings);
        bindings.add(binding);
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
        if (columns.isForTransient()) {
            addSignals(Role.DOSE, Role.DOSE);
            if (!has(Role.U)
                    && !has(Role.DOSE)
                    && !has(Role.Y)
                    && (!has(Role.T) || (guess.numeric().length > 1 && !columns.assigns(Role.Y::equals)))) {
                throw new InputException(
                        "the columns of the input and the output are not known; name them, as in --columns "
                                + missing().adding(guess.numeric().length > 2 ? List.of("u", "y") : List.of("y")));
            }
            if (!columns.assigns(Role.STD::equals)) {
                bindings.addAll(OutputDeviations.byHeading(unbound(Role.STD), bindings, warnings));
            }
        } else if (has(Role.STD)) {
            throw new InputException(
                    "the noise of a record in steady state is estimated from its samples; leave 'std' out of --columns");
        } else if (has(Role.DOSE)) {
            throw new InputException(
                    "a record in steady state has no doses; leave 'dose' out of --columns, or fit the record as a transient");
        }
    }

    private void addSignals(Role role, Role word) {
        if (!columns.assigns(role::equals)) {
            List<ColumnBinding> found = unbound(role).isEmpty() ? unbound(word) : unbound(role);
            for (ColumnBinding binding : ColumnBinding.preferring(
                    found, heading -> heading.transform().isNone())) {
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
        if (numbers.length == 0 && !columns.isForTransient()) {
            throw new InputException(
                    "the columns of the input and the output are not known; name them, as in --columns "
                            + missing()
                                    .adding(
                                            role == Role.U
                                                            && !has(Role.Y)
                                                            && unbound(Role.Y).isEmpty()
                                                            && unbound(Role.OUTPUT)
                                                                    .isEmpty()
                                                    ? List.of("u", "y")
                                                    : List.of(role.key())));
        }
        // An input may go without doses.
        IntStream wanted =
                role == Role.DOSE ? Arrays.stream(numbers).distinct() : IntStream.rangeClosed(1, numbers.length);
        if (!Arrays.equals(numbers, wanted.toArray())) {
            throw new InputException("the columns " + role.key() + "1, " + role.key()
                    + "2, ... have a gap or a repeat; number them from 1, here or with --columns");
        }
    }

    private void addResponse() {
        List<ColumnBinding> frequencies = has(Role.FREQ_HZ) ? List.of() : likeliest(unbound(Role.FREQ_HZ));
        if (!has(Role.FREQ_HZ) && frequencies.isEmpty()) {
            boolean values = has(Role.RE)
                    || has(Role.MAG)
                    || !unbound(Role.IM).isEmpty()
                    || !unbound(Role.PHASE_DEG).isEmpty();
            throw missing().noFrequency(values);
        }
        if (!columns.assigns(role -> role.isCartesian() || role.isPolar())) {
            List<ColumnBinding> rivals = areRivals(frequencies) ? frequencies : List.of();
            new ValueColumns(headings, this::isBound, rivals, cures, warnings)
                    .choose()
                    .forEach(this::bind);
        } else {
            addPartner();
        }
        if (!has(Role.FREQ_HZ)) {
            ColumnBinding frequency = uniqueColumn(Role.FREQ_HZ).orElseThrow();
            bind(frequency);
            frequency
                    .doubt()
                    .filter(text -> frequency.heading().problem().isEmpty())
                    .ifPresent(warnings);
        }
        Stream.of(Role.values())
                .filter(role -> role.isOfNetwork() && !columns.assigns(role::equals))
                .forEach(role -> uniqueColumn(role).ifPresent(this::bind));
        for (Role role : List.of(Role.OUTPUT, Role.INPUT, Role.ORDER, Role.S_RE)) {
            if (!columns.assigns(role::equals)) {
                uniqueColumn(role)
                        .filter(binding -> binding.heading().unit().equals(Unit.NONE) || role == Role.S_RE)
                        .ifPresent(this::bind);
            }
        }
        if (has(Role.RE) || has(Role.MAG)) {
            addNoise();
            warnOfUnknownPhase();
        } else if (missing().mayHoldValues()) {
            warnings.accept("no columns are known to hold values; if some do, name them, as in --columns "
                    + missing().values());
        }
    }

    private void warnOfUnknownPhase() {
        if (has(Role.MAG) && !has(Role.PHASE_DEG) && !columns.assigns(role -> role.family() == Role.PHASE_DEG)) {
            missing()
                    .possiblePhase()
                    .ifPresent(column ->
                            warnings.accept("no heading names a phase, so only magnitudes are read; if column " + column
                                    + " is one, give --columns " + cures.with("phase_deg=" + column)
                                    + " (or phase_rad), and else phase_deg=none"));
        }
    }

    /** Finds the other half of a value of which the user names one. */
    private void addPartner() {
        boolean cartesian = bindings.stream().anyMatch(binding -> binding.role().isCartesian());
        for (Role part : cartesian ? List.of(Role.RE, Role.IM) : List.of(Role.MAG, Role.PHASE_DEG)) {
            boolean absent = part == Role.PHASE_DEG
                    && unbound(part).isEmpty()
                    && missing().possiblePhase().isEmpty();
            if (!has(part) && !absent && !columns.assigns(role -> role.family() == part)) {
                List<String> named = bindings.stream()
                        .filter(binding ->
                                binding.role().isCartesian() || binding.role().isPolar())
                        .map(binding -> binding.heading().quantity())
                        .toList();
                bind(unique(ColumnBinding.preferring(unbound(part), heading -> named.contains(heading.quantity())))
                        .orElseThrow(() -> new InputException("--columns names only half of each value; give --columns "
                                + missing().adding(List.of(part.key())))));
            }
        }
    }

    private void addNoise() {
        if (bindings.stream().anyMatch(binding -> binding.role() == Role.STD && binding.entry() > 0)) {
            throw new InputException("only a transient numbers its std columns; write it like --columns std=4");
        }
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
                            : binding.withFactor(Math.abs(value.factor())))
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

    private Optional<ColumnBinding> uniqueColumn(Role family) {
        return unique(unbound(family));
    }

    private Optional<ColumnBinding> unique(List<ColumnBinding> candidates) {
        List<ColumnBinding> found = likeliest(candidates);
        if (areRivals(found)) {
            throw new InputException(
                    found.get(0).label() + " and " + found.get(1).label()
                            + " mean the same; choose one with --columns " + cures.options(found.subList(0, 1)) + " or "
                            + cures.options(found.subList(1, 2)));
        }
        return found.stream().findFirst();
    }

    /** One that is not transformed, and has a plain name and a clear unit, comes before the others. */
    private static List<ColumnBinding> likeliest(List<ColumnBinding> candidates) {
        List<ColumnBinding> found = candidates;
        for (Predicate<Heading> better : List.<Predicate<Heading>>of(
                h -> h.transform().isNone(),
                h -> !h.bySymbol(),
                h -> h.quantity().isEmpty(),
                h -> h.problem().isEmpty())) {
            found = ColumnBinding.preferring(found, better);
        }
        return found;
    }

    private static boolean areRivals(List<ColumnBinding> found) {
        return found.size() > 1
                && found.get(0)
                        .heading()
                        .unit()
                        .isEquivalent(found.get(1).heading().unit());
    }

    /** The columns of a family that are not bound yet. */
    private List<ColumnBinding> unbound(Role family) {
        return IntStream.range(0, headings.size())
                .filter(j -> headings.get(j).family() == family && !isBound(j))
                .mapToObj(j -> ColumnBinding.of(headings.get(j).role(), 0, j, headings.get(j)))
                .toList();
    }

    private void bind(ColumnBinding binding) {
        bindings.add(binding);
        byHeading.add(binding);
    }

    /** Refuses all unclear headings at once, so that one option cures them. It names both parts of a value. */
    private void requireClearHeadings() {
        Predicate<ColumnBinding> isValue =
                b -> b.role().isCartesian() || b.role().isPolar();
        List<ColumnBinding> unclear =
                byHeading.stream().filter(b -> !b.heading().problem().isEmpty()).toList();
        if (!unclear.isEmpty()) {
            Optional<ColumnBinding> value = unclear.stream().filter(isValue).findFirst();
            throw cures.refusal(byHeading.stream()
                    .filter(b -> isValue.test(b)
                            ? value.isPresent() && b.entry() == value.get().entry()
                            : unclear.contains(b)
                                    || (b.role() != Role.T
                                            && unclear.stream().anyMatch(other -> other.role() == b.role())))
                    .sorted(Comparator.comparing(ColumnBinding::role))
                    .toList());
        }
    }

    private MissingColumns missing() {
        return new MissingColumns(headings, guess, this::isBound, cures);
    }

    private boolean has(Role family) {
        return bindings.stream().anyMatch(binding -> binding.role().family() == family);
    }

    private boolean isBound(int column) {
        return bindings.stream().anyMatch(binding -> binding.column() == column);
    }
}
