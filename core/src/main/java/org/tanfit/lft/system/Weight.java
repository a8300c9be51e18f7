package org.tanfit.lft.system;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;

/**
 * A number of 120 digits. A sum that cancels 70 of them is zero, so a structural zero is told from a small number
 * whatever the model's units are. One that is made from variables remembers how, so that the same steps can be taken
 * for other values of them. Immutable.
 */
final class Weight {
    /** How a weight was made. */
    enum Operation {
        CONSTANT,
        VARIABLE,
        SUM,
        PRODUCT,
        QUOTIENT
    }

    static final Weight ZERO = of(0);
    static final Weight ONE = of(1);
    private static final Weight MINUS_ONE = of(-1);

    /** Enough for products of several values between 1e-15 and 1e12 to be added without loss. */
    private static final MathContext PRECISION = new MathContext(120);

    /** More than such values cancel by chance, and it leaves 50 digits for the rounding of a long elimination. */
    private static final int CANCELLED_DIGITS = 70;

    final BigDecimal value;
    final Operation operation;
    final List<Weight> operands;
    final @Nullable Expr variable;

    private Weight(BigDecimal value, Operation operation, List<Weight> operands, @Nullable Expr variable) {
        this.value = value;
        this.operation = operation;
        this.operands = operands;
        this.variable = variable;
    }

    static Weight of(double value) {
        return new Weight(new BigDecimal(value), Operation.CONSTANT, List.of(), null);
    }

    /** The present value of an expression in the parameters. */
    static Weight variable(Expr expression, double value) {
        return new Weight(new BigDecimal(value), Operation.VARIABLE, List.of(), expression);
    }

    private Weight made(BigDecimal result, Operation how, Weight other) {
        return result.signum() == 0 || (operation == Operation.CONSTANT && other.operation == Operation.CONSTANT)
                ? new Weight(result, Operation.CONSTANT, List.of(), null)
                : new Weight(result, how, List.of(this, other), null);
    }

    Weight plus(Weight other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        BigDecimal sum = value.add(other.value, PRECISION);
        return exponent(sum) < exponent(value) - CANCELLED_DIGITS ? ZERO : made(sum, Operation.SUM, other);
    }

    Weight times(Weight other) {
        if (isOne() || other.isOne()) {
            return isOne() ? other : this;
        }
        return made(value.multiply(other.value, PRECISION), Operation.PRODUCT, other);
    }

    /** The quotient; an {@link ArithmeticException} if the divisor is zero. */
    Weight over(Weight other) {
        return made(value.divide(other.value, PRECISION), Operation.QUOTIENT, other);
    }

    Weight power(int exponent) {
        Weight product = ONE;
        for (int k = 0; k < Math.abs(exponent); k++) {
            product = product.times(this);
        }
        return exponent < 0 ? ONE.over(product) : product;
    }

    Weight negate() {
        return times(MINUS_ONE);
    }

    boolean isZero() {
        return value.signum() == 0;
    }

    private boolean isOne() {
        return operation == Operation.CONSTANT && value.compareTo(BigDecimal.ONE) == 0;
    }

    private static int exponent(BigDecimal x) {
        return x.precision() - x.scale();
    }
}
