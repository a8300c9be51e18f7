package org.tanfit.recovery.shared;

import java.util.Arrays;
import java.util.List;
import org.tanfit.lft.Parameter;

/** Geometry in the box of the parameters. */
public final class Points {
    private Points() {}

    /**
     * The sum of the square roots of the relative differences. The root makes an exact match in one parameter count for
     * more than near ones in two, so that exchanges which shorten the distance end at the matching labels.
     */
    public static double distance(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += Math.sqrt(Math.abs(a[i] - b[i]) / Math.max(Double.MIN_NORMAL, Math.abs(a[i]) + Math.abs(b[i])));
        }
        return sum;
    }

    /** Whether a point is within the bounds. */
    public static boolean isInside(List<Parameter> parameters, double[] theta) {
        boolean inside = true;
        for (int i = 0; i < theta.length; i++) {
            inside &= theta[i] >= parameters.get(i).min()
                    && theta[i] <= parameters.get(i).max();
        }
        return inside;
    }

    /** The point at a share of the way from one to another, geometrically in a logarithmic parameter. */
    public static double[] between(List<Parameter> parameters, double[] from, double[] to, double share) {
        double[] point = new double[from.length];
        Arrays.setAll(
                point,
                i -> parameters.get(i).isLogarithmic() && from[i] * to[i] > 0
                        ? from[i] * Math.pow(to[i] / from[i], share)
                        : from[i] + share * (to[i] - from[i]));
        return point;
    }

    /** The parameters with bounds that are wider by a factor, and keep their signs. */
    public static List<Parameter> widened(List<Parameter> parameters, double factor) {
        double largest = Double.MAX_VALUE / 2;
        return parameters.stream()
                .map(p -> Parameter.of(
                        p.name(),
                        p.min() > 0 ? p.min() / factor : Math.max(p.min() * factor, -largest),
                        p.max() < 0 ? p.max() / factor : Math.min(p.max() * factor, largest)))
                .toList();
    }
}
