package org.tanfit.testkit.suites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tanfit.testkit.suites.Specimens.gaussian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.Probe;
import org.tanfit.lft.StateSpace;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.testkit.RandomProblem;

/** Models of every form against routes that share no code with theirs: plain arithmetic, and the Kronecker equation. */
public abstract class ModelSuite {
    private static final double[] THETA = {1.3, 0.7, 2.1};

    private final Random random = new Random(5);

    /** For subclasses. */
    protected ModelSuite() {}

    /** The backend under test. */
    protected abstract LinearAlgebra backend();

    @Test
    void anLftEqualsItsExpression() {
        for (int trial = 0; trial < 200; trial++) {
            RandomExpression expression = RandomExpression.of(random, 1 + trial % 4, true);
            Model model = abc(Models.transferFunction(expression.text()));
            Complex s = new Complex(random.nextGaussian(), random.nextGaussian());
            Complex h = expression.value().apply(at(s));
            Rtim point = Rtim.of(rotation(s), Matrix.of(new double[] {1, 0}));
            Matrix expected = Matrix.column(h.re(), h.im());
            assertClose(Matrix.column(simulate(model, point, THETA)), expected, 1e-10, expression.text());
            assertClose(kronecker(model.lft().at(THETA, backend()), point), expected, 1e-7, expression.text());
        }
    }

    @Test
    void anLftEqualsItsMatricesOfExpressions() {
        for (int trial = 0; trial < 40; trial++) {
            int n = 1 + trial % 4;
            RandomExpression[][] entries = new RandomExpression[n + 2][2 * n + 2];
            Arrays.stream(entries)
                    .forEach(row -> Arrays.setAll(row, j -> RandomExpression.of(random, random.nextInt(3), false)));
            Matrix all = Matrix.of(
                    n + 2,
                    2 * n + 2,
                    (i, j) -> entries[i][j].value().apply(at(Complex.ZERO)).re());
            Model model = abc(Models.stateSpace(
                            block(entries, 0, 0, n, n), block(entries, 0, n, n, 2), block(entries, n, 0, 2, n))
                    .matrix("D", block(entries, n, n, 2, 2))
                    .matrix("E", block(entries, 0, n + 2, n, n)));
            Rtim experiment = Rtim.of(gaussian(3, 3, random), gaussian(2, 3, random));
            Matrix expected = kronecker(
                    new StateSpace(
                            all.block(0, 0, n, n),
                            all.block(0, n, n, 2),
                            all.block(n, 0, 2, n),
                            all.block(n, n, 2, 2),
                            all.block(0, n + 2, n, n)),
                    experiment);
            assertClose(Matrix.column(simulate(model, experiment, THETA)), expected, 1e-8, "simulated");
            assertClose(kronecker(model.lft().at(THETA, backend()), experiment), expected, 1e-8, "LFT");
            assertJacobian(model, experiment, THETA);
        }
    }

    @Test
    void theJacobianOfAnExpressionEqualsFiniteDifferences() {
        for (int trial = 0; trial < 100; trial++) {
            Model model = abc(
                    Models.transferFunction(RandomExpression.of(random, 3, true).text() + "+a*s"));
            assertJacobian(
                    model,
                    Rtim.of(
                            hidden(jordan(new Complex(0.4, 1.1), 1 + trial % 3)),
                            gaussian(1, 2 + 2 * (trial % 3), random)),
                    THETA);
        }
    }

    @Test
    void anyRealXiGivesTheSolutionOfTheSylvesterEquation() {
        Model model = chain(3);
        List<Matrix> generators = new ArrayList<>();
        for (int length = 1; length <= 5; length++) {
            Matrix real = Matrix.of(length, length, (i, j) -> j == i ? 0.3 : j == i + 1 ? 1 : 0);
            Matrix complex = jordan(new Complex(0.1, 1.5), length);
            generators.addAll(List.of(
                    real,
                    real.transpose(),
                    real.minus(Matrix.identity(length).times(0.3)),
                    complex,
                    diagonal(real, complex),
                    diagonal(complex, complex),
                    gaussian(3 * length, 3 * length, random)));
            generators.add(Matrix.of(2, 2, (i, j) -> j == i ? 0.5 + i * Math.pow(1e-3, real.rows()) : j > i ? 1 : 0));
        }
        for (Matrix plain : generators) {
            for (Matrix xi : List.of(plain, hidden(plain))) {
                Rtim experiment = Rtim.of(xi, gaussian(1, xi.rows(), random));
                assertClose(
                        Matrix.column(simulate(model, experiment, THETA)),
                        kronecker(model.lft().at(THETA, backend()), experiment),
                        1e-8,
                        xi.toString());
            }
        }
    }

    @Test
    void samplesAreDerivativesAlongDirections() {
        Model model = abc(Models.transferFunction(FormulaMatrix.of(new String[] {"1/(s+a)", "b*s^3"})));
        Complex s = new Complex(0.5, -2);
        Complex lag = Complex.ONE.over(s.plus(new Complex(THETA[0], 0)));
        Complex first = lag.times(lag).times(lag).times(2);
        Complex second = s.times(6 * THETA[1]);
        Complex d = new Complex(0.3, 0.8);
        Complex right = first.times(d).plus(second);
        double[] values = simulate(
                model,
                TangentialSamples.of(
                        List.of(new Sample(s, 2, List.of(d, Complex.ONE), false), new Sample(s, 2, List.of(d), true))),
                THETA);
        assertClose(
                Matrix.column(values),
                Matrix.column(
                        right.re(),
                        right.im(),
                        first.times(d).re(),
                        first.times(d).im(),
                        second.times(d).re(),
                        second.times(d).im()),
                1e-13,
                "samples");
    }

    @Test
    void largeModelsKeepTheirValuesAndJacobian() {
        int n = 40;
        Matrix mode = gaussian(n, 1, random);
        var dense = FormulaMatrix.builder(n, n)
                .add(
                        Formula.of("1"),
                        FormulaMatrix.of(
                                gaussian(n, n, random).minus(Matrix.identity(n).times(9))))
                .add(
                        Formula.of("a/b"),
                        FormulaMatrix.of(
                                Specimens.product(mode, mode.transpose()).times(-0.1)))
                .add(3, 7, Formula.of("c"));
        Model modal = abc(Models.stateSpace(
                dense.build(), FormulaMatrix.of(gaussian(n, 1, random)), FormulaMatrix.of(gaussian(2, n, random))));
        for (Model model : List.of(chain(n), modal)) {
            Rtim experiment = Rtim.of(jordan(new Complex(0.01, 0.4), 2), gaussian(1, 4, random));
            assertClose(
                    Matrix.column(simulate(model, experiment, THETA)),
                    kronecker(model.lft().at(THETA, backend()), experiment),
                    1e-9,
                    "large");
            assertJacobian(model, experiment, THETA);
        }
    }

    @Test
    void manyPointsAtOnceEqualEachAlone() {
        for (int seed = 0; seed < 15; seed++) {
            RandomProblem problem = RandomProblem.of(seed, backend());
            List<Probe> probes = ((FrequencyResponse) problem.data().experiment())
                    .rows().stream()
                            .map(probe -> new Probe(probe.s(), random.nextInt(2), probe.output(), 0))
                            .toList();
            Matrix together = Simulator.of(problem.model(), FrequencyResponse.of(probes), backend())
                    .jacobian(problem.truth());
            for (int k = 0; k < probes.size(); k += 17) {
                Matrix alone = Simulator.of(problem.model(), FrequencyResponse.of(List.of(probes.get(k))), backend())
                        .jacobian(problem.truth());
                assertClose(together.block(2 * k, 0, 2, together.columns()), alone, 1e-8, "seed " + seed);
            }
        }
    }

    @Test
    void aStarOfManyStatesStaysSparse() {
        int n = 3000;
        var a = FormulaMatrix.builder(n, n).add(0, 0, Formula.of("-a"));
        for (int i = 1; i < n; i++) {
            a.add(0, 0, Formula.of("-b"))
                    .add(i, 0, Formula.of("b"))
                    .add(0, i, Formula.of("c"))
                    .add(i, i, Formula.of("-c"));
        }
        Model star = abc(Models.stateSpace(a.build(), unit(n, 1, 0, 0), unit(1, n, 0, 0)));
        Model lumped = abc(Models.transferFunction("1/(s+a+" + (n - 1) + "*b*s/(s+c))"));
        Experiment point = FrequencyResponse.of(List.of(new Probe(new Complex(0, 0.01), 0, 0, 0)));
        assertClose(
                Simulator.of(star, point, backend()).jacobian(THETA),
                Simulator.of(lumped, point, backend()).jacobian(THETA),
                1e-8,
                "star");
    }

    @Test
    void anElementOfRankOneIsNotRepeated() {
        Model circuit = Models.circuit("L0-R0-p(R1,C1)-p(R2-L2,C2)")
                .parameter("L0", 1e-9, 1)
                .parameter("R0", 1, 1e12)
                .parameter("R1", 1, 2)
                .parameter("C1", 1e-15, 1)
                .parameter("R2", 1, 2)
                .parameter("L2", 1, 2)
                .parameter("C2", 1, 2)
                .build();
        Model motor = Models.stateSpace(
                        FormulaMatrix.of(new String[] {"-R/L", "-K/L"}, new String[] {"K/J", "-b/J"}),
                        FormulaMatrix.of(new String[] {"1/L", "0"}, new String[] {"0", "-1/J"}),
                        FormulaMatrix.of(Matrix.identity(2)))
                .parameter("R", 1, 2)
                .parameter("L", 1, 2)
                .parameter("K", 1, 2)
                .parameter("J", 1, 2)
                .parameter("b", 1, 2)
                .build();
        assertThat(repeats(circuit)).containsOnly(1);
        assertThat(repeats(motor)).containsExactly(1, 1, 2, 1, 1);
        assertThat(repeats(abc(Models.transferFunction("a/(s^2+2*b*c*s+c^2)")))).containsExactly(1, 1, 2);
        for (int seed = 0; seed < 30; seed++) {
            RandomProblem problem = RandomProblem.of(seed, backend());
            if (problem.family() != RandomProblem.Family.TRANSFER_FUNCTION) {
                assertThat(repeats(problem.model()))
                        .as("%s %d", problem.family(), seed)
                        .containsOnly(1);
            }
        }
    }

    @Test
    void aPointOnAPoleIsRefusedButARemovableOneIsNot() {
        Experiment direct = FrequencyResponse.of(List.of(new Probe(Complex.ZERO, 0, 0, 0)));
        Model coil = Models.circuit("R-p(Rp,L)")
                .parameter("R", 1, 9)
                .parameter("Rp", 1, 9)
                .parameter("L", 1, 9)
                .build();
        assertThat(simulate(coil, direct, THETA)).containsExactly(new double[] {THETA[0], 0}, within(1e-15));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a/s")), direct, THETA))
                .hasMessageContaining("pole");
        Experiment fromZero =
                FrequencyResponse.of(List.of(new Probe(Complex.ZERO, 0, 0, 0), new Probe(new Complex(0, 1), 0, 0, 0)));
        // Masses that are tied to nothing: rounding alone keeps the stiffness from being singular.
        Model floating = abc(Models.secondOrder(
                        FormulaMatrix.of(Matrix.identity(3)),
                        FormulaMatrix.of(Matrix.zeros(3, 3)),
                        FormulaMatrix.of(
                                new String[] {"a+c/7", "-a", "-c/7"},
                                new String[] {"-a", "a+b/3", "-b/3"},
                                new String[] {"-c/7", "-b/3", "b/3+c/7"}),
                        unit(3, 1, 0, 0))
                .matrix("displacement", unit(1, 3, 0, 0)));
        assertThatThrownBy(() -> simulate(floating, fromZero, THETA)).hasMessageContaining("pole");
        Rtim hiddenZero =
                Rtim.of(hidden(diagonal(Matrix.zeros(1, 1), rotation(new Complex(0, 1)))), gaussian(1, 3, random));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a/s")), hiddenZero, THETA))
                .hasMessageContaining("pole");
        Rtim resonant = Rtim.of(hidden(rotation(new Complex(0, Math.sqrt(2)))), gaussian(1, 2, random));
        assertThatThrownBy(() -> simulate(abc(Models.transferFunction("a/(s^2+2)")), resonant, THETA))
                .isInstanceOf(InputException.class);
    }

    private int[] repeats(Model model) {
        return model.lft().directions().stream()
                .mapToInt(p -> backend().svd(p.toDense()).rank(1e-12))
                .toArray();
    }

    private static Model abc(ModelBuilder builder) {
        return builder.parameter("a", 0.5, 3)
                .parameter("b", 0.5, 3)
                .parameter("c", 0.5, 3)
                .build();
    }

    private static Map<String, Complex> at(Complex s) {
        return Map.of(
                "s", s, "a", new Complex(THETA[0], 0), "b", new Complex(THETA[1], 0), "c", new Complex(THETA[2], 0));
    }

    /** Masses in a row, numbered out of order, with an unknown spring, damper and mass. */
    private static Model chain(int n) {
        var stiffness = FormulaMatrix.builder(n, n).add(0, 0, Formula.of("1"));
        for (int k = 1; k < n; k++) {
            int i = 7 * k % n;
            int j = 7 * (k - 1) % n;
            String spring = k == n / 2 ? "a" : "2";
            stiffness
                    .add(i, i, Formula.of(spring))
                    .add(j, j, Formula.of(spring))
                    .add(i, j, Formula.of("-" + spring))
                    .add(j, i, Formula.of("-" + spring));
        }
        FormulaMatrix identity = FormulaMatrix.of(SparseMatrix.identity(n));
        return abc(Models.secondOrder(
                        FormulaMatrix.builder(n, n)
                                .add(Formula.of("1"), identity)
                                .add(1, 1, Formula.of("b"))
                                .build(),
                        FormulaMatrix.builder(n, n)
                                .add(Formula.of("0.1"), identity)
                                .add(2, 2, Formula.of("c"))
                                .build(),
                        stiffness.build(),
                        unit(n, 1, n - 1, 0))
                .matrix("acceleration", unit(2, n, 0, 1))
                .matrix("velocity", unit(2, n, 1, n - 1)));
    }

    private static FormulaMatrix unit(int rows, int columns, int row, int column) {
        return FormulaMatrix.builder(rows, columns)
                .add(row, column, Formula.of("1"))
                .build();
    }

    private static FormulaMatrix block(RandomExpression[][] entries, int row, int column, int height, int width) {
        return FormulaMatrix.of(Arrays.stream(entries, row, row + height)
                .map(line -> Arrays.stream(line, column, column + width)
                        .map(RandomExpression::text)
                        .toArray(String[]::new))
                .toArray(String[][]::new));
    }

    private static Matrix rotation(Complex s) {
        return jordan(s, 1);
    }

    private static Matrix jordan(Complex s, int length) {
        return Matrix.of(
                2 * length,
                2 * length,
                (i, j) -> i == j ? s.re() : i / 2 == j / 2 ? (j - i) * s.im() : j == i + 2 ? 1 : 0);
    }

    private static Matrix diagonal(Matrix a, Matrix b) {
        return a.beside(Matrix.zeros(a.rows(), b.columns()))
                .above(Matrix.zeros(b.rows(), a.columns()).beside(b));
    }

    private Matrix hidden(Matrix xi) {
        Matrix basis = gaussian(xi.rows(), xi.rows(), random)
                .plus(Matrix.identity(xi.rows()).times(xi.rows() + 2.0));
        return backend().lu(basis).orElseThrow().solve(Specimens.product(xi, basis));
    }

    private double[] simulate(Model model, Experiment experiment, double[] theta) {
        return Simulator.of(model, experiment, backend()).values(theta);
    }

    /** vec(Gamma), from {@code (Xi' (x) E - I (x) A) vec(X) = vec(B Pi)}. */
    private Matrix kronecker(StateSpace system, Rtim experiment) {
        Matrix xi = experiment.xi().toDense();
        Matrix driven =
                Matrix.column(Specimens.product(system.b(), experiment.pi()).vec());
        Matrix x = backend()
                .lu(backend()
                        .kronecker(xi.transpose(), system.e())
                        .minus(backend().kronecker(Matrix.identity(xi.rows()), system.a())))
                .orElseThrow()
                .solve(driven);
        return Matrix.column(
                Specimens.product(system.c(), Matrix.ofColumnMajor(system.a().rows(), xi.rows(), x.vec()))
                        .plus(Specimens.product(system.d(), experiment.pi()))
                        .vec());
    }

    private void assertJacobian(Model model, Experiment experiment, double[] theta) {
        Simulator simulator = Simulator.of(model, experiment, backend());
        double step = 1e-6;
        Matrix differences = Matrix.zeros(simulator.readout().size(), 0);
        for (int i = 0; i < theta.length; i++) {
            double[] above = theta.clone();
            double[] below = theta.clone();
            above[i] += step;
            below[i] -= step;
            differences = differences.beside(Matrix.column(simulator.values(above))
                    .minus(Matrix.column(simulator.values(below)))
                    .times(0.5 / step));
        }
        assertClose(simulator.jacobian(theta), differences, 1e-5, "Jacobian");
    }

    private static void assertClose(Matrix actual, Matrix expected, double tolerance, String what) {
        assertThat(actual.minus(expected).norm())
                .as("%s: %s against %s", what, actual, expected)
                .isLessThanOrEqualTo(tolerance * expected.norm());
    }
}
