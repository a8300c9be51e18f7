package org.tanfit.lft.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tanfit.expression.Expr;
import org.tanfit.expression.Expr.Kind;
import org.tanfit.expression.Expr.Part;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.expression.MathFunction;
import org.tanfit.input.InputException;

/** Writes an expression as {@code sum(exp(-s delay) rest)}, in a builder of its own. For one thread. */
final class DelaySplitter {
    /** A power of a sum of delays has many terms, and each is simulated apart. */
    private static final int MOST_DELAYS = 100;

    /** {@code constant + s slope}. */
    private record Line(Expr constant, Expr slope) {}

    final ExprBuilder exprs = new ExprBuilder();
    final Expr zero = exprs.constant(0);
    private final Expr one = exprs.constant(1);
    private final Map<Expr, Map<Expr, Expr>> known = new HashMap<>();

    /**
     * The rest by its delay.
     *
     * @throws InputException if a delay stands in a denominator or in a function
     */
    Map<Expr, Expr> split(Expr expr) {
        Map<Expr, Expr> terms = known.get(expr);
        if (terms == null) {
            terms = switch (expr.kind()) {
                case S -> Map.of(zero, exprs.s());
                case J -> Map.of(zero, exprs.imaginaryUnit());
                case PARAMETER -> Map.of(zero, exprs.parameter(expr.index()));
                case SUM -> splitSum(expr);
                case PRODUCT -> splitProduct(expr);
                case FUNCTION, POWER -> splitFunction(expr);
            };
            known.put(expr, terms);
        }
        return terms;
    }

    /** The copy of an expression that must have no delay. */
    Expr undelayed(Expr expr) {
        Map<Expr, Expr> terms = split(expr);
        if (!terms.keySet().stream().allMatch(zero::equals)) {
            throw insideLoop(expr);
        }
        return terms.getOrDefault(zero, zero);
    }

    private Map<Expr, Expr> splitSum(Expr sum) {
        Map<Expr, List<Part>> parts = new LinkedHashMap<>();
        if (sum.offset() != 0) {
            parts.put(zero, new ArrayList<>(List.of(new Part(one, sum.offset()))));
        }
        for (Part part : sum.parts()) {
            split(part.operand())
                    .forEach((delay, rest) -> parts.computeIfAbsent(delay, key -> new ArrayList<>())
                            .add(new Part(rest, part.weight())));
        }
        Map<Expr, Expr> terms = new LinkedHashMap<>();
        parts.forEach((delay, list) -> terms.put(delay, exprs.sum(list)));
        return terms;
    }

    private Map<Expr, Expr> splitProduct(Expr product) {
        Map<Expr, Expr> terms = Map.of(zero, one);
        for (Part part : product.parts()) {
            Map<Expr, Expr> factor = split(part.operand());
            if (factor.size() == 1) {
                var only = factor.entrySet().iterator().next();
                terms = multiply(
                        terms,
                        Map.of(
                                exprs.sum(List.of(new Part(only.getKey(), part.weight()))),
                                exprs.power(only.getValue(), part.weight())));
            } else if (part.weight() < 0) {
                throw insideLoop(part.operand());
            } else {
                for (int k = 0; k < part.weight(); k++) {
                    terms = multiply(terms, factor);
                }
            }
        }
        return terms;
    }

    private Map<Expr, Expr> multiply(Map<Expr, Expr> left, Map<Expr, Expr> right) {
        Map<Expr, Expr> terms = new LinkedHashMap<>();
        left.forEach((first, a) ->
                right.forEach((second, b) -> terms.merge(plus(first, second), exprs.times(a, b), this::plus)));
        if (terms.size() > MOST_DELAYS) {
            throw new InputException("the model has more than " + MOST_DELAYS + " different delays; use fewer");
        }
        return terms;
    }

    private Map<Expr, Expr> splitFunction(Expr term) {
        Expr argument = undelayed(term.argument());
        String text = term.source().text();
        Expr exponent = term.kind() == Kind.POWER ? undelayed(term.exponent()) : one;
        exprs.setPlace(term.source().place());
        if (term.kind() == Kind.POWER) {
            return Map.of(zero, exprs.power(argument, exponent, text));
        }
        Optional<Line> line = term.function() == MathFunction.EXP ? line(argument) : Optional.empty();
        return line.isPresent()
                ? Map.of(
                        exprs.sum(List.of(new Part(line.get().slope, -1))),
                        exprs.function(MathFunction.EXP, line.get().constant, text))
                : Map.of(zero, exprs.function(term.function(), argument, text));
    }

    /** Empty unless the expression is affine in s. */
    private Optional<Line> line(Expr expr) {
        if (!expr.hasS() || expr.kind() == Kind.S) {
            return Optional.of(expr.hasS() ? new Line(zero, one) : new Line(expr, zero));
        }
        if (expr.kind() == Kind.SUM) {
            Line total = new Line(exprs.constant(expr.offset()), zero);
            for (Part part : expr.parts()) {
                Optional<Line> term = line(part.operand()).map(l -> scaled(l, exprs.constant(part.weight())));
                if (term.isEmpty()) {
                    return term;
                }
                total = new Line(plus(total.constant, term.get().constant), plus(total.slope, term.get().slope));
            }
            return Optional.of(total);
        }
        List<Part> withS =
                expr.parts().stream().filter(part -> part.operand().hasS()).toList();
        if (expr.kind() != Kind.PRODUCT || withS.size() > 1 || withS.get(0).weight() != 1) {
            return Optional.empty();
        }
        Expr factor = exprs.product(
                expr.parts().stream().filter(part -> !part.operand().hasS()).toList());
        return line(withS.get(0).operand()).map(line -> scaled(line, factor));
    }

    private Line scaled(Line line, Expr factor) {
        return new Line(exprs.times(line.constant, factor), exprs.times(line.slope, factor));
    }

    Expr plus(Expr a, Expr b) {
        return exprs.sum(List.of(new Part(a, 1), new Part(b, 1)));
    }

    private static InputException insideLoop(Expr holder) {
        Expr.Source delay = Expr.nodes(List.of(holder)).stream()
                .filter(node -> node.kind() == Kind.FUNCTION && node.function() == MathFunction.EXP && node.hasS())
                .findFirst()
                .orElseThrow()
                .source();
        return new InputException(
                delay.place(),
                "the delay '" + delay.text() + "' is inside a loop (in a denominator, in a function or among the"
                        + " states), and a transient is simulated only for delays of an input or an output; make it a"
                        + " factor of those, or fit a frequency response");
    }
}
