package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.tanfit.formats.table.Transform.Remedy;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;

/**
 * Writes the {@code --columns} that a message offers. Each is whole, with what the user gave, and undoes what the
 * headings say was done; where a heading leaves a choice, each option comes with its condition.
 */
final class Cures {
    /** One way to take a column. A factor of NaN is not written. */
    private record Choice(Role role, ColumnFunction function, double factor, String condition) {
        Choice(Role role, double factor, String condition) {
            this(role, ColumnFunction.NONE, factor, condition);
        }
    }

    private final ColumnMapping given;

    Cures(ColumnMapping given) {
        this.given = given;
    }

    /** The refusal of the first of these columns that has a problem. */
    InputException refusal(List<ColumnBinding> columns) {
        List<ColumnBinding> unclear = columns.stream()
                .filter(column -> !column.heading().problem().isEmpty())
                .sorted(Comparator.comparing(column -> isPossible(column.heading())))
                .toList();
        ColumnBinding first = unclear.get(0);
        String cause = first.label() + " " + first.heading().problem();
        if (!isPossible(first.heading())) {
            return new InputException(
                    cause
                            + "; save the quantity itself. With --columns you can name another column, or this one to take it as it stands");
        }
        return new InputException(cause + "; give --columns " + options(columns)
                + (first.role() == Role.T ? ", or t=none with --rate-hz" : ""));
    }

    /** Whether some option reads all these columns. */
    static boolean arePossible(List<ColumnBinding> columns) {
        return columns.stream().allMatch(column -> isPossible(column.heading()));
    }

    private static boolean isPossible(Heading heading) {
        return heading.transform().remedy() != Remedy.IMPOSSIBLE
                && (!heading.unit().isKnown() || heading.accepts(heading.unit()));
    }

    /** The options that read these columns: one for each choice of the first column that leaves any. */
    String options(List<ColumnBinding> columns) {
        List<String> conditions = columns.stream()
                .map(Cures::conditions)
                .filter(list -> list.size() > 1)
                .findFirst()
                .orElse(List.of(""));
        List<String> options = new ArrayList<>();
        for (int k = 0; k < conditions.size(); k++) {
            List<String> items = new ArrayList<>();
            List<String> assumed = new ArrayList<>();
            for (ColumnBinding column : columns) {
                Choice choice = choices(column).get(conditions(column).equals(conditions) ? k : 0);
                items.add(item(column, choice));
                assumed.add(choice.condition());
            }
            String condition =
                    assumed.stream().filter(text -> !text.isEmpty()).distinct().collect(Collectors.joining(" and "));
            options.add(with(String.join(",", items)) + (condition.isEmpty() ? "" : " for " + condition));
        }
        return String.join(", or ", options);
    }

    /** These items, after those of the user that they do not replace. */
    String with(String items) {
        return given.textWith(items);
    }

    /** The option that reverses the sign of an imaginary part or a phase, and reads all else as it is. */
    String reversing(ColumnBinding partner, ColumnBinding column) {
        return with(asBound(partner, 1) + "," + asBound(column, -1));
    }

    private static String asBound(ColumnBinding column, int sign) {
        double factor = sign * column.factor();
        boolean usual = Math.abs(factor) == 1
                && column.heading().unit().factor() == 1
                && column.heading().problem().isEmpty()
                && (column.heading().role() == column.role() || column.heading().family() == Role.NONE);
        boolean keepsReference = column.reference() != 1;
        return column.role().key() + "=" + (factor < 0 ? "-" : column.heading().negated() || sign < 0 ? "+" : "")
                + column.function().of(String.valueOf(column.column() + 1))
                + (usual || keepsReference ? "" : "*" + format(Math.abs(factor)));
    }

    private static List<String> conditions(ColumnBinding column) {
        return choices(column).stream().map(Choice::condition).toList();
    }

    private static String item(ColumnBinding column, Choice choice) {
        Heading heading = column.heading();
        Transform transform = heading.transform();
        boolean negated = heading.negated() != (transform.factor() < 0);
        String key = choice.role().key() + (choice.role() == Role.U || choice.role() == Role.Y ? column.entry() : "");
        String factor = transform.remedy() == Remedy.OPEN_FACTOR
                ? "*FACTOR"
                : Double.isNaN(choice.factor()) ? "" : "*" + format(choice.factor());
        return key + "=" + (negated ? "-" : heading.negated() ? "+" : "")
                + choice.function().of(String.valueOf(column.column() + 1)) + factor;
    }

    /** Powers of ten as people write them. */
    private static String format(double factor) {
        int power = (int) Math.round(Math.log10(factor));
        return Math.abs(power) > 1 && Math.abs(factor / Math.pow(10, power) - 1) < 2 * Math.ulp(1.0)
                ? "1e" + power
                : Numbers.format(factor);
    }

    private static List<Choice> choices(ColumnBinding column) {
        Transform transform = column.heading().transform();
        double size = Math.abs(transform.factor());
        if (transform.remedy() == Remedy.DECIBELS) {
            return List.of(new Choice(
                    Role.MAG_DB, size == 1 && !column.heading().unit().isKnown() ? Double.NaN : size, ""));
        }
        List<Choice> units = unitChoices(column);
        if (transform.remedy() == Remedy.OPEN_FACTOR) {
            return List.of(scaled(units.get(0), transform, 1, ""));
        }
        if (transform.remedy() == Remedy.EITHER_WAY) {
            Choice unit = units.get(0);
            String also = unit.condition().isEmpty() ? "" : " " + unit.condition();
            return List.of(
                    scaled(unit, transform, size, "numbers in units of " + format(size) + also),
                    scaled(unit, transform, 1 / size, "numbers that were multiplied by it"));
        }
        return units.stream()
                .map(unit -> scaled(unit, transform, size, unit.condition()))
                .toList();
    }

    private static Choice scaled(Choice unit, Transform transform, double size, String condition) {
        double factor = size == 1 ? unit.factor() : Double.isNaN(unit.factor()) ? size : size * unit.factor();
        boolean powerInDecibels = unit.role() == Role.MAG_DB && transform.function() == ColumnFunction.SQRT;
        return new Choice(
                unit.role(),
                transform.function() == ColumnFunction.NONE || powerInDecibels ? unit.function() : transform.function(),
                factor,
                condition);
    }

    private static List<Choice> unitChoices(ColumnBinding column) {
        Heading heading = column.heading();
        Role role = column.role();
        double none = Double.NaN;
        if (Double.isNaN(heading.unit().factor())) {
            return List.of(new Choice(role, 1e6, "mega"), new Choice(role, 1e-3, "milli"));
        }
        if (heading.unitProblem().isEmpty()) {
            boolean needsFactor = !heading.transform().isNone() || !(role.isCartesian() || role == Role.MAG);
            return List.of(new Choice(role, needsFactor && heading.scale() != 1 ? heading.scale() : none, ""));
        }
        double one = heading.unit().isKnown() ? 1 : none;
        if (role.family() == Role.MAG && heading.text().contains("dB")) {
            return List.of(new Choice(Role.MAG_DB, 1, ""));
        }
        return switch (role.family()) {
            case FREQ_HZ ->
                List.of(
                        new Choice(Role.FREQ_HZ, one, "hertz"),
                        new Choice(Role.FREQ_HZ, 1e3, "kHz"),
                        new Choice(Role.OMEGA, one, "rad/s"));
            case PHASE_DEG ->
                List.of(new Choice(Role.PHASE_DEG, one, "degrees"), new Choice(Role.PHASE_RAD, one, "radians"));
            case T -> List.of(new Choice(role, one, "seconds"), new Choice(role, 1e-3, "milliseconds"));
            default ->
                role.family() == Role.MAG && heading.ambiguity().isEmpty()
                        ? List.of(
                                heading.text().matches("(?i).*log.*")
                                        ? new Choice(Role.MAG, ColumnFunction.EXP10, none, "logarithms to base 10")
                                        : new Choice(Role.MAG, one, "plain magnitudes"),
                                new Choice(Role.MAG_DB, one, "decibels"))
                        : List.of(
                                new Choice(role, 1, "a unit with no prefix"),
                                new Choice(role, 1e3, "kilo"),
                                new Choice(role, 1e6, "mega"),
                                new Choice(role, 1e-3, "milli"));
        };
    }
}
