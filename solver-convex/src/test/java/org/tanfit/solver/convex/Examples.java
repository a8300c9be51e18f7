package org.tanfit.solver.convex;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tanfit.Models;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;

/** Models and data that several tests use. */
final class Examples {
    static final LinearAlgebra EJML = new EjmlBackend();
    static final double[] ARCS = {20, 60, 1e-6, 800, 1e-4};

    /** The values of {@code convex.relaxation}. */
    enum Method {
        NEAREST,
        OJALGO;

        NearestPoint of(Hull hull) {
            return this == NEAREST ? new MinimumNormPoint(hull) : new OjalgoNearestPoint(hull);
        }

        ConvexSolver solver() {
            return new ConvexSolver(ConvexSolver.defaults().with("relaxation", name()));
        }
    }

    private Examples() {}

    static Model twoArcs() {
        return Models.circuit("R0-p(R1,C1)-p(R2,C2)")
                .parameter("R0", 0.1, 1e4)
                .parameter("R1", 0.1, 1e4)
                .parameter("C1", 1e-8, 0.1)
                .parameter("R2", 0.1, 1e4)
                .parameter("C2", 1e-8, 0.1)
                .build();
    }

    static Problem twoArcsProblem() {
        return problem(twoArcs(), noisy(twoArcs(), sweep(1, 1e6, 24), ARCS, 0.003));
    }

    static Problem problem(Model model, Data... data) {
        return Problem.of(model, List.of(data), EJML);
    }

    /** With all the rows that it can afford. */
    static CostBound bound(Problem problem) {
        return new CostBound(problem, Run.defaults()).refined(Run.defaults());
    }

    static FrequencyResponse sweep(double low, double high, int count) {
        return FrequencyResponse.of(IntStream.range(0, count)
                .mapToObj(k -> new Probe(new Complex(0, low * Math.pow(high / low, k / (count - 1.0))), 0, 0, 0))
                .toList());
    }

    /** With noise of this share of each pair of numbers. */
    static Data noisy(Model model, Experiment experiment, double[] truth, double share) {
        double[] values = Simulator.of(model, experiment, EJML).values(truth);
        double[] std = std(values, share);
        var random = new SplittableRandom(7);
        return Data.of(
                experiment,
                IntStream.range(0, values.length)
                        .mapToDouble(i -> values[i] + std[i] * random.nextGaussian())
                        .toArray());
    }

    static double[] std(double[] values, double share) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> share * Math.hypot(values[i], values[Math.min(i ^ 1, values.length - 1)]))
                .toArray();
    }
}
