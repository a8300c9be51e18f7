package org.tanfit.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.tanfit.expression.Expr.Part;
import org.tanfit.input.InputException;

/** Parses numbers, names, {@code + - * /}, brackets, powers and functions, by recursive descent. */
public final class Parser {
    /** The form of a name. */
    public static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*+");

    private static final Pattern NUMBER = Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)\\.(?:inf|nan)\\b");
    private static final List<String> FUNCTIONS = List.of(
            "sqrt", "exp", "log", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
            "coth", "abs");
    private static final Map<String, DoubleUnaryOperator> OF_NUMBERS_ONLY =
            Map.of("asin", Math::asin, "acos", Math::acos, "atan", Math::atan, "abs", Math::abs);

    private final Cursor cursor;
    private final ExprBuilder exprs;
    private final Function<String, Expr> names;

    /** What messages call every term; if empty, they quote the term. */
    private final String label;

    private Parser(String label, String text, ExprBuilder exprs, Function<String, Expr> names) {
        this.label = label;
        this.cursor = new Cursor(text);
        this.exprs = exprs;
        this.names = names;
    }

    /** Parses the whole text; {@code names} gives the meaning of a name or throws {@link InputException}. */
    public static Expr parse(String text, ExprBuilder exprs, Function<String, Expr> names) {
        return parseAs("", text, exprs, names);
    }

    /** The same for a built-in formula, which the user knows by this label. */
    static Expr parseAs(String label, String text, ExprBuilder exprs, Function<String, Expr> names) {
        if (text.isBlank()) {
            throw new InputException("the expression is empty; write a number or a formula");
        }
        Parser parser = new Parser(label, text, exprs, names);
        Expr result = parser.sum();
        if (!parser.cursor.atEnd()) {
            throw parser.cursor.fault(
                    "expected an operator", "use + - * / ^ and pairs of brackets, and write 2*s for 2s");
        }
        return result;
    }

    private Expr sum() {
        List<Part> terms = new ArrayList<>();
        for (int sign = 1; sign != 0; sign = cursor.take("+") ? 1 : cursor.take("-") ? -1 : 0) {
            terms.add(new Part(product(), sign));
        }
        return terms.size() == 1 ? terms.get(0).operand() : exprs.sum(terms);
    }

    private Expr product() {
        List<Part> factors = new ArrayList<>();
        for (int exponent = 1; exponent != 0; exponent = cursor.take("*") ? 1 : cursor.take("/") ? -1 : 0) {
            factors.add(new Part(signed(), exponent));
        }
        return factors.size() == 1 ? factors.get(0).operand() : exprs.product(factors);
    }

    private Expr signed() {
        if (cursor.take("-")) {
            return exprs.sum(List.of(new Part(cursor.nested(this::signed), -1)));
        }
        return cursor.take("+") ? cursor.nested(this::signed) : power();
    }

    private Expr power() {
        int start = cursor.position();
        Expr base = primary();
        if (!cursor.take("^") && !cursor.take("**")) {
            return base;
        }
        Expr exponent = cursor.nested(this::signed);
        return exprs.power(base, exponent, written(start));
    }

    private String written(int start) {
        return label.isEmpty() ? cursor.since(start) : label;
    }

    private Expr primary() {
        if (cursor.take("(")) {
            return bracket();
        }
        String number = cursor.take(NUMBER);
        if (!number.isEmpty()) {
            return exprs.constant(Double.parseDouble(number));
        }
        int start = cursor.position();
        String name = cursor.take(NAME);
        if (!name.isEmpty()) {
            return cursor.take("(") ? call(name, start) : names.apply(name);
        }
        String special = cursor.take(NOT_FINITE);
        if (!special.isEmpty()) {
            throw new InputException("'" + special + "' is not finite; use a number");
        }
        throw cursor.fault("expected a number, a name or '('", "complete the expression");
    }

    private Expr bracket() {
        Expr inner = cursor.nested(this::sum);
        if (!cursor.take(")")) {
            throw cursor.fault("expected ')' or an operator", "close the bracket, and write 2*s for 2s");
        }
        return inner;
    }

    private Expr call(String function, int start) {
        if (!FUNCTIONS.contains(function)) {
            throw new InputException("'" + function + "' is not a function; write " + function
                    + "*(...) for a product, or use one of " + String.join(", ", FUNCTIONS));
        }
        Expr argument = bracket();
        String text = written(start);
        DoubleUnaryOperator ofNumber = OF_NUMBERS_ONLY.get(function);
        if (ofNumber != null) {
            if (!argument.isConstant()) {
                throw new InputException("'" + text + "' is not allowed, as " + function
                        + " takes real constants only; make the whole term a parameter of its own");
            }
            return exprs.constant(ofNumber.applyAsDouble(argument.offset()));
        }
        return switch (function) {
            case "ln" -> exprs.function(MathFunction.LOG, argument, text);
            case "log10" ->
                argument.isConstant() && argument.offset() >= 0
                        ? exprs.constant(Math.log10(argument.offset()))
                        : exprs.times(
                                exprs.constant(1 / Math.log(10)), exprs.function(MathFunction.LOG, argument, text));
            case "coth" -> exprs.power(exprs.function(MathFunction.TANH, argument, text), -1);
            default -> exprs.function(MathFunction.valueOf(function.toUpperCase(Locale.ROOT)), argument, text);
        };
    }
}
