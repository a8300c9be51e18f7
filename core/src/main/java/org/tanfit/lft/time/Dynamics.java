package org.tanfit.lft.time;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.tanfit.expression.Expr;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.system.Quantities;
import org.tanfit.lft.system.SystemMatrix;
import org.tanfit.linalg.SparseMatrix;

/** A model as {@code H = sum(exp(-s delay_k) H_k)}, with its initial state and its outputs' offsets. Immutable. */
public final class Dynamics {
    private static final SparseMatrix UNIT = SparseMatrix.identity(1);

    /** One term of one entry of a system matrix. */
    private record Entry(Expr coefficient, int row, int column, double value) {}

    private final List<SignalPath> paths = new ArrayList<>();
    private final List<Expr> delays = new ArrayList<>();
    private final Quantities delayValues;
    private final Quantities offsets;
    private final BitSet usedInputs = new BitSet();
    private final boolean hasInitialState;
    private final boolean hasOffsets;
    private final boolean delaysOutputs;
    private final boolean sharesStates;

    /**
     * Splits a system.
     *
     * @param initial the start of each unknown that is a state, then those of their rates if it is of second order;
     *     empty for none
     * @param states the number of unknowns that are states
     * @param offsets one for each output
     * @throws InputException if a delay is inside a loop, or the initial state does not determine the motion
     */
    public Dynamics(
            SystemMatrix system, List<Parameter> parameters, List<Expr> initial, int states, List<Expr> offsets) {
        int n = system.unknowns();
        DelaySplitter splitter = new DelaySplitter();
        List<Entry> inner = new ArrayList<>();
        Map<Expr, List<Entry>> into = new LinkedHashMap<>();
        Map<Expr, List<Entry>> outOf = new LinkedHashMap<>();
        Map<Expr, List<Entry>> direct = new LinkedHashMap<>();
        for (int t = 0; t < system.matrices().size(); t++) {
            SparseMatrix matrix = system.matrices().get(t);
            Expr coefficient = system.coefficients().get(t);
            for (int k = 0; k < matrix.count(); k++) {
                int row = matrix.row(k);
                int column = matrix.column(k);
                double value = matrix.value(k);
                if (column >= n) {
                    usedInputs.set(column - n);
                }
                if (row < n && column < n) {
                    inner.add(new Entry(splitter.undelayed(coefficient), row, column, value));
                } else {
                    Map<Expr, List<Entry>> block = row < n ? into : column < n ? outOf : direct;
                    splitter.split(coefficient)
                            .forEach((delay, rest) -> block.computeIfAbsent(delay, key -> new ArrayList<>())
                                    .add(new Entry(rest, row, column, value)));
                }
            }
        }
        hasInitialState = !initial.isEmpty();
        delaysOutputs = !outOf.keySet().stream().allMatch(splitter.zero::equals);
        sharesStates = n > 0;
        if (sharesStates && into.isEmpty()) {
            into.put(splitter.zero, List.of());
        }
        List<Entry> start = hasInitialState ? start(inner, initial, states, n + system.inputs(), splitter) : List.of();
        double[] generic = generic(parameters);
        into.forEach((before, b) -> outOf.forEach((after, c) -> {
            Expr delay = splitter.plus(before, after);
            List<Entry> d = direct.containsKey(delay) ? direct.remove(delay) : List.of();
            List<List<Entry>> blocks = List.of(inner, b, c, d, paths.isEmpty() ? start : List.of());
            paths.add(new SignalPath(assemble(system, n, blocks, splitter.exprs), parameters, generic));
            delays.add(delay);
        }));
        direct.forEach((delay, d) -> {
            paths.add(new SignalPath(assemble(system, 0, List.of(d), splitter.exprs), parameters, generic));
            delays.add(delay);
        });
        delayValues = new Quantities(delays);
        hasOffsets = offsets.stream().anyMatch(Dynamics::mayDiffer);
        this.offsets = new Quantities(offsets);
    }

    /** Random, as a sum of the evenly spread values of {@link Parameter#generic} can cancel by chance. */
    private static double[] generic(List<Parameter> parameters) {
        SplittableRandom random = new SplittableRandom(0);
        return parameters.stream()
                .mapToDouble(p -> p.at(random.nextDouble(0.3, 0.7)))
                .toArray();
    }

    /** The column of the initial state: the transform of x' is {@code s X - x(0)}, and so on for x''. */
    private static List<Entry> start(
            List<Entry> inner, List<Expr> initial, int states, int column, DelaySplitter splitter) {
        ExprBuilder exprs = splitter.exprs;
        List<Entry> start = new ArrayList<>();
        for (Entry entry : inner) {
            int order = 0;
            Expr rest = entry.coefficient;
            while (rest.hasS() && (order + 1) * states <= initial.size()) {
                rest = exprs.times(rest, exprs.power(exprs.s(), -1));
                order++;
            }
            if (rest.hasS()) {
                throw new InputException(
                        "the equations of the states have s in their entries, so initial_state does not"
                                + " determine the motion; write them without s, or remove initial_state");
            }
            for (int k = 0; k < order; k++) {
                Expr value = exprs.times(rest, splitter.undelayed(initial.get(k * states + entry.column)));
                start.add(new Entry(
                        exprs.times(value, exprs.power(exprs.s(), order - 1 - k)), entry.row, column, -entry.value));
            }
        }
        return start;
    }

    /** With all the whole system's unknowns, or none. No coefficient of the result is a sum, except the constant 1. */
    private static SystemMatrix assemble(
            SystemMatrix whole, int unknowns, List<List<Entry>> blocks, ExprBuilder exprs) {
        var system = new SystemMatrix.Builder(unknowns, whole.outputs(), whole.inputs() + 1);
        int dropped = whole.unknowns() - unknowns;
        for (Entry entry : blocks.stream().flatMap(List::stream).toList()) {
            Expr coefficient = entry.coefficient;
            List<Expr.Part> parts = new ArrayList<>(List.of(new Expr.Part(coefficient, 1)));
            if (coefficient.kind() == Expr.Kind.SUM) {
                parts.set(0, new Expr.Part(exprs.constant(1), coefficient.offset()));
                parts.addAll(coefficient.parts());
            }
            parts.stream()
                    .filter(part -> part.weight() != 0)
                    .forEach(part -> system.add(
                            part.operand(),
                            entry.row - dropped,
                            entry.column - dropped,
                            entry.value * part.weight(),
                            UNIT));
        }
        return system.build();
    }

    /** The parts H_k. The first holds the initial state. */
    public List<SignalPath> paths() {
        return List.copyOf(paths);
    }

    /** A new workspace that gives the delay of each path. */
    public Evaluator delays() {
        return delayValues.evaluator();
    }

    /** Whether any path has a delay. */
    public boolean hasDelay() {
        return delays.stream().anyMatch(Dynamics::mayDiffer);
    }

    private static boolean mayDiffer(Expr fromZero) {
        return !fromZero.isConstant() || fromZero.offset() != 0;
    }

    /** Whether any output has an offset. */
    public boolean hasOffsets() {
        return hasOffsets;
    }

    /** A new workspace that gives the offset of each output. */
    public Evaluator offsets() {
        return offsets.evaluator();
    }

    /** Whether any input acts on anything. */
    public boolean hasInput() {
        return !usedInputs.isEmpty();
    }

    /** Whether the model states where it starts. */
    public boolean hasInitialState() {
        return hasInitialState;
    }

    /** Whether an output shows a state as it was earlier. */
    public boolean delaysOutputs() {
        return delaysOutputs;
    }

    /** Whether the paths run through the same states, as those of a state-space model do. */
    public boolean sharesStates() {
        return sharesStates;
    }
}
