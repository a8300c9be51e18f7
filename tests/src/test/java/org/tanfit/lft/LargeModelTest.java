package org.tanfit.lft;

import static org.tanfit.tests.Matrices.gaussian;
import static org.tanfit.tests.Matrices.jordan;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.testkit.RandomProblem;

/** The routes for many states and many points give the values of the plain ones. */
class LargeModelTest extends ModelChecks {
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
                                backend().multiply(mode, mode.transpose()).times(-0.1)))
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
}
