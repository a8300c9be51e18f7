package org.tanfit.lft.system;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.system.LinearCombination.Signal;
import org.tanfit.lft.system.Weight.Operation;
import org.tanfit.linalg.shared.Columns;

/**
 * The matrices of {@code x' = A x + B u}, {@code y = C x + D u + D1 u'} as functions of the parameters, with exact
 * derivatives. The algebraic variables are eliminated once, in 120 digits, and the steps of that elimination are taken
 * again for any parameters. They take no pivots by size, so they run in 32 digits. Immutable.
 */
public final class ExplicitProgram {
    /** An operation on two earlier results, or a constant, or the variable number {@code left}. */
    private record Step(Operation operation, int left, int right, DoubleDouble constant) {}

    private final List<Step> steps = new ArrayList<>();
    private final Quantities variables;
    private final int states;
    private final int size;

    /** The entries that are not always zero, and the step that gives each. */
    private final int[] places;

    private final int[] results;
    private final int[] highestDerivatives;

    /**
     * Reduces a system whose last input is an impulse at the start, which is how an initial state acts.
     *
     * @param descriptor the system, {@link DescriptorSystem#traced traced} at parameters that are special in no way
     * @param inputs the number of the other inputs
     * @throws ArithmeticException if the equations do not determine the variables
     */
    public ExplicitProgram(DescriptorSystem descriptor, int inputs) {
        ExplicitSystem system = descriptor.explicit();
        List<LinearCombination> rows = system.rows();
        states = system.states();
        int width = states + 2 * inputs + 1;
        size = rows.size() * width;
        highestDerivatives =
                IntStream.range(0, inputs).map(system::highestDerivative).toArray();
        Map<Integer, Weight> entries = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            for (Signal signal : rows.get(i).signals()) {
                Weight weight = rows.get(i).weight(signal);
                if (!signal.isInput()) {
                    entries.put(i * width + signal.variable(), weight);
                } else if (signal.input() < inputs && signal.order() <= 1) {
                    entries.put(i * width + states + signal.order() * inputs + signal.input(), weight);
                } else if (i < states) {
                    entries.put(i * width + width - 1, weight);
                }
            }
        }
        Map<Weight, Integer> known = new HashMap<>();
        Map<Expr, Integer> leaves = new LinkedHashMap<>();
        places = entries.keySet().stream().mapToInt(k -> k).toArray();
        results = entries.values().stream()
                .mapToInt(weight -> compile(weight, known, leaves))
                .toArray();
        variables = new Quantities(List.copyOf(leaves.keySet()));
    }

    /** Without recursion, as an elimination's chains are longer than a stack. */
    private int compile(Weight root, Map<Weight, Integer> known, Map<Expr, Integer> leaves) {
        Deque<Weight> open = new ArrayDeque<>(List.of(root));
        while (!open.isEmpty()) {
            Weight next = open.element();
            List<Weight> missing =
                    next.operands.stream().filter(w -> !known.containsKey(w)).toList();
            missing.forEach(open::push);
            if (missing.isEmpty() && known.putIfAbsent(open.pop(), steps.size()) == null) {
                int[] from = next.variable != null
                        ? new int[] {leaves.computeIfAbsent(next.variable, key -> leaves.size()), 0}
                        : Arrays.copyOf(
                                next.operands.stream()
                                        .mapToInt(w -> known.getOrDefault(w, 0))
                                        .toArray(),
                                2);
                steps.add(new Step(next.operation, from[0], from[1], DoubleDouble.of(next.value)));
            }
        }
        return known.getOrDefault(root, 0);
    }

    /** The length of x. */
    public int states() {
        return states;
    }

    /** The highest derivative of an input that an output holds. The matrices lack those above the first. */
    public int highestDerivative(int input) {
        return highestDerivatives[input];
    }

    /** A new workspace that gives {@code [A B 0 x0; C D D1 0]} row after row, where x0 is the initial state. */
    public Evaluator evaluator() {
        return new Workspace();
    }

    private final class Workspace implements Evaluator {
        private final Evaluator leaves = variables.evaluator();
        private final double[] leafValues = new double[leaves.size()];
        private double[][] leafSlopes = {};
        private final DoubleDouble[] v = new DoubleDouble[steps.size()];
        private final DoubleDouble[] d = new DoubleDouble[steps.size()];

        @Override
        public int size() {
            return size;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            if (leafSlopes.length != theta.length) {
                leafSlopes = new double[theta.length][leafValues.length];
            }
            if (!leaves.evaluate(theta, leafValues, jacobian == null ? null : leafSlopes)) {
                return false;
            }
            for (int k = 0; k < v.length; k++) {
                Step step = steps.get(k);
                v[k] = switch (step.operation) {
                    case CONSTANT -> step.constant;
                    case VARIABLE -> new DoubleDouble(leafValues[step.left], 0);
                    case SUM -> v[step.left].plus(v[step.right]);
                    case PRODUCT -> v[step.left].times(v[step.right]);
                    case QUOTIENT -> v[step.left].over(v[step.right]);
                };
            }
            boolean defined = write(v, values);
            for (int q = 0; jacobian != null && q < jacobian.length; q++) {
                for (int k = 0; k < d.length; k++) {
                    d[k] = derivative(k, leafSlopes[q]);
                }
                defined &= write(d, jacobian[q]);
            }
            return defined;
        }

        private DoubleDouble derivative(int k, double[] slopes) {
            Step step = steps.get(k);
            int a = step.left;
            int b = step.right;
            if (step.operation == Operation.VARIABLE) {
                return slopes[a] == 0 ? DoubleDouble.ZERO : new DoubleDouble(slopes[a], 0);
            }
            if (step.operation == Operation.CONSTANT || (d[a].high() == 0 && d[b].high() == 0)) {
                return DoubleDouble.ZERO;
            }
            return switch (step.operation) {
                case SUM -> d[a].plus(d[b]);
                case PRODUCT -> d[a].times(v[b]).plus(v[a].times(d[b]));
                default -> d[a].minus(v[k].times(d[b])).over(v[b]);
            };
        }

        private boolean write(DoubleDouble[] registers, double[] entries) {
            Arrays.fill(entries, 0);
            for (int k = 0; k < places.length; k++) {
                entries[places[k]] = registers[results[k]].high();
            }
            return Columns.allFinite(entries);
        }
    }
}
