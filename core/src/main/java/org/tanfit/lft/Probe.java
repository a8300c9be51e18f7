package org.tanfit.lft;

import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;

/**
 * One complex number that a model can be asked for: an entry of a derivative of its transfer matrix H.
 *
 * @param s the point, in radians per second
 * @param order the order of the derivative by s; 0 for the value
 * @param output the row of H, counted from 0
 * @param input the column of H, counted from 0
 */
public record Probe(Complex s, int order, int output, int input) {
    /** The highest order of a derivative. */
    public static final int MAX_ORDER = 30;

    /**
     * Checks the numbers.
     *
     * @throws InputException if one is out of range
     */
    public Probe {
        if (!Double.isFinite(s.re()) || !Double.isFinite(s.im())) {
            throw new InputException("the frequency is not finite; give a number");
        }
        if (order < 0 || order > MAX_ORDER) {
            throw new InputException("the order of a derivative is " + order + "; use 0 to " + MAX_ORDER);
        }
        if (output < 0 || input < 0) {
            throw new InputException("an output or input number is too small; files count them from 1");
        }
    }
}
