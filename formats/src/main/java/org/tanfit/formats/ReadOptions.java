package org.tanfit.formats;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tanfit.formats.table.ColumnMapping;
import org.tanfit.formats.text.Numbers;
import org.tanfit.input.InputException;

/** What a data file may leave unsaid. Immutable. */
public final class ReadOptions {
    private static final ReadOptions DEFAULTS =
            new ReadOptions(ColumnMapping.NONE, OptionalDouble.empty(), Optional.empty());

    private final ColumnMapping columns;
    private final OptionalDouble rateHertz;

    private final Optional<String> sheet;

    private ReadOptions(ColumnMapping columns, OptionalDouble rateHertz, Optional<String> sheet) {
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
        return new ReadOptions(ColumnMapping.parse(text), rateHertz, sheet);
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
        return new ReadOptions(columns, OptionalDouble.of(hertz), sheet);
    }

    /** These options with the name of a workbook's sheet, in place of the first that holds a table. */
    public ReadOptions withSheet(String name) {
        return new ReadOptions(columns, rateHertz, Optional.of(name));
    }

    Optional<String> sheet() {
        return sheet;
    }

    ColumnMapping columns() {
        return columns;
    }

    OptionalDouble rateHertz() {
        return rateHertz;
    }
}
