package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
        double[][] system = weightedBasis(order + 3, 2 * samples.size());
        for (int k = 0; k < bases.length; k++) {
            Sample sample = samples.get(k);
            system[order + 2][2 * k] = sample.value().re() / sample.deviation();
            system[order + 2][2 * k + 1] = sample.value().im() / sample.deviation();
        }
        linear = new RidgeRegression(system);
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
        double[][] system = weightedBasis(first + order + 2, 2 * m + 1);
        for (int k = 0; k < m; k++) {
            Complex value = samples.get(k).value();
            for (int j = 0; j <= order; j++) {
                double re = system[j][2 * k];
                double im = system[j][2 * k + 1];
                system[first + j][2 * k] = value.im() * im - value.re() * re;
                system[first + j][2 * k + 1] = -value.re() * im - value.im() * re;
                system[first + j][2 * m] += weight * bases[k][2 * j];
            }
        }
        system[first + order + 1][2 * m] = weight * m;
        double[] x = new RidgeRegression(system).solution();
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

    /** A system of this size, whose first columns hold the basis functions at the samples, over their deviations. */
    private double[][] weightedBasis(int columns, int rows) {
        double[][] system = new double[columns][rows];
        for (int k = 0; k < bases.length; k++) {
            double weight = 1 / samples.get(k).deviation();
            for (int j = 0; j < order + 2; j++) {
                system[j][2 * k] = weight * bases[k][2 * j];
                system[j][2 * k + 1] = weight * bases[k][2 * j + 1];
            }
        }
        return system;
    }

    /** The real and imaginary parts of the real basis functions at s: those of the poles, then 1 and s. */
    private double[] basis(Complex s) {
        double[] parts = new double[2 * order + 4];
        int next = 0;
        for (Complex pole : poles) {
            Complex upper = reciprocal(s.minus(pole));
            Complex lower = reciprocal(s.minus(pole.conjugate()));
            if (pole.im() == 0) {
                parts[next++] = upper.re();
                parts[next++] = upper.im();
            } else {
                parts[next++] = upper.re() + lower.re();
                parts[next++] = upper.im() + lower.im();
                parts[next++] = lower.im() - upper.im();
                parts[next++] = upper.re() - lower.re();
            }
        }
        parts[next] = 1;
        parts[next + 2] = s.re();
        parts[next + 3] = s.im();
        return parts;
    }

    private static Complex reciprocal(Complex z) {
        return z.conjugate().times(1 / (z.re() * z.re() + z.im() * z.im()));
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
