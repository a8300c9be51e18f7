package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.StateSpace;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.lft.shared.Structured;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Balancing;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;

/** Looks for a pole of a fitted model in the right half-plane. With functions of s, only those of its rational part are tried. */
final class Stability {
    /** Above this, the dense eigenvalue problem would take far longer than the fit. */
    private static final int MOST_STATES = 300;

    /** A pole is looked for in so many inputs and outputs. */
    private static final int MOST_CHANNELS = 8;

    /** A real part below this share of the magnitude is the rounding of an undamped mode. */
    private static final double OFF_AXIS = 1e-8;

    /** H is read at this share of the real part from the eigenvalue. */
    private static final double NEAR = 1e-4;

    /** And at this share. */
    private static final double FAR = 0.1;

    /** A pole makes the first value 1,000 times the second; this leaves room for a weak one. */
    private static final double PEAK = 10;

    private Stability() {}

    static Optional<Complex> unstablePole(Problem problem, double[] theta) {
        Model model = problem.model();
        if (model instanceof SeparateModel separate) {
            Problem common = Problem.of(separate.base(), problem.data(), problem.algebra());
            return separate.picks().stream()
                    .flatMap(pick -> unstablePole(common, pick.from(theta)).stream())
                    .findFirst();
        }
        if (model.isImpedance()
                && model.fixed().stream().allMatch(p -> p.min() >= 0)
                && Arrays.stream(theta).allMatch(x -> x >= 0)) {
            return Optional.empty();
        }
        // Near the middle of the band, and at no round number, where a pole might lie.
        double shift = Math.exp(Blocks.of(problem).get(0).observation().probes().stream()
                        .mapToDouble(probe -> Math.log(probe.s().abs()))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0)
                - 1 / Math.PI);
        return matrices(problem, theta).stream()
                .flatMap(system -> eigenvalues(system, shift, problem.algebra()).stream())
                .filter(s -> Double.isFinite(s.abs()) && s.im() >= 0 && s.re() > OFF_AXIS * s.abs())
                .filter(s -> isPole(problem, theta, s))
                .max(Comparator.comparingDouble(Complex::re));
    }

    private static Optional<StateSpace> matrices(Problem problem, double[] theta) {
        Model model = problem.model();
        if (!model.isRational()) {
            return Structured.termsOf(model).flatMap(terms -> terms.rationalPart(theta, 2 * MOST_STATES));
        }
        return model.order() > MOST_STATES || model.lft().states() > 2 * MOST_STATES
                ? Optional.empty()
                : Optional.of(model.lft().at(theta, problem.algebra()));
    }

    /** Those of the pencil (A, E), from {@code (A - shift E)^-1 E}. Infinite ones come out as rounding errors. */
    private static List<Complex> eigenvalues(StateSpace system, double shift, LinearAlgebra algebra) {
        Matrix shifted = system.a().minus(system.e().times(shift));
        int n = shifted.rows();
        double[] rows = IntStream.range(0, n)
                .mapToDouble(i -> shifted.block(i, 0, 1, n).maxAbs())
                .toArray();
        int[] dynamic = IntStream.range(0, n)
                .filter(j -> system.e().block(0, j, n, 1).maxAbs() > 0)
                .toArray();
        try {
            return algebra
                    .lu(Matrix.of(n, n, (i, j) -> shifted.get(i, j) / rows[i]))
                    .map(lu -> lu.solve(Matrix.of(
                            n, dynamic.length, (i, j) -> system.e().get(i, dynamic[j]) / rows[i])))
                    .map(m -> algebra.eigenvalues(Balancing.of(
                                    Matrix.of(dynamic.length, dynamic.length, (i, j) -> m.get(dynamic[i], j)))
                            .matrix()))
                    .orElse(List.of())
                    .stream()
                    .map(mu -> Complex.ONE.over(mu).plus(new Complex(shift, 0)))
                    .toList();
        } catch (ArithmeticException singular) {
            return List.of();
        }
    }

    /** A true pole shows in H; a rounding error or a cancelled mode does not. */
    private static boolean isPole(Problem problem, double[] theta, Complex s) {
        List<Probe> probes = new ArrayList<>();
        for (int i = 0; i < Math.min(MOST_CHANNELS, problem.model().outputs()); i++) {
            for (int j = 0; j < Math.min(MOST_CHANNELS, problem.model().inputs()); j++) {
                probes.add(new Probe(s.plus(new Complex(NEAR * s.re(), 0)), 0, i, j));
                probes.add(new Probe(s.plus(new Complex(FAR * s.re(), 0)), 0, i, j));
            }
        }
        double[] h = new double[2 * probes.size()];
        problem.model().prepare(probes, problem.algebra()).get().evaluate(theta, h, null);
        return IntStream.range(0, h.length / 4)
                .anyMatch(k -> Math.hypot(h[4 * k], h[4 * k + 1]) > PEAK * Math.hypot(h[4 * k + 2], h[4 * k + 3]));
    }
}
