package org.tanfit.solver.convex;

import java.math.BigInteger;
import java.util.Arrays;
import org.tanfit.linalg.Complex;

/**
 * The complex number {@code (re + j im) 2^exponent} in floating point of any precision. A result keeps as many bits as
 * the more precise operand.
 */
record BigComplex(BigInteger re, BigInteger im, int exponent, int bits) {
    static final BigComplex ZERO = new BigComplex(BigInteger.ZERO, BigInteger.ZERO, 0, 0);

    /** The bits of a double after its binary point. */
    private static final int FRACTION_BITS = 52;

    /** Kept beyond the precision, so that dropping a small term or truncating a quotient stays below the last bit. */
    private static final int GUARD_BITS = 8;

    static BigComplex of(double value, int bits) {
        int exponent = Math.getExponent(value) - FRACTION_BITS;
        return new BigComplex(BigInteger.valueOf((long) Math.scalb(value, -exponent)), BigInteger.ZERO, exponent, bits);
    }

    static BigComplex of(Complex value, int bits) {
        BigComplex imaginary = of(value.im(), bits);
        return of(value.re(), bits).plus(new BigComplex(BigInteger.ZERO, imaginary.re, imaginary.exponent, bits));
    }

    /** The largest {@link #magnitude}. */
    static int largest(BigComplex[] values) {
        return Arrays.stream(values).mapToInt(BigComplex::magnitude).max().orElse(ZERO.magnitude());
    }

    /** The magnitude up to which a result is taken for zero beside others: a third of the bits may be lost to rounding. */
    static int noise(int magnitude, int bits) {
        return Math.max(ZERO.magnitude(), magnitude - 2 * bits / 3);
    }

    boolean isZero() {
        return re.signum() == 0 && im.signum() == 0;
    }

    /** The binary logarithm of the magnitude, to within one; hugely negative for zero. */
    int magnitude() {
        return isZero() ? Integer.MIN_VALUE / 4 : exponent + Math.max(re.bitLength(), im.bitLength());
    }

    BigComplex plus(BigComplex z) {
        int kept = Math.max(bits, z.bits);
        if (z.magnitude() < magnitude() - kept - GUARD_BITS || z.isZero()) {
            return this;
        }
        if (magnitude() < z.magnitude() - kept - GUARD_BITS) {
            return z;
        }
        int shift = exponent - z.exponent;
        return shift >= 0
                ? rounded(re.shiftLeft(shift).add(z.re), im.shiftLeft(shift).add(z.im), z.exponent, kept)
                : rounded(re.add(z.re.shiftLeft(-shift)), im.add(z.im.shiftLeft(-shift)), exponent, kept);
    }

    BigComplex minus(BigComplex z) {
        return plus(new BigComplex(z.re.negate(), z.im.negate(), z.exponent, z.bits));
    }

    BigComplex times(BigComplex z) {
        if (isZero() || z.isZero()) {
            return ZERO;
        }
        return rounded(
                re.multiply(z.re).subtract(im.multiply(z.im)),
                re.multiply(z.im).add(im.multiply(z.re)),
                exponent + z.exponent,
                Math.max(bits, z.bits));
    }

    /** The product with {@code 2^power}. */
    BigComplex scaled(int power) {
        return new BigComplex(re, im, exponent + power, bits);
    }

    /** The reciprocal; an {@link ArithmeticException} for zero. */
    BigComplex inverse() {
        BigInteger square = re.multiply(re).add(im.multiply(im));
        int shift = bits + GUARD_BITS + square.bitLength();
        BigInteger reciprocal = BigInteger.ONE.shiftLeft(shift).divide(square);
        return rounded(re.multiply(reciprocal), im.negate().multiply(reciprocal), -exponent - shift, bits);
    }

    Complex toComplex() {
        return new Complex(toDouble(re), toDouble(im));
    }

    private double toDouble(BigInteger part) {
        int excess = Math.max(0, part.bitLength() - Long.SIZE);
        return Math.scalb(part.shiftRight(excess).doubleValue(), exponent + excess);
    }

    private static BigComplex rounded(BigInteger re, BigInteger im, int exponent, int bits) {
        int excess = Math.max(re.bitLength(), im.bitLength()) - bits;
        return excess <= 0
                ? new BigComplex(re, im, exponent, bits)
                : new BigComplex(re.shiftRight(excess), im.shiftRight(excess), exponent + excess, bits);
    }
}
