package org.tanfit.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Numbers;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.rtim.TimeRecord;

/** Writes data in the forms that are read, with all digits. The JSON and the YAML form differ only in punctuation. */
final class DataWriter {
    private static final int MOST_DENSE_ROWS = 200;
    private static final double TURN = 2 * Math.PI;

    /** Columns, for what is a table. */
    private final Map<String, double[]> columns = new LinkedHashMap<>();

    /** Keys with lists of rows or samples, or with sparse matrices, for what is not. */
    private final Map<String, Part> parts = new LinkedHashMap<>();

    /** A list of items in JSON's notation; a sparse matrix also has a size. */
    private record Part(String size, int count, IntFunction<String> item) {}

    private DataWriter() {}

    static DataWriter of(Experiment experiment) {
        var writer = new DataWriter();
        writer.add(experiment, new double[0]);
        return writer;
    }

    static DataWriter of(Data data) {
        var writer = new DataWriter();
        writer.add(data.experiment(), data.values());
        data.covariance().ifPresent(writer::addNoise);
        return writer;
    }

    static DataWriter of(TimeRecord record) {
        var writer = new DataWriter();
        writer.columns.put("t", record.times());
        for (int i = 0; i < record.inputs(); i++) {
            writer.columns.put(record.inputs() == 1 ? "u" : "u" + (i + 1), record.input(i));
        }
        for (int i = 0; i < record.outputs(); i++) {
            writer.columns.put(record.outputs() == 1 ? "y" : "y" + (i + 1), record.output(i));
        }
        return writer;
    }

    private void add(Experiment experiment, double[] values) {
        if (experiment instanceof FrequencyResponse response) {
            addResponse(response.rows(), values);
        } else if (experiment instanceof TangentialSamples samples) {
            addSamples(samples.samples(), values);
        } else if (experiment instanceof Rtim rtim) {
            int m = rtim.xi().rows();
            parts.put("xi", matrix(rtim.xi()));
            parts.put("pi", rows(rtim.pi()));
            if (values.length > 0) {
                parts.put("gamma", rows(Matrix.ofColumnMajor(values.length / m, m, values)));
            }
        }
    }

    private void addResponse(List<Probe> rows, double[] values) {
        columns.put(
                "freq_hz", rows.stream().mapToDouble(row -> hertz(row.s().im())).toArray());
        if (values.length > 0) {
            columns.put("re", everyOther(values, 0));
            columns.put("im", everyOther(values, 1));
        }
        if (rows.stream().anyMatch(row -> row.output() + row.input() > 0)) {
            columns.put(
                    "output", rows.stream().mapToDouble(row -> row.output() + 1).toArray());
            columns.put(
                    "input", rows.stream().mapToDouble(row -> row.input() + 1).toArray());
        }
        if (rows.stream().anyMatch(row -> row.order() > 0)) {
            columns.put("order", rows.stream().mapToDouble(Probe::order).toArray());
        }
        if (rows.stream().anyMatch(row -> row.s().re() != 0)) {
            columns.put("s_re", rows.stream().mapToDouble(row -> row.s().re()).toArray());
        }
    }

    /** The shortest frequency that reads back as omega, or the nearest if none does. */
    private static double hertz(double omega) {
        double nearest = omega / TURN;
        return DoubleStream.of(nearest, Math.nextDown(nearest), Math.nextUp(nearest))
                .filter(f -> TURN * f == omega)
                .reduce((a, b) ->
                        Double.toString(b).length() < Double.toString(a).length() ? b : a)
                .orElse(nearest);
    }

    private void addSamples(List<Sample> samples, double[] values) {
        // A value is as long as a direction from the other side, if there is one.
        int[] lengths = new int[2];
        Arrays.fill(lengths, values.length / 2 / Math.max(1, samples.size()));
        samples.forEach(
                sample -> lengths[sample.left() ? 0 : 1] = sample.direction().size());
        List<String> items = new ArrayList<>();
        int next = 0;
        for (Sample sample : samples) {
            String item = "{\"s\": " + list(sample.s().re(), sample.s().im()) + ", \"order\": " + sample.order()
                    + (sample.left() ? ", \"side\": \"left\"" : "") + ", \"direction\": " + vector(sample.direction());
            if (values.length > 0) {
                List<Complex> value = new ArrayList<>();
                for (int k = 0; k < lengths[sample.left() ? 1 : 0]; k++, next += 2) {
                    value.add(new Complex(values[next], values[next + 1]));
                }
                item += ", \"value\": " + vector(value);
            }
            items.add(item + "}");
        }
        parts.put("samples", new Part("", items.size(), items::get));
    }

    private void addNoise(SparseMatrix covariance) {
        boolean diagonal = covariance.count() == covariance.rows()
                && IntStream.range(0, covariance.count()).allMatch(k -> covariance.row(k) == covariance.column(k));
        if (columns.isEmpty() || !diagonal) {
            parts.put("covariance", matrix(covariance));
            return;
        }
        double[] std = IntStream.range(0, covariance.count())
                .mapToDouble(k -> Math.sqrt(covariance.value(k)))
                .toArray();
        if (Arrays.equals(everyOther(std, 0), everyOther(std, 1))) {
            columns.put("std", everyOther(std, 0));
        } else {
            columns.put("std_re", everyOther(std, 0));
            columns.put("std_im", everyOther(std, 1));
        }
    }

    void write(Appendable out) throws IOException {
        if (parts.isEmpty()) {
            writeCsv(out);
            return;
        }
        for (var column : columns.entrySet()) {
            out.append(column.getKey())
                    .append(": ")
                    .append(list(column.getValue()))
                    .append('\n');
        }
        for (var entry : parts.entrySet()) {
            Part part = entry.getValue();
            boolean sparse = !part.size().isEmpty();
            out.append(entry.getKey()).append(sparse ? ":\n  size: " + part.size() + "\n  entries:\n" : ":\n");
            for (int k = 0; k < part.count(); k++) {
                out.append(sparse ? "  - " : "- ")
                        .append(part.item().apply(k).replace("\"", ""))
                        .append('\n');
            }
        }
    }

    private void writeCsv(Appendable out) throws IOException {
        out.append(String.join(",", columns.keySet())).append('\n');
        double[][] all = columns.values().toArray(double[][]::new);
        var line = new StringBuilder();
        for (int i = 0; i < all[0].length; i++) {
            line.setLength(0);
            for (int j = 0; j < all.length; j++) {
                line.append(Numbers.format(all[j][i])).append(j + 1 < all.length ? ',' : '\n');
            }
            out.append(line);
        }
    }

    void writeJson(Appendable out) throws IOException {
        String before = "{\n  \"";
        for (var column : columns.entrySet()) {
            out.append(before).append(column.getKey()).append("\": [");
            double[] values = column.getValue();
            for (int k = 0; k < values.length; k++) {
                out.append(k == 0 ? "" : ", ").append(Numbers.format(values[k]));
            }
            out.append(']');
            before = ",\n  \"";
        }
        for (var entry : parts.entrySet()) {
            Part part = entry.getValue();
            boolean sparse = !part.size().isEmpty();
            out.append(before).append(entry.getKey());
            out.append(sparse ? "\": {\"size\": " + part.size() + ", \"entries\": [" : "\": [");
            for (int k = 0; k < part.count(); k++) {
                out.append(k == 0 ? "\n    " : ",\n    ").append(part.item().apply(k));
            }
            out.append(sparse ? "\n  ]}" : "\n  ]");
            before = ",\n  \"";
        }
        out.append("\n}\n");
    }

    private static Part matrix(SparseMatrix matrix) {
        if (matrix.rows() <= MOST_DENSE_ROWS || 4L * matrix.count() > (long) matrix.rows() * matrix.columns()) {
            return rows(matrix.toDense());
        }
        return new Part(
                list(matrix.rows(), matrix.columns()),
                matrix.count(),
                k -> list(matrix.row(k) + 1, matrix.column(k) + 1, matrix.value(k)));
    }

    private static Part rows(Matrix matrix) {
        double[][] rows = matrix.toArray();
        return new Part("", rows.length, i -> list(rows[i]));
    }

    private static String vector(List<Complex> entries) {
        boolean real = entries.stream().allMatch(z -> z.im() == 0);
        return entries.stream()
                .map(z -> real ? Numbers.format(z.re()) : list(z.re(), z.im()))
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private static String list(double... numbers) {
        return Arrays.stream(numbers).mapToObj(Numbers::format).collect(Collectors.joining(", ", "[", "]"));
    }

    private static double[] everyOther(double[] values, int first) {
        return IntStream.range(0, values.length / 2)
                .mapToDouble(k -> values[2 * k + first])
                .toArray();
    }
}
