package org.tanfit.lft.system;

import java.util.Arrays;
import org.tanfit.expression.Tape;
import org.tanfit.lft.Probe;
import org.tanfit.lft.system.BorderedLu.Split;
import org.tanfit.linalg.shared.Columns;

/**
 * Evaluates a reduced system on as few of its vectors as each point needs. With {@code Sxx = L D U}, H is a series with
 * one term for each vector, {@code -(Syx U^-1)_j (L^-1 Sxu)_j / D_j}. The size of the latest terms estimates the error of
 * those before them, as in a hierarchical estimator (Hain, Ohlberger, Radic and Urban, 2019). A point at which they do not
 * die away is left to the full system.
 */
final class ReducedMethod extends PointMethod {
    /**
     * When the series may stop.
     *
     * @param leastSize the vectors that are always taken, before those whose terms estimate the error
     * @param window the number of the latest terms that estimate it, as a share of the ones before
     * @param tolerance the share of H, or of the probe's floor if that is larger, which they may add up to
     */
    record Rule(int leastSize, double window, double tolerance) {
        /** Takes all vectors and gives their sum, however poor it is. */
        static final Rule WHOLE = new Rule(Integer.MAX_VALUE, 0, 0);
    }

    /** So many terms are the solutions at two samples at least, so that no one sample decides. */
    static final int LEAST_WINDOW = 8;

    /** The series is tested after this many further terms, which keeps the loops over them long. */
    private static final int STRIDE = 4;

    /** A term leaves this share of itself as rounding, which shows where a small pivot has made it huge. */
    private static final double ROUNDING = 1e-13;

    private final ReducedSystem system;
    private final Rule rule;
    private final double[] floors;
    private final BorderedLu lu;
    private final Side right;
    private final Side left;

    /** For each probe at the present point, the sum of its terms, and for each j the size of its term j. */
    private final double[][] sums;

    private final double[][] sizes;
    private final double[] byGroup;
    private final double[] whole = new double[2];
    private int firstProbe;
    private int size;
    private long stamp;

    ReducedMethod(
            ReducedSystem system, Rule rule, SystemMatrix full, Tape tape, ProbesByPoint points, double[] floors) {
        super(full, tape, points);
        this.system = system;
        this.rule = rule;
        this.floors = floors;
        lu = new BorderedLu(system);
        right = new Side(false, system.inputs, system.inputParts);
        left = new Side(true, system.outputs, system.outputParts);
        sums = new double[points.mostAtOnePoint()][2];
        sizes = new double[sums.length][system.capacity];
        byGroup = new double[2 * system.columns.length];
    }

    @Override
    boolean moveTo(int point) {
        stamp++;
        lu.restart(coefficients);
        firstProbe = points.first[point];
        int probes = points.first[point + 1] - firstProbe;
        for (int k = 0; k < probes; k++) {
            Arrays.fill(sums[k], 0);
        }
        for (size = 0; size < system.size(); ) {
            int from = size;
            size = Math.min(system.size(), Math.max(rule.leastSize, size + STRIDE));
            lu.growTo(size);
            boolean converged = true;
            for (int k = 0; k < probes; k++) {
                addTerms(k, from);
                converged = converged && hasConverged(k);
            }
            if (converged) {
                return true;
            }
        }
        return rule.equals(Rule.WHOLE);
    }

    private void addTerms(int k, int from) {
        Probe probe = points.probes[points.sorted[firstProbe + k]];
        Split b = right.reduced(probe.input());
        Split c = left.reduced(probe.output());
        for (int j = from; j < size; j++) {
            double re = b.re()[j] * c.re()[j] - b.im()[j] * c.im()[j];
            double im = b.re()[j] * c.im()[j] + b.im()[j] * c.re()[j];
            double termRe = re * lu.inverses.re()[j] - im * lu.inverses.im()[j];
            double termIm = re * lu.inverses.im()[j] + im * lu.inverses.re()[j];
            sums[k][0] -= termRe;
            sums[k][1] -= termIm;
            sizes[k][j] = Math.abs(termRe) + Math.abs(termIm);
        }
    }

    private boolean hasConverged(int k) {
        int start = Math.min(size - LEAST_WINDOW, (int) (size / (1 + rule.window)));
        if (start < Math.max(1, rule.leastSize)) {
            return false;
        }
        double error = 0;
        for (int j = 0; j < size; j++) {
            error += (j < start ? ROUNDING : 1) * sizes[k][j];
        }
        int i = points.sorted[firstProbe + k];
        setDirectPart(i, whole, 0);
        double value = Math.abs(whole[0] + sums[k][0]) + Math.abs(whole[1] + sums[k][1]);
        // A sum of zeros shows only that the basis has not met this input or output.
        return (sums[k][0] != 0 || sums[k][1] != 0) && error <= rule.tolerance * Math.max(value, floors[i]);
    }

    @Override
    boolean add(int k, double[] values, boolean withSlopes) {
        int i = points.sorted[k];
        values[2 * i] += sums[k - firstProbe][0];
        values[2 * i + 1] += sums[k - firstProbe][1];
        if (withSlopes) {
            addSlopes(points.probes[i]);
        }
        return true;
    }

    /** With {@code x = Sxx^-1 Sxu} and {@code l' = Syx Sxx^-1}, {@code dH = l' dSxx x - l' dSxu - dSyx x}. */
    private void addSlopes(Probe probe) {
        Split x = right.solution(probe.input());
        Split l = left.solution(probe.output());
        right.subtractSlopes(probe.input(), l);
        left.subtractSlopes(probe.output(), x);
        Arrays.fill(byGroup, 0);
        for (int g = 0; g < system.columns.length; g++) {
            for (int j = 0; j < size; j++) {
                addBilinear(2 * g, system.columns[g][j], j + 1, l, x.re()[j], x.im()[j]);
                addBilinear(2 * g, system.rows[g][j], j, x, l.re()[j], l.im()[j]);
            }
        }
        for (int t = 0; t < system.groups.groupOf.length; t++) {
            int g = system.groups.groupOf[t];
            if (g >= 0) {
                addProduct(slopes, 2 * t, system.groups.shares[t], 0, byGroup[2 * g], byGroup[2 * g + 1]);
            }
        }
    }

    private void addBilinear(int at, double[] line, int length, Split z, double re, double im) {
        addProduct(byGroup, at, Columns.dot(line, z.re(), length), Columns.dot(line, z.im(), length), re, im);
    }

    /** The inputs, or the outputs. Each is solved once at each point, and only if it is asked for. */
    private final class Side {
        private final boolean transposed;
        private final Couplings couplings;
        private final double[][] parts;
        private final Split[] reduced;
        private final Split[] solutions;
        private final long[] reducedAt;
        private final long[] solvedAt;
        private final int[] lengths;

        Side(boolean transposed, Couplings couplings, double[][] parts) {
            this.transposed = transposed;
            this.couplings = couplings;
            this.parts = parts;
            int channels = couplings.ofChannel.length;
            reduced = new Split[channels];
            solutions = new Split[channels];
            reducedAt = new long[channels];
            solvedAt = new long[channels];
            lengths = new int[channels];
        }

        /** After the forward substitution, up to the present size. */
        Split reduced(int channel) {
            if (reducedAt[channel] == 0) {
                reduced[channel] = new Split(system.capacity);
                solutions[channel] = new Split(system.capacity);
            }
            int from = reducedAt[channel] == stamp ? lengths[channel] : 0;
            Split x = reduced[channel];
            if (from < size) {
                x.clear(from, size);
                for (Couplings.Vector vector : couplings.ofChannel[channel]) {
                    int t = 2 * vector.term();
                    x.add(from, size, coefficients[t], coefficients[t + 1], parts[vector.number()]);
                }
                lu.forward(transposed, x, from, size);
            }
            reducedAt[channel] = stamp;
            lengths[channel] = size;
            return x;
        }

        Split solution(int channel) {
            if (solvedAt[channel] != stamp) {
                lu.backward(transposed, reduced(channel), solutions[channel]);
                solvedAt[channel] = stamp;
            }
            return solutions[channel];
        }

        void subtractSlopes(int channel, Split other) {
            for (Couplings.Vector vector : couplings.ofChannel[channel]) {
                slopes[2 * vector.term()] -= Columns.dot(parts[vector.number()], other.re(), size);
                slopes[2 * vector.term() + 1] -= Columns.dot(parts[vector.number()], other.im(), size);
            }
        }
    }
}
