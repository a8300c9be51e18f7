package org.tanfit.linalg.shared;

/** The factor between a Taylor coefficient and a derivative. */
public final class Factorial {
    private Factorial() {}

    /** {@code k!}, as a plain product: it is called in inner loops, nearly always with k = 0. */
    public static double of(int k) {
        double product = 1;
        for (int i = 2; i <= k; i++) {
            product *= i;
        }
        return product;
    }
}
