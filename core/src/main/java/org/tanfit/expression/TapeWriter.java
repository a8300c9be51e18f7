package org.tanfit.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tanfit.expression.Expr.Part;

/**
 * Writes straight-line code for the Taylor coefficients in s of expressions, and for their derivatives by the
 * parameters: Taylor arithmetic and the reverse mode of automatic differentiation (Griewank and Walther, Evaluating
 * Derivatives, 2008). Each step fills the register with its own number; equal steps are written once.
 */
public final class TapeWriter {
    /** The operations. Every switch on one names them all and has no default, so the build finds a missing case. */
    enum Op {
        CONSTANT,
        PARAMETER,
        S,
        ADD,
        MULTIPLY,
        INVERT;

        /** Whether a step's {@code a} and {@code b} are registers that it reads. */
        boolean hasOperands() {
            return switch (this) {
                case CONSTANT, PARAMETER, S -> false;
                case ADD, MULTIPLY, INVERT -> true;
            };
        }
    }

    /** With {@code varies}, the register holds a complex number for each point; without, one real number. */
    record Step(Op op, int a, int b, double constant, boolean varies) {}

    private final List<Step> steps = new ArrayList<>();
    private final Map<Step, Integer> registers = new HashMap<>();
    private final Map<Expr, int[]> written = new HashMap<>();
    private final int order;
    private final int zero;
    private final int one;

    /** Writes series up to this order. */
    public TapeWriter(int order) {
        this.order = order;
        zero = constant(0);
        one = constant(1);
    }

    List<Step> steps() {
        return steps;
    }

    /** The registers of the Taylor coefficients, from order 0 up. */
    public int[] series(Expr expr) {
        int[] series = written.get(expr);
        if (series == null) {
            series = switch (expr.kind()) {
                case S -> linear(step(new Step(Op.S, 0, 0, 0, true)), one);
                case PARAMETER -> linear(step(new Step(Op.PARAMETER, expr.index(), 0, 0, false)), zero);
                case SUM -> sum(expr);
                case PRODUCT -> product(expr.parts());
            };
            written.put(expr, series);
        }
        return series;
    }

    /** Differentiates one register in reverse mode: the register of its derivative for each parameter that it has. */
    SortedMap<Integer, Integer> gradient(int register) {
        SortedMap<Integer, Integer> gradient = new TreeMap<>();
        TreeMap<Integer, Integer> adjoints = new TreeMap<>(Map.of(register, one));
        while (!adjoints.isEmpty()) {
            var last = adjoints.pollLastEntry();
            int result = last.getKey();
            int adjoint = last.getValue();
            Step step = steps.get(result);
            switch (step.op) {
                case PARAMETER -> gradient.put(step.a, adjoint);
                case ADD -> {
                    adjoints.merge(step.a, adjoint, this::add);
                    adjoints.merge(step.b, adjoint, this::add);
                }
                case MULTIPLY -> {
                    adjoints.merge(step.a, multiply(adjoint, step.b), this::add);
                    adjoints.merge(step.b, multiply(adjoint, step.a), this::add);
                }
                case INVERT ->
                    adjoints.merge(
                            step.a, multiply(multiply(multiply(adjoint, constant(-1)), result), result), this::add);
                case CONSTANT, S -> {}
            }
        }
        return gradient;
    }

    /** A register that holds this one at each point: itself if it varies, and else a copy of the scalar for each. */
    int broadcast(int register) {
        int none = step(new Step(Op.CONSTANT, 0, 0, 0, true));
        return steps.get(register).varies ? register : step(new Step(Op.ADD, register, none, 0, true));
    }

    /** The series of a number. */
    public int[] number(double value) {
        return linear(constant(value), zero);
    }

    /** The sum of two series. */
    public int[] sum(int[] a, int[] b) {
        int[] sum = new int[order + 1];
        Arrays.setAll(sum, k -> add(a[k], b[k]));
        return sum;
    }

    private int[] linear(int value, int slope) {
        int[] series = new int[order + 1];
        Arrays.setAll(series, k -> k == 0 ? value : k == 1 ? slope : zero);
        return series;
    }

    private int[] sum(Expr sum) {
        int[] total = number(sum.offset());
        for (Part part : sum.parts().stream()
                .sorted(Comparator.comparing(p -> p.operand().hasS()))
                .toList()) {
            total = sum(total, product(number(part.weight()), series(part.operand())));
        }
        return total;
    }

    /** Alternates between numerator and denominator, so that a quotient of many large factors does not overflow. */
    private int[] product(List<Part> parts) {
        int[] total = linear(one, zero);
        ArrayDeque<int[]> above = new ArrayDeque<>();
        ArrayDeque<int[]> below = new ArrayDeque<>();
        for (Part part : parts) {
            int[] base = part.weight() > 0 ? series(part.operand()) : reciprocal(series(part.operand()));
            for (int k = 0; k < Math.abs(part.weight()); k++) {
                if (part.operand().hasS()) {
                    (part.weight() > 0 ? above : below).add(base);
                } else {
                    total = product(total, base);
                }
            }
        }
        int[] varying = linear(one, zero);
        while (!above.isEmpty() || !below.isEmpty()) {
            varying = above.isEmpty() ? varying : product(varying, above.remove());
            varying = below.isEmpty() ? varying : product(varying, below.remove());
        }
        return product(total, varying);
    }

    /** The product of two series. */
    public int[] product(int[] a, int[] b) {
        int[] product = linear(zero, zero);
        for (int k = 0; k <= order; k++) {
            for (int j = 0; j <= k; j++) {
                product[k] = add(product[k], multiply(a[j], b[k - j]));
            }
        }
        return product;
    }

    /** The reciprocal of a series. */
    public int[] reciprocal(int[] a) {
        int[] inverse = linear(step(new Step(Op.INVERT, a[0], a[0], 0, steps.get(a[0]).varies)), zero);
        for (int k = 1; k <= order; k++) {
            for (int j = 1; j <= k; j++) {
                inverse[k] = add(inverse[k], multiply(a[j], inverse[k - j]));
            }
            inverse[k] = multiply(inverse[k], multiply(constant(-1), inverse[0]));
        }
        return inverse;
    }

    private int add(int a, int b) {
        return a == zero ? b : b == zero ? a : binary(Op.ADD, a, b);
    }

    private int multiply(int a, int b) {
        return a == zero || b == zero ? zero : a == one ? b : b == one ? a : binary(Op.MULTIPLY, a, b);
    }

    /** Puts a scalar operand first. */
    private int binary(Op op, int a, int b) {
        boolean aVaries = steps.get(a).varies;
        boolean bVaries = steps.get(b).varies;
        boolean swap = aVaries == bVaries ? a > b : aVaries;
        return step(new Step(op, swap ? b : a, swap ? a : b, 0, aVaries || bVaries));
    }

    private int constant(double value) {
        return step(new Step(Op.CONSTANT, 0, 0, value, false));
    }

    private int step(Step step) {
        return registers.computeIfAbsent(step, key -> {
            steps.add(key);
            return steps.size() - 1;
        });
    }
}
