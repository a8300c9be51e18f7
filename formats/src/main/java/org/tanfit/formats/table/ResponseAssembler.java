package org.tanfit.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

/** Turns the columns of a table into a frequency response. */
final class ResponseAssembler {
    private static final double NEPERS_PER_DECIBEL = Math.log(10) / 20;

    private final List<ColumnBinding> bindings;
    private final NumericRows rows;
    private final ParsedContent parsed;
    private final ResponseBuilder response = new ResponseBuilder();
    private final IntStream.Builder sourceRows = IntStream.builder();
    private final DoubleStream.Builder std = DoubleStream.builder();
    private final Map<Role, double[]> commonColumns = new HashMap<>();

    private ResponseAssembler(List<ColumnBinding> bindings, NumericRows rows, ParsedContent parsed) {
        this.bindings = bindings;
        this.rows = rows;
        this.parsed = parsed;
        for (int k = 0; k < bindings.size(); k++) {
            if (!isValue(bindings.get(k))) {
                commonColumns.put(bindings.get(k).role(), rows.column(k, bindings.get(k)));
            }
        }
    }

    /**
     * The columns of {@code rows} are those of {@code bindings}, which are sorted by role.
     *
     * @param idleAtZero whether every row at zero frequency is one of another technique
     */
    static void build(List<ColumnBinding> bindings, NumericRows rows, boolean idleAtZero, ParsedContent parsed) {
        new ResponseAssembler(bindings, rows, parsed).build(idleAtZero);
    }

    private static boolean isValue(ColumnBinding binding) {
        return binding.role().isCartesian() || binding.role().isPolar();
    }

    /** The two columns of one entry of H. A magnitude without a phase is both. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record ValuePair(ColumnBinding first, double[] a, ColumnBinding second, double[] b) {}

    private boolean hasOnlyMagnitudes() {
        return bindings.stream()
                .filter(ResponseAssembler::isValue)
                .allMatch(binding -> binding.role().family() == Role.MAG);
    }

    private List<ValuePair> entries() {
        Map<Integer, List<Integer>> parts = IntStream.range(0, bindings.size())
                .filter(k -> isValue(bindings.get(k)))
                .boxed()
                .collect(Collectors.groupingBy(k -> bindings.get(k).entry(), TreeMap::new, Collectors.toList()));

        List<ValuePair> entries = new ArrayList<>();
        for (List<Integer> pair : parts.values()) {
            if (pair.size() != 2 && !hasOnlyMagnitudes()) {
                throw new InputException("--columns leaves half of each value; name both parts, or neither");
            }
            ColumnBinding first = bindings.get(pair.get(0));
            ColumnBinding second = bindings.get(pair.get(pair.size() - 1));
            entries.add(new ValuePair(
                    first, rows.column(pair.get(0), first), second, rows.column(pair.get(pair.size() - 1), second)));
        }
        return entries;
    }

    private void build(boolean idleAtZero) {
        List<ValuePair> entries = entries();
        int idle = 0;
        int firstIdle = 0;
        for (int i = 0; i < rows.size(); i++) {
            try {
                response.section(rows.section(i));
                if (entries.isEmpty()) {
                    response.add(probe(i, 0));
                } else if (omega(i) == 0 && (idleAtZero || isZeroFilled(i, entries.get(0)))) {
                    firstIdle = idle++ == 0 ? i : firstIdle;
                } else {
                    addRow(i, entries);
                }
            } catch (InputException e) {
                throw e.at(rows.place(i));
            }
        }
        if (response.size() == 0) {
            throw new InputException(
                    rows.place(0), "every frequency is zero, so there is no spectrum; export the impedance technique");
        }
        if (idle > 0) {
            parsed.warn(
                    rows.place(firstIdle),
                    "skipped " + Texts.count(idle, "row") + " of other techniques, whose frequency is zero");
        }
        if (IntStream.range(0, rows.size()).anyMatch(i -> omega(i) < 0) && !commonColumns.containsKey(Role.S_RE)) {
            parsed.warn(
                    rows.place(0),
                    "some frequencies are negative; check that this column is not a logarithm or an offset");
        }
        finish(entries);
    }

    private void finish(List<ValuePair> entries) {
        if (entries.isEmpty()) {
            response.finishWithoutValues(parsed);
            return;
        }
        response.finish(parsed);
        if (hasOnlyMagnitudes()) {
            parsed.note("there is no phase, so the values are magnitudes");
        }
        int[] sources = sourceRows.build().toArray();
        Map<Role, double[]> network = new HashMap<>(commonColumns);
        network.keySet().removeIf(role -> !role.isOfNetwork());
        network.replaceAll((role, column) ->
                Arrays.stream(sources).mapToDouble(row -> column[row]).toArray());
        NetworkColumns.apply(entries.get(0).first(), network, rows.place(0), parsed);
        double[] deviations = std.build().toArray();
        if (deviations.length > 0) {
            parsed.set(parsed.data().orElseThrow().withStd(deviations));
        }
    }

    /** Potentiostats fill the rows of other techniques with zeros. */
    private boolean isZeroFilled(int row, ValuePair entry) {
        return entry.a()[row] == 0
                && entry.b()[row] == 0
                && entry.first().heading().quantity().equals("z");
    }

    private void addRow(int row, List<ValuePair> entries) {
        for (ValuePair entry : entries) {
            if (entry.first().role() == Role.MAG && entry.a()[row] < 0) {
                throw negativeMagnitude(entry.first());
            }
            if (entry.second().role().family() == Role.MAG) {
                addMagnitude(row, entry.first(), entry.a()[row]);
                continue;
            }
            Complex z = ResponseBuilder.value(
                    entry.first().role(), entry.a()[row], entry.second().role(), entry.b()[row]);
            response.add(
                    probe(row, entry.first().entry()), z.times(entry.first().reference()), rows.line(row));
            sourceRows.add(row);
            if (commonColumns.containsKey(Role.STD) || commonColumns.containsKey(Role.STD_RE)) {
                std.add(deviation(row, Role.STD_RE)).add(deviation(row, Role.STD_IM));
            }
        }
    }

    /** A deviation in decibels becomes a linear one, to first order. Beside decibels, one with no unit is in decibels too. */
    private void addMagnitude(int row, ColumnBinding column, double number) {
        double size = column.reference()
                * ResponseBuilder.value(column.role(), number, Role.PHASE_RAD, 0)
                        .re();
        response.addMagnitude(probe(row, column.entry()), size, rows.line(row));
        sourceRows.add(row);
        for (ColumnBinding noise : bindings) {
            if (noise.role() == Role.STD_RE) {
                throw new InputException("magnitudes have no real and imaginary part; give them one column 'std'");
            } else if (noise.role() == Role.STD) {
                Unit unit = noise.heading().unit();
                boolean decibels = unit.isStated() ? unit.kind() == Unit.Kind.DECIBEL : column.role() == Role.MAG_DB;
                std.add(deviation(row, Role.STD) * (decibels ? size * NEPERS_PER_DECIBEL : 1));
            }
        }
    }

    private static InputException negativeMagnitude(ColumnBinding magnitude) {
        return new InputException("the magnitude in " + magnitude.label() + " is negative; "
                + (magnitude.heading().unit().isKnown() || magnitude.factor() != 1
                        ? "correct it, or the column's heading"
                        : "if it is in dB, put mag_db=" + (magnitude.column() + 1) + " in --columns"));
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
}
