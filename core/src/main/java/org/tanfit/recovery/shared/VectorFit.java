package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.residual.Curve.Sample;

/**
 * {@code sum(r_k / (s - p_k)) + d + e s} with real coefficients, by vector fitting (Gustavsen and Semlyen, 1999) in its
 * relaxed form (Gustavsen, 2006): weighted linear least squares, whose poles move to the zeros of a fitted weight
 * function. Immutable.
 */
public final class VectorFit {
    /** The poles usually settle within a few relocations; on noisy data they may never do so. */
    private static final int MAX_RELOCATIONS = 12;

    /** The error does not fall monotonically, so it takes this many relocations without progress to stop. */
    private static final int MAX_STALLS = 2;

    /** Progress is a fall of the variance to this share. Smaller gains do not matter to a surrogate. */
    private static final double PROGRESS_RATIO = 0.9;

    /** The damping of the starting poles that Gustavsen and Semlyen recommend, for a well-conditioned first step. */
    private static final double INITIAL_DAMPING = 0.01;

    private final List<Sample> samples;
    private final LinearAlgebra algebra;

    /** The real poles, and one of each complex pair. */
    private final List<Complex> poles;

    private final int order;
    private final boolean reflected;
    private final double[][] bases;
    private final RidgeRegression linear;
    private final double[] coefficients;
    private final double variance;

    private VectorFit(List<Sample> samples, List<Complex> poles, boolean reflected, LinearAlgebra algebra) {
        this.samples = samples;
        this.poles = poles;
        this.reflected = reflected;
        this.algebra = algebra;
        order = poles.stream().mapToInt(pole -> pole.im() == 0 ? 1 : 2).sum();
        bases = samples.stream().map(sample -> basis(sample.probe().s())).toArray(double[][]::new);
        linear = new RidgeRegression(
                Matrix.of(
                        2 * samples.size(),
                        order + 3,
                        (i, j) -> (j < order + 2
                                        ? bases[i / 2][2 * j + i % 2]
                                        : part(samples.get(i / 2).value(), i))
                                / samples.get(i / 2).deviation()),
                algebra);
        coefficients = linear.solution();
        double squares = IntStream.range(0, bases.length)
                .mapToDouble(k -> Math.pow(
                        sum(bases[k]).minus(samples.get(k).value()).abs()
                                / samples.get(k).deviation(),
                        2))
                .sum();
        variance = squares / Math.max(1, 2 * samples.size() - unknowns());
    }

    /** With lightly damped poles spread like the samples. */
    public static VectorFit initial(List<Sample> samples, int order, LinearAlgebra algebra) {
        int count = (order + 1) / 2;
        List<Complex> poles = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double omega = samples.get((int) ((k + 0.5) * samples.size() / count))
                    .probe()
                    .s()
                    .im();
            poles.add(
                    order % 2 == 1 && k == count / 2
                            ? new Complex(-omega, 0)
                            : new Complex(-INITIAL_DAMPING * omega, omega));
        }
        return new VectorFit(samples, poles, false, algebra);
    }

    /** With these poles: the real ones, and the upper one of each complex pair. */
    public static VectorFit withPoles(List<Sample> samples, List<Complex> poles, LinearAlgebra algebra) {
        return new VectorFit(samples, List.copyOf(poles), false, algebra);
    }

    /** The real poles, and the upper one of each complex pair. */
    public List<Complex> poles() {
        return poles;
    }

    /** The best fit on the way as the poles move; with {@code stable}, unstable ones are reflected. */
    public VectorFit relocated(boolean stable) {
        VectorFit best = this;
        VectorFit current = this;
        int stalls = 0;
        for (int k = 0; k < MAX_RELOCATIONS && stalls < MAX_STALLS; k++) {
            List<Complex> zeros = current.zeros();
            current = new VectorFit(
                    samples,
                    zeros.stream()
                            .map(z -> stable ? new Complex(-Math.abs(z.re()), z.im()) : z)
                            .toList(),
                    zeros.stream().anyMatch(z -> z.re() > 0),
                    algebra);
            stalls = current.variance < PROGRESS_RATIO * best.variance || k < MAX_STALLS ? 0 : stalls + 1;
            best = current.variance < best.variance || k == 0 ? current : best;
        }
        return best;
    }

    /** Fits {@code w H} by this form, with {@code w = sum(c_k / (s - p_k)) + c} of mean 1, and gives the zeros of w. */
    private List<Complex> zeros() {
        int m = samples.size();
        int first = order + 2;
        double weight = Math.sqrt(samples.stream()
                        .mapToDouble(sample -> Math.pow(sample.value().abs() / sample.deviation(), 2))
                        .sum())
                / m;
        Matrix system = Matrix.of(2 * m + 1, first + order + 2, (i, j) -> {
            int k = 2 * (j - first);
            if (i == 2 * m) {
                return j < first
                        ? 0
                        : j > first + order
                                ? weight * m
                                : weight
                                        * Arrays.stream(bases)
                                                .mapToDouble(basis -> basis[k])
                                                .sum();
            }
            Sample sample = samples.get(i / 2);
            double[] basis = bases[i / 2];
            double entry = j < first
                    ? basis[2 * j + i % 2]
                    : j > first + order ? 0 : -part(sample.value().times(new Complex(basis[k], basis[k + 1])), i);
            return entry / sample.deviation();
        });
        double[] x = new RidgeRegression(system, algebra).solution();
        double[][] a = new double[order][order];
        int row = 0;
        for (Complex pole : poles) {
            boolean pair = pole.im() != 0;
            double gain = pair ? 2 : 1;
            Arrays.setAll(a[row], j -> -gain * x[first + j] / x[first + order]);
            a[row][row] += pole.re();
            if (pair) {
                a[row][row + 1] += pole.im();
                a[row + 1][row] = -pole.im();
                a[row + 1][row + 1] = pole.re();
            }
            row += pair ? 2 : 1;
        }
        return algebra.eigenvalues(Matrix.of(a)).stream()
                .filter(z -> z.im() >= 0)
                .toList();
    }

    /** The real and imaginary parts of the real basis functions at s: those of the poles, then 1 and s. */
    private double[] basis(Complex s) {
        DoubleStream.Builder parts = DoubleStream.builder();
        for (Complex pole : poles) {
            Complex upper = reciprocal(s.minus(pole));
            Complex lower = pole.im() == 0 ? Complex.ZERO : reciprocal(s.minus(pole.conjugate()));
            parts.add(upper.re() + lower.re()).add(upper.im() + lower.im());
            if (pole.im() != 0) {
                parts.add(lower.im() - upper.im()).add(upper.re() - lower.re());
            }
        }
        return parts.add(1).add(0).add(s.re()).add(s.im()).build().toArray();
    }

    private static Complex reciprocal(Complex z) {
        return z.conjugate().times(1 / (z.re() * z.re() + z.im() * z.im()));
    }

    private static double part(Complex z, int row) {
        return row % 2 == 0 ? z.re() : z.im();
    }

    private Complex sum(double[] basis) {
        double re = 0;
        double im = 0;
        for (int j = 0; j < coefficients.length; j++) {
            re += coefficients[j] * basis[2 * j];
            im += coefficients[j] * basis[2 * j + 1];
        }
        return new Complex(re, im);
    }

    /** Its value at s. */
    public Complex at(Complex s) {
        return sum(basis(s));
    }

    /** The standard error of its value at s, for the poles as they are. */
    public double errorAt(Complex s) {
        double[] basis = basis(s);
        return Math.sqrt(variance * (linear.variance(j -> basis[2 * j]) + linear.variance(j -> basis[2 * j + 1])));
    }

    /** The variance of a whitened residual, allowing for the coefficients that were fitted. */
    public double variance() {
        return variance;
    }

    /** The number of real coefficients, poles included. */
    public int unknowns() {
        return 2 * order + 2;
    }

    /** Whether a pole had to be reflected to make it stable. */
    public boolean wasReflected() {
        return reflected;
    }
}
