package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Lines;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.TimeRecord;

/** Reads plain tables. */
public final class Tables {
    private Tables() {}

    /** Reads a frequency response from a CSV or ZPlot file, or a record. */
    public static void read(Source source, Reading reading) {
        List<String> names = new ArrayList<>();
        Matrix m = table(source, names);
        Function<String, double[]> column = key -> IntStream.range(0, names.size())
                .filter(j -> names.get(j).matches(key))
                .mapToObj(j -> m.block(0, j, m.rows(), 1).vec())
                .findFirst()
                .orElse(new double[0]);
        if (names.contains("t")) {
            reading.found(TimeRecord.of(column.apply("t"), new double[][] {column.apply("u")}, new double[][] {column.apply("y")}));
            return;
        }
        double[] omega = names.contains("omega")
                ? column.apply("omega")
                : Arrays.stream(column.apply("freq_hz|f_hz|freq.hz.")).map(f -> 2 * Math.PI * f).toArray();
        Data data = FrequencyResponse.ofOmega(omega, column.apply("re|re_ohm|z'.a."), column.apply("im|im_ohm|z''.b."));
        double[] out = column.apply("output");
        double[] in = column.apply("input");
        reading.found(Data.of(
                FrequencyResponse.of(IntStream.range(0, omega.length)
                        .mapToObj(k -> new Probe(new Complex(0, omega[k]), 0, out.length == 0 ? 0 : (int) out[k] - 1, in.length == 0 ? 0 : (int) in[k] - 1))
                        .toList()),
                data.values()));
    }

    /** Reads a table of numbers. */
    public static Matrix numbers(Source source) {
        return table(source, new ArrayList<>());
    }

    private static Matrix table(Source source, List<String> names) {
        List<double[]> rows = new ArrayList<>();
        for (Lines lines = source.lines(); lines.next(); ) {
            List<String> cells = List.of(Texts.lower(lines.text()).strip().split("[,\t]", 0));
            if (!Double.isNaN(Numbers.parse(cells.get(0)))) {
                rows.add(cells.stream().mapToDouble(Numbers::finite).toArray());
            } else if (cells.size() > 1 && rows.isEmpty()) {
                names.clear();
                names.addAll(cells);
            }
        }
        return Matrix.of(rows.toArray(double[][]::new));
    }
}
