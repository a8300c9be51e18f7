package org.tanfit.benchmarks;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** The circuit R0-p(R1,C1) by Hipparchus's Levenberg-Marquardt in logarithms, with a hand-written Jacobian. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare().
public class HipparchusBenchmark {
    // The bounds of R0, R1 and C1, as in the model that tanfit gets.
    private static final double[] LOW = {1e-2, 1e-2, 1e-12};
    private static final double[] HIGH = {1e6, 1e6, 1};

    @Param("")
    String data;

    private double[] omega;
    private double[] measured;

    /** Reads the spectrum. */
    @Setup
    public void prepare() {
        Data spectrum =
                BenchmarkCase.of("", data, BenchmarkCase.DEFAULT_NOISE).data().get(0);
        omega = ((FrequencyResponse) spectrum.experiment())
                .rows().stream().mapToDouble(row -> row.s().im()).toArray();
        measured = spectrum.values();
    }

    /** The parameters and their standard errors, from the middle of the bounds. */
    @Benchmark
    public double[][] recover() {
        double[] theta = new double[LOW.length];
        Arrays.setAll(theta, i -> Math.sqrt(LOW[i] * HIGH[i]));
        Optimum optimum = minimise(theta);
        double sigma = optimum.getCost() / Math.sqrt(measured.length - theta.length);
        double[] std = optimum.getSigma(0).toArray();
        for (int i = 0; i < theta.length; i++) {
            theta[i] = Math.exp(optimum.getPoint().getEntry(i));
            std[i] *= sigma * theta[i];
        }
        return new double[][] {theta, std};
    }

    /** Hipparchus has no bounds, so a validator moves each trial point into them. */
    Optimum minimise(double[] start) {
        return new LevenbergMarquardtOptimizer()
                .withCostRelativeTolerance(1e-12)
                .optimize(new LeastSquaresBuilder()
                        .start(new ArrayRealVector(start).mapToSelf(Math::log))
                        .model(this::impedance)
                        .target(measured)
                        .parameterValidator(HipparchusBenchmark::clamped)
                        .maxIterations(1000)
                        .maxEvaluations(10_000)
                        .build());
    }

    private static RealVector clamped(RealVector x) {
        for (int i = 0; i < LOW.length; i++) {
            x.setEntry(i, Math.max(Math.log(LOW[i]), Math.min(Math.log(HIGH[i]), x.getEntry(i))));
        }
        return x;
    }

    private Pair<RealVector, RealMatrix> impedance(RealVector x) {
        double r0 = Math.exp(x.getEntry(0));
        double r1 = Math.exp(x.getEntry(1));
        double tau = r1 * Math.exp(x.getEntry(2));
        double[] values = new double[measured.length];
        double[][] slopes = new double[measured.length][];
        for (int k = 0; k < omega.length; k++) {
            double lag = omega[k] * tau;
            double re = 1 / (1 + lag * lag); // 1 / (1 + j lag)
            double im = -lag * re;
            double squareRe = r1 * (re * re - im * im);
            double squareIm = r1 * 2 * re * im;
            values[2 * k] = r0 + r1 * re;
            values[2 * k + 1] = r1 * im;
            slopes[2 * k] = new double[] {r0, squareRe, lag * squareIm};
            slopes[2 * k + 1] = new double[] {0, squareIm, -lag * squareRe};
        }
        return new Pair<>(new ArrayRealVector(values, false), new Array2DRowRealMatrix(slopes, false));
    }
}
