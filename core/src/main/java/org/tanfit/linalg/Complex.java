package org.tanfit.linalg;

/**
 * A complex number. Inner loops use plain arrays instead.
 *
 * @param re the real part
 * @param im the imaginary part
 */
public record Complex(double re, double im) {
    /** Zero. */
    public static final Complex ZERO = new Complex(0, 0);

    /** One. */
    public static final Complex ONE = new Complex(1, 0);

    /** Turns a negative zero into zero, so that equal numbers are equal records. */
    public Complex {
        re += 0.0;
        im += 0.0;
    }

    /** The sum. */
    public Complex plus(Complex z) {
        return new Complex(re + z.re, im + z.im);
    }

    /** The difference. */
    public Complex minus(Complex z) {
        return new Complex(re - z.re, im - z.im);
    }

    /** The product. */
    public Complex times(Complex z) {
        return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    /** The product with a real number. */
    public Complex times(double x) {
        return new Complex(re * x, im * x);
    }

    /** The quotient. */
    public Complex over(Complex z) {
        double size = z.abs();
        return times(new Complex(z.re / size, -z.im / size)).times(1 / size);
    }

    /** The conjugate. */
    public Complex conjugate() {
        return new Complex(re, -im);
    }

    /** The magnitude. */
    public double abs() {
        return Math.hypot(re, im);
    }
}
