package org.tanfit.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tanfit.recovery.residual.JacobianPattern;

class DampedLeastSquaresTest {
    private static final int ROWS = 17;

    /** With a spread of 1e-6 the columns are nearly parallel, and the normal equations would keep four digits. */
    @ParameterizedTest
    @CsvSource({"1,1,0.1", "2,1,0", "3,1,0.1", "4,1,0", "7,1,2", "4,1e-6,0", "7,1e-6,1e-14", "7,1e-6,0.1"})
    void solvesAsHouseholdersMethodDoes(int p, double spread, double damping) {
        Random random = new Random(p);
        double[] common = random.doubles(ROWS).toArray();
        double[] residual = random.doubles(ROWS).toArray();
        double[] units = random.doubles(p, -30, 30).map(Math::exp).toArray();
        double[][] columns = new double[p][ROWS];
        RealMatrix damped = MatrixUtils.createRealMatrix(ROWS + p, p);
        for (int i = 0; i < p; i++) {
            for (int k = 0; k < ROWS; k++) {
                damped.setEntry(k, i, common[k] + spread * random.nextGaussian());
                columns[i][k] = damped.getEntry(k, i) / units[i];
            }
            damped.setEntry(ROWS + i, i, Math.sqrt(damping));
        }
        RealVector r = MatrixUtils.createRealVector(residual);
        RealVector expected = new QRDecomposition(damped)
                .getSolver()
                .solve(MatrixUtils.createRealVector(Arrays.copyOf(residual, ROWS + p))
                        .mapMultiply(-1));
        double left = damped.operate(expected).getSubVector(0, ROWS).add(r).getNorm();

        DampedLeastSquares problem = new DampedLeastSquares(JacobianPattern.dense(ROWS, p), p);
        assertThat(problem.reduce(columns, units, residual)).isTrue();
        double[] dampings = new double[p];
        Arrays.fill(dampings, damping);
        double[] step = new double[p];
        problem.solve(dampings, new boolean[p], step);
        assertThat(step).containsExactly(expected.toArray(), within(1e-7 * expected.getNorm()));
        assertThat(problem.predictedGain(step)).isCloseTo(r.dotProduct(r) - left * left, within(1e-7));

        boolean[] pinned = new boolean[p];
        pinned[0] = true;
        Arrays.fill(step, 1, p, 0);
        problem.solve(dampings, pinned, step);
        assertThat(step).containsExactly(expected.toArray(), within(1e-7 * expected.getNorm()));
    }
}
