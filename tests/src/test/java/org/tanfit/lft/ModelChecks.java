package org.tanfit.lft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.tests.Matrices.gaussian;

import java.util.Random;
import org.tanfit.Models;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.tests.OnEachBackend;

/** Sample models, and routes that share no code with theirs: the Kronecker equation and finite differences. */
abstract class ModelChecks extends OnEachBackend {
    /** The values of the parameters a, b and c. */
    static final double[] THETA = {1.3, 0.7, 2.1};

    final Random random = new Random(5);

    static Model abc(ModelBuilder builder) {
        return builder.parameter("a", 0.5, 3)
                .parameter("b", 0.5, 3)
                .parameter("c", 0.5, 3)
                .build();
    }

    /** Masses in a row, numbered out of order, with an unknown spring, damper and mass. */
    static Model chain(int n) {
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

    static FormulaMatrix unit(int rows, int columns, int row, int column) {
        return FormulaMatrix.builder(rows, columns)
                .add(row, column, Formula.of("1"))
                .build();
    }

    /** A similar matrix that shows none of its structure. */
    Matrix hidden(Matrix xi) {
        Matrix basis = gaussian(xi.rows(), xi.rows(), random)
                .plus(Matrix.identity(xi.rows()).times(xi.rows() + 2.0));
        return backend().lu(basis).orElseThrow().solve(backend().multiply(xi, basis));
    }

    double[] simulate(Model model, Experiment experiment, double[] theta) {
        return Simulator.of(model, experiment, backend()).values(theta);
    }

    /** vec(Gamma), from {@code (Xi' (x) E - I (x) A) vec(X) = vec(B Pi)}. */
    Matrix kronecker(StateSpace system, Rtim experiment) {
        Matrix xi = experiment.xi().toDense();
        Matrix driven =
                Matrix.column(backend().multiply(system.b(), experiment.pi()).vec());
        Matrix x = backend()
                .lu(backend()
                        .kronecker(xi.transpose(), system.e())
                        .minus(backend().kronecker(Matrix.identity(xi.rows()), system.a())))
                .orElseThrow()
                .solve(driven);
        return Matrix.column(backend()
                .multiply(system.c(), Matrix.ofColumnMajor(system.a().rows(), xi.rows(), x.vec()))
                .plus(backend().multiply(system.d(), experiment.pi()))
                .vec());
    }

    void assertJacobian(Model model, Experiment experiment, double[] theta) {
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

    static void assertClose(Matrix actual, Matrix expected, double tolerance, String what) {
        assertThat(actual.minus(expected).norm())
                .as("%s: %s against %s", what, actual, expected)
                .isLessThanOrEqualTo(tolerance * expected.norm());
    }
}
