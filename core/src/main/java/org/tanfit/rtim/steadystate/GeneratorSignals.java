package org.tanfit.rtim.steadystate;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Factorial;
import org.tanfit.linalg.shared.SchurParlett;

/**
 * The signals {@code xi(t) = exp(Xi t) xi0} of one diagonal block of Xi, for a start xi0 that excites all its modes.
 */
public final class GeneratorSignals {
    /**
     * Tabled angles in a turn; a power of two. The rest of an angle is below 0.0031, so three terms of a series are
     * exact.
     */
    private static final int TABLE_SIZE = 1024;

    private static final double[] COS = table(Math::cos);
    private static final double[] SIN = table(Math::sin);

    /** A signal that changes by less than this share during the record cannot be told from an offset. */
    private static final double CONSTANT_CHANGE = 1e-5;

    /** The block's columns in Xi; none for the offset. */
    final int[] columns;

    final Matrix xi;

    private final List<SchurParlett.Mode> modes;

    /** For each mode, the coefficient of {@code t^k exp(point t)} in each signal: signals by k. */
    private final List<Complex[][]> polynomials;

    GeneratorSignals(int[] columns, Matrix xi) {
        this.columns = columns;
        this.xi = xi;
        modes = isTone() ? List.of() : SchurParlett.of(xi);
        Complex[][] start = start();
        polynomials = modes.stream().map(mode -> polynomial(mode, start)).toList();
    }

    /** The constant signal that takes a sensor's offset. */
    static GeneratorSignals offset() {
        return new GeneratorSignals(new int[0], Matrix.zeros(1, 1));
    }

    /** The block-diagonal Xi of tones at these angular frequencies. */
    public static SparseMatrix rotations(double[] omega) {
        var xi = SparseMatrix.builder(2 * omega.length, 2 * omega.length);
        for (int k = 0; k < omega.length; k++) {
            xi.add(2 * k, 2 * k + 1, omega[k]).add(2 * k + 1, 2 * k, -omega[k]);
        }
        return xi.build();
    }

    private static double[] table(DoubleUnaryOperator function) {
        return IntStream.range(0, TABLE_SIZE)
                .mapToDouble(k -> function.applyAsDouble(2 * Math.PI * k / TABLE_SIZE))
                .toArray();
    }

    /** A generic xi0: a random but repeatable mix of the vectors of all modes. */
    private Complex[][] start() {
        Random random = new Random(0);
        double[] start = new double[size()];
        for (SchurParlett.Mode mode : modes) {
            for (int k = 0; k < mode.v()[0].length; k++) {
                Complex weight = size() == 1 ? Complex.ONE : new Complex(1 + random.nextDouble(), random.nextDouble());
                for (int i = 0; i < size(); i++) {
                    start[i] += mode.v()[i][k].times(weight).re();
                }
            }
        }
        return Arrays.stream(start)
                .mapToObj(x -> new Complex[] {new Complex(x, 0)})
                .toArray(Complex[][]::new);
    }

    private Complex[][] polynomial(SchurParlett.Mode mode, Complex[][] start) {
        Complex[][] polynomial = new Complex[size()][mode.rightFactors().size()];

        for (int k = 0; k < mode.rightFactors().size(); k++) {
            Complex[][] term = SchurParlett.product(
                    mode.v(), SchurParlett.product(mode.rightFactors().get(k), start));
            for (int i = 0; i < size(); i++) {
                polynomial[i][k] = term[i][0].times(1 / Factorial.of(k));
            }
        }
        return polynomial;
    }

    int size() {
        return xi.rows();
    }

    /** Whether the block is {@code [0 w; -w 0]}. */
    boolean isTone() {
        return size() == 2 && xi.get(0, 0) == 0 && xi.get(1, 1) == 0 && xi.get(0, 1) == -xi.get(1, 0);
    }

    /** Whether one of the signals stays constant for this long, so that no offset can be told from it. */
    boolean hasConstant(double seconds) {
        return modes.stream().anyMatch(mode -> mode.point().abs() * seconds < CONSTANT_CHANGE);
    }

    /** The highest frequency. */
    double hertz() {
        double omega = isTone()
                ? Math.abs(xi.get(0, 1))
                : modes.stream()
                        .mapToDouble(mode -> Math.abs(mode.point().im()))
                        .max()
                        .orElseThrow();
        return omega / (2 * Math.PI);
    }

    String label() {
        if (columns.length == 0) {
            return "the offset";
        }
        return isTone() ? Words.number(hertz()) + " Hz" : "the block of 'xi' at column " + (columns[0] + 1);
    }

    /** Writes the signals at the first {@code count} times into {@code target[first]} and the arrays after it. */
    void sample(double[] times, int count, double[][] target, int first) {
        if (isTone()) {
            tone(times, count, target[first], target[first + 1]);
            return;
        }
        for (int i = 0; i < size(); i++) {
            Arrays.fill(target[first + i], 0);
        }
        for (int m = 0; m < modes.size(); m++) {
            for (int k = 0; k < count; k++) {
                Complex exponent = modes.get(m).point().times(times[k]);
                double growth = Math.exp(exponent.re());
                double cos = growth * Math.cos(exponent.im());
                double sin = growth * Math.sin(exponent.im());
                for (int i = 0; i < size(); i++) {
                    Complex[] polynomial = polynomials.get(m)[i];
                    double sum = 0;
                    for (int d = polynomial.length - 1; d >= 0; d--) {
                        sum = sum * times[k] + polynomial[d].re() * cos - polynomial[d].im() * sin;
                    }
                    target[first + i][k] += sum;
                }
            }
        }
    }

    /** {@code cos(w t)} and {@code -sin(w t)}, from the nearest tabled angle and a series that is exact to rounding. */
    private void tone(double[] times, int count, double[] cosine, double[] minusSine) {
        double rate = xi.get(0, 1) / (2 * Math.PI) * TABLE_SIZE;
        for (int k = 0; k < count; k++) {
            double steps = rate * times[k];
            double whole = Math.rint(steps);
            int index = (int) ((long) whole & (TABLE_SIZE - 1));
            double x = (steps - whole) * (2 * Math.PI / TABLE_SIZE);
            double square = x * x;
            double cos = 1 - square * (0.5 - square * (1.0 / 24));
            double sin = x * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
            cosine[k] = COS[index] * cos - SIN[index] * sin;
            minusSine[k] = -SIN[index] * cos - COS[index] * sin;
        }
    }
}
