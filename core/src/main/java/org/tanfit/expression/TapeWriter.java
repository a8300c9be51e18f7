package org.tanfit.expression;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tanfit.expression.Expr.Part;
import org.tanfit.expression.StepWriter.Op;

/**
 * Writes straight-line code for the Taylor coefficients in s of expressions, by Taylor arithmetic (Griewank and Walther,
 * Evaluating Derivatives, 2008, chapter 13).
 *
 * <p>The size of an exponential is carried beside its series, as a logarithm. So {@code cosh(q)/sinh(q)} is finite for
 * any q, however it is written, and an expression without exponentials gets no further step.
 */
public final class TapeWriter {
    /** A Taylor series in s, times {@code exp(scale)}, as registers. */
    public static final class Series {
        private final int[] terms;
        private final int scale;

        private Series(int[] terms, int scale) {
            this.terms = terms;
            this.scale = scale;
        }
    }

    /** Stands for log 0 in a power. Being finite, it gives {@code 0^a log 0} its limit, zero, for any a above zero. */
    private static final double LOG_OF_ZERO_BASE = -1e200;

    private final StepWriter code = new StepWriter();
    private final Map<Expr, Series> written = new HashMap<>();
    private final int order;

    /** Writes series up to this order. */
    public TapeWriter(int order) {
        this.order = order;
    }

    StepWriter code() {
        return code;
    }

    /** The registers of the Taylor coefficients themselves, from order 0 up. */
    int[] coefficients(Series series) {
        return rescaled(series, code.zero);
    }

    /** The series of an expression. */
    public Series series(Expr expr) {
        Series series = written.get(expr);
        if (series == null) {
            series = switch (expr.kind()) {
                case S -> plain(linear(code.s(), code.one));
                case J -> scalar(code.imaginaryUnit());
                case PARAMETER -> scalar(code.parameter(expr.index()));
                case SUM -> sum(expr);
                case PRODUCT -> product(expr.parts());
                case FUNCTION -> function(expr.function(), series(expr.argument()));
                case POWER -> power(series(expr.argument()), series(expr.exponent()));
            };
            written.put(expr, series);
        }
        return series;
    }

    /** The series of a number. */
    public Series number(double value) {
        return scalar(code.constant(value));
    }

    /** The sum of two series. */
    public Series sum(Series a, Series b) {
        if (isZero(a) || isZero(b)) {
            return isZero(a) ? b : a;
        }
        int scale = a.scale == b.scale ? a.scale : code.maxReal(a.scale, b.scale);
        int[] first = rescaled(a, scale);
        int[] second = rescaled(b, scale);
        Arrays.setAll(first, k -> code.add(first[k], second[k]));
        return new Series(first, scale);
    }

    /** The product of two series. */
    public Series product(Series a, Series b) {
        int[] product = new int[order + 1];
        Arrays.setAll(product, k -> convolution(a.terms, b.terms, 0, k, k));
        return new Series(product, code.add(a.scale, b.scale));
    }

    /** The reciprocal of a series. */
    public Series reciprocal(Series a) {
        int[] inverse = linear(code.unary(Op.INVERT, a.terms[0]), code.zero);
        for (int k = 1; k <= order; k++) {
            inverse[k] = code.multiply(convolution(a.terms, inverse, 1, k, k), code.times(-1, inverse[0]));
        }
        return new Series(inverse, code.times(-1, a.scale));
    }

    private Series sum(Expr sum) {
        Series total = number(sum.offset());
        for (Part part : sum.parts().stream()
                .sorted(Comparator.comparing(p -> p.operand().hasS()))
                .toList()) {
            total = sum(total, product(number(part.weight()), series(part.operand())));
        }
        return total;
    }

    /** Alternates between numerator and denominator, so that a quotient of many large factors does not overflow. */
    private Series product(List<Part> parts) {
        Series total = number(1);
        ArrayDeque<Series> above = new ArrayDeque<>();
        ArrayDeque<Series> below = new ArrayDeque<>();
        for (Part part : parts) {
            Series base = part.weight() > 0 ? series(part.operand()) : reciprocal(series(part.operand()));
            for (int k = 0; k < Math.abs(part.weight()); k++) {
                if (part.operand().hasS()) {
                    (part.weight() > 0 ? above : below).add(base);
                } else {
                    total = product(total, base);
                }
            }
        }
        Series varying = number(1);
        while (!above.isEmpty() || !below.isEmpty()) {
            varying = above.isEmpty() ? varying : product(varying, above.remove());
            varying = below.isEmpty() ? varying : product(varying, below.remove());
        }
        return product(total, varying);
    }

    private Series function(MathFunction function, Series a) {
        return switch (function) {
            case SQRT -> sqrt(a);
            case EXP -> exp(a, true);
            case LOG -> log(a, Double.NEGATIVE_INFINITY);
            case SIN -> timesJ(-1, hyperbolic(true, timesJ(1, a)));
            case COS -> hyperbolic(false, timesJ(1, a));
            case TAN -> timesJ(-1, tanh(timesJ(1, a)));
            case SINH -> hyperbolic(true, a);
            case COSH -> hyperbolic(false, a);
            case TANH -> tanh(a);
        };
    }

    private Series timesJ(double sign, Series a) {
        return product(scalar(code.times(sign, code.imaginaryUnit())), a);
    }

    /** The exponent has no s. A power then grows no faster than a polynomial, and needs a scale only if its base has one. */
    private Series power(Series base, Series exponent) {
        return exp(product(exponent, log(base, LOG_OF_ZERO_BASE)), base.scale != code.zero);
    }

    /** From {@code f^2 = a}. */
    private Series sqrt(Series a) {
        int[] root = linear(code.unary(Op.SQRT, a.terms[0]), code.zero);
        for (int k = 1; k <= order; k++) {
            root[k] = code.multiply(
                    code.subtract(a.terms[k], convolution(root, root, 1, k - 1, k)),
                    code.times(0.5, code.unary(Op.INVERT, root[0])));
        }
        return new Series(root, code.times(0.5, a.scale));
    }

    private Series exp(Series argument, boolean scaled) {
        int[] a = coefficients(argument);
        int scale = scaled ? code.maxReal(a[0], a[0]) : code.zero;
        int[] exp = linear(code.unary(Op.EXP, code.subtract(a[0], scale)), code.zero);
        for (int k = 1; k <= order; k++) {
            exp[k] = chainRule(a, exp, k);
        }
        return new Series(exp, scale);
    }

    private Series log(Series a, double floor) {
        int[] slope = reciprocal(a).terms;
        int[] log = linear(code.add(code.log(a.terms[0], floor), a.scale), code.zero);
        for (int k = 1; k <= order; k++) {
            log[k] = chainRule(a.terms, slope, k);
        }
        return plain(log);
    }

    private Series hyperbolic(boolean odd, Series argument) {
        int[] a = coefficients(argument);
        int[] sinh = linear(code.unary(Op.SCALED_SINH, a[0]), code.zero);
        int[] cosh = linear(code.unary(Op.SCALED_COSH, a[0]), code.zero);
        for (int k = 1; k <= order; k++) {
            sinh[k] = chainRule(a, cosh, k);
            cosh[k] = chainRule(a, sinh, k);
        }
        return new Series(odd ? sinh : cosh, code.maxReal(a[0], code.times(-1, a[0])));
    }

    private Series tanh(Series argument) {
        int[] a = coefficients(argument);
        int[] tanh = linear(code.unary(Op.TANH, a[0]), code.zero);
        int[] slope = linear(code.one, code.zero);
        for (int k = 1; k <= order; k++) {
            slope[k - 1] = code.subtract(slope[k - 1], convolution(tanh, tanh, 0, k - 1, k - 1));
            tanh[k] = chainRule(a, slope, k);
        }
        return plain(tanh);
    }

    /** Coefficient k of {@code f(a)}, given those of {@code f'(a)} below k: {@code sum(j a_j slope_(k-j)) / k}. */
    private int chainRule(int[] a, int[] slope, int k) {
        int sum = code.zero;
        for (int j = 1; j <= k; j++) {
            sum = code.add(sum, code.multiply(code.times((double) j / k, a[j]), slope[k - j]));
        }
        return sum;
    }

    /** {@code sum(a_j b_(k-j))} over j from first to last. */
    private int convolution(int[] a, int[] b, int first, int last, int k) {
        int sum = code.zero;
        for (int j = first; j <= last; j++) {
            sum = code.add(sum, code.multiply(a[j], b[k - j]));
        }
        return sum;
    }

    /** The terms that the series has at another scale. */
    private int[] rescaled(Series series, int scale) {
        int factor = code.unary(Op.EXP, code.subtract(series.scale, scale));
        int[] terms = new int[order + 1];
        Arrays.setAll(terms, k -> code.multiply(factor, series.terms[k]));
        return terms;
    }

    private boolean isZero(Series series) {
        for (int term : series.terms) {
            if (term != code.zero) {
                return false;
            }
        }
        return true;
    }

    private Series scalar(int register) {
        return plain(linear(register, code.zero));
    }

    private Series plain(int[] terms) {
        return new Series(terms, code.zero);
    }

    private int[] linear(int value, int slope) {
        int[] series = new int[order + 1];
        Arrays.setAll(series, k -> k == 0 ? value : k == 1 ? slope : code.zero);
        return series;
    }
}
