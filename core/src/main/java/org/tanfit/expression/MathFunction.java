package org.tanfit.expression;

/** The analytic functions that are nodes of an expression, each on its principal branch. */
public enum MathFunction {
    /** The root whose real part is not negative. */
    SQRT,
    /** The exponential. */
    EXP,
    /** The natural logarithm, with an imaginary part above -pi and up to pi. */
    LOG,
    /** The sine. */
    SIN,
    /** The cosine. */
    COS,
    /** The tangent. */
    TAN,
    /** The hyperbolic sine. */
    SINH,
    /** The hyperbolic cosine. */
    COSH,
    /** The hyperbolic tangent. */
    TANH;

    /** The value at a real number; NaN if it is not real. */
    double at(double x) {
        return switch (this) {
            case SQRT -> Math.sqrt(x);
            case EXP -> Math.exp(x);
            case LOG -> Math.log(x);
            case SIN -> Math.sin(x);
            case COS -> Math.cos(x);
            case TAN -> Math.tan(x);
            case SINH -> Math.sinh(x);
            case COSH -> Math.cosh(x);
            case TANH -> Math.tanh(x);
        };
    }
}
