package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.shared.Words;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.Transient.Hold;
import org.tanfit.rtim.Transient.Start;

/**
 * Some of the usual traps of a transient, as what is to be assumed otherwise.
 *
 * @param start the true start; {@code REST} leaves it as it is
 * @param hold whether the input has the other hold
 */
record Traps(Start start, boolean offset, boolean delay, boolean hold) {
    static final Traps NONE = new Traps(Start.REST, false, false, false);
    static final Traps HOLD = new Traps(Start.REST, false, false, true);

    /** Those that these records may have fallen into. The other hold is tried alone. */
    static Stream<Traps> possibleIn(List<Transient> records) {
        boolean driven = records.stream().anyMatch(record -> record.drive() != Transient.Drive.NONE);
        boolean free = records.stream().allMatch(record -> record.start() == Start.FREE);
        boolean steady = records.stream().allMatch(record -> record.start() == Start.STEADY)
                || records.stream()
                        .noneMatch(record -> IntStream.range(0, record.inputs())
                                .anyMatch(j -> record.input(j)[record.rowsByTime()[0]] != 0));
        boolean offset = records.stream().allMatch(Transient::hasOffset);
        List<Traps> all = new ArrayList<>();
        for (Start start :
                free ? List.of(Start.REST) : steady ? List.of(Start.REST, Start.FREE) : List.of(Start.values())) {
            for (boolean addOffset : offset ? List.of(false) : List.of(false, true)) {
                for (boolean addDelay : driven ? List.of(false, true) : List.of(false)) {
                    all.add(new Traps(start, addOffset, addDelay, false));
                }
            }
        }
        if (records.stream().anyMatch(Traps::dependsOnHold)) {
            all.add(Traps.HOLD);
        }
        // Under a single step, three traps together can draw almost any curve.
        boolean repeated = records.stream().mapToLong(Traps::events).sum() > 1;
        return all.stream().filter(traps -> traps.parts() > 0 && (traps.parts() < 3 || repeated));
    }

    /** The rows in which an input changes or a dose is given, up to two for each input. */
    private static long events(Transient record) {
        return IntStream.range(0, record.inputs())
                .mapToLong(j -> {
                    double[] u = record.input(j);
                    double[] doses = record.doses(j);
                    return IntStream.range(0, u.length)
                            .filter(k -> doses[k] != 0 || (k > 0 && u[k] != u[k - 1]))
                            .limit(2)
                            .count();
                })
                .sum();
    }

    private static boolean dependsOnHold(Transient record) {
        int[] order = record.rowsByTime();
        return IntStream.range(0, record.inputs())
                .mapToObj(record::input)
                .anyMatch(u -> IntStream.range(1, order.length)
                        .anyMatch(k ->
                                u[order[k]] != u[order[k - 1]] && record.time(order[k]) > record.time(order[k - 1])));
    }

    private static Hold other(Hold hold) {
        return hold == Hold.ZERO ? Hold.LINEAR : Hold.ZERO;
    }

    long parts() {
        return Stream.of(start != Start.REST, offset, delay, hold)
                .filter(part -> part)
                .count();
    }

    Data applyTo(Data data) {
        return data.transientRecord()
                .map(record -> start == Start.REST ? record : record.withStart(start))
                .map(record -> offset ? record.withOffset(true) : record)
                .map(record -> hold && dependsOnHold(record) ? record.withHold(other(record.hold())) : record)
                .map(data::withTransient)
                .orElse(data);
    }

    /** Whether these allow for all that the others do. A free start covers a steady one. */
    boolean covers(Traps others) {
        return (start == others.start || start == Start.FREE || others.start == Start.REST)
                && (offset || !others.offset)
                && (delay || !others.delay)
                && hold == others.hold;
    }

    /** What a record with these traps does, as in "has an offset". */
    String describe(List<Transient> records, double deadTime) {
        List<String> traps = new ArrayList<>();
        if (start == Start.STEADY) {
            traps.add("starts in equilibrium with its first input");
        } else if (start == Start.FREE) {
            boolean steady = records.stream().anyMatch(record -> record.start() == Start.STEADY);
            traps.add(steady ? "does not start in equilibrium" : "does not start at rest");
        }
        if (offset) {
            traps.add("has an offset");
        }
        if (delay) {
            traps.add("has a dead time of about " + Words.brief(deadTime) + " s");
        }
        if (hold) {
            traps.add(
                    "has an input that is " + (otherHold(records) == Hold.ZERO ? "held" : "linear") + " between rows");
        }
        return String.join(" and ", traps);
    }

    /** What the user can do about them. */
    String cure(List<Transient> records) {
        List<String> options = new ArrayList<>();
        if (start != Start.REST) {
            options.add("--initial " + start.name().toLowerCase(Locale.ROOT));
        }
        if (offset) {
            options.add("--offset");
        }
        if (hold) {
            options.add(holdOption(records));
        }
        String give = options.isEmpty() ? "" : "give " + String.join(" ", options);
        return delay
                ? give + (give.isEmpty() ? "" : " and ") + "add to the model an input_delay with a parameter for it"
                : give;
    }

    /** The option that chooses the other hold. */
    static String holdOption(List<Transient> records) {
        return "--hold " + otherHold(records).name().toLowerCase(Locale.ROOT);
    }

    private static Hold otherHold(List<Transient> records) {
        return other(records.stream()
                .filter(Traps::dependsOnHold)
                .findFirst()
                .orElseThrow()
                .hold());
    }
}
