package org.tanfit.linalg.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;

/**
 * Splits a real matrix Xi into modes, so that {@code f(Xi) = sum(f^(k)(point) / k! v n^k w)} over all modes and k. This
 * is the Schur-Parlett method (Davies and Higham, 2003) with the block diagonalisation of Bavely and Stewart (1979):
 * eigenvalues stay together exactly when parting them would lose digits, so a hidden Jordan block becomes one mode and
 * no Jordan form is computed.
 */
public final class SchurParlett {
    /**
     * A cluster of eigenvalues about {@code point}. The columns of {@code v} span its invariant subspace, w holds the
     * matching rows of the inverse basis, n is its triangular block less {@code point}, and {@code rightFactors.get(k)}
     * is {@code n^k w}.
     */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    public record Mode(Complex point, Complex[][] v, List<Complex[][]> rightFactors) {}

    /** The work is cubic in the size, on boxed complex numbers; beyond this it takes too long. */
    private static final int MAX_SIZE = 500;

    /** The largest entry allowed in the transformation that parts two clusters: it costs six of the sixteen digits. */
    private static final double MOST_GROWTH = 1e6;

    /**
     * Eigenvalues farther apart than this share of the norm are always parted: one Taylor series would not serve both.
     */
    private static final double MOST_CLUSTER_GAP = 0.02;

    /** The relative error of a computed Schur form: some hundred ulps. */
    private static final double SCHUR_ERROR = 1e-13;

    /**
     * A series that has not ended is still accepted if the cluster's radius is below this share of its centre: the
     * terms left out are then powers of a small number.
     */
    private static final double WIDEST_CLUSTER = 2e-3;

    /**
     * An exact Jordan block needs as many Taylor terms as its size; these further ones serve a cluster of near
     * eigenvalues.
     */
    private static final int EXTRA_TERMS = 8;

    private final ComplexSchur schur;
    private final Complex[][] t;
    private final int n;
    private final List<Mode> modes = new ArrayList<>();

    private SchurParlett(Matrix xi) {
        schur = new ComplexSchur(xi);
        t = schur.t;
        n = t.length;
    }

    /** The modes of a square matrix. Throws {@link InputException} if it is too large, or they cannot be parted. */
    public static List<Mode> of(Matrix xi) {
        if (xi.rows() == 1) {
            Complex[][] one = {{Complex.ONE}};
            return List.of(new Mode(new Complex(xi.get(0, 0), 0), one, List.<Complex[][]>of(one)));
        }
        if (xi.rows() > MAX_SIZE) {
            throw new InputException("'xi' couples " + xi.rows() + " columns, above the limit of " + MAX_SIZE
                    + "; make it block-diagonal");
        }
        SchurParlett split = new SchurParlett(xi);
        int from = 0;
        while (from < split.n) {
            int to = split.splitOff(from);
            split.modes.add(split.mode(from, to));
            from = to;
        }
        return split.modes;
    }

    /** Grows the cluster that starts here until it can be decoupled from the rest, and gives its end. */
    private int splitOff(int from) {
        for (int to = from + 1; to < n; to++) {
            Complex[][] x = sylvester(from, to);
            int nearest = nearest(from, to);
            if (largest(x) <= MOST_GROWTH || distance(nearest, from, to) > MOST_CLUSTER_GAP * schur.norm) {
                decouple(from, to, x);
                return to;
            }
            for (int k = nearest - 1; k >= to; k--) {
                schur.swap(k);
            }
        }
        return n;
    }

    /** Solves {@code T11 X - X T22 = -T12} by substitution. */
    private Complex[][] sylvester(int from, int to) {
        Complex[][] x = new Complex[to - from][n - to];
        for (int j = to; j < n; j++) {
            for (int i = to - 1; i >= from; i--) {
                Complex sum = t[i][j];
                for (int k = i + 1; k < to; k++) {
                    sum = sum.plus(t[i][k].times(x[k - from][j - to]));
                }
                for (int k = to; k < j; k++) {
                    sum = sum.minus(x[i - from][k - to].times(t[k][j]));
                }
                x[i - from][j - to] = sum.equals(Complex.ZERO) ? sum : sum.over(t[j][j].minus(t[i][i]));
            }
        }
        return x;
    }

    private int nearest(int from, int to) {
        return IntStream.range(to, n)
                .boxed()
                .min(Comparator.comparingDouble(j -> distance(j, from, to)))
                .orElseThrow();
    }

    private double distance(int j, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(i -> t[i][i].minus(t[j][j]).abs())
                .min()
                .orElseThrow();
    }

    /** Zeroes T12 by the similarity {@code [I X; 0 I]}, for the solution X of Sylvester's equation. */
    private void decouple(int from, int to, Complex[][] x) {
        for (int i = from; i < to; i++) {
            for (int j = to; j < n; j++) {
                Complex factor = x[i - from][j - to];
                t[i][j] = Complex.ZERO;
                for (int k = 0; k < n; k++) {
                    schur.v[k][j] = schur.v[k][j].plus(schur.v[k][i].times(factor));
                    schur.w[i][k] = schur.w[i][k].minus(factor.times(schur.w[j][k]));
                }
            }
        }
    }

    private Mode mode(int from, int to) {
        int size = to - from;
        Complex point = centre(from, to);
        Complex[][] shifted = new Complex[size][];
        double radius = 0;
        for (int i = 0; i < size; i++) {
            shifted[i] = Arrays.copyOfRange(t[from + i], from, to);
            shifted[i][i] = shifted[i][i].minus(point);
            radius = Math.max(radius, shifted[i][i].abs());
        }
        Complex[][] rightFactor = Arrays.copyOfRange(schur.w, from, to);
        List<Complex[][]> rightFactors = new ArrayList<>();
        Complex[][] power = shifted;
        double previous = 1;
        while (true) {
            rightFactors.add(rightFactor);
            if (largest(power) <= SCHUR_ERROR * schur.norm * previous || rightFactors.size() == size + EXTRA_TERMS) {
                break;
            }
            previous = largest(power);
            power = product(shifted, power);
            rightFactor = product(shifted, rightFactor);
        }
        if (rightFactors.size() == size + EXTRA_TERMS && radius > WIDEST_CLUSTER * point.abs()) {
            throw new InputException(
                    "the eigenvalues of 'xi' cannot be parted without losing digits; make it block-diagonal");
        }
        return new Mode(
                point,
                Arrays.stream(schur.v)
                        .map(row -> Arrays.copyOfRange(row, from, to))
                        .toArray(Complex[][]::new),
                rightFactors);
    }

    /** The mean eigenvalue, made real or equal to an earlier point or its conjugate where only rounding parts them. */
    private Complex centre(int from, int to) {
        Complex mean = IntStream.range(from, to)
                .mapToObj(i -> t[i][i])
                .reduce(Complex::plus)
                .orElseThrow()
                .times(1.0 / (to - from));
        double rounding = SCHUR_ERROR * (to - from == 1 ? mean.abs() : schur.norm);
        if (mean.abs() <= Math.ulp(schur.norm) * n) {
            return Complex.ZERO;
        }
        return Stream.concat(
                        modes.stream().flatMap(mode -> Stream.of(mode.point, mode.point.conjugate())),
                        Stream.of(new Complex(mean.re(), 0)))
                .filter(known -> known.minus(mean).abs() <= rounding)
                .findFirst()
                .orElse(mean);
    }

    /** The product of two complex matrices, each given by its rows. */
    public static Complex[][] product(Complex[][] a, Complex[][] b) {
        Complex[][] product = new Complex[a.length][b[0].length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b[0].length; j++) {
                product[i][j] = Complex.ZERO;
                for (int k = 0; k < b.length; k++) {
                    product[i][j] = product[i][j].plus(a[i][k].times(b[k][j]));
                }
            }
        }
        return product;
    }

    /** The largest magnitude of an entry; NaN if an entry is NaN. */
    private static double largest(Complex[][] matrix) {
        return Arrays.stream(matrix)
                .flatMap(Arrays::stream)
                .mapToDouble(Complex::abs)
                .reduce(0, Math::max);
    }
}
