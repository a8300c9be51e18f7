package org.tanfit.expression;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.tanfit.expression.TapeWriter.Step;

/**
 * Expressions compiled to straight-line code over arrays of points, which the JIT vectorises. It gives their Taylor
 * coefficients in s and the exact derivatives of those by the parameters. Immutable; a {@link Machine} runs it.
 */
public final class Tape {
    /**
     * One partial derivative that is not zero.
     *
     * @param expression the number of the expression
     * @param order the order of its Taylor coefficient
     * @param parameter the number of the parameter
     * @param register where a machine leaves the derivative
     */
    public record Partial(int expression, int order, int parameter, int register) {}

    /**
     * The points of one run: enough to hide the cost of dispatching a step, few enough for the registers to stay in the
     * cache.
     */
    private static final int MOST_POINTS_IN_RUN = 256;

    /** A long tape takes fewer points in a run, so that a machine's registers stay within 16 MB. */
    private static final int MOST_REGISTER_ENTRIES = 1 << 20;

    private final Step[] steps;
    private final int[][] values;
    private final List<Partial> partials;
    private final int[] valueSteps;
    private final int[] allSteps;

    /** Compiles the expressions up to this order in s. */
    public static Tape of(List<Expr> expressions, int order) {
        TapeWriter writer = new TapeWriter(order);
        return new Tape(writer, expressions.stream().map(writer::series).toList());
    }

    /** Compiles what the writer needs for these series, which count as its expressions. */
    public Tape(TapeWriter writer, List<int[]> results) {
        List<Partial> found = new ArrayList<>();
        values = new int[results.size()][];
        BitSet needed = new BitSet();
        for (int e = 0; e < values.length; e++) {
            int[] series = results.get(e);
            values[e] = new int[series.length];
            for (int k = 0; k < series.length; k++) {
                values[e][k] = writer.broadcast(series[k]);
                needed.set(values[e][k]);
                for (var partial : writer.gradient(series[k]).entrySet()) {
                    found.add(new Partial(e, k, partial.getKey(), writer.broadcast(partial.getValue())));
                }
            }
        }
        steps = writer.steps().toArray(new Step[0]);
        partials = List.copyOf(found);
        valueSteps = withOperands(needed);
        partials.forEach(partial -> needed.set(partial.register));
        allSteps = withOperands(needed);
    }

    /** Adds the registers that the needed ones are computed from, and gives all in the order of execution. */
    private int[] withOperands(BitSet needed) {
        for (int r = needed.length() - 1; r >= 0; r = needed.previousSetBit(r - 1)) {
            if (steps[r].op().hasOperands()) {
                needed.set(steps[r].a());
                needed.set(steps[r].b());
            }
        }
        return needed.stream().toArray();
    }

    /** The register of an expression's Taylor coefficient. */
    public int register(int expression, int order) {
        return values[expression][order];
    }

    /** The derivatives that are not zero, sorted by expression. */
    public List<Partial> partials() {
        return partials;
    }

    /** A machine for about this many points. */
    public Machine machine(int points) {
        return new Machine(Math.max(
                1, Math.min(Math.min(points, MOST_POINTS_IN_RUN), MOST_REGISTER_ENTRIES / (allSteps.length + 1))));
    }

    /** The registers of one thread. Only the first run with partial derivatives allocates. */
    public final class Machine {
        private final int capacity;
        private final double[] scalars = new double[steps.length];
        private final double[][] re = new double[steps.length][];
        private final double[][] im = new double[steps.length][];
        private final double[] scratch;
        private boolean hasPartials;

        private Machine(int capacity) {
            this.capacity = capacity;
            scratch = new double[capacity];
            allocate(valueSteps);
        }

        private void allocate(int[] registers) {
            for (int r : registers) {
                if (steps[r].varies() && re[r] == null) {
                    re[r] = new double[capacity];
                    im[r] = new double[capacity];
                }
            }
        }

        /** The most points of one run. */
        public int capacity() {
            return capacity;
        }

        /** The real parts in a register, one for each point of the last run. */
        public double[] re(int register) {
            return re[register];
        }

        /** The imaginary parts in a register. */
        public double[] im(int register) {
            return im[register];
        }

        /** Evaluates at the {@code count} points that start at {@code from}. */
        public void run(double[] theta, double[] sRe, double[] sIm, int from, int count, boolean withPartials) {
            if (withPartials && !hasPartials) {
                allocate(allSteps);
                hasPartials = true;
            }
            for (int r : withPartials ? allSteps : valueSteps) {
                Step step = steps[r];
                if (!step.varies()) {
                    scalars[r] = scalar(step, theta);
                    continue;
                }
                switch (step.op()) {
                    case CONSTANT -> {} // The only constant that varies is zero, which a new register holds.
                    case PARAMETER -> throw new IllegalStateException("a parameter is the same at every point");
                    case S -> {
                        System.arraycopy(sRe, from, re[r], 0, count);
                        System.arraycopy(sIm, from, im[r], 0, count);
                    }
                    case ADD -> sum(step.a(), step.b(), re[r], im[r], count);
                    case MULTIPLY -> product(step.a(), step.b(), re[r], im[r], count);
                    case INVERT -> invert(re[step.a()], im[step.a()], re[r], im[r], scratch, count);
                }
            }
        }

        private double scalar(Step step, double[] theta) {
            return switch (step.op()) {
                case PARAMETER -> theta[step.a()];
                case ADD -> scalars[step.a()] + scalars[step.b()];
                case MULTIPLY -> scalars[step.a()] * scalars[step.b()];
                case INVERT -> 1 / scalars[step.a()];
                case CONSTANT -> step.constant();
                case S -> throw new IllegalStateException("s differs from point to point");
            };
        }

        /** {@code x + i y = a + b}, for registers of which only a may be a scalar. */
        private void sum(int a, int b, double[] x, double[] y, int n) {
            if (steps[a].varies()) {
                add(re[a], re[b], x, n);
                add(im[a], im[b], y, n);
            } else {
                shift(scalars[a], re[b], x, n);
                System.arraycopy(im[b], 0, y, 0, n);
            }
        }

        /** {@code x + i y = a b}, for registers of which only a may be a scalar. */
        private void product(int a, int b, double[] x, double[] y, int n) {
            if (steps[a].varies()) {
                multiply(re[a], im[a], re[b], im[b], x, y, n);
            } else {
                scale(scalars[a], re[b], x, n);
                scale(scalars[a], im[b], y, n);
            }
        }
    }

    private static void add(double[] a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a[i] + b[i];
        }
    }

    private static void shift(double a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a + b[i];
        }
    }

    private static void scale(double a, double[] b, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = a * b[i];
        }
    }

    private static void multiply(double[] ar, double[] ai, double[] br, double[] bi, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            x[i] = ar[i] * br[i] - ai[i] * bi[i];
        }
        for (int i = 0; i < n; i++) {
            y[i] = ar[i] * bi[i] + ai[i] * br[i];
        }
    }

    /**
     * Scales first, as the squares of high-order polynomials at radio frequencies overflow. The JIT vectorises only
     * short loops.
     */
    private static void invert(double[] ar, double[] ai, double[] x, double[] y, double[] factor, int n) {
        for (int i = 0; i < n; i++) {
            factor[i] = 1 / (Math.abs(ar[i]) + Math.abs(ai[i]));
        }
        for (int i = 0; i < n; i++) {
            x[i] = ar[i] * factor[i];
            y[i] = -ai[i] * factor[i];
        }
        for (int i = 0; i < n; i++) {
            factor[i] /= x[i] * x[i] + y[i] * y[i];
        }
        for (int i = 0; i < n; i++) {
            x[i] *= factor[i];
            y[i] *= factor[i];
        }
    }
}
