package org.tanfit.lft;

import org.tanfit.linalg.Matrix;

/**
 * The system {@code e x' = a x + b u}, {@code y = c x + d u}.
 *
 * @param a states by states
 * @param b states by inputs
 * @param c outputs by states
 * @param d outputs by inputs
 * @param e states by states; may be singular
 */
public record StateSpace(Matrix a, Matrix b, Matrix c, Matrix d, Matrix e) {}
