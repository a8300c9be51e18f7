package org.tanfit.lft;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.tanfit.input.InputException;

/** Looks for parameters at which {@code det(I - P(theta) Dzv)} vanishes: at a sample, or between two of unlike sign. */
final class WellPosedness {
    /** Half are corners of the box and half lie inside; each costs three dense determinants. */
    private static final int SIGN_SAMPLES = 128;

    /** They find the root to 1e-12 of the box, so the four digits in the message hold under wide bounds. */
    private static final int BISECTIONS = 40;

    /** The sign is lost if so small a relative change of the identity, some thousand ulps, turns it. */
    private static final double SIGN_PERTURBATION = 1e-12;

    private WellPosedness() {}

    static void require(Lft lft, List<Parameter> parameters, String place) {
        SplittableRandom random = new SplittableRandom(0);
        double[] first = parameters.stream().mapToDouble(Parameter::start).toArray();
        double sign = sign(lft, first);
        if (sign == 0) {
            throw illPosed(parameters, first, place);
        }
        for (int k = 0; k < SIGN_SAMPLES; k++) {
            boolean corner = k % 2 == 0;
            double[] theta = parameters.stream()
                    .mapToDouble(p -> p.at(corner ? random.nextInt(2) : random.nextDouble()))
                    .toArray();
            if (sign(lft, theta) != sign) {
                throw illPosed(parameters, root(lft, first, theta), place);
            }
        }
    }

    private static double[] root(Lft lft, double[] from, double[] to) {
        double sign = sign(lft, from);
        double[] near = from.clone();
        double[] far = to.clone();
        double[] middle = new double[from.length];
        for (int k = 0; k < BISECTIONS; k++) {
            Arrays.setAll(middle, i -> (near[i] + far[i]) / 2);
            System.arraycopy(middle, 0, sign(lft, middle) == sign ? near : far, 0, middle.length);
        }
        return far;
    }

    /** The determinant's sign; 0 if it is lost in the rounding of the entries. */
    private static double sign(Lft lft, double[] theta) {
        RealMatrix loop = MatrixUtils.createRealMatrix(lft.p(theta).toArray())
                .multiply(MatrixUtils.createRealMatrix(lft.dense(Lft.Block.DZV).toArray()));
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix(loop.getRowDimension());
        double below =
                determinantSign(identity.scalarMultiply(1 - SIGN_PERTURBATION).subtract(loop));
        double at = determinantSign(identity.subtract(loop));
        double above =
                determinantSign(identity.scalarMultiply(1 + SIGN_PERTURBATION).subtract(loop));
        return below == at && at == above ? at : 0;
    }

    /** From the signs of the pivots, as their product may underflow. */
    private static double determinantSign(RealMatrix matrix) {
        var lu = new LUDecomposition(matrix, Double.MIN_NORMAL);
        if (!lu.getSolver().isNonSingular()) {
            return 0;
        }
        RealMatrix upper = lu.getU();
        int[] rows = lu.getPivot();
        double sign = 1;
        for (int i = 0; i < rows.length; i++) {
            sign *= Math.signum(upper.getEntry(i, i));
            for (int j = 0; j < i; j++) {
                sign *= rows[j] > rows[i] ? -1 : 1;
            }
        }
        return sign;
    }

    private static InputException illPosed(List<Parameter> parameters, double[] theta, String place) {
        String values = IntStream.range(0, theta.length)
                .mapToObj(i -> String.format(
                        Locale.ROOT, "%s = %.4g", parameters.get(i).name(), theta[i]))
                .collect(Collectors.joining(", "));
        return new InputException(
                place,
                "the LFT is ill-posed, as I - P Dzv is singular at " + values
                        + "; narrow the bounds to leave that out, or correct Dzv and P");
    }
}
