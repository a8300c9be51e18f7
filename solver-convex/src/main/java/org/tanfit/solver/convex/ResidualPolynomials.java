package org.tanfit.solver.convex;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.shared.Columns;

/** The {@link RationalResidual}s of many rows side by side, so that one change of basis serves them all. Immutable. */
final class ResidualPolynomials {
    private final TensorGrid grid;
    private final int[] exponents;
    private final int rows;
    private final double dataLength;

    /** For each power, one part of all rows after another. */
    private final double[][] coefficients;

    /** For each power, whether some row has a term of it or of a lower one. */
    private final boolean[] reached;

    ResidualPolynomials(PolynomialExpansion expansion, List<RationalResidual> fractions, double dataLength) {
        this.dataLength = dataLength;
        grid = expansion.grid();
        exponents = expansion.exponents();
        rows = fractions.size();
        coefficients = new double[grid.size()][RationalResidual.PARTS * rows];
        reached = new boolean[grid.size()];
        for (int j = 0; j < grid.size(); j++) {
            for (int k = 0; k < rows; k++) {
                for (int part = 0; part < RationalResidual.PARTS; part++) {
                    coefficients[j][part * rows + k] = fractions.get(k).get(part, j);
                }
                reached[j] |= fractions.get(k).has(j);
            }
            for (int axis = 0; axis < grid.axes(); axis++) {
                reached[j] |= grid.level(j, axis) > 0 && reached[j - grid.stride(axis)];
            }
        }
    }

    TensorGrid grid() {
        return grid;
    }

    /** The length of the whitened data, which is the scale of the residuals. */
    double dataLength() {
        return dataLength;
    }

    int rows() {
        return rows;
    }

    /** {@code sqrt(sum |F_k / D_k|^2)} at a point. */
    double radius(double[] theta) {
        double[] sum = new double[RationalResidual.F_SIZE * rows];
        evaluate(theta, sum);
        double squares = 0;
        for (int k = 0; k < rows; k++) {
            double size = Math.hypot(sum[RationalResidual.F_RE * rows + k], sum[RationalResidual.F_IM * rows + k])
                    / Math.hypot(sum[RationalResidual.D_RE * rows + k], sum[RationalResidual.D_IM * rows + k]);
            squares += size * size;
        }
        return Math.sqrt(squares);
    }

    /** Writes the parts of all rows at a point, as many as there is room for. */
    void evaluate(double[] theta, double[] parts) {
        differentiate(theta, -1, parts);
    }

    /** Writes their derivatives by one parameter. */
    void differentiate(double[] theta, int parameter, double[] parts) {
        double[] powers = new double[grid.size()];
        powers[0] = 1;
        for (int axis = grid.axes() - 1; axis >= 0; axis--) {
            double t = Math.scalb(theta[axis], -exponents[axis]);
            for (int j = grid.stride(axis); j < grid.stride(axis) * grid.count(axis); j++) {
                powers[j] = t * powers[j - grid.stride(axis)];
            }
        }
        Arrays.fill(parts, 0);
        double unit = parameter < 0 ? 1 : Math.scalb(1.0, -exponents[parameter]);
        for (int j = 0; j < powers.length; j++) {
            if (parameter < 0) {
                Columns.subtract(parts, -powers[j], coefficients[j]);
            } else if (grid.level(j, parameter) > 0) {
                Columns.subtract(
                        parts, -unit * grid.level(j, parameter) * powers[j - grid.stride(parameter)], coefficients[j]);
            }
        }
    }

    /**
     * Whether F and D of every row are zero at a control point, as those of {@code a / (a + b)} are where both parameters
     * are. Along an axis that ends at zero, a control point takes no power above its distance from that end.
     */
    boolean vanishes(Box box, int point) {
        if (reached[0]) {
            return false;
        }
        int highest = 0;
        for (int axis = 0; axis < grid.axes(); axis++) {
            int level = grid.level(point, axis);
            int power = (box.low(axis) == 0 ? 0 : grid.count(axis) - 1 - level) + (box.high(axis) == 0 ? 0 : level);
            highest += power * grid.stride(axis);
        }
        return !reached[highest];
    }

    /** Writes the control points on a box. The sizes go through the same sums, with every term made positive. */
    void toBernstein(Box box, double[][] target) {
        for (int j = 0; j < target.length; j++) {
            System.arraycopy(coefficients[j], 0, target[j], 0, target[j].length);
        }
        for (int axis = 0; axis < grid.axes(); axis++) {
            double low = Math.scalb(box.low(axis), -exponents[axis]);
            double high = Math.scalb(box.high(axis), -exponents[axis]);
            if (grid.count(axis) == 2 && low >= 0) {
                convertLinear(target, grid.stride(axis), low, high);
            } else {
                convert(target, axis, low, high);
            }
        }
    }

    /** The commonest case, in place and in one pass: the control points of a line are its values at the ends. */
    private static void convertLinear(double[][] target, int stride, double low, double high) {
        for (int line = 0; line < target.length / 2; line++) {
            int first = line / stride * stride * 2 + line % stride;
            toEnds(target[first], target[first + stride], low, high);
        }
    }

    private static void toEnds(double[] constants, double[] slopes, double low, double high) {
        for (int i = 0; i < constants.length; i++) {
            double constant = constants[i];
            double slope = slopes[i];
            constants[i] = constant + low * slope;
            slopes[i] = constant + high * slope;
        }
    }

    private void convert(double[][] target, int axis, double low, double high) {
        int n = grid.count(axis);
        int stride = grid.stride(axis);
        double[][] weights = blossoms(n, low, high);
        double[][] sizes = blossoms(n, Math.abs(low), Math.abs(high));
        double[][] spare = new double[n][RationalResidual.PARTS * rows];
        for (int line = 0; line < target.length / n; line++) {
            int first = line / stride * stride * n + line % stride;
            for (int a = 0; a < n; a++) {
                System.arraycopy(target[first], 0, spare[a], 0, spare[a].length);
                for (int m = 1; m < n; m++) {
                    add(spare[a], weights[a][m], sizes[a][m], target[first + m * stride]);
                }
            }
            for (int a = 0; a < n; a++) {
                double[] used = target[first + a * stride];
                target[first + a * stride] = spare[a];
                spare[a] = used;
            }
        }
    }

    private void add(double[] target, double weight, double size, double[] source) {
        int signed = weight == size ? target.length : RationalResidual.F_SIZE * rows;
        for (int i = 0; i < signed; i++) {
            target[i] += weight * source[i];
        }
        for (int i = signed; i < target.length; i++) {
            target[i] += size * source[i];
        }
    }

    /**
     * Entry (a, m) is control point a of t^m, its blossom (Ramshaw, 1987): the mean product of m numbers out of a highs
     * and n - 1 - a lows.
     */
    private static double[][] blossoms(int n, double low, double high) {
        double[][] weights = new double[n][n];
        for (int a = 0; a < n; a++) {
            double[] means = weights[a];
            Arrays.fill(means, 0);
            means[0] = 1;
            for (int taken = 1; taken < n; taken++) {
                double x = taken <= a ? high : low;
                for (int m = taken; m > 0; m--) {
                    means[m] = ((taken - m) * means[m] + m * x * means[m - 1]) / taken;
                }
            }
        }
        return weights;
    }
}
