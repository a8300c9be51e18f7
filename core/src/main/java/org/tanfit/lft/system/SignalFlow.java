package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;
import org.tanfit.expression.Expr.Part;
import org.tanfit.expression.ExprBuilder;
import org.tanfit.linalg.SparseMatrix;

/**
 * Rewrites a system as equations that are affine in s and the parameters. A parameter is repeated as seldom as two
 * rules allow: a factor that several terms of a sum share is taken out (Horner's rule), and an operation on a signal
 * that was met before, up to scale, is not done again. A term that is not rational is a symbol of its own.
 */
final class SignalFlow {
    /** A variable (from 0) or an input (from -1 down), times 1, s, a parameter or an irrational term. */
    record Tap(int variable, int symbol) implements Comparable<Tap> {
        /** The symbols 1 and s; a parameter has its own number, from 0. */
        static final int PLAIN = -1;

        static final int S = -2;

        /** Irrational terms count down from here. */
        static final int FIRST_TERM = -3;

        boolean isInput() {
            return variable < 0;
        }

        int input() {
            return -1 - variable;
        }

        @Override
        public int compareTo(Tap other) {
            return variable != other.variable
                    ? Integer.compare(variable, other.variable)
                    : Integer.compare(symbol, other.symbol);
        }
    }

    /** A factor, or its reciprocal. */
    private record Factor(Expr base, boolean inverse) {}

    /** A product of factors that acts on a signal. */
    private record Product(List<Factor> factors, Map<Tap, Double> signal) {}

    /** What identifies an added variable: its divisor, and its signal's weights, scaled and rounded. */
    private record VariableKey(@Nullable Expr divisor, Map<Tap, Long> shape) {}

    /** Weights that differ only in these last bits, by the rounding of a few operations, count as equal. */
    private static final int ROUNDED_BITS = 6;

    private final SystemMatrix system;
    private final List<Map<Tap, Double>> equations = new ArrayList<>();
    private final Map<VariableKey, Integer> variables = new HashMap<>();
    private final Map<Factor, Set<Integer>> rowsOf = new HashMap<>();
    private final List<Expr> irrational = new ArrayList<>();

    SignalFlow(SystemMatrix system) {
        this.system = system;
    }

    /** What a tap of the {@link #equations} multiplies by. */
    Expr symbol(Tap tap, ExprBuilder exprs) {
        return switch (tap.symbol) {
            case Tap.PLAIN -> exprs.constant(1);
            case Tap.S -> exprs.s();
            default -> tap.symbol >= 0 ? exprs.parameter(tap.symbol) : irrational.get(Tap.FIRST_TERM - tap.symbol);
        };
    }

    /** One signal that must vanish for each variable, then one signal for each output. */
    List<Map<Tap, Double>> equations() {
        int n = system.unknowns();
        List<List<Product>> rows = rows();
        equations.addAll(Collections.nCopies(n, Map.of()));
        List<Map<Tap, Double>> outputs = new ArrayList<>();
        for (int row = 0; row < rows.size(); row++) {
            Map<Tap, Double> signal = sum(rows.get(row));
            if (row < n) {
                equations.set(row, signal);
            } else {
                outputs.add(
                        signal.keySet().stream().anyMatch(tap -> tap.symbol == Tap.S)
                                ? variable(null, signal)
                                : signal);
            }
        }
        equations.addAll(outputs);
        return equations;
    }

    private List<List<Product>> rows() {
        int n = system.unknowns();
        List<List<Product>> rows = Stream.<List<Product>>generate(ArrayList::new)
                .limit(n + (long) system.outputs())
                .toList();
        for (int t = 0; t < system.matrices().size(); t++) {
            SparseMatrix matrix = system.matrices().get(t);
            Map<Integer, Map<Tap, Double>> signals = new TreeMap<>();
            for (int k = 0; k < matrix.count(); k++) {
                int column = matrix.column(k);
                signals.computeIfAbsent(matrix.row(k), row -> new TreeMap<>())
                        .put(new Tap(column < n ? column : n - 1 - column, Tap.PLAIN), matrix.value(k));
            }
            List<Factor> factors = factors(system.coefficients().get(t));
            signals.forEach((row, signal) -> rows.get(row).add(new Product(factors, signal)));
            factors.forEach(factor ->
                    rowsOf.computeIfAbsent(factor, key -> new HashSet<>()).addAll(signals.keySet()));
        }
        return rows;
    }

    private static List<Factor> factors(Expr product) {
        List<Factor> factors = new ArrayList<>();
        for (Part part : product.isConstant() ? List.<Part>of() : product.factors()) {
            factors.addAll(
                    Collections.nCopies((int) Math.abs(part.weight()), new Factor(part.operand(), part.weight() < 0)));
        }
        return factors;
    }

    private Map<Tap, Double> sum(List<Product> terms) {
        Map<Tap, Double> total = new TreeMap<>();
        List<Product> open = new ArrayList<>();
        for (Product term : terms) {
            if (term.factors.isEmpty()) {
                addTo(total, 1, term.signal);
            } else {
                open.add(term);
            }
        }
        while (!open.isEmpty()) {
            Factor outer = outermost(open);
            List<Product> inner = new ArrayList<>();
            for (Product term : open) {
                List<Factor> rest = new ArrayList<>(term.factors);
                if (rest.remove(outer)) {
                    inner.add(new Product(rest, term.signal));
                }
            }
            open.removeIf(term -> term.factors.contains(outer));
            addTo(total, 1, apply(outer, sum(inner)));
        }
        return total;
    }

    /** Dynamics go innermost, where numerator and denominator share states; then the commonest factor goes first. */
    private Factor outermost(List<Product> terms) {
        Map<Factor, Integer> counts = new LinkedHashMap<>();
        terms.forEach(
                term -> term.factors.stream().distinct().forEach(factor -> counts.merge(factor, 1, Integer::sum)));
        return Collections.min(
                counts.keySet(),
                Comparator.comparingInt(SignalFlow::nestingDepth)
                        .thenComparingInt(factor -> -counts.getOrDefault(factor, 0))
                        .thenComparingInt(
                                factor -> rowsOf.getOrDefault(factor, Set.of()).size()));
    }

    /**
     * From the outside in: factors without s, those with s and a parameter, those with s alone, and divisors with s.
     */
    private static int nestingDepth(Factor factor) {
        return !factor.base.hasS() ? 0 : factor.inverse ? 3 : factor.base.hasParameter() ? 1 : 2;
    }

    private Map<Tap, Double> apply(Factor factor, Map<Tap, Double> signal) {
        if (signal.isEmpty()) {
            return signal;
        }
        Expr base = factor.base;
        if (factor.inverse) {
            return variable(base, signal);
        }
        boolean isS = base.kind() == Expr.Kind.S;
        boolean plain = signal.keySet().stream().allMatch(tap -> tap.symbol == Tap.PLAIN && !(isS && tap.isInput()));
        Map<Tap, Double> operand = plain ? signal : variable(null, signal);
        if (base.kind() == Expr.Kind.SUM) {
            List<Product> terms = new ArrayList<>(List.of(new Product(List.of(), scaled(base.offset(), operand))));
            base.parts()
                    .forEach(part -> terms.add(new Product(factors(part.operand()), scaled(part.weight(), operand))));
            return sum(terms);
        }
        Map<Tap, Double> product = new TreeMap<>();
        if (base.isIrrational() && !irrational.contains(base)) {
            irrational.add(base);
        }
        int symbol = isS ? Tap.S : base.isIrrational() ? Tap.FIRST_TERM - irrational.indexOf(base) : base.index();
        operand.forEach((tap, weight) -> product.put(new Tap(tap.variable, symbol), weight));
        return product;
    }

    /** {@code signal / divisor} as a multiple of one variable w, defined by {@code 0 = signal / scale - divisor w}. */
    private Map<Tap, Double> variable(@Nullable Expr divisor, Map<Tap, Double> signal) {
        double scale = signal.values().iterator().next();
        Map<Tap, Double> unit = new TreeMap<>();
        Map<Tap, Long> shape = new HashMap<>();
        signal.forEach((tap, weight) -> {
            unit.put(tap, weight / scale);
            shape.put(tap, (Double.doubleToLongBits(weight / scale) + (1 << (ROUNDED_BITS - 1))) >> ROUNDED_BITS);
        });
        VariableKey key = new VariableKey(divisor, shape);
        Integer index = variables.get(key);
        if (index == null) {
            index = equations.size();
            variables.put(key, index);
            equations.add(unit);
            Map<Tap, Double> w = Map.of(new Tap(index, Tap.PLAIN), 1.0);
            addTo(unit, -1, divisor == null ? w : apply(new Factor(divisor, false), w));
        }
        return Map.of(new Tap(index, Tap.PLAIN), scale);
    }

    private static Map<Tap, Double> scaled(double factor, Map<Tap, Double> signal) {
        Map<Tap, Double> product = new TreeMap<>();
        addTo(product, factor, signal);
        return product;
    }

    private static void addTo(Map<Tap, Double> total, double factor, Map<Tap, Double> signal) {
        signal.forEach((tap, weight) -> {
            if (total.merge(tap, factor * weight, Double::sum) == 0) {
                total.remove(tap);
            }
        });
    }
}
