package org.tanfit.solver.gradient.cccp;

/** The power iteration for one or two parameters, unrolled: loops this short cost thrice their arithmetic. */
final class NarrowPowerIteration extends PowerIteration {
    /** The columns of R for two parameters, which is as far as the loops are written out. */
    static final int MAX_WIDTH = 3;

    NarrowPowerIteration(int width) {
        super(width);
    }

    @Override
    double project(double[] r, double[] nearest) {
        double aa = 0;
        double ab = 0;
        double ac = 0;
        double bb = 0;
        double bc = 0;
        double cc = 0;
        for (int row = 0; row < r.length; row += width) {
            double a = r[row];
            double b = r[row + 1];
            double c = width > 2 ? r[row + 2] : 0;
            aa += a * a;
            ab += a * b;
            ac += a * c;
            bb += b * b;
            bc += b * c;
            cc += c * c;
        }
        // Each iteration of cccp waits for this one, and most take two products. So a round makes two, and
        // neither waits for a square root or a division: dividing by the trace keeps the vectors near length one.
        double share = 1 / (aa + bb + cc);
        for (int round = 0; round < MAX_ROUNDS; round += 2) {
            double x = (aa * top[0] + ab * top[1] + ac * top[2]) * share;
            double y = (ab * top[0] + bb * top[1] + bc * top[2]) * share;
            double z = (ac * top[0] + bc * top[1] + cc * top[2]) * share;
            double a = (aa * x + ab * y + ac * z) * share;
            double b = (ab * x + bb * y + bc * z) * share;
            double c = (ac * x + bc * y + cc * z) * share;
            double before = square(x, y, z);
            double inverse = 1 / square(a, b, c);
            double scale = Math.sqrt(inverse);
            top[0] = a * scale;
            top[1] = b * scale;
            top[2] = c * scale;
            double squaredSine = square(y * c - z * b, z * a - x * c, x * b - y * a) * inverse / before;
            if (hasConverged(before, a * x + b * y + c * z, squaredSine)) {
                return projectOn(a, b, c, inverse, r, nearest);
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Projects each row on (x, y, z), whose squared length is one over {@code inverse}. */
    private double projectOn(double x, double y, double z, double inverse, double[] r, double[] nearest) {
        double squaredDistance = 0;
        for (int row = 0; row < r.length; row += width) {
            double a = r[row];
            double b = r[row + 1];
            double c = width > 2 ? r[row + 2] : 0;
            double along = (a * x + b * y + c * z) * inverse;
            nearest[row] = along * x;
            nearest[row + 1] = along * y;
            if (width > 2) {
                nearest[row + 2] = along * z;
            }
            squaredDistance += square(a - along * x, b - along * y, c - along * z);
        }
        return squaredDistance;
    }

    private static double square(double x, double y, double z) {
        return x * x + y * y + z * z;
    }
}
