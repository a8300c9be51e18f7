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

/** Values of one entry of H, by rising frequency, with a phase that has no jumps of a whole turn. */
final class Trace {
    private static final int FIRST_POINTS = 200;
    private static final int MOST_POINTS = 2500;
    private static final int MOST_HALVINGS = 12;

    /** Neighbours on a curve may differ by this share. */
    private static final double SMOOTH = 0.08;

    private static final double TURN = 360;

    record Point(double omega, Complex value) {}

    /** A model at one set of parameters. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    record Source(Model model, double[] theta, LinearAlgebra algebra) {
        List<Point> at(List<Probe> probes) {
            if (probes.isEmpty()) {
                return List.of();
            }
            Evaluator evaluator = model.prepare(probes, algebra).get();
            double[] values = new double[evaluator.size()];
            evaluator.evaluate(theta, values, null);
            return IntStream.range(0, probes.size())
                    .mapToObj(k -> new Point(probes.get(k).s().im(), new Complex(values[2 * k], values[2 * k + 1])))
                    .toList();
        }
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
            degrees[k] = value(k).abs() > 0 ? phase + TURN * Math.rint((last - phase) / TURN) : Double.NaN;
            last = Double.isFinite(degrees[k]) ? degrees[k] : last;
        }
    }

    static Trace of(List<Point> points) {
        return new Trace(points, List.of());
    }

    /** Points whose phases take the turns of this curve. */
    Trace beside(List<Point> others) {
        return new Trace(others, List.of(this));
    }

    /** The model's curve along the line through a probe, from one frequency to another, finer where it bends. */
    static Trace sweep(Source source, Probe through, double low, double high) {
        List<Point> points = new ArrayList<>();
        double[] next = IntStream.rangeClosed(0, FIRST_POINTS)
                .mapToDouble(k -> (double) k / FIRST_POINTS)
                .map(share -> low > 0 ? low * Math.pow(high / low, share) : low + share * (high - low))
                .toArray();
        for (int round = 0;
                round < MOST_HALVINGS && next.length > 0 && points.size() + next.length <= MOST_POINTS;
                round++) {
            points.addAll(source.at(Arrays.stream(next)
                    .mapToObj(omega ->
                            new Probe(new Complex(through.s().re(), omega), 0, through.output(), through.input()))
                    .toList()));
            points.sort(Comparator.comparingDouble(Point::omega));
            next = IntStream.range(1, points.size())
                    .filter(k ->
                            points.get(k).value.minus(points.get(k - 1).value).abs()
                                    > SMOOTH * points.get(k).value.abs())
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
