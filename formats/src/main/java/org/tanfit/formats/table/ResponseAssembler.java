package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** Turns the columns of a table into a frequency response. */
final class ResponseAssembler {
    /** A second sweep repeats half of the rows; a little less allows for one that is cut short. */
    private static final double REPEATED_SWEEP_SHARE = 0.45;

    private final List<ColumnBinding> bindings;
    private final NumericRows rows;
    private final ParsedContent parsed;
    private final List<Probe> probes = new ArrayList<>();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final IntStream.Builder lines = IntStream.builder();
    private final DoubleStream.Builder std = DoubleStream.builder();
    private final Map<Role, double[]> commonColumns = new HashMap<>();

    private ResponseAssembler(List<ColumnBinding> bindings, NumericRows rows, ParsedContent parsed) {
        this.bindings = bindings;
        this.rows = rows;
        this.parsed = parsed;
        for (int k = 0; k < bindings.size(); k++) {
            if (!isValue(bindings.get(k))) {
                commonColumns.put(
                        bindings.get(k).role(), rows.column(k, bindings.get(k).factor()));
            }
        }
    }

    /** The columns of {@code rows} are those of {@code bindings}, which are sorted by role. */
    static void build(List<ColumnBinding> bindings, NumericRows rows, ParsedContent parsed) {
        new ResponseAssembler(bindings, rows, parsed).build();
    }

    /** The real and the imaginary part from two numbers in the roles of {@code first} and {@code second}. */
    static Complex value(Role first, double a, Role second, double b) {
        if (first == Role.RE) {
            return new Complex(a, b);
        }
        double size = first == Role.MAG_DB ? Math.pow(10, a / 20) : a;
        if (!Double.isFinite(size)) {
            throw new InputException(Numbers.format(a) + " dB is not finite as a magnitude; check the unit");
        }
        double angle = second == Role.PHASE_DEG ? Math.toRadians(b) : b;
        return new Complex(size * Math.cos(angle), size * Math.sin(angle));
    }

    static void requireWithinLimit(long rows) {
        Limits.require(rows, Limits.RESPONSE_ROWS, "values of a frequency response", "keep fewer frequencies");
    }

    private static boolean isValue(ColumnBinding binding) {
        return binding.role().isCartesian() || binding.role().isPolar();
    }

    /** The two columns of one entry of H. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record ValuePair(ColumnBinding first, double[] a, ColumnBinding second, double[] b) {}

    private List<ValuePair> entries() {
        Map<Integer, List<Integer>> parts = IntStream.range(0, bindings.size())
                .filter(k -> isValue(bindings.get(k)))
                .boxed()
                .collect(Collectors.groupingBy(k -> bindings.get(k).entry(), TreeMap::new, Collectors.toList()));
        requireWithinLimit((long) rows.size() * Math.max(1, parts.size()));
        List<ValuePair> entries = new ArrayList<>();
        for (List<Integer> pair : parts.values()) {
            if (pair.size() != 2) {
                throw new InputException("--columns leaves half of each value; name both parts, or neither");
            }
            ColumnBinding first = bindings.get(pair.get(0));
            ColumnBinding second = bindings.get(pair.get(1));
            entries.add(new ValuePair(
                    first,
                    rows.column(pair.get(0), first.factor()),
                    second,
                    rows.column(pair.get(1), second.factor())));
        }
        return entries;
    }

    private void build() {
        List<ValuePair> entries = entries();
        var zeroFilled = new SkippedRows(parsed);
        for (int i = 0; i < rows.size(); i++) {
            try {
                if (entries.isEmpty()) {
                    probes.add(probe(i, 0));
                } else if (isZeroFilled(i, entries.get(0))) {
                    zeroFilled.add(rows.place(i), "its frequency and impedance are zero, so it is no measurement");
                } else {
                    addRow(i, entries);
                }
            } catch (InputException e) {
                throw e.at(rows.place(i));
            }
        }
        zeroFilled.finish();
        checkFrequencies();
        var experiment = FrequencyResponse.of(probes);
        if (entries.isEmpty()) {
            parsed.set(experiment);
            return;
        }
        Data data = Data.of(experiment, values.build().toArray())
                .withRows(lines.build().toArray());
        double[] deviations = std.build().toArray();
        parsed.set(deviations.length == 0 ? data : data.withStd(deviations));
    }

    /** Potentiostats fill the rows of other techniques with zeros. */
    private boolean isZeroFilled(int row, ValuePair entry) {
        return omega(row) == 0
                && entry.a()[row] == 0
                && entry.b()[row] == 0
                && entry.first().heading().quantity().equals("z");
    }

    private void addRow(int row, List<ValuePair> entries) {
        for (ValuePair entry : entries) {
            if (entry.first().role() == Role.MAG && entry.a()[row] < 0) {
                throw new InputException("the magnitude in " + entry.first().label()
                        + " is negative; if it is in dB, give --columns mag_db="
                        + (entry.first().column() + 1));
            }
            probes.add(probe(row, entry.first().entry()));
            Complex z =
                    value(entry.first().role(), entry.a()[row], entry.second().role(), entry.b()[row]);
            values.add(z.re()).add(z.im());
            lines.add(rows.line(row)).add(rows.line(row));
            if (commonColumns.containsKey(Role.STD) || commonColumns.containsKey(Role.STD_RE)) {
                std.add(deviation(row, Role.STD_RE)).add(deviation(row, Role.STD_IM));
            }
        }
    }

    private double deviation(int row, Role part) {
        double deviation = get(part, row, get(Role.STD, row, 0));
        if (!(deviation > 0 && deviation * deviation > 0 && Double.isFinite(deviation * deviation))) {
            throw new InputException("the standard deviation is " + Numbers.format(deviation)
                    + "; give a number above 0, or leave the column out with --columns std=none");
        }
        return deviation;
    }

    private Probe probe(int row, int entry) {
        int output = whole(Role.OUTPUT, row, Math.max(1, entry / ColumnBinding.ENTRY_RADIX), 1, Limits.DIMENSION);
        int input = whole(Role.INPUT, row, Math.max(1, entry % ColumnBinding.ENTRY_RADIX), 1, Limits.DIMENSION);
        int order = whole(Role.ORDER, row, 0, 0, Probe.MAX_ORDER);
        return new Probe(new Complex(get(Role.S_RE, row, 0), omega(row)), order, output - 1, input - 1);
    }

    private int whole(Role role, int row, int otherwise, int least, int most) {
        try {
            return Numbers.whole(get(role, row, otherwise), "it", least, most);
        } catch (InputException e) {
            throw new InputException("the " + role.key() + e.reason().substring("it".length())
                    + ", or leave the column out with --columns " + role.key() + "=none");
        }
    }

    private double omega(int row) {
        return get(Role.OMEGA, row, Numbers.RADIANS_PER_CYCLE * get(Role.FREQ_HZ, row, 0));
    }

    private double get(Role role, int row, double otherwise) {
        double[] column = commonColumns.get(role);
        return column == null ? otherwise : column[row];
    }

    /** Repeats may be several sweeps or channels that the table does not tell apart. */
    private void checkFrequencies() {
        if (commonColumns.keySet().stream()
                .anyMatch(Set.of(Role.OUTPUT, Role.INPUT, Role.ORDER, Role.S_RE)::contains)) {
            return;
        }
        double[] sorted = IntStream.range(0, rows.size())
                .mapToDouble(this::omega)
                .sorted()
                .toArray();
        long repeats = IntStream.range(1, sorted.length)
                .filter(i -> sorted[i] == sorted[i - 1] && sorted[i] != 0)
                .count();
        if (repeats > REPEATED_SWEEP_SHARE * sorted.length) {
            parsed.warn(
                    rows.place(0),
                    Texts.count(repeats, "row") + " repeat a frequency; all are taken as measurements of one response");
        }
        if (sorted[0] < 0) {
            parsed.warn(
                    rows.place(0),
                    "some frequencies are negative; check that this column is not a logarithm or an offset");
        }
    }
}
