package org.tanfit.lft.system;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Tape;

/**
 * A faster way than the LU to get H at a point, which knows where it fails. A subclass gives the part {@code -Syx
 * Sxx^-1 Sxu}, and its derivative by each term's coefficient. The workspace of one thread.
 */
abstract class PointMethod {
    final ProbesByPoint points;

    /** The coefficient of each term at the present point, and the derivative of the present probe by it. */
    final double[] coefficients;

    final double[] slopes;

    private final Tape tape;
    private final Tape.Partial[] partials;

    /** The terms that have entries in Syu, and for each of them the entry of each probe. */
    private final int[] directTerms;

    private final double[][] direct;

    /** The tape is that of the system's coefficients, and no probe is a derivative. */
    PointMethod(SystemMatrix system, Tape tape, ProbesByPoint points) {
        this.tape = tape;
        this.points = points;
        partials = tape.partials().toArray(new Tape.Partial[0]);
        int n = system.unknowns();
        int terms = system.matrices().size();
        directTerms = IntStream.range(0, terms)
                .filter(t -> system.matrices()
                                .get(t)
                                .block(n, n, system.outputs(), system.inputs())
                                .count()
                        > 0)
                .toArray();
        direct = Arrays.stream(directTerms)
                .mapToObj(t -> Arrays.stream(points.probes)
                        .mapToDouble(probe -> system.matrices().get(t).get(n + probe.output(), n + probe.input()))
                        .toArray())
                .toArray(double[][]::new);
        coefficients = new double[2 * terms];
        slopes = new double[2 * terms];
    }

    /** Moves to a point, whose {@link #coefficients} are set; false if it is left to the LU. */
    abstract boolean moveTo(int point);

    /** Adds its part to the value of probe {@code points.sorted[k]}, and to the {@link #slopes} if asked; false if that is not accurate. */
    abstract boolean add(int k, double[] values, boolean withSlopes);

    /**
     * Sets the values of the probes at a point, and adds to their rows of the Jacobian.
     *
     * @param machine holds the system's coefficients at that point, in this lane
     * @return false if the point is left to the LU
     */
    final boolean evaluate(int point, Tape.Machine machine, int lane, double[] values, double @Nullable [][] jacobian) {
        for (int t = 0; 2 * t < coefficients.length; t++) {
            coefficients[2 * t] = machine.re(tape.register(t, 0))[lane];
            coefficients[2 * t + 1] = machine.im(tape.register(t, 0))[lane];
        }
        if (!moveTo(point)) {
            return false;
        }
        for (int k = points.first[point]; k < points.first[point + 1]; k++) {
            int i = points.sorted[k];
            setDirectPart(i, values, 2 * i);
            if (!add(k, values, jacobian != null)) {
                return false;
            }
            for (int d = 0; jacobian != null && d < partials.length; d++) {
                Tape.Partial partial = partials[d];
                double re = machine.re(partial.register())[lane];
                double im = machine.im(partial.register())[lane];
                int t = 2 * partial.expression();
                addProduct(jacobian[partial.parameter()], 2 * i, re, im, slopes[t], slopes[t + 1]);
            }
        }
        return true;
    }

    /** Sets a value to the probe's entry of Syu, and the slopes to its derivatives. */
    final void setDirectPart(int i, double[] values, int at) {
        Arrays.fill(slopes, 0);
        values[at] = 0;
        values[at + 1] = 0;
        for (int d = 0; d < directTerms.length; d++) {
            int t = 2 * directTerms[d];
            addProduct(values, at, direct[d][i], 0, coefficients[t], coefficients[t + 1]);
            slopes[t] = direct[d][i];
        }
    }

    static void addProduct(double[] to, int at, double aRe, double aIm, double bRe, double bIm) {
        to[at] += aRe * bRe - aIm * bIm;
        to[at + 1] += aRe * bIm + aIm * bRe;
    }
}
