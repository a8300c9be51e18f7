package org.tanfit.solver.gradient.cccp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.tanfit.Models;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.StateSpace;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;

class LiftedEquationTest {
    /** Gamma comes from the closed loop's Sylvester equation, which shares nothing with the lifted one. */
    @Property(tries = 200, seed = "1")
    void residualVanishesAtTheTrueParametersAndOnlyThere(@ForAll long seed, @ForAll boolean singular) {
        var random = new Random(seed);
        double[] theta = random.doubles(1 + random.nextInt(3), -1, 1).toArray();
        Model model = randomLft(theta.length, singular, random);
        int columns = 1 + random.nextInt(6);
        Matrix xi = gaussian(columns, columns, random);
        Matrix pi = gaussian(model.inputs(), columns, random);
        double[] wrong = Arrays.stream(theta).map(value -> value + 0.5).toArray();
        for (LinearAlgebra algebra : PaperExample.BACKENDS) {
            Matrix gamma = gamma(model.lft().at(theta, algebra), xi, pi, algebra);
            var equation = new LiftedEquation(DenseLft.of(model.lft()), xi, pi, gamma, algebra);
            assertThat(equation.unexplained()).isLessThan(1e-9);
            assertThat(relativeResidual(equation, theta, algebra)).isLessThan(1e-11);
            assertThat(relativeResidual(equation, wrong, algebra)).isGreaterThan(1e-8);
        }
    }

    private static double relativeResidual(LiftedEquation equation, double[] theta, LinearAlgebra algebra) {
        Matrix r = algebra.multiply(
                equation.bestAlpha(theta, algebra), Matrix.identity(1).beside(Matrix.of(theta)));
        Matrix w = equation.matrix();
        return algebra.multiply(w, Matrix.column(r.toRowMajor())).norm() / (w.norm() * r.norm());
    }

    private static Matrix gamma(StateSpace system, Matrix xi, Matrix pi, LinearAlgebra algebra) {
        Matrix sylvester = algebra.kronecker(xi.transpose(), system.e())
                .minus(algebra.kronecker(Matrix.identity(xi.rows()), system.a()));
        Matrix x = algebra.lu(sylvester)
                .orElseThrow()
                .solve(Matrix.column(algebra.multiply(system.b(), pi).vec()));
        return algebra.multiply(system.c(), Matrix.ofColumnMajor(system.a().rows(), xi.rows(), x.vec()))
                .plus(algebra.multiply(system.d(), pi));
    }

    private static Model randomLft(int parameters, boolean singular, Random random) {
        int x = 1 + random.nextInt(4);
        int u = 1 + random.nextInt(2);
        int y = 1 + random.nextInt(3);
        int v = 1 + random.nextInt(4);
        int z = 1 + random.nextInt(4);
        int rank = singular ? random.nextInt(x) : x;
        Matrix e = PaperExample.BACKENDS.get(0).multiply(gaussian(x, rank, random), gaussian(rank, x, random));
        ModelBuilder builder = Models.lft(
                        gaussian(x, x, random),
                        gaussian(x, u, random),
                        gaussian(x, v, random),
                        gaussian(y, x, random),
                        gaussian(z, x, random))
                .matrix("E", FormulaMatrix.of(e))
                .matrix("Dyu", FormulaMatrix.of(gaussian(y, u, random)))
                .matrix("Dyv", FormulaMatrix.of(gaussian(y, v, random).times(random.nextInt(2))))
                .matrix("Dzu", FormulaMatrix.of(gaussian(z, u, random)))
                .matrix("Dzv", FormulaMatrix.of(gaussian(z, v, random).times(0.1)))
                .matrix("P0", FormulaMatrix.of(gaussian(v, z, random)));
        for (int i = 0; i < parameters; i++) {
            builder.parameter("p" + i, -1, 1).direction("p" + i, FormulaMatrix.of(gaussian(v, z, random)));
        }
        return builder.build();
    }

    private static Matrix gaussian(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }
}
