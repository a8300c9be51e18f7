package org.tanfit.rtim.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.system.ExplicitProgram;
import org.tanfit.lft.time.Dynamics;
import org.tanfit.lft.time.SignalPath;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.Transient.Start;

/** A model that is prepared for one record. It gives the readings of one output after another, by row. Immutable. */
public final class Simulation {
    /** The first contour suits singularities near the negative real axis; the second, damping ratios down to 0.3. */
    private static final double[] CONTOUR_ANGLES = {Math.PI / 4, 0.15};

    /** The points within the bounds at which a contour is tried before a fit. */
    private static final int CONTOUR_SAMPLES = 32;

    /** A parameter whose zero takes a pole away is moved off it by this share of its range, which gives the limit. */
    private static final double NUDGE = 1e-12;

    private final Model model;
    private final Transient record;
    private final LinearAlgebra algebra;
    private final Dynamics dynamics;
    private final Stimulus stimulus;
    private final List<Supplier<PathResponse>> paths = new ArrayList<>();
    private final Equilibrium equilibrium;
    private final int[][] places;

    /** The nodes of a model with no delay, which all workspaces share. */
    private final @Nullable Timeline undelayed;

    /** Where each output begins among the readings, and where the last ends. */
    private final int[] firstPlaces;

    /** For each reading, the measured value or NaN, and its index among the record's measured numbers or -1. */
    private final double[] measured;

    private final int[] numbers;
    private final int linearUnknowns;
    private final double shortestInterval;

    private Simulation(Model model, Transient record, double @Nullable [] theta, LinearAlgebra algebra) {
        this.model = model;
        this.record = record;
        this.algebra = algebra;
        dynamics = Admission.of(model, record);
        stimulus = new Stimulus(record, model.inputs());
        double[] point = theta == null ? Parameter.generic(model.parameters()) : theta;
        shortestInterval = stimulus.shortestInterval();
        undelayed = dynamics.hasDelay() ? null : new Timeline(stimulus, false).delayedBy(0);
        int states = 0;
        for (SignalPath path : dynamics.paths()) {
            if (path.irrationalTerm().isPresent()) {
                paths.add(onContour(path, shortestInterval, theta == null ? samples(point) : List.of(theta)));
            } else {
                ExplicitProgram program = theta == null ? path.program() : path.programAt(theta);
                paths.add(rational(program, stimulus.usualInterval()));
                states = dynamics.sharesStates() ? Math.max(states, program.states()) : states + program.states();
            }
        }
        equilibrium = new Equilibrium(model, stimulus, point, algebra);
        places = new int[model.outputs()][record.size()];
        double[] values = new double[Math.multiplyExact(model.outputs(), record.size())];
        int[] indices = new int[values.length];
        firstPlaces = new int[places.length + 1];
        int size = 0;
        int number = 0;
        for (int o = 0; o < places.length; o++) {
            double[] output = record.outputs() > 0 ? record.output(o) : new double[0];
            for (int row = 0; row < record.size(); row++) {
                boolean given = row < output.length && !Double.isNaN(output[row]);
                places[o][row] = given || theta != null ? size : -1;
                if (places[o][row] >= 0) {
                    values[size] = given ? output[row] : Double.NaN;
                    indices[size++] = given ? number : -1;
                }
                number += given ? 1 : 0;
            }
            firstPlaces[o + 1] = size;
        }
        measured = size == values.length ? values : Arrays.copyOf(values, size);
        numbers = size == indices.length ? indices : Arrays.copyOf(indices, size);
        linearUnknowns = (record.start() == Start.FREE ? states : 0)
                + (record.hasOffset()
                        ? (int) IntStream.range(0, places.length)
                                .filter(o -> firstPlaces[o] < firstPlaces[o + 1])
                                .count()
                        : 0);
    }

    /**
     * For the measured numbers of a record, at any parameters.
     *
     * @throws InputException if the model has no response to it
     */
    public static Simulation of(Model model, Transient record, LinearAlgebra algebra) {
        Simulation simulation = new Simulation(model, record, null, algebra);
        simulation.requireCausal(Parameter.generic(model.parameters()), false);
        return simulation;
    }

    /**
     * For every row, at these parameters alone.
     *
     * @throws InputException if the model has no response to it
     */
    public static Simulation ofEveryRow(Model model, Transient record, double[] theta, LinearAlgebra algebra) {
        Simulation simulation = new Simulation(model, record, theta, algebra);
        simulation.requireCausal(theta, true);
        return simulation;
    }

    /** A delay that depends on the parameters may be negative at some of them, which then cannot be evaluated. */
    private void requireCausal(double[] theta, boolean only) {
        double[] delays = new double[paths.size()];
        double[][] rates = new double[theta.length][delays.length];
        dynamics.delays().evaluate(theta, delays, rates);
        for (int k = 0; k < delays.length; k++) {
            int path = k;
            double most = IntStream.range(0, only ? 0 : theta.length)
                    .mapToDouble(i -> Math.max(
                            rates[i][path] * (model.parameters().get(i).max() - theta[i]),
                            rates[i][path] * (model.parameters().get(i).min() - theta[i])))
                    .sum();
            if (delays[k] < 0 && delays[k] + most <= 0) {
                throw new InputException(
                        "a delay is negative, so the output would come before the input; write it as exp(-L*s), with L >= 0");
            }
        }
    }

    private Supplier<PathResponse> rational(ExplicitProgram program, double usualStep) {
        for (int j = 0; j < model.inputs(); j++) {
            Admission.requireDerivative(program.highestDerivative(j), j, record, stimulus);
        }
        return () -> new RationalResponse(
                program, stimulus, model.outputs(), record.start() == Start.REST, usualStep, algebra);
    }

    private List<double[]> samples(double[] generic) {
        SplittableRandom random = new SplittableRandom(0);
        return Stream.iterate(
                        generic,
                        last -> model.parameters().stream()
                                .mapToDouble(p -> p.at(random.nextDouble()))
                                .toArray())
                .limit(CONTOUR_SAMPLES)
                .toList();
    }

    /** A search could not see a solution where the contour fails, so it must hold at all these points. */
    private Supplier<PathResponse> onContour(SignalPath path, double shortest, List<double[]> points) {
        List<Contour> contours = Arrays.stream(CONTOUR_ANGLES)
                .mapToObj(angle -> new Contour(path, model.outputs(), stimulus, shortest, angle, algebra))
                .toList();
        Supplier<PathResponse> response = () -> new ContourResponse(contours, stimulus, model.outputs());
        contours.get(0).requireBounded(points.get(0));
        PathResponse trial = response.get();
        Buffered values = new Buffered(contours.get(0).evaluator());
        List<double[]> defined =
                points.stream().filter(theta -> values.evaluate(theta, false)).toList();
        if (defined.isEmpty() || !defined.stream().allMatch(theta -> trial.load(theta, false))) {
            Expr.Source term = path.irrationalTerm().orElseThrow();
            throw new InputException(
                    term.place(),
                    "a model with '" + term.text()
                            + "' is simulated on Talbot's contour, and this one has poles outside" + " it"
                            + (points.size() > 1 ? " within its bounds" : "")
                            + ": it rings, grows or has a delay inside a loop; narrow the bounds to where it is well damped, write it as a rational model, or fit a frequency response");
        }
        return response;
    }

    /** The number of initial states and offsets that an evaluation estimates. */
    public int linearUnknowns() {
        return linearUnknowns;
    }

    /** Whether the outputs move about a level: an offset, or an equilibrium. */
    public boolean hasBaseline() {
        return record.hasOffset() || record.start() == Start.STEADY || dynamics.hasOffsets();
    }

    /** The time from the start to the last row. */
    public double span() {
        return stimulus.span();
    }

    /** The shortest time between two rows that are not at one time. */
    public double shortestInterval() {
        return shortestInterval;
    }

    /** A new workspace, which estimates the linear unknowns for measured numbers with these standard deviations. */
    public Workspace workspace(double[] deviations) {
        return new Workspace(deviations);
    }

    /** Gives the readings. A response whose sum of squares overflows is not defined. */
    public final class Workspace implements Evaluator {
        private final PathResponse[] responses =
                paths.stream().map(Supplier::get).toArray(PathResponse[]::new);
        private final Timeline[] lines = new Timeline[responses.length];
        private final Buffered delays = new Buffered(dynamics.delays());
        private final Buffered offsets = new Buffered(dynamics.offsets());
        private final Buffered levels = new Buffered(equilibrium.evaluator());
        private final List<RationalResponse> free = new ArrayList<>();
        private final int offsetCount = record.hasOffset() ? model.outputs() : 0;
        private final @Nullable Projection projection;
        private double[] estimates = {};

        private Workspace(double[] deviations) {
            Arrays.setAll(lines, k -> undelayed != null ? undelayed : new Timeline(stimulus, true));
            for (PathResponse response : responses) {
                if (record.start() == Start.FREE && response instanceof RationalResponse rational) {
                    free.add(rational);
                }
            }
            int unknowns = offsetCount
                    + free.stream().mapToInt(RationalResponse::states).sum();
            projection = unknowns == 0
                    ? null
                    : new Projection(
                            unknowns,
                            measured,
                            Arrays.stream(numbers)
                                    .mapToDouble(number -> number < 0 ? 0 : 1 / deviations[number])
                                    .toArray());
        }

        @Override
        public int size() {
            return measured.length;
        }

        /** The offset of an output that the last evaluation estimated. */
        public double offset(int output) {
            return output < offsetCount ? estimates[output] : 0;
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            boolean withDerivatives = jacobian != null;
            if (!load(theta, withDerivatives) && !load(nudged(theta), withDerivatives)) {
                return false;
            }
            double[][] columns = new double[1 + (jacobian == null ? 0 : jacobian.length)][];
            Arrays.setAll(columns, q -> q == 0 || jacobian == null ? values : jacobian[q - 1]);
            if (projection == null) {
                simulate(columns);
            } else {
                simulateWithUnknowns(columns, projection);
            }
            return Arrays.stream(columns).allMatch(column -> Double.isFinite(Columns.dot(column, column, size())));
        }

        private double[] nudged(double[] theta) {
            double[] moved = theta.clone();
            for (int i = 0; i < moved.length; i++) {
                Parameter p = model.parameters().get(i);
                moved[i] = theta[i] == 0 ? NUDGE * (p.max() > 0 ? p.max() : p.min()) : theta[i];
            }
            return moved;
        }

        private boolean load(double[] theta, boolean withDerivatives) {
            return delays.evaluate(theta, withDerivatives)
                    && Arrays.stream(delays.values).allMatch(delay -> delay >= 0)
                    && offsets.evaluate(theta, withDerivatives)
                    && levels.evaluate(theta, withDerivatives)
                    && Arrays.stream(responses).allMatch(response -> response.load(theta, withDerivatives));
        }

        private void simulate(double[][] columns) {
            startWithConstants(columns);
            for (int k = 0; k < responses.length; k++) {
                int path = k;
                double[] rates = new double[columns.length - 1];
                Arrays.setAll(rates, q -> delays.column(q + 1)[path]);
                responses[k].add(lines[k].delayedBy(delays.values[k]), rates, new Readings(places, columns));
            }
        }

        private void startWithConstants(double[][] columns) {
            for (int q = 0; q < columns.length; q++) {
                for (int o = 0; o < places.length; o++) {
                    fill(columns[q], o, offsets.column(q)[o] + equilibrium.output(levels.column(q), o));
                }
            }
        }

        private void fill(double[] column, int output, double value) {
            Arrays.fill(column, firstPlaces[output], firstPlaces[output + 1], value);
        }

        /** A free start changes the derivatives, so they take a second pass once it is known. */
        private void simulateWithUnknowns(double[][] columns, Projection linear) {
            double[] values = columns[0];
            Columns.clear(linear.columns);
            for (int o = 0; o < offsetCount; o++) {
                fill(linear.columns[o], o, 1);
            }
            if (free.isEmpty()) {
                simulate(columns);
            } else {
                startWithConstants(new double[][] {values});
                for (int k = 0, from = offsetCount;
                        k < free.size();
                        from += free.get(k++).states()) {
                    double[][] motions = new double[1 + free.get(k).states()][];
                    motions[0] = values;
                    System.arraycopy(linear.columns, from, motions, 1, motions.length - 1);
                    free.get(k).addWithFreeMotions(lines[k].delayedBy(delays.values[k]), new Readings(places, motions));
                }
            }
            estimates = linear.fit(values);
            if (!free.isEmpty() && columns.length > 1) {
                for (int k = 0, from = offsetCount;
                        k < free.size();
                        from += free.get(k++).states()) {
                    free.get(k).startFrom(estimates, from);
                }
                double[][] again = columns.clone();
                again[0] = new double[values.length];
                simulate(again);
            }
            linear.project(Arrays.copyOfRange(columns, 1, columns.length));
        }
    }
}
