package org.tanfit.rtim;

import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;

/** The magnitudes of complex values, with {@code d|H| = Re(conj(H) dH) / |H|}. At a zero of H the slope is taken as 0. */
final class MagnitudeEvaluator implements Evaluator {
    private final Evaluator complex;
    private final double[] parts;
    private final double[][] slopes;

    MagnitudeEvaluator(Evaluator complex, int parameters) {
        this.complex = complex;
        parts = new double[complex.size()];
        slopes = new double[parameters][complex.size()];
    }

    @Override
    public int size() {
        return parts.length / 2;
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        boolean defined = complex.evaluate(theta, parts, jacobian == null ? null : slopes);
        for (int k = 0; k < size(); k++) {
            double re = parts[2 * k];
            double im = parts[2 * k + 1];
            double square = re * re + im * im;
            // Math.hypot is many times slower, and needed only where the square leaves the range of a double.
            values[k] =
                    square >= Double.MIN_NORMAL && square <= Double.MAX_VALUE ? Math.sqrt(square) : Math.hypot(re, im);
            double cos = values[k] > 0 ? re / values[k] : 0;
            double sin = values[k] > 0 ? im / values[k] : 0;
            for (int i = 0; jacobian != null && i < slopes.length; i++) {
                jacobian[i][k] = cos * slopes[i][2 * k] + sin * slopes[i][2 * k + 1];
            }
        }
        return defined;
    }
}
