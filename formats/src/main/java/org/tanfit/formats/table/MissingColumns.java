package org.tanfit.formats.table;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;

/** The messages for columns that no heading names. They give a column's number only where no other can be meant. */
final class MissingColumns {
    private static final String PLACEHOLDER = ", with a column's number for N";

    private final List<Heading> headings;
    private final ColumnGuess guess;
    private final Cures cures;
    private final int[] free;

    MissingColumns(List<Heading> headings, ColumnGuess guess, IntPredicate taken, Cures cures) {
        this.headings = headings;
        this.guess = guess;
        this.cures = cures;
        free = Arrays.stream(guess.numeric())
                .filter(j -> !taken.test(j) && heading(j).family() == Role.NONE)
                .toArray();
    }

    private Heading heading(int column) {
        return column < headings.size() ? headings.get(column) : Heading.BLANK;
    }

    /** The number of a column that is left, and might hold a phase under a heading that is not known. */
    OptionalInt possiblePhase() {
        return Arrays.stream(free).map(j -> j + 1).findFirst();
    }

    /** Whether enough columns are left to hold values. */
    boolean mayHoldValues() {
        return free.length > 1;
    }

    InputException noFrequency(boolean valuesKnown) {
        String cause = headings.stream().allMatch(heading -> heading.text().isEmpty())
                ? "the table has no header, so the meaning and the unit of its columns are not known"
                : "no heading names a frequency with its unit, or an input and an output";
        OptionalInt inHertz = Arrays.stream(free)
                .filter(j -> heading(j).unit().isFrequency()
                        && heading(j).unit().factor() > 0
                        && heading(j).text().matches("\\D*+"))
                .findFirst();
        OptionalInt axis = inHertz.isPresent()
                ? inHertz
                : guess.axis(Arrays.stream(free).filter(this::isBare).toArray());
        int[] rest = Arrays.stream(free).filter(j -> j != axis.orElse(-1)).toArray();
        String frequency = inHertz.isPresent() ? stated(inHertz.getAsInt()) : "freq_hz=" + number(axis);
        String text = valuesKnown || rest.length < 2
                ? cures.with(frequency) + (axis.isEmpty() ? PLACEHOLDER : "")
                : values(frequency + ",", axis.isPresent() ? rest : new int[0]);
        boolean record = !valuesKnown && inHertz.isEmpty() && (axis.isEmpty() || guess.isEven(axis.getAsInt()));
        return new InputException(cause + "; name the columns, as in --columns " + text
                + (inHertz.isPresent() ? "" : ", if the frequencies are in hertz")
                + (record && free.length > 1
                        ? "; or for a time record " + (free.length > 2 ? "t=" + number(axis) + "," : "") + "u=N,y=N"
                        : ""));
    }

    private String stated(int column) {
        Unit unit = heading(column).unit();
        return (unit.kind() == Unit.Kind.ANGULAR ? "omega=" : "freq_hz=")
                + (column + 1)
                + (unit.factor() == 1 ? "" : "*" + Numbers.format(unit.factor()));
    }

    /** Whether the heading is a mere name, which no unit or word sets apart as another quantity. */
    private boolean isBare(int column) {
        return heading(column).text().matches("(?i)(?!period|wave|temp|lambda|\\d)[\\p{L}\\d _.]*+")
                && !heading(column).unit().isStated();
    }

    /** The options that name the values. */
    String values() {
        return values("", free);
    }

    private String values(String before, int[] columns) {
        boolean clear = columns.length == 2
                && (Arrays.stream(columns).allMatch(this::isBare)
                        || (heading(columns[0]).unit().isKnown()
                                && heading(columns[0])
                                        .unit()
                                        .isEquivalent(heading(columns[1]).unit())));
        if (!clear) {
            return cures.with(before + "re=N,im=N") + " or " + cures.with(before + "mag=N,phase_deg=N") + PLACEHOLDER;
        }
        int a = columns[0] + 1;
        int b = columns[1] + 1;
        return cures.with(before + "re=" + a + ",im=" + b) + " for real and imaginary parts"
                + (isBare(columns[1])
                        ? ", or "
                                + cures.with(before + (guess.isPositive(columns[0]) ? "mag=" : "mag_db=") + a
                                        + ",phase_deg=" + b)
                                + " for magnitudes and degrees"
                        : "");
    }

    /** The option that adds these keys. */
    String adding(List<String> keys) {
        boolean clear = keys.size() == 1 && free.length == 1 && isBare(free[0]);
        return clear
                ? cures.with(keys.get(0) + "=" + (free[0] + 1))
                : cures.with(String.join("=N,", keys) + "=N") + PLACEHOLDER;
    }

    private static String number(OptionalInt column) {
        return column.isPresent() ? String.valueOf(column.getAsInt() + 1) : "N";
    }
}
