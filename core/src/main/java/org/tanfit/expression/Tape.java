package org.tanfit.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.StepWriter.Op;
import org.tanfit.expression.StepWriter.Step;
import org.tanfit.expression.TapeWriter.Series;
import org.tanfit.linalg.Complex;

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

    /** Those of them that depend on the parameters. The others, such as log s, keep their values at the same points. */
    private final int[] repeatedValueSteps;

    private final int[] repeatedSteps;

    /** Compiles the expressions up to this order in s. */
    public static Tape of(List<Expr> expressions, int order) {
        TapeWriter writer = new TapeWriter(order);
        return new Tape(writer, expressions.stream().map(writer::series).toList());
    }

    /** The value of one expression at one point. It compiles the expression, so it is not for loops. */
    public static Complex value(Expr expression, double[] theta, Complex s) {
        Tape tape = of(List.of(expression), 0);
        Machine machine = tape.machine(1);
        machine.run(theta, new double[] {s.re()}, new double[] {s.im()}, 0, 1, false);
        return new Complex(machine.re(tape.register(0, 0))[0], machine.im(tape.register(0, 0))[0]);
    }

    /** Compiles what the writer needs for these series, which count as its expressions. */
    public Tape(TapeWriter writer, List<Series> results) {
        StepWriter code = writer.code();
        List<Partial> found = new ArrayList<>();
        values = new int[results.size()][];
        BitSet needed = new BitSet();
        for (int e = 0; e < values.length; e++) {
            int[] series = writer.coefficients(results.get(e));
            values[e] = new int[series.length];
            for (int k = 0; k < series.length; k++) {
                values[e][k] = code.broadcast(series[k]);
                needed.set(values[e][k]);
                for (var partial : code.gradient(series[k]).entrySet()) {
                    found.add(new Partial(e, k, partial.getKey(), code.broadcast(partial.getValue())));
                }
            }
        }
        steps = code.steps().toArray(new Step[0]);
        partials = List.copyOf(found);
        valueSteps = withOperands(needed);
        partials.forEach(partial -> needed.set(partial.register));
        allSteps = withOperands(needed);
        BitSet parametric = new BitSet();
        for (int r : allSteps) {
            Step step = steps[r];
            parametric.set(
                    r,
                    step.op() == Op.PARAMETER
                            || (step.op().hasOperands() && (parametric.get(step.a()) || parametric.get(step.b()))));
        }
        repeatedValueSteps = Arrays.stream(valueSteps).filter(parametric::get).toArray();
        repeatedSteps = Arrays.stream(allSteps).filter(parametric::get).toArray();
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
        private final double[] scalarRe = new double[steps.length];
        private final double[] scalarIm = new double[steps.length];
        private final double[][] re = new double[steps.length][];
        private final double[][] im = new double[steps.length][];
        private final double[] scratch;

        /** A scalar's argument and result, real and imaginary, for the functions that work on arrays. */
        private final double[][] single = new double[4][1];

        private boolean hasPartials;

        /** The points of the last run. */
        private double @Nullable [] lastRe;

        private double @Nullable [] lastIm;
        private int lastFrom;
        private int lastCount;
        private boolean lastHadPartials;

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

        /** Evaluates at the {@code count} points that start at {@code from}. The arrays of points must never change. */
        public void run(double[] theta, double[] sRe, double[] sIm, int from, int count, boolean withPartials) {
            boolean known = sRe == lastRe && sIm == lastIm && from == lastFrom && count == lastCount;
            if (withPartials && !hasPartials) {
                allocate(allSteps);
                hasPartials = true;
            }
            int[] program = withPartials
                    ? known && lastHadPartials ? repeatedSteps : allSteps
                    : known ? repeatedValueSteps : valueSteps;
            lastHadPartials = withPartials || (known && lastHadPartials);
            lastRe = sRe;
            lastIm = sIm;
            lastFrom = from;
            lastCount = count;
            for (int r : program) {
                Step step = steps[r];
                if (!step.varies()) {
                    scalar(r, step, theta);
                    continue;
                }
                switch (step.op()) {
                    case CONSTANT -> {} // The only constant that varies is zero, which a new register holds.
                    case J, PARAMETER -> throw new IllegalStateException(step + " is the same at every point");
                    case S -> {
                        System.arraycopy(sRe, from, re[r], 0, count);
                        System.arraycopy(sIm, from, im[r], 0, count);
                    }
                    case ADD -> sum(step.a(), step.b(), re[r], im[r], count);
                    case MULTIPLY -> product(step.a(), step.b(), re[r], im[r], count);
                    case INVERT -> ComplexArrays.invert(re[step.a()], im[step.a()], re[r], im[r], scratch, count);
                    case MAX_REAL -> ComplexArrays.max(re[step.a()], re[step.b()], re[r], count);
                    case PSEUDO_INVERT, SQRT, EXP, LOG, SCALED_SINH, SCALED_COSH, TANH ->
                        function(step, re[step.a()], im[step.a()], re[r], im[r], count);
                }
            }
        }

        private void scalar(int r, Step step, double[] theta) {
            int a = step.a();
            int b = step.b();
            switch (step.op()) {
                case CONSTANT -> scalarRe[r] = step.constant();
                case J -> scalarIm[r] = 1;
                case PARAMETER -> scalarRe[r] = theta[a];
                case S -> throw new IllegalStateException("s differs from point to point");
                case ADD -> {
                    scalarRe[r] = scalarRe[a] + scalarRe[b];
                    scalarIm[r] = scalarIm[a] + scalarIm[b];
                }
                case MULTIPLY -> {
                    boolean real = scalarIm[a] == 0 && scalarIm[b] == 0;
                    scalarRe[r] = scalarRe[a] * scalarRe[b] - scalarIm[a] * scalarIm[b];
                    scalarIm[r] = real ? 0 : scalarRe[a] * scalarIm[b] + scalarIm[a] * scalarRe[b];
                }
                case MAX_REAL -> scalarRe[r] = Math.max(scalarRe[a], scalarRe[b]);
                case INVERT, PSEUDO_INVERT, SQRT, EXP, LOG, SCALED_SINH, SCALED_COSH, TANH -> scalarFunction(r, step);
            }
        }

        private void scalarFunction(int r, Step step) {
            if (step.op() == Op.INVERT && scalarIm[step.a()] == 0) {
                scalarRe[r] = 1 / scalarRe[step.a()];
                scalarIm[r] = 0;
                return;
            }
            single[0][0] = scalarRe[step.a()];
            single[1][0] = scalarIm[step.a()];
            function(step, single[0], single[1], single[2], single[3], 1);
            scalarRe[r] = single[2][0];
            scalarIm[r] = single[3][0];
        }

        private void function(Step step, double[] ar, double[] ai, double[] x, double[] y, int n) {
            switch (step.op()) {
                case INVERT -> ComplexArrays.invert(ar, ai, x, y, scratch, n);
                case PSEUDO_INVERT -> ComplexArrays.pseudoInvert(ar, ai, x, y, scratch, n);
                case SQRT -> ComplexArrays.sqrt(ar, ai, x, y, n);
                case EXP -> ComplexArrays.exp(ar, ai, x, y, n);
                case LOG -> ComplexArrays.log(ar, ai, step.constant(), x, y, n);
                case SCALED_SINH -> ComplexArrays.scaledHyperbolic(true, ar, ai, x, y, n);
                case SCALED_COSH -> ComplexArrays.scaledHyperbolic(false, ar, ai, x, y, n);
                case TANH -> ComplexArrays.tanh(ar, ai, x, y, n);
                case CONSTANT, J, PARAMETER, S, ADD, MULTIPLY, MAX_REAL ->
                    throw new IllegalStateException(step + " is no function of one register");
            }
        }

        /** {@code x + i y = a + b}, for registers of which only a may be a scalar. */
        private void sum(int a, int b, double[] x, double[] y, int n) {
            if (steps[a].varies()) {
                ComplexArrays.add(re[a], re[b], x, n);
                ComplexArrays.add(im[a], im[b], y, n);
                return;
            }
            ComplexArrays.shift(scalarRe[a], re[b], x, n);
            if (scalarIm[a] == 0) {
                System.arraycopy(im[b], 0, y, 0, n);
            } else {
                ComplexArrays.shift(scalarIm[a], im[b], y, n);
            }
        }

        /** {@code x + i y = a b}, for registers of which only a may be a scalar. */
        private void product(int a, int b, double[] x, double[] y, int n) {
            if (steps[a].varies()) {
                ComplexArrays.multiply(re[a], im[a], re[b], im[b], x, y, n);
            } else if (scalarIm[a] == 0) {
                ComplexArrays.scale(scalarRe[a], re[b], x, n);
                ComplexArrays.scale(scalarRe[a], im[b], y, n);
            } else {
                ComplexArrays.combine(scalarRe[a], re[b], -scalarIm[a], im[b], x, n);
                ComplexArrays.combine(scalarRe[a], im[b], scalarIm[a], re[b], y, n);
            }
        }
    }
}
