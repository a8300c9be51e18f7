package org.tanfit.formats.results;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.tanfit.recovery.Problem;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.TransientResponse;

/** How a transient was taken and how well it is fitted, in words and as JSON. */
public final class TransientSummary {
    /** The digits of an offset in a note. JSON has them all. */
    private static final int OFFSET_DIGITS = 5;

    private TransientSummary() {}

    /** The input, the hold and the start that were taken, each with its option. */
    public static String conditions(Transient record) {
        String size = Digits.exact(record.amplitude());
        String input = switch (record.drive()) {
            case STEP -> "a step of " + size + " at t = 0";
            case IMPULSE -> "an impulse of " + size + " at t = 0";
            case NONE -> "no input from t = 0 on";
            case RECORDED ->
                !hasValues(record) && hasDoses(record)
                        ? "doses"
                        : record.hold() == Transient.Hold.ZERO
                                ? "its input held between rows (--hold zero)"
                                : "its input linear between rows (--hold linear)";
        };
        String start = switch (record.start()) {
            case REST -> "from rest or the model's initial_state";
            case STEADY -> "from equilibrium with the first input";
            case FREE -> "from an estimated state";
        };
        return "a transient with " + input + ", " + start + " (--initial " + Json.id(record.start()) + ")"
                + (record.hasOffset() ? ", and an estimated offset" : "");
    }

    /** Whether an input has a value other than 0. */
    public static boolean hasValues(Transient record) {
        return IntStream.range(0, record.inputs())
                .anyMatch(j -> Arrays.stream(record.input(j)).anyMatch(u -> u != 0));
    }

    /** Whether a dose is given. */
    public static boolean hasDoses(Transient record) {
        return IntStream.range(0, record.inputs())
                .anyMatch(j -> Arrays.stream(record.doses(j)).anyMatch(dose -> dose != 0));
    }

    /** The heading of one of several signals, counted from 0: {@code y}, or {@code y1}, {@code y2} and so on. */
    public static String heading(String letter, int index, int count) {
        return count == 1 ? letter : letter + (index + 1);
    }

    /** The fit in per cent of one output, and its offset if that is estimated. */
    public static String fit(Transient record, TransientResponse response, int output) {
        double percent = response.fitPercent(output);
        return (Double.isFinite(percent)
                        ? String.format(Locale.ROOT, "fit %.2f %%", percent)
                        : "no fit in per cent, as it shows no change")
                + (record.hasOffset() ? ", offset " + Digits.significant(response.offset(output), OFFSET_DIGITS) : "");
    }

    /** The same for each measured output. */
    public static List<String> fits(Transient record, TransientResponse response) {
        return IntStream.range(0, record.outputs())
                .filter(i -> record.measuredRows(i).length > 0)
                .mapToObj(
                        i -> record.name() + ": " + heading("y", i, record.outputs()) + ": " + fit(record, response, i))
                .toList();
    }

    /** The same for the first solution, and each transient of a result. */
    public static List<String> fits(ReportedResult reported) {
        return each(reported, TransientSummary::fits).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** A list of {@code {file, hold, initial, fit_percent, offset}}, for the first solution. */
    static List<Map<String, Object>> json(ReportedResult reported) {
        return each(reported, (record, response) -> {
            Map<String, Object> tree = new LinkedHashMap<>();
            tree.put("file", record.name());
            tree.put("hold", Json.id(record.hold()));
            tree.put("initial", Json.id(record.start()));
            tree.put(
                    "fit_percent",
                    IntStream.range(0, record.outputs())
                            .mapToObj(response::fitPercent)
                            .toList());
            tree.put(
                    "offset",
                    IntStream.range(0, record.outputs())
                            .mapToObj(response::offset)
                            .toList());
            return tree;
        });
    }

    private static <T> List<T> each(ReportedResult reported, BiFunction<Transient, TransientResponse, T> view) {
        Problem problem = reported.result().problem();
        List<Data> sets = problem.data();
        return IntStream.range(0, sets.size())
                .boxed()
                .flatMap(set -> sets.get(set).transientRecord().stream()
                        .map(record -> view.apply(
                                record, problem.response(set, reported.first().theta()))))
                .toList();
    }
}
