package org.tanfit.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.tanfit.expression.Expr.Part;
import org.tanfit.input.InputException;

/** Parses numbers, names, {@code + - * /}, brackets, whole powers, and functions of constants, by recursive descent. */
public final class Parser {
    /** The form of a name. */
    public static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*+");

    private static final Pattern NUMBER = Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)\\.(?:inf|nan)\\b");
    private static final List<String> FUNCTIONS = List.of(
            "sqrt", "exp", "log", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
            "abs");

    private final Cursor cursor;
    private final ExprBuilder exprs;
    private final Function<String, Expr> names;

    private Parser(String text, ExprBuilder exprs, Function<String, Expr> names) {
        this.cursor = new Cursor(text);
        this.exprs = exprs;
        this.names = names;
    }

    /** Parses the whole text; {@code names} gives the meaning of a name or throws {@link InputException}. */
    public static Expr parse(String text, ExprBuilder exprs, Function<String, Expr> names) {
        if (text.isBlank()) {
            throw new InputException("the expression is empty; write a number or a formula");
        }
        Parser parser = new Parser(text, exprs, names);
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
        Expr base = primary();
        if (!cursor.take("^") && !cursor.take("**")) {
            return base;
        }
        Expr exponent = cursor.nested(this::signed);
        if (!exponent.isConstant()) {
            throw notRational("a parameter or s in an exponent", "make the whole power a parameter of its own");
        }
        if (base.isConstant()) {
            return exprs.constant(Math.pow(base.offset(), exponent.offset()));
        }
        if (exponent.offset() != Math.rint(exponent.offset())) {
            throw notRational(
                    "the power " + exponent.offset(),
                    base.hasS()
                            ? "substitute a rational approximation, such as an RC ladder"
                            : "substitute a new parameter for the root, as in k = r^2");
        }
        return exprs.power(base, exponent.offset());
    }

    private Expr primary() {
        if (cursor.take("(")) {
            return bracket();
        }
        String number = cursor.take(NUMBER);
        if (!number.isEmpty()) {
            return exprs.constant(Double.parseDouble(number));
        }
        String name = cursor.take(NAME);
        if (!name.isEmpty()) {
            return cursor.take("(") ? call(name) : names.apply(name);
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

    private Expr call(String function) {
        if (!FUNCTIONS.contains(function)) {
            throw new InputException("'" + function + "' is not a function; write " + function
                    + "*(...) for a product, or use one of " + String.join(", ", FUNCTIONS));
        }
        Expr argument = bracket();
        if (argument.hasS()) {
            throw notRational(
                    function + " of s",
                    "substitute a rational approximation, such as (1-s*T/2)/(1+s*T/2) for exp(-s*T)");
        }
        if (argument.hasParameter()) {
            throw notRational(
                    function + " of a parameter",
                    "substitute a new parameter for " + function + "(...), as in w for sqrt(k/m) with k = m*w^2");
        }
        return exprs.constant(apply(function, argument.offset()));
    }

    private static double apply(String function, double x) {
        return switch (function) {
            case "sqrt" -> Math.sqrt(x);
            case "exp" -> Math.exp(x);
            case "log", "ln" -> Math.log(x);
            case "log10" -> Math.log10(x);
            case "sin" -> Math.sin(x);
            case "cos" -> Math.cos(x);
            case "tan" -> Math.tan(x);
            case "asin" -> Math.asin(x);
            case "acos" -> Math.acos(x);
            case "atan" -> Math.atan(x);
            case "sinh" -> Math.sinh(x);
            case "cosh" -> Math.cosh(x);
            case "tanh" -> Math.tanh(x);
            case "abs" -> Math.abs(x);
            default -> throw new IllegalArgumentException(function);
        };
    }

    private static InputException notRational(String what, String cure) {
        return new InputException(
                what + " is not allowed, as the model must be rational in s and its parameters; " + cure);
    }
}
