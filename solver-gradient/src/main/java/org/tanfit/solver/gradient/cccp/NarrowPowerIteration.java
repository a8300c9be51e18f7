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
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double x = top[0];
            double y = top[1];
            double z = top[2];
            double a = aa * x + ab * y + ac * z;
            double b = ab * x + bb * y + bc * z;
            double c = ac * x + bc * y + cc * z;
            double scale = 1 / Math.sqrt(a * a + b * b + c * c);
            top[0] = a * scale;
            top[1] = b * scale;
            top[2] = c * scale;
            if (hasConverged(aa + bb + cc, a * x + b * y + c * z, square(top[0] - x, top[1] - y, top[2] - z))) {
                return projectOn(top[0], top[1], top[2], r, nearest);
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    private double projectOn(double x, double y, double z, double[] r, double[] nearest) {
        double squaredDistance = 0;
        for (int row = 0; row < r.length; row += width) {
            double a = r[row];
            double b = r[row + 1];
            double c = width > 2 ? r[row + 2] : 0;
            double along = a * x + b * y + c * z;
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
