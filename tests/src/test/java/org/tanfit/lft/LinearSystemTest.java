package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.testkit.RandomProblem;
import org.tanfit.tests.Cases;
import org.tanfit.tests.OnEachBackend;

class LinearSystemTest extends OnEachBackend {

    private LinearSystem at(ModelBuilder builder, String names, double... theta) {
        return LinearSystem.of(Cases.within(builder, 1e-15, 1e12, names.split(" ", -1)), theta, backend());
    }

    private static FormulaMatrix matrix(String... rows) {
        return FormulaMatrix.of(
                Arrays.stream(rows).map(row -> row.split(",", -1)).toArray(String[][]::new));
    }

    private static void hasRealPoles(LinearSystem system, double... expected) {
        List<Complex> poles = system.poles();
        assertThat(poles).hasSize(expected.length);
        for (int k = 0; k < expected.length; k++) {
            assertThat(poles.get(k).minus(new Complex(expected[k], 0)).abs())
                    .as("%s", poles)
                    .isLessThanOrEqualTo(1e-9 * Math.abs(expected[k]));
        }
    }

    /** Compares {@code C (s E - A)^-1 B + D}, in real arithmetic, with the model's own evaluation. */
    private void responds(LinearSystem system, Complex s, double tolerance) {
        StateSpace m = system.stateSpace();
        int n = m.a().rows();
        Matrix re = m.e().times(s.re()).minus(m.a());
        Matrix im = m.e().times(s.im());
        Matrix x = backend()
                .lu(re.beside(im.times(-1)).above(im.beside(re)))
                .orElseThrow()
                .solve(m.b().above(m.b().times(0)));
        Matrix real = backend().multiply(m.c(), x.block(0, 0, n, x.columns())).plus(m.d());
        Matrix imaginary = backend().multiply(m.c(), x.block(n, 0, n, x.columns()));
        Complex[][] h = system.response(s);
        for (int i = 0; i < real.rows(); i++) {
            for (int j = 0; j < real.columns(); j++) {
                assertThat(h[i][j].minus(new Complex(real.get(i, j), imaginary.get(i, j)))
                                .abs())
                        .isLessThanOrEqualTo(tolerance * (real.norm() + imaginary.norm()));
            }
        }
    }

    @Test
    void aStateSpaceModelKeepsItsOwnMatrices() {
        var builder = Models.stateSpace(matrix("-R,-1", "1,0"), matrix("1", "0"), matrix("0,1/J"))
                .matrix("E", matrix("L,0", "0,J"));
        LinearSystem system = at(builder, "R L J", 3, 2, 4);
        assertThat(system.stateSpace().a().toArray()).isDeepEqualTo(new double[][] {{-3, -1}, {1, 0}});
        assertThat(system.stateSpace().e().toArray()).isDeepEqualTo(new double[][] {{2, 0}, {0, 4}});
        assertThat(system.stateSpace().c().toArray()).isDeepEqualTo(new double[][] {{0, 0.25}});
        assertThat(system.explicit().orElseThrow().a().toArray())
                .isDeepEqualTo(new double[][] {{-1.5, -0.5}, {0.25, 0}});
    }

    @Test
    void aSecondOrderModelHasDisplacementsAndVelocities() {
        var builder = Models.secondOrder(matrix("m"), matrix("c"), matrix("k"), matrix("1"))
                .matrix("acceleration", matrix("1"));
        LinearSystem system = at(builder, "m c k", 2, 6, 4);
        assertThat(system.stateSpace())
                .isEqualTo(new StateSpace(
                        Matrix.ofRowMajor(2, 2, new double[] {0, 1, -2, -3}),
                        Matrix.column(0, 0.5),
                        Matrix.column(-2, -3).transpose(),
                        Matrix.column(0.5),
                        Matrix.identity(2)));
        hasRealPoles(system, -1, -2);
    }

    @Test
    void anImproperCircuitHasNoInfinitePole() {
        LinearSystem system = at(Models.circuit("L0-R0-p(R1,C1)-C2"), "L0 R0 R1 C1 C2", 1e-9, 1e-3, 1e12, 1e-15, 1e-6);
        hasRealPoles(system, 0, -1e3);
        assertThat(system.explicit()).isEmpty();
        responds(system, new Complex(0, 3e12), 1e-12);
    }

    @Test
    void sharedAndCancelledFactorsGiveNoFurtherPoles() {
        hasRealPoles(at(Models.transferFunction(matrix("1/(s+a),2/((s+a)*(s+b))")), "a b", 0.1, 0.7), -0.1, -0.7);
        hasRealPoles(at(Models.transferFunction("(s+a)/(s^2+(a+b)*s+a*b)"), "a b", 0.1, 0.7), -0.7);
        hasRealPoles(at(Models.circuit("p(R1,C1,C2,C3-C4)"), "R1 C1 C2 C3 C4", 2, 1, 3, 2, 2), -0.1);
        hasRealPoles(at(Models.transferFunction("a*s^3 + 1"), "a", 2));
    }

    @Test
    void polesAreAccurateOverManyDecades() {
        hasRealPoles(
                at(Models.transferFunction("1/(s^3+(a+b+c)*s^2+(a*b+a*c+b*c)*s+a*b*c)"), "a b c", 3e-12, 0.7, 1e12),
                -3e-12,
                -0.7,
                -1e12);
    }

    @Test
    void constraintsOfHigherIndexAreRemoved() {
        // Two masses on dampers, held at one speed by the force in the third state.
        var builder = Models.stateSpace(matrix("-c,0,-1", "0,-c,1", "1,-1,0"), matrix("1", "0", "0"), matrix("0,0,1"))
                .matrix("E", matrix("m,0,0", "0,3*m,0", "0,0,0"));
        LinearSystem system = at(builder, "m c", 1, 6);
        hasRealPoles(system, -3);
        assertThat(system.explicit().orElseThrow().d().get(0, 0)).isEqualTo(0.75);
    }

    @Test
    void theMatricesOfRandomModelsGiveTheirResponse() {
        for (int seed = 0; seed < 50; seed++) {
            RandomProblem problem = RandomProblem.of(seed, backend());
            LinearSystem system = LinearSystem.of(problem.model(), problem.truth(), backend());
            List<Probe> probes = ((FrequencyResponse) problem.data().experiment()).rows();
            responds(system, probes.get(probes.size() / 2).s(), 1e-6);
            assertThat(system.poles())
                    .as("seed %d", seed)
                    .hasSizeLessThanOrEqualTo(problem.model().order());
        }
    }

    @Test
    void aSolutionGivesItsSystem() {
        Model model = Cases.within(Models.transferFunction("g/(s+a)"), 1e-3, 1e3, "g", "a");
        Result result = Recovery.with(new SearchSolver(), backend())
                .recover(model, Cases.response(0.1, 10, 9, Cases.over(3, 2, 1)));
        hasRealPoles(result.best().system(), -2);
        assertThat(result.best().system().responseAtHertz(1 / Math.PI)[0][0].im())
                .isCloseTo(-0.75, within(1e-9));
    }

    @Test
    void anUndefinedSystemIsRefused() {
        var builder = Models.stateSpace(matrix("-1/a"), matrix("1"), matrix("1"));
        assertThatThrownBy(() -> at(builder, "a", 0).poles())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not defined");
    }
}
