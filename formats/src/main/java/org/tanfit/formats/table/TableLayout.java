package org.tanfit.formats.table;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;

/**
 * What {@link TableReader} will make of a header, for a caller that has to put the rows in order first. Columns are
 * counted from 0.
 *
 * @param isRecord whether the table is a time record, and not a frequency response
 * @param used the columns whose numbers are read
 * @param position those that say where a row was measured: its time, or its frequency and then its curve
 * @param inputs a record's inputs
 * @param doses a record's doses
 * @param sweep the column that labels the sweeps of a frequency response
 */
public record TableLayout(
        boolean isRecord,
        List<Integer> used,
        List<Integer> position,
        List<Integer> inputs,
        List<Integer> doses,
        OptionalInt sweep) {
    private static final Set<Role> POSITIONS =
            Set.of(Role.T, Role.FREQ_HZ, Role.OMEGA, Role.OUTPUT, Role.INPUT, Role.ORDER, Role.S_RE);

    /**
     * The layout of a table with numbers below each of these headings.
     *
     * @throws InputException if the headings are not understood, or none holds measured values
     */
    public static TableLayout of(List<String> texts, ColumnMapping columns) {
        List<Heading> headings = texts.stream().map(HeadingParser::parse).toList();
        var guess = new ColumnGuess(IntStream.range(0, texts.size()).toArray(), List.of());
        List<ColumnBinding> bindings = ColumnResolver.resolve(headings, texts.size(), guess, columns, warning -> {});
        boolean isRecord = bindings.get(0).role().isOfRecord();
        if (select(bindings, role -> role == Role.Y || role.isCartesian() || role.isPolar())
                .isEmpty()) {
            throw new InputException("no column holds measured values; call them " + (isRecord ? "y" : "re and im")
                    + ", or name them with --columns");
        }
        return new TableLayout(
                isRecord,
                select(bindings, role -> true),
                select(bindings, POSITIONS::contains),
                select(bindings, Role.U::equals),
                select(bindings, Role.DOSE::equals),
                isRecord ? OptionalInt.empty() : TableReader.cycleColumn(headings, bindings));
    }

    private static List<Integer> select(List<ColumnBinding> bindings, Predicate<Role> wanted) {
        return bindings.stream()
                .filter(binding -> wanted.test(binding.role()))
                .map(ColumnBinding::column)
                .toList();
    }
}
