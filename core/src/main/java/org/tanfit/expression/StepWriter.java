package org.tanfit.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Writes the steps of straight-line code, and those of their derivatives by the parameters in the reverse mode of
 * automatic differentiation (Griewank and Walther, Evaluating Derivatives, 2008). Each step fills the register with its
 * own number; equal steps are written once.
 */
final class StepWriter {
    /** The operations. Every switch on one names them all and has no default, so the build finds a missing case. */
    enum Op {
        CONSTANT,
        J,
        PARAMETER,
        S,
        ADD,
        MULTIPLY,
        INVERT,
        /** The reciprocal, or zero for zero. */
        PSEUDO_INVERT,
        SQRT,
        EXP,
        /** The logarithm, whose real part is at least the step's constant. */
        LOG,
        /** {@code sinh(a) exp(-|Re a|)}, differentiated as if the second factor were constant. */
        SCALED_SINH,
        /** The same for cosh. */
        SCALED_COSH,
        TANH,
        /** The larger of two real parts. It is a scale that cancels in the result, so it counts as constant. */
        MAX_REAL;

        /** Whether a step's {@code a} and {@code b} are registers that it reads. */
        boolean hasOperands() {
            return switch (this) {
                case CONSTANT, J, PARAMETER, S -> false;
                case ADD, MULTIPLY, INVERT, PSEUDO_INVERT, SQRT, EXP, LOG, SCALED_SINH, SCALED_COSH, TANH, MAX_REAL ->
                    true;
            };
        }
    }

    /** With {@code varies}, the register holds a complex number for each point; without, one for all. */
    record Step(Op op, int a, int b, double constant, boolean varies) {}

    private final List<Step> steps = new ArrayList<>();
    private final Map<Step, Integer> registers = new HashMap<>();
    final int zero = constant(0);
    final int one = constant(1);

    List<Step> steps() {
        return steps;
    }

    int constant(double value) {
        return step(new Step(Op.CONSTANT, 0, 0, value, false));
    }

    int imaginaryUnit() {
        return step(new Step(Op.J, 0, 0, 0, false));
    }

    int parameter(int index) {
        return step(new Step(Op.PARAMETER, index, 0, 0, false));
    }

    int s() {
        return step(new Step(Op.S, 0, 0, 0, true));
    }

    int add(int a, int b) {
        return a == zero ? b : b == zero ? a : commutative(Op.ADD, a, b);
    }

    int multiply(int a, int b) {
        return a == zero || b == zero ? zero : a == one ? b : b == one ? a : commutative(Op.MULTIPLY, a, b);
    }

    int times(double factor, int a) {
        return multiply(constant(factor), a);
    }

    int subtract(int a, int b) {
        return a == b ? zero : add(a, times(-1, b));
    }

    int unary(Op op, int a) {
        return op == Op.EXP && a == zero ? one : step(new Step(op, a, a, 0, varies(a)));
    }

    int log(int a, double floor) {
        return step(new Step(Op.LOG, a, a, floor, varies(a)));
    }

    int maxReal(int a, int b) {
        return varies(a) || varies(b)
                ? commutative(Op.MAX_REAL, broadcast(a), broadcast(b))
                : commutative(Op.MAX_REAL, a, b);
    }

    /** A register that holds this one at each point: itself if it varies, and else a copy of the scalar for each. */
    int broadcast(int register) {
        int none = step(new Step(Op.CONSTANT, 0, 0, 0, true));
        return varies(register) ? register : step(new Step(Op.ADD, register, none, 0, true));
    }

    /**
     * Differentiates one register: the register of its derivative for each parameter that it has. A root or a power of
     * zero passes nothing on, which is the limit for {@code (s tau)^gamma} at s = 0.
     */
    SortedMap<Integer, Integer> gradient(int register) {
        SortedMap<Integer, Integer> gradient = new TreeMap<>();
        TreeMap<Integer, Integer> adjoints = new TreeMap<>(Map.of(register, one));
        while (!adjoints.isEmpty()) {
            var last = adjoints.pollLastEntry();
            int result = last.getKey();
            int adjoint = last.getValue();
            Step step = steps.get(result);
            int toFirst = switch (step.op) {
                case CONSTANT, J, PARAMETER, S, MAX_REAL -> zero;
                case ADD -> adjoint;
                case MULTIPLY -> multiply(adjoint, step.b);
                case INVERT, PSEUDO_INVERT -> multiply(multiply(times(-1, adjoint), result), result);
                case SQRT -> multiply(times(0.5, adjoint), unary(Op.PSEUDO_INVERT, result));
                case EXP -> multiply(adjoint, result);
                case LOG -> multiply(adjoint, unary(Op.PSEUDO_INVERT, step.a));
                case SCALED_SINH -> multiply(adjoint, unary(Op.SCALED_COSH, step.a));
                case SCALED_COSH -> multiply(adjoint, unary(Op.SCALED_SINH, step.a));
                case TANH -> multiply(adjoint, subtract(one, multiply(result, result)));
            };
            if (toFirst != zero) {
                adjoints.merge(step.a, toFirst, this::add);
            }
            if (step.op == Op.ADD || step.op == Op.MULTIPLY) {
                adjoints.merge(step.b, step.op == Op.ADD ? adjoint : multiply(adjoint, step.a), this::add);
            } else if (step.op == Op.PARAMETER) {
                gradient.put(step.a, adjoint);
            }
        }
        return gradient;
    }

    private boolean varies(int register) {
        return steps.get(register).varies;
    }

    /** Puts a scalar operand first. */
    private int commutative(Op op, int a, int b) {
        boolean swap = varies(a) == varies(b) ? a > b : varies(a);
        return step(new Step(op, swap ? b : a, swap ? a : b, 0, varies(a) || varies(b)));
    }

    private int step(Step step) {
        return registers.computeIfAbsent(step, key -> {
            steps.add(key);
            return steps.size() - 1;
        });
    }
}
