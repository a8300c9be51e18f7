package org.tanfit.expression;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr.Kind;
import org.tanfit.expression.Expr.Part;
import org.tanfit.expression.Expr.Source;
import org.tanfit.input.InputException;

/**
 * Builds expressions in normal form: folds constants, collects like terms and shares equal nodes (hash consing). For
 * one thread.
 */
public final class ExprBuilder {
    /**
     * The most nodes that a model may have after its definitions and powers are written out. It bounds the memory and
     * the time of compiling them.
     */
    public static final int MAX_EXPANDED_SIZE = 200_000;

    /** Expressions are walked by recursion, which must fit a thread's stack. */
    private static final int MAX_DEPTH = 300;

    /** A power is written out as that many products, and higher ones overflow at usual frequencies. */
    private static final int MAX_EXPONENT = 100;

    /** The relative error of a coefficient after a few operations on decimal numbers. */
    private static final double COEFFICIENT_ERROR = 4 * Math.ulp(1.0);

    private record Key(
            Kind kind,
            double number,
            List<Part> parts,
            @Nullable MathFunction function) {}

    private final Map<Key, Expr> nodes = new HashMap<>();
    private String place = "";

    /** Sets the place of the terms that follow, for messages about them. */
    public void setPlace(String where) {
        place = where;
    }

    /** The imaginary unit. */
    public Expr imaginaryUnit() {
        return node(Kind.J, 0, List.of(), null, new Source("j", place));
    }

    /** The Laplace variable. */
    public Expr s() {
        return node(Kind.S, 0, List.of());
    }

    /** The parameter with this number. */
    public Expr parameter(int index) {
        return node(Kind.PARAMETER, index, List.of());
    }

    /** A number. */
    public Expr constant(double value) {
        return node(Kind.SUM, finite(value) + 0.0, List.of());
    }

    /** {@code sum(weight * operand)}. */
    public Expr sum(List<Part> terms) {
        double offset = 0;
        Map<Expr, Double> weights = new TreeMap<>(Comparator.comparingInt(Expr::id));
        for (Part term : terms) {
            if (term.operand().kind() == Kind.SUM) {
                offset += term.weight() * term.operand().offset();
                for (Part part : term.operand().parts()) {
                    weights.merge(part.operand(), finite(term.weight() * part.weight()), ExprBuilder::add);
                }
            } else {
                weights.merge(term.operand(), finite(term.weight()), ExprBuilder::add);
            }
        }
        List<Part> parts = nonZero(weights);
        boolean bare = offset == 0 && parts.size() == 1 && parts.get(0).weight() == 1;
        return bare ? parts.get(0).operand() : node(Kind.SUM, finite(offset) + 0.0, parts);
    }

    /** {@code product(operand ^ weight)}, for whole weights. */
    public Expr product(List<Part> powers) {
        double coefficient = 1;
        Map<Expr, Double> exponents = new TreeMap<>(Comparator.comparingInt(Expr::id));
        for (Part power : powers) {
            Expr base = power.operand();
            if (base.isConstant()) {
                coefficient = scaled(coefficient, base.offset(), power.weight());
                continue;
            }
            if (base.kind() == Kind.SUM && base.offset() == 0 && base.parts().size() == 1) {
                coefficient = scaled(coefficient, base.parts().get(0).weight(), power.weight());
                base = base.parts().get(0).operand();
            }
            for (Part factor : base.factors()) {
                exponents.merge(factor.operand(), factor.weight() * power.weight(), Double::sum);
            }
        }
        for (var factor : exponents.entrySet()) {
            if (factor.getKey().kind() == Kind.J) {
                int turns = Math.floorMod(factor.getValue().longValue(), 4);
                coefficient *= turns < 2 ? 1 : -1;
                factor.setValue(turns % 2.0);
            }
        }
        return sum(List.of(new Part(monomial(nonZero(exponents)), coefficient)));
    }

    /** {@code a * b}. */
    public Expr times(Expr a, Expr b) {
        return product(List.of(new Part(a, 1), new Part(b, 1)));
    }

    /** {@code base ^ exponent}, for a whole exponent. */
    public Expr power(Expr base, double exponent) {
        return product(List.of(new Part(base, exponent)));
    }

    /** {@code base ^ exponent} on the principal branch, which was written as this text. */
    public Expr power(Expr base, Expr exponent, String text) {
        if (exponent.isConstant()) {
            double value = exponent.offset();
            if (base.isConstant() && !Double.isNaN(Math.pow(base.offset(), value))) {
                return constant(Math.pow(base.offset(), value));
            }
            if (value == Math.rint(value)) {
                return power(base, value);
            }
            if (value < 0) {
                return power(power(base, constant(-value), text), -1);
            }
            if (value == 0.5) {
                return function(MathFunction.SQRT, base, text);
            }
        }
        return exponent.hasS()
                ? function(MathFunction.EXP, times(exponent, function(MathFunction.LOG, base, text)), text)
                : node(Kind.POWER, 0, List.of(new Part(base, 1), new Part(exponent, 1)), null, new Source(text, place));
    }

    /** A function of the argument, which was written as this text. */
    public Expr function(MathFunction function, Expr argument, String text) {
        return argument.isConstant() && !Double.isNaN(function.at(argument.offset()))
                ? constant(function.at(argument.offset()))
                : node(Kind.FUNCTION, 0, List.of(new Part(argument, 1)), function, new Source(text, place));
    }

    private Expr monomial(List<Part> factors) {
        if (factors.isEmpty()) {
            return constant(1);
        }
        if (factors.stream().anyMatch(factor -> Math.abs(factor.weight()) > MAX_EXPONENT)) {
            throw new InputException("a power is above the limit of " + MAX_EXPONENT + "; lower the model's order");
        }
        boolean bare = factors.size() == 1 && factors.get(0).weight() == 1;
        return bare ? factors.get(0).operand() : node(Kind.PRODUCT, 0, factors);
    }

    private Expr node(Kind kind, double number, List<Part> parts) {
        return node(kind, number, parts, null, Source.NONE);
    }

    private Expr node(Kind kind, double number, List<Part> parts, @Nullable MathFunction function, Source source) {
        Expr node = nodes.computeIfAbsent(
                new Key(kind, number, parts, function),
                key -> new Expr(nodes.size(), kind, number, parts, function, source));
        if (node.depth() > MAX_DEPTH || node.expandedSize() > MAX_EXPANDED_SIZE) {
            throw tooLarge();
        }
        return node;
    }

    /** The fault of a model that is past the limits on its size. */
    public static InputException tooLarge() {
        return new InputException(
                "with its definitions written out, the model is past the limit of " + MAX_EXPANDED_SIZE + " terms or "
                        + MAX_DEPTH + " levels; write it as state_space or second_order matrices");
    }

    private static List<Part> nonZero(Map<Expr, Double> weights) {
        List<Part> parts = new ArrayList<>();
        weights.forEach((operand, weight) -> {
            if (weight != 0) {
                parts.add(new Part(operand, finite(weight)));
            }
        });
        return List.copyOf(parts);
    }

    /** Terms that cancel to rounding, as in {@code 0.1*k + 0.2*k - 0.3*k}, leave no trace of the parameter. */
    private static double add(double a, double b) {
        return Math.abs(a + b) <= COEFFICIENT_ERROR * Math.min(Math.abs(a), Math.abs(b)) ? 0 : a + b;
    }

    private static double scaled(double coefficient, double base, double exponent) {
        if (base == 0 && exponent < 0) {
            throw new InputException("division by zero; check the constants in the denominator");
        }
        return exponent < 0 ? coefficient / Math.pow(base, -exponent) : coefficient * Math.pow(base, exponent);
    }

    private static double finite(double value) {
        if (!Double.isFinite(value)) {
            throw new InputException("a value is not finite (" + value + "); use a number below 1e308 in size");
        }
        return value;
    }
}
