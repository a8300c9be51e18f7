package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.tests.Matrices.gaussian;
import static org.tanfit.tests.Matrices.jordan;
import static org.tanfit.tests.Matrices.rotation;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.Rtim;
import org.tanfit.testkit.RandomProblem;

/** A model's LFT and Jacobian against plain arithmetic on its expressions. */
class LftTest extends ModelChecks {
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

    private int[] repeats(Model model) {
        return model.lft().directions().stream()
                .mapToInt(p -> backend().svd(p.toDense()).rank(1e-12))
                .toArray();
    }

    private static Map<String, Complex> at(Complex s) {
        return Map.of(
                "s", s, "a", new Complex(THETA[0], 0), "b", new Complex(THETA[1], 0), "c", new Complex(THETA[2], 0));
    }

    private static FormulaMatrix block(RandomExpression[][] entries, int row, int column, int height, int width) {
        return FormulaMatrix.of(Arrays.stream(entries, row, row + height)
                .map(line -> Arrays.stream(line, column, column + width)
                        .map(RandomExpression::text)
                        .toArray(String[]::new))
                .toArray(String[][]::new));
    }
}
