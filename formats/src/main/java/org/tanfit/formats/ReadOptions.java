package org.tanfit.formats;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.tanfit.formats.table.ColumnMapping;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;
import org.tanfit.rtim.Transient;

/** What a data file may leave unsaid. Immutable. */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS =
            new ReadOptions(ColumnMapping.NONE, OptionalDouble.empty(), Optional.empty(), Optional.empty());

    private final ColumnMapping columns;
    private final OptionalDouble rateHertz;

    private final Optional<String> sheet;
    private final Optional<UnaryOperator<Transient>> conditions;

    private ReadOptions(
            ColumnMapping columns,
            OptionalDouble rateHertz,
            Optional<String> sheet,
            Optional<UnaryOperator<Transient>> conditions) {
        this.conditions = conditions;
        this.sheet = sheet;
        this.columns = columns;
        this.rateHertz = rateHertz;
    }

    /** Takes everything from the file. */
    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /**
     * These options with the meaning of a table's columns, such as {@code freq_hz=1,re=2,im=3} or {@code u=V1,y=V2}. A
     * column is a number from 1 or a heading, and may have a sign and a factor: {@code freq_hz=1*1e3,im=-3}.
     *
     * @throws InputException if the text has another form
     */
    public ReadOptions withColumns(String text) {
        return new ReadOptions(ColumnMapping.parse(text), rateHertz, sheet, conditions);
    }

    /**
     * These options with the sampling rate of a time record that has no column of times.
     *
     * @throws InputException if it is not above zero
     */
    public ReadOptions withRateHertz(double hertz) {
        if (!(hertz > 0 && Double.isFinite(hertz))) {
            throw new InputException(
                    "the sampling rate is " + Numbers.format(hertz) + "; give --rate-hz a number above 0");
        }
        return new ReadOptions(columns, OptionalDouble.of(hertz), sheet, conditions);
    }

    /** These options with the name of a workbook's sheet, in place of the first that holds a table. */
    public ReadOptions withSheet(String name) {
        return new ReadOptions(columns, rateHertz, Optional.of(name), conditions);
    }

    /**
     * These options with a time record taken for a {@link Transient}, which may have doses, rows with no output, and
     * no input column. Other data are read as before.
     *
     * @param conditions adds what the file does not say, as {@code record -> record.withStep(1)} does
     */
    public ReadOptions asTransient(UnaryOperator<Transient> conditions) {
        return new ReadOptions(columns, rateHertz, sheet, Optional.of(conditions));
    }

    Optional<UnaryOperator<Transient>> conditions() {
        return conditions;
    }

    Optional<String> sheet() {
        return sheet;
    }

    ColumnMapping columns() {
        return conditions.isPresent() ? columns.forTransient() : columns;
    }

    OptionalDouble rateHertz() {
        return rateHertz;
    }
}
