package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;

/** Values of one entry of H, by rising frequency, with the phase unwrapped. */
final class Trace {
    /** The intervals of the first grid: one for every two pixels of a half-width chart. */
    private static final int INITIAL_INTERVALS = 200;

    /** Bounds the time for a model with many resonances. */
    private static final int MOST_POINTS = 2500;

    /** Ends the refinement at a pole or a zero, where neighbours never come close. */
    private static final int MOST_HALVINGS = 12;

    /** Neighbours may differ by this share, which is under 5 degrees or 0.7 dB; else their interval is halved. */
    private static final double LARGEST_RELATIVE_STEP = 0.08;

    /** Phases are unwrapped by multiples of this. */
    private static final double DEGREES_PER_CYCLE = 360;

    record Point(double omega, Complex value) {}

    /** Values of an entry of H, or of network parameters, wherever they are asked for. */
    interface Response {
        List<Point> at(List<Probe> probes);
    }

    /** A model at one set of parameters. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    record ModelResponse(Model model, double[] theta, LinearAlgebra algebra) implements Response {
        @Override
        public List<Point> at(List<Probe> probes) {
            return probes.isEmpty()
                    ? List.of()
                    : points(model.prepare(probes, algebra).get(), probes, theta);
        }
    }

    /** The values that an evaluator of these probes gives. */
    static List<Point> points(Evaluator evaluator, List<Probe> probes, double[] theta) {
        double[] values = new double[evaluator.size()];
        evaluator.evaluate(theta, values, null);
        return IntStream.range(0, probes.size())
                .mapToObj(k -> new Point(probes.get(k).s().im(), new Complex(values[2 * k], values[2 * k + 1])))
                .toList();
    }

    private final List<Point> points;
    private final double[] degrees;

    /** Each phase is within half a turn of the guide's at that frequency or, without a guide, of the one before. */
    private Trace(List<Point> unsorted, List<Trace> guide) {
        points = unsorted.stream()
                .sorted(Comparator.comparingDouble(Point::omega))
                .toList();
        degrees = new double[points.size()];
        double last = 0;
        for (int k = 0, at = 0; k < degrees.length; k++) {
            for (Trace other : guide) {
                while (at + 1 < other.size() && other.omega(at) < omega(k)) {
                    at++;
                }
                last = Double.isFinite(other.degrees[at]) ? other.degrees[at] : last;
            }
            double phase = Math.toDegrees(Math.atan2(value(k).im(), value(k).re()));
            degrees[k] = value(k).abs() > 0
                    ? phase + DEGREES_PER_CYCLE * Math.rint((last - phase) / DEGREES_PER_CYCLE)
                    : Double.NaN;
            last = Double.isFinite(degrees[k]) ? degrees[k] : last;
        }
    }

    static Trace of(List<Point> points) {
        return new Trace(points, List.of());
    }

    /** A trace of other points, with the phases unwrapped to lie nearest to this one. */
    Trace alignPhases(List<Point> others) {
        return new Trace(others, List.of(this));
    }

    /** The model's curve along the line through a probe, from one frequency to another, finer where it bends. */
    static Trace sweep(Response response, Probe through, double low, double high) {
        List<Point> points = new ArrayList<>();
        double[] next = IntStream.rangeClosed(0, INITIAL_INTERVALS)
                .mapToDouble(k -> (double) k / INITIAL_INTERVALS)
                .map(share -> low > 0 ? low * Math.pow(high / low, share) : low + share * (high - low))
                .toArray();
        for (int round = 0;
                round < MOST_HALVINGS && next.length > 0 && points.size() + next.length <= MOST_POINTS;
                round++) {
            points.addAll(response.at(Arrays.stream(next)
                    .mapToObj(omega ->
                            new Probe(new Complex(through.s().re(), omega), 0, through.output(), through.input()))
                    .toList()));
            points.sort(Comparator.comparingDouble(Point::omega));
            next = IntStream.range(1, points.size())
                    .filter(k ->
                            points.get(k).value.minus(points.get(k - 1).value).abs()
                                    > LARGEST_RELATIVE_STEP
                                            * points.get(k).value.abs())
                    .mapToDouble(k -> (points.get(k).omega + points.get(k - 1).omega) / 2)
                    .toArray();
        }
        return of(points);
    }

    int size() {
        return points.size();
    }

    double omega(int k) {
        return points.get(k).omega;
    }

    Complex value(int k) {
        return points.get(k).value;
    }

    double degrees(int k) {
        return degrees[k];
    }
}
