package org.tanfit.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.tanfit.testkit.Specimens.gaussian;
import static org.tanfit.testkit.Specimens.product;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tanfit.linalg.BackendPlugin;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.plugin.Settings;

/** What every backend must do. A backend's tests extend this class. Results are judged by their defining equations. */
public abstract class LinearAlgebraContract {
    private static final double ROUNDING = 1e-13;

    private final Random random = new Random(2);
    private int threadsStarted;

    /** Inherited whenever the test's thread makes another. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<Boolean> threadWatch = new InheritableThreadLocal<>() {
        @Override
        protected Boolean childValue(Boolean parent) {
            threadsStarted++;
            return parent;
        }
    };

    /** For subclasses. */
    protected LinearAlgebraContract() {}

    /** The backend under test. */
    protected abstract LinearAlgebra backend();

    @BeforeEach
    void watchForThreads() {
        threadWatch.set(true);
    }

    @AfterEach
    void noThreadWasStarted() {
        threadWatch.remove();
        assertThat(threadsStarted).as("threads started by the backend").isZero();
    }

    @Test
    void isOfferedAsAPlugin() {
        assertThat(ServiceLoader.load(BackendPlugin.class))
                .filteredOn(plugin -> plugin.id().equals(backend().id()))
                .singleElement()
                .satisfies(
                        plugin -> assertThat(plugin.create(Settings.of(plugin))).hasSameClassAs(backend()));
    }

    @Test
    void multiplies() {
        for (Matrix a : Specimens.all()) {
            Matrix b = gaussian(a.columns(), random.nextInt(4), random);
            assertClose(backend().multiply(a, b), product(a, b), a.norm() * b.norm());
        }
    }

    @Test
    void kroneckerProductVectorisesATripleProduct() {
        for (Matrix a : Specimens.all()) {
            Matrix b = gaussian(random.nextInt(4), random.nextInt(4), random);
            Matrix x = gaussian(b.columns(), a.columns(), random);
            assertClose(
                    product(backend().kronecker(a, b), Matrix.column(x.vec())),
                    Matrix.column(product(product(b, x), a.transpose()).vec()),
                    a.norm() * b.norm() * x.norm());
        }
    }

    @Test
    void luSolvesDenseAndSparseSystemsAtAnyScale() {
        for (int n : new int[] {0, 1, 2, 5, 30}) {
            for (double scale : Specimens.SCALES) {
                // The zero diagonal forces pivoting.
                Matrix a = Matrix.of(n, n, (i, j) -> i == j && n > 1 ? 0 : scale * random.nextGaussian());
                for (var lu : List.of(backend().lu(a), backend().lu(SparseMatrix.of(a)))) {
                    for (int columns : new int[] {3, 0, 1}) {
                        Matrix b = gaussian(n, columns, random);
                        Matrix x = lu.orElseThrow().solve(b);
                        assertClose(product(a, x), b, a.norm() * x.norm());
                    }
                }
            }
        }
    }

    @Test
    void luTakesTinyPivotsAndRefusesOnlyZeroOnes() {
        Matrix graded = Matrix.of(new double[] {1e150, 1e-150}, new double[] {1e150, 3e-150});
        for (var lu : List.of(backend().lu(graded), backend().lu(SparseMatrix.of(graded)))) {
            Matrix x = lu.orElseThrow().solve(Matrix.column(2, 4));
            assertClose(Matrix.column(x.get(0, 0) * 1e150, x.get(1, 0) * 1e-150), Matrix.column(1, 1), 1);
        }
        for (Matrix a : List.of(
                Matrix.zeros(2, 2),
                Matrix.of(3, 3, (i, j) -> 1),
                Matrix.of(3, 3, (i, j) -> j == i + 1 ? 1 : 0),
                Matrix.of(new double[] {1, 2}, new double[] {2, 4}))) {
            assertThat(backend().lu(a)).isEmpty();
            assertThat(backend().lu(SparseMatrix.of(a))).isEmpty();
        }
    }

    @Test
    void sparseLuSolvesALargeBandedSystem() {
        int n = 6000;
        Matrix x = gaussian(n, 1, random);
        double[] b = new double[n];
        var builder = SparseMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            for (int j = Math.max(0, i - 3); j < Math.min(n, i + 4); j++) {
                // Neighbouring rows are swapped in a dominant diagonal, so that every other step must pivot.
                double value = random.nextDouble() + (j == (i ^ 1) ? 10 : 0);
                builder.add(i, j, value);
                b[i] += value * x.get(j, 0);
            }
        }
        assertClose(backend().lu(builder.build()).orElseThrow().solve(Matrix.column(b)), x, x.norm());
    }

    @Test
    void qrIsOrthogonalTimesTriangular() {
        Specimens.all().forEach(this::checkQr);
        checkQr(gaussian(135, 140, random));
    }

    private void checkQr(Matrix a) {
        var qr = backend().qr(a);
        assertOrthonormal(qr.q(), Math.min(a.rows(), a.columns()));
        assertZeroBelow(qr.r(), 0);
        assertClose(product(qr.q(), qr.r()), a, a.norm());
    }

    @Test
    void svdIsOrthogonalOrderedAndExact() {
        Specimens.all().forEach(this::checkSvd);
    }

    private void checkSvd(Matrix a) {
        var svd = backend().svd(a);
        int k = Math.min(a.rows(), a.columns());
        assertOrthonormal(svd.u(), k);
        assertOrthonormal(svd.v(), k);
        for (int i = 0; i < k; i++) {
            assertThat(svd.value(i)).isGreaterThanOrEqualTo(i + 1 < k ? svd.value(i + 1) : -0.0);
        }
        Matrix scaled = Matrix.of(a.rows(), k, (i, j) -> svd.u().get(i, j) * svd.value(j));
        assertClose(product(scaled, svd.v().transpose()), a, a.norm());
    }

    @Test
    void hessenbergFormIsAnOrthogonalSimilarity() {
        Specimens.square().forEach(this::checkHessenberg);
    }

    private void checkHessenberg(Matrix a) {
        var form = backend().hessenberg(a);
        assertOrthonormal(form.q(), a.rows());
        assertZeroBelow(form.h(), 1);
        assertClose(product(a, form.q()), product(form.q(), form.h()), a.norm());
    }

    /** The sum of the k-th powers of the eigenvalues is the trace of the k-th power, for k up to n. */
    @Test
    void eigenvaluesHaveTheRightPowerSumsAndComeInConjugatePairs() {
        Specimens.square().forEach(a -> checkEigenvalues(a, a.rows()));
    }

    private void checkEigenvalues(Matrix a, int highestPower) {
        List<Complex> values = backend().eigenvalues(a);
        assertThat(values)
                .hasSize(a.rows())
                .containsExactlyInAnyOrderElementsOf(
                        values.stream().map(Complex::conjugate).toList());
        double unit = a.norm() == 0 ? 1 : 1 / a.norm();
        Matrix power = Matrix.identity(a.rows());
        Complex[] powers = values.stream().map(z -> Complex.ONE).toArray(Complex[]::new);
        for (int k = 1; k <= highestPower; k++) {
            power = product(power, a.times(unit));
            double difference = 0;
            for (int i = 0; i < a.rows(); i++) {
                powers[i] = powers[i].times(values.get(i).times(unit));
                difference += powers[i].re() - power.get(i, i);
            }
            assertThat(Math.abs(difference)).as("power %d of %s", k, a).isLessThan(10 * ROUNDING);
        }
    }

    /** On a thread of its own, so that a routine which never returns fails the test. */
    @Test
    void decomposesStructuredMatrices() {
        threadWatch.remove();
        assertTimeoutPreemptively(Duration.ofMinutes(5), this::checkStructuredMatrices);
    }

    private void checkStructuredMatrices() {
        for (int n : new int[] {4, 8, 35, 50, 77, 120}) {
            for (Matrix a : Specimens.structured(n)) {
                checkQr(a);
                checkSvd(a);
                checkHessenberg(a);
                checkEigenvalues(a, 3);
            }
        }
        for (int n = 35; n <= 120; n++) {
            Matrix a = Specimens.equalEntries(n);
            Matrix spectrum = Matrix.of(n, 1, (i, j) -> i == 0 ? a.rows() : 0);
            assertClose(backend().svd(a).values(), spectrum, n);
            double[] sizes = backend().eigenvalues(a).stream()
                    .mapToDouble(z -> -z.abs())
                    .sorted()
                    .toArray();
            assertClose(Matrix.column(sizes).times(-1), spectrum, n);
        }
    }

    @Test
    void eigenvaluesDoNotDependOnTheUnitsOfTheStates() {
        Matrix companion = Matrix.of(new double[] {0, 1, 0}, new double[] {0, 0, 1}, new double[] {-15, -11, -5});
        double[] units = {1e-40, 1e30, 1};
        List<Complex> values =
                backend().eigenvalues(Matrix.of(3, 3, (i, j) -> companion.get(i, j) * units[i] / units[j]));
        for (Complex root : List.of(new Complex(-3, 0), new Complex(-1, 2), new Complex(-1, -2))) {
            assertThat(values).anyMatch(z -> z.minus(root).abs() < ROUNDING);
        }
    }

    @Test
    void nullSpaceAndPseudoInverseFindTheRankAtAnyScale() {
        for (int[] size : new int[][] {{6, 4, 2}, {4, 6, 3}, {5, 5, 5}, {3, 3, 0}, {0, 3, 0}, {3, 0, 0}}) {
            for (double scale : Specimens.SCALES) {
                Matrix a = product(gaussian(size[0], size[2], random), gaussian(size[2], size[1], random))
                        .times(scale);
                Matrix kernel = backend().nullSpace(a, 1e-12);
                assertOrthonormal(kernel, size[1] - size[2]);
                assertClose(product(a, kernel), Matrix.zeros(a.rows(), kernel.columns()), a.norm());
                Matrix inverse = backend().pseudoInverse(a, 1e-12);
                double condition = a.norm() * inverse.norm();
                assertClose(
                        product(inverse, a),
                        Matrix.identity(a.columns()).minus(product(kernel, kernel.transpose())),
                        1 + condition);
                assertClose(product(a, inverse), product(a, inverse).transpose(), condition);
            }
        }
    }

    @Test
    void refusesSizesThatDoNotFit() {
        Matrix wide = gaussian(2, 3, random);
        var lu = backend().lu(Matrix.identity(3)).orElseThrow();
        assertThatIllegalArgumentException().isThrownBy(() -> backend().multiply(wide, wide));
        assertThatIllegalArgumentException().isThrownBy(() -> backend().lu(wide));
        assertThatIllegalArgumentException().isThrownBy(() -> backend().lu(SparseMatrix.of(wide)));
        assertThatIllegalArgumentException().isThrownBy(() -> backend().hessenberg(wide));
        assertThatIllegalArgumentException().isThrownBy(() -> backend().eigenvalues(wide));
        assertThatIllegalArgumentException().isThrownBy(() -> lu.solve(wide));
    }

    @Test
    void refusesEntriesThatAreNotFinite() {
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
            Matrix a = Matrix.of(3, 3, (i, j) -> i == 2 && j == 1 ? bad : i + j * j);
            for (Consumer<Matrix> operation : operations()) {
                assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> operation.accept(a));
            }
        }
    }

    @Test
    void staysOnTheCallingThreadWithLargeMatrices() {
        Matrix a = gaussian(270, 270, random);
        operations().forEach(operation -> operation.accept(a));
        assertClose(backend().multiply(a, Matrix.identity(270)), a, 0);
    }

    private List<Consumer<Matrix>> operations() {
        return List.of(
                a -> backend().multiply(a, a),
                a -> backend().kronecker(a, Matrix.identity(2)),
                a -> backend().lu(a).orElseThrow().solve(a),
                a -> backend().lu(SparseMatrix.of(a)).orElseThrow().solve(a),
                backend()::qr,
                backend()::svd,
                backend()::hessenberg,
                backend()::eigenvalues);
    }

    private static void assertOrthonormal(Matrix q, int columns) {
        assertClose(product(q.transpose(), q), Matrix.identity(columns), 1);
    }

    private static void assertZeroBelow(Matrix a, int subdiagonals) {
        assertThat(Matrix.of(a.rows(), a.columns(), (i, j) -> i > j + subdiagonals ? a.get(i, j) : 0)
                        .maxAbs())
                .isZero();
    }

    private static void assertClose(Matrix actual, Matrix expected, double scale) {
        assertThat(actual.minus(expected).maxAbs())
                .as(() -> "the error of " + actual + " against " + expected)
                .isLessThanOrEqualTo(ROUNDING * scale);
    }
}
