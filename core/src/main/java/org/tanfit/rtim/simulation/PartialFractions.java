package org.tanfit.rtim.simulation;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.simulation.Eigenmodes.Mode;

/** The partial fractions of a system with simple poles, and their derivatives by first-order perturbation of its modes. */
final class PartialFractions {
    private final Layout layout;
    private final List<Mode> modes;
    private final int upper;

    /** For each mode, {@code C v} by output and {@code w [B x0]} by input. */
    private final Complex[][] shapes;

    private final Complex[][] gains;

    private PartialFractions(Layout layout, List<Mode> modes, double[] system) {
        this.layout = layout;
        this.modes = modes;
        upper = (int) modes.stream().filter(mode -> mode.pole().im() >= 0).count();
        shapes = new Complex[modes.size()][];
        gains = new Complex[modes.size()][];
        Arrays.setAll(shapes, i -> shape(system, i));
        Arrays.setAll(gains, i -> gain(system, i));
    }

    /** Makes a system the first column of a sum, and its derivative in each direction a further one. */
    static void expand(Layout layout, List<Mode> modes, double[] system, double[][] directions, ModalSum sum) {
        PartialFractions fractions = new PartialFractions(layout, modes, system);
        sum.reset(modes.stream().limit(fractions.upper).map(Mode::pole).toArray(Complex[]::new), 1 + directions.length);
        fractions.addDirect(system, 0, sum);
        for (int i = 0; i < fractions.upper; i++) {
            addProduct(sum, 0, i, 1, fractions.shapes[i], fractions.gains[i], Complex.ONE);
        }
        for (int q = 0; q < directions.length; q++) {
            fractions.addDirect(directions[q], q + 1, sum);
            fractions.addDerivative(directions[q], q + 1, sum);
        }
    }

    private Complex[] shape(double[] system, int mode) {
        Complex[] shape = new Complex[layout.outputs()];
        Arrays.setAll(shape, o -> dot(modes.get(mode).right(), system, layout.at(layout.states() + o, 0), 1));
        return shape;
    }

    private Complex[] gain(double[] system, int mode) {
        Complex[] gain = new Complex[layout.inputs() + 1];
        Arrays.setAll(gain, j -> dot(modes.get(mode).left(), system, layout.source(j), layout.at(1, 0)));
        return gain;
    }

    private static Complex dot(Complex[] vector, double[] entries, int from, int stride) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < vector.length; k++) {
            re += entries[from + k * stride] * vector[k].re();
            im += entries[from + k * stride] * vector[k].im();
        }
        return new Complex(re, im);
    }

    private void addDirect(double[] system, int column, ModalSum sum) {
        int m = layout.inputs();
        for (int o = 0; o < layout.outputs(); o++) {
            for (int j = 0; j < 2 * m; j++) {
                sum.addDirect(column, o, j % m, j / m, system[layout.at(layout.states() + o, layout.states() + j)]);
            }
        }
    }

    /** With {@code G = W dA V}, the term {@code G_ik / ((s - p_i)(s - p_k))} splits between its two poles. */
    private void addDerivative(double[] direction, int column, ModalSum sum) {
        int n = layout.states();
        double[][] re = new double[n][n];
        double[][] im = new double[n][n];
        boolean moves = false;
        for (int row = 0; row < n; row++) {
            for (int k = 0; k < n; k++) {
                Complex moved = dot(modes.get(k).right(), direction, layout.at(row, 0), 1);
                for (int i = 0; (moved.re() != 0 || moved.im() != 0) && i < n; i++) {
                    Complex left = modes.get(i).left()[row];
                    re[i][k] += left.re() * moved.re() - left.im() * moved.im();
                    im[i][k] += left.re() * moved.im() + left.im() * moved.re();
                    moves = true;
                }
            }
        }
        for (int i = 0; i < upper; i++) {
            addProduct(sum, column, i, 1, shape(direction, i), gains[i], Complex.ONE);
            addProduct(sum, column, i, 1, shapes[i], gain(direction, i), Complex.ONE);
            for (int k = 0; moves && k < n; k++) {
                if (k == i) {
                    addProduct(sum, column, i, 2, shapes[i], gains[i], new Complex(re[i][i], im[i][i]));
                } else {
                    Complex gap = modes.get(i).pole().minus(modes.get(k).pole());
                    Complex inverse = gap.conjugate().times(1 / (gap.re() * gap.re() + gap.im() * gap.im()));
                    addProduct(sum, column, i, 1, shapes[i], gains[k], new Complex(re[i][k], im[i][k]).times(inverse));
                    addProduct(sum, column, i, 1, shapes[k], gains[i], new Complex(re[k][i], im[k][i]).times(inverse));
                }
            }
        }
    }

    private static void addProduct(
            ModalSum sum, int column, int pole, int power, Complex[] shape, Complex[] gain, Complex factor) {
        for (int o = 0; o < shape.length; o++) {
            Complex scaled = shape[o].times(factor);
            for (int j = 0; j < gain.length; j++) {
                sum.addPole(column, o, j, pole, power, scaled.times(gain[j]));
            }
        }
    }
}
