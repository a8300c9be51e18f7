package org.tanfit.formats.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** Cuts some rows out of a measured frequency response, with their noise and their lines. Immutable. */
public final class ResponseRows {
    private final Data data;
    private final double[] values;

    /** For data whose experiment is a frequency response. */
    public ResponseRows(Data data) {
        this.data = data;
        values = data.values();
    }

    /** The values of these rows, as the outcome of {@code experiment}. */
    public Data select(int[] rows, FrequencyResponse experiment) {
        int width =
                values.length / ((FrequencyResponse) data.experiment()).rows().size();
        int[] numbers = Arrays.stream(rows)
                .flatMap(k -> IntStream.range(width * k, width * (k + 1)))
                .toArray();
        Data part = Data.of(
                        experiment,
                        Arrays.stream(numbers).mapToDouble(k -> values[k]).toArray())
                .named(data.name())
                .withRows(Arrays.stream(numbers).map(data::row).toArray());
        return data.covariance()
                .map(covariance -> part.withCovariance(covariance.select(numbers, numbers)))
                .orElse(part);
    }
}
