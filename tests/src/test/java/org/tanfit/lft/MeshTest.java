package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.shared.Projectable;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.tests.Membrane;

/** The multifrontal LU, the Krylov spaces and the reduced basis give the values of other routes. */
class MeshTest {
    private static final LinearAlgebra ALGEBRA = new EjmlBackend();
    private static final Membrane MESH = new Membrane(24, 18);
    private static final int[] NODES = {MESH.node(0.23, 0.31), MESH.node(0.71, 0.68)};

    private static Model rayleigh() {
        return Models.secondOrder(
                        MESH.sum("1", MESH.mass()),
                        MESH.sum("a", MESH.mass(), "b*E", MESH.stiffness()),
                        MESH.sum("E", MESH.stiffness()),
                        MESH.inputs(NODES))
                .matrix("velocity", MESH.outputs(NODES[1]))
                .parameter("E", 1e-3, 100)
                .parameter("a", 1e-4, 10)
                .parameter("b", 1e-5, 1)
                .build();
    }

    private static Model flow(FormulaMatrix a) {
        return Models.stateSpace(a, MESH.inputs(NODES[0]), MESH.outputs(NODES))
                .matrix("D", FormulaMatrix.of(new String[] {"k/100"}, new String[] {"0"}))
                .parameter("k", 0.1, 10)
                .parameter("v", 0.01, 1)
                .build();
    }

    private static Model halves() {
        return Models.secondOrder(
                        MESH.sum("1", MESH.mass()),
                        MESH.sum("a", MESH.mass()),
                        MESH.sum("E1*(1 + j/200)", MESH.springs(1, 0), "E2", MESH.springs(0, 1)),
                        MESH.inputs(NODES[0]))
                .matrix("acceleration", MESH.outputs(NODES))
                .parameter("E1", 0.01, 10)
                .parameter("E2", 0.01, 10)
                .parameter("a", 1e-3, 0.1)
                .build();
    }

    private static Complex real(double x) {
        return new Complex(x, 0);
    }

    private static double[] values(Evaluator evaluator, double[] theta) {
        double[] values = new double[evaluator.size()];
        assertThat(evaluator.evaluate(theta, values, null)).isTrue();
        return values;
    }

    private static void assertValues(
            Model model, List<Probe> probes, double[] theta, int every, Function<Probe, Complex> expected) {
        double[] values = values(model.prepare(probes, ALGEBRA).get(), theta);
        for (int k = 0; k < probes.size(); k += every) {
            Complex h = expected.apply(probes.get(k));
            assertThat(Math.hypot(values[2 * k] - h.re(), values[2 * k + 1] - h.im()))
                    .as("%s", probes.get(k))
                    .isLessThan(1e-9 * h.abs());
        }
    }

    /** Against central differences. */
    private static void assertJacobian(Model model, List<Probe> probes, double[] theta) {
        Evaluator plain = model.prepare(probes, ALGEBRA).get();
        double[][] jacobian = new double[theta.length][plain.size()];
        plain.evaluate(theta, new double[plain.size()], jacobian);
        for (int i = 0; i < theta.length; i++) {
            double[] above = theta.clone();
            double[] below = theta.clone();
            above[i] *= 1 + 1e-6;
            below[i] *= 1 - 1e-6;
            Matrix slopes = Matrix.column(values(plain, above))
                    .minus(Matrix.column(values(plain, below)))
                    .times(1 / (above[i] - below[i]));
            assertThat(Matrix.column(jacobian[i]).minus(slopes).norm()).isLessThan(1e-6 * slopes.norm());
        }
    }

    @Test
    void aPencilGivesTheModalSumFromOneModeToAll() {
        Model model = rayleigh();
        List<Probe> probes = Membrane.sweep(16, 0.7, 1, 2);
        for (double[] theta : new double[][] {{100, 0.01, 1e-3}, {1, 0.01, 0.02}, {0.07, 1e-4, 1e-5}}) {
            assertValues(model, probes, theta, 1, probe -> {
                Complex s = probe.s();
                Complex ofStiffness = s.times(theta[2]).plus(Complex.ONE).times(theta[0]);
                return MESH.modalSum(ofStiffness, s.plus(real(theta[1])).times(s), NODES[1], NODES[probe.input()])
                        .times(s);
            });
        }
        assertJacobian(model, probes, new double[] {1, 0.01, 0.02});
    }

    @Test
    void aValueFarBelowRoundingKeepsItsDigits() {
        List<Probe> probes = Membrane.sweep(12, 0.7, 1, 1);
        assertValues(rayleigh(), probes, new double[] {0.01, 10, 1e-5}, 5, probe -> {
            Complex s = probe.s();
            Complex ofStiffness = s.times(1e-7).plus(real(0.01));
            Complex h = MESH.solve(
                    NODES[1],
                    NODES[0],
                    ofStiffness,
                    MESH.stiffness(),
                    s.plus(real(10)).times(s),
                    MESH.mass());
            assertThat(h.abs()).isLessThan(1e-20);
            return h.times(s);
        });
    }

    @Test
    void matricesNeedNotBeSymmetric() {
        SparseMatrix k = MESH.stiffness();
        SparseMatrix c = MESH.convection();
        SparseMatrix both = SparseMatrix.builder(MESH.size(), MESH.size())
                .add(0, 0, 1, k)
                .add(0, 0, 0.25, c)
                .build();
        List<Probe> probes = Membrane.sweep(12, 0.5, 2, 1);
        double[] theta = {2, 0.5};
        for (Model model : List.of(flow(MESH.sum("-k", k, "-v", c)), flow(MESH.sum("-2*k*v", both)))) {
            assertValues(
                    model,
                    probes,
                    theta,
                    7,
                    probe -> MESH.solve(NODES[probe.output()], NODES[0], real(2), both, probe.s(), MESH.mass())
                            .plus(real(probe.output() == 0 ? 0.02 : 0)));
            assertJacobian(model, probes, theta);
        }
    }

    /** At s = 2j each diagonal entry of an undamped membrane vanishes, and next to it fixed pivots lose all digits. */
    @Test
    void pivotsThatVanishAreReplaced() {
        Model model = rayleigh();
        for (double omega : new double[] {2, Math.nextUp(2.0), 2 + 1e-9}) {
            Complex s = new Complex(0, omega);
            assertValues(
                    model,
                    List.of(new Probe(s, 0, 0, 0)),
                    new double[] {1, 0, 0},
                    1,
                    probe -> MESH.modalSum(Complex.ONE, s.times(s), NODES[1], NODES[0])
                            .times(s));
        }
    }

    @Test
    void aProjectionHoldsAllOverTheBox() {
        List<Probe> probes = Membrane.sweep(12, 0.6, 2, 1);
        Random random = new Random(3);
        for (Model full : List.of(halves(), flow(MESH.sum("-k", MESH.stiffness(), "-v", MESH.convection())))) {
            Model projected = ((Projectable) full)
                    .projected(probe -> 0, () -> false, ALGEBRA)
                    .orElseThrow();
            Evaluator exact = full.prepare(probes, ALGEBRA).get();
            Evaluator reduced = projected.prepare(probes, ALGEBRA).get();
            double worst = 0;
            for (int k = 0; k < 25; k++) {
                double[] theta = full.parameters().stream()
                        .mapToDouble(p -> p.at(random.nextDouble(-0.2, 1.2)))
                        .toArray();
                worst = Math.max(worst, largestError(values(reduced, theta), values(exact, theta)));
            }
            assertThat(worst).isBetween(1e-12, 10 * Projectable.TOLERANCE);

            double[] anchor =
                    full.parameters().stream().mapToDouble(p -> p.at(0.7)).toArray();
            Model anchored = ((Projectable) projected).anchoredAt(List.of(anchor), 1e-10);
            assertThat(largestError(values(anchored.prepare(probes, ALGEBRA).get(), anchor), values(exact, anchor)))
                    .isLessThan(1e-9);
            assertJacobian(anchored, probes, anchor);
        }
    }

    private static double largestError(double[] values, double[] exact) {
        return IntStream.range(0, exact.length / 2)
                .mapToDouble(k -> Math.hypot(values[2 * k] - exact[2 * k], values[2 * k + 1] - exact[2 * k + 1])
                        / Math.hypot(exact[2 * k], exact[2 * k + 1]))
                .max()
                .orElseThrow();
    }
}
