package org.tanfit.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.formats.results.TransientSummary;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.TreeWriter;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.rtim.TimeRecord;
import org.tanfit.rtim.Transient;

/** Turns data into the columns and keys that the readers know, and writes those as CSV, YAML or JSON. */
final class DataWriter {
    /**
     * A matrix up to this size is written in full rows, which are easier to read and to edit than a list of entries.
     */
    private static final int MOST_DENSE_ROWS = 200;

    /** Above this share of non-zeros, entries of three numbers each are hardly shorter than full rows. */
    private static final double MOST_SPARSE_DENSITY = 0.25;

    /** What fits a table, by heading. */
    private final Map<String, double[]> columns = new LinkedHashMap<>();

    /** What does not, by key: matrices and samples, as trees for {@link TreeWriter}. */
    private final Map<String, Object> nested = new LinkedHashMap<>();

    private DataWriter() {}

    static DataWriter of(Experiment experiment) {
        var writer = new DataWriter();
        writer.add(experiment, new double[0]);
        return writer;
    }

    static DataWriter of(Transient record) {
        var writer = new DataWriter();
        writer.columns.put("t", record.times());
        boolean dosed = TransientSummary.hasDoses(record);
        if (!dosed || TransientSummary.hasValues(record)) {
            writer.addSignals("u", record.inputs(), record::input);
        }
        writer.addSignals("dose", dosed ? record.inputs() : 0, record::doses);
        writer.addSignals("y", record.outputs(), record::output);
        return writer;
    }

    private void addSignals(String letter, int count, IntFunction<double[]> signal) {
        for (int i = 0; i < count; i++) {
            columns.put(TransientSummary.heading(letter, i, count), signal.apply(i));
        }
    }

    static DataWriter of(Data data) {
        if (data.transientRecord().isPresent()) {
            Transient record = data.transientRecord().get();
            DataWriter writer = of(record);
            data.covariance().ifPresent(covariance -> writer.addNoise(record, covariance));
            return writer;
        }
        var writer = new DataWriter();
        writer.add(data.experiment(), data.values());
        data.covariance().ifPresent(writer::addNoise);
        writer.addNetwork(data.experiment());
        return writer;
    }

    static DataWriter of(TimeRecord record) {
        var writer = new DataWriter();
        writer.columns.put("t", record.times());
        writer.addSignals("u", record.inputs(), record::input);
        writer.addSignals("y", record.outputs(), record::output);
        return writer;
    }

    private void add(Experiment experiment, double[] values) {
        if (experiment instanceof FrequencyResponse response) {
            addResponse(response, values);
        } else if (experiment instanceof TangentialSamples samples) {
            addSamples(samples.samples(), values);
        } else if (experiment instanceof Rtim rtim) {
            int m = rtim.xi().rows();
            nested.put("xi", matrix(rtim.xi()));
            nested.put("pi", rows(rtim.pi()));
            if (values.length > 0) {
                nested.put("gamma", rows(Matrix.ofColumnMajor(values.length / m, m, values)));
            }
        }
    }

    private void addResponse(FrequencyResponse response, double[] values) {
        List<Probe> rows = response.rows();
        columns.put(
                "freq_hz", rows.stream().mapToDouble(row -> hertz(row.s().im())).toArray());
        if (values.length > 0 && !response.hasPhase()) {
            columns.put("mag", values);
        } else if (values.length > 0) {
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

    /** A row of S parameters states the reference of its output's port. One entry off the diagonal is a plain response. */
    private void addNetwork(Experiment experiment) {
        if (!(experiment instanceof FrequencyResponse response)
                || response.network().isEmpty()) {
            return;
        }
        NetworkParameters network = response.network().get();
        List<Probe> rows = response.rows();
        double[] ones = rows.stream().mapToDouble(row -> 1).toArray();
        if (network.outputPort(0) != network.inputPort(0)) {
            return;
        }
        if (network.kind() == NetworkParameters.Kind.Y) {
            columns.put("is_admittance", ones);
        } else if (network.hasReferences()) {
            List<Complex> ohms = rows.stream()
                    .map(row -> network.reference(
                            network.outputPort(row.output()), row.s().im()))
                    .toList();
            columns.put("s_ref_re", ohms.stream().mapToDouble(Complex::re).toArray());
            if (ohms.stream().anyMatch(z -> z.im() != 0)) {
                columns.put("s_ref_im", ohms.stream().mapToDouble(Complex::im).toArray());
                if (network.waves() == NetworkParameters.Waves.POWER) {
                    columns.put("is_power_wave", ones);
                }
            }
        }
    }

    /** The shortest frequency that reads back as omega, or the nearest if none does. */
    private static double hertz(double omega) {
        double nearest = omega / Numbers.RADIANS_PER_CYCLE;
        return DoubleStream.of(nearest, Math.nextDown(nearest), Math.nextUp(nearest))
                .filter(f -> Numbers.RADIANS_PER_CYCLE * f == omega)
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
        List<Object> items = new ArrayList<>();
        int next = 0;
        for (Sample sample : samples) {
            Map<String, Object> item = new LinkedHashMap<>();
            item.put("s", pair(sample.s()));
            item.put("order", sample.order());
            if (sample.left()) {
                item.put("side", "left");
            }
            item.put("direction", vector(sample.direction()));
            if (values.length > 0) {
                List<Complex> value = new ArrayList<>();
                for (int k = 0; k < lengths[sample.left() ? 1 : 0]; k++, next += 2) {
                    value.add(new Complex(values[next], values[next + 1]));
                }
                item.put("value", vector(value));
            }
            items.add(item);
        }
        nested.put("samples", items);
    }

    private void addNoise(Transient record, SparseMatrix covariance) {
        if (covariance.count() > covariance.rows()) {
            throw new InputException(
                    record.name(), "a transient's file cannot hold correlations; write the record alone");
        }
        double[][] std = new double[record.outputs()][record.size()];
        int number = 0;
        for (int o = 0; o < std.length; o++) {
            Arrays.fill(std[o], Double.NaN);
            for (int row : record.measuredRows(o)) {
                std[o][row] = Math.sqrt(covariance.get(number, number));
                number++;
            }
        }
        addSignals("std", std.length, o -> std[o]);
    }

    private void addNoise(SparseMatrix covariance) {
        boolean diagonal = covariance.count() == covariance.rows()
                && IntStream.range(0, covariance.count()).allMatch(k -> covariance.row(k) == covariance.column(k));
        if (columns.isEmpty() || !diagonal) {
            nested.put("covariance", matrix(covariance));
            return;
        }
        double[] std = IntStream.range(0, covariance.count())
                .mapToDouble(k -> Math.sqrt(covariance.value(k)))
                .toArray();
        if (columns.containsKey("mag")) {
            columns.put("std", std);
        } else if (Arrays.equals(everyOther(std, 0), everyOther(std, 1))) {
            columns.put("std", everyOther(std, 0));
        } else {
            columns.put("std_re", everyOther(std, 0));
            columns.put("std_im", everyOther(std, 1));
        }
    }

    /** Writes CSV if all fits a table, and else YAML. */
    void write(Appendable out) throws IOException {
        if (nested.isEmpty()) {
            writeCsv(out);
        } else {
            TreeWriter.yaml(tree(), out);
        }
    }

    void writeJson(Appendable out) throws IOException {
        TreeWriter.json(tree(), out);
    }

    private Map<String, Object> tree() {
        Map<String, Object> tree = new LinkedHashMap<>(columns);
        tree.putAll(nested);
        return tree;
    }

    /** Plain headings and numbers need no quoting. */
    private void writeCsv(Appendable out) throws IOException {
        out.append(String.join(",", columns.keySet())).append('\n');
        double[][] all = columns.values().toArray(double[][]::new);
        var line = new StringBuilder();
        for (int i = 0; i < all[0].length; i++) {
            line.setLength(0);
            for (int j = 0; j < all.length; j++) {
                line.append(!Double.isNaN(all[j][i]) ? Numbers.format(all[j][i]) : "")
                        .append(j + 1 < all.length ? ',' : '\n');
            }
            out.append(line);
        }
    }

    private static Object matrix(SparseMatrix matrix) {
        if (matrix.rows() <= MOST_DENSE_ROWS
                || matrix.count() > MOST_SPARSE_DENSITY * matrix.rows() * matrix.columns()) {
            return rows(matrix.toDense());
        }
        Iterable<double[]> entries = () -> IntStream.range(0, matrix.count())
                .mapToObj(k -> new double[] {matrix.row(k) + 1, matrix.column(k) + 1, matrix.value(k)})
                .iterator();
        Map<String, Object> sparse = new LinkedHashMap<>();
        sparse.put("size", new double[] {matrix.rows(), matrix.columns()});
        sparse.put("entries", entries);
        return sparse;
    }

    private static List<double[]> rows(Matrix matrix) {
        return Arrays.asList(matrix.toArray());
    }

    /** Plain numbers if all entries are real, and else a pair for each. */
    private static List<?> vector(List<Complex> entries) {
        return entries.stream().allMatch(z -> z.im() == 0)
                ? entries.stream().map(Complex::re).toList()
                : entries.stream().map(DataWriter::pair).toList();
    }

    private static double[] pair(Complex z) {
        return new double[] {z.re(), z.im()};
    }

    private static double[] everyOther(double[] values, int first) {
        return IntStream.range(0, values.length / 2)
                .mapToDouble(k -> values[2 * k + first])
                .toArray();
    }
}
