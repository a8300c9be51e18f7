package org.tanfit.rtim.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.lft.time.SignalPath;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;

/**
 * Talbot's (1979) inversion of the Laplace transform, on the hyperbola {@code z = mu (1 + sin(i u - angle))} (Weideman
 * and Trefethen, 2007). Its nodes spread geometrically, so one contour serves all of a record's times. The trapezoidal
 * rule for Cauchy's integral then makes H a sum of simple poles at the nodes, which any input can be run through. Safe
 * to share between threads.
 */
final class Contour {
    /** {@code mu} times the record's span. It keeps the contour clear of the origin, and {@code exp(z t)} below 50. */
    private static final double VERTEX = 4;

    /** The steps in u between the contour and the imaginary axis. The rule's error is {@code exp(-2 pi)} to this power. */
    private static final double STEPS_PER_ANGLE = 5;

    /** The last node times the shortest interval. One real pole, further out, stands for the rest of the contour. */
    private static final double REACH = 1e8;

    /** H is taken for {@code H(infinity)} this far beyond the last node, where even {@code s^-0.3} is below 1e-9. */
    private static final double INFINITE = 1e30;

    /** Over that distance, even {@code s^0.2} grows by more than this. */
    private static final double UNBOUNDED = 1e5;

    /** The upper half of the contour, and each node's weight in Cauchy's integral. */
    final Complex[] nodes;

    final Complex[] weights;

    /** Real points to the right of the contour, at which the sum must give H. */
    final double[] checks;

    final double lastPole;
    private final SignalPath path;
    private final int outputs;
    private final int inputs;
    private final LinearAlgebra algebra;

    /** Made on first use. Threads that race make equal values. */
    private volatile @Nullable Supplier<Evaluator> prepared;

    /** The contour whose asymptotes lean left from the imaginary axis by this angle. */
    Contour(SignalPath path, int outputs, Stimulus stimulus, double shortest, double angle, LinearAlgebra algebra) {
        this.path = path;
        this.outputs = outputs;
        inputs = stimulus.values.length;
        this.algebra = algebra;
        double mu = VERTEX / stimulus.span();
        double step = angle / STEPS_PER_ANGLE;
        int count = (int) Math.ceil(Math.log(2 * REACH / (shortest * mu)) / step);
        nodes = new Complex[count];
        weights = new Complex[count];
        double sin = Math.sin(angle);
        double cos = Math.cos(angle);
        for (int k = 0; k < count; k++) {
            double u = (k + 0.5) * step;
            nodes[k] = new Complex(1 - sin * Math.cosh(u), cos * Math.sinh(u)).times(mu);
            weights[k] = new Complex(cos * Math.cosh(u), sin * Math.sinh(u)).times(mu * step / (2 * Math.PI));
        }
        lastPole = -nodes[count - 1].abs();
        checks = Stream.iterate(2 * mu, s -> s <= 2 * mu || s * shortest < VERTEX, s -> 2 * s)
                .mapToDouble(s -> s)
                .toArray();
    }

    /** A new workspace that gives each entry of H, by output and input, at infinity, the nodes and the checks in turn. */
    Evaluator evaluator() {
        Supplier<Evaluator> known = prepared;
        if (known == null) {
            List<Complex> points = new ArrayList<>(List.of(new Complex(-INFINITE * lastPole, 0)));
            points.addAll(Arrays.asList(nodes));
            Arrays.stream(checks).forEach(s -> points.add(new Complex(s, 0)));
            List<Probe> probes = new ArrayList<>();
            for (int entry = 0; entry < outputs * inputs; entry++) {
                for (Complex s : points) {
                    probes.add(new Probe(s, 0, entry / inputs, entry % inputs));
                }
            }
            known = path.prepare(probes, algebra);
            prepared = known;
        }
        return known.get();
    }

    /** Refuses a path whose gain grows without bound with s. */
    void requireBounded(double[] theta) {
        Buffered h = new Buffered(evaluator());
        boolean defined = h.evaluate(theta, false);
        for (int entry = 0; defined && entry < outputs * inputs; entry++) {
            if (read(h.values, entry, 0).abs()
                    > UNBOUNDED * read(h.values, entry, nodes.length).abs()) {
                throw Admission.derivative(entry % inputs, "");
            }
        }
    }

    /** The value at one of an entry's points, in what the evaluator gave. */
    Complex read(double[] values, int entry, int point) {
        int at = 2 * (entry * (1 + nodes.length + checks.length) + point);
        return new Complex(values[at], values[at + 1]);
    }
}
