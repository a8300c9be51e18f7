package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Projectable;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.residual.MagnitudeCurve;
import org.tanfit.recovery.shared.Points;
import org.tanfit.recovery.shared.Thinning;
import org.tanfit.recovery.shared.VectorFit;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;

/**
 * The twins of data without phase. Mirroring a zero or a pole in the imaginary axis multiplies H by an all-pass, which
 * leaves every magnitude as it is, and so does a change of sign. For each such image of a solution's response, it fits
 * the model to that complex response, as in it there is no barrier between the two sides of the axis.
 */
final class MirrorTwins {
    /** All curves share their poles, and the zeros of a few are enough to lead to most twins. */
    private static final int MOST_CURVES = 4;

    /** Bounds the time for finding the roots. */
    private static final int MOST_ROOTS = 30;

    /** A model that is not rational has roots without number, of which so many are looked for. */
    private static final int ROOTS_IF_IRRATIONAL = 6;

    /** Exact values need few points for each root. */
    private static final int POINTS_PER_ROOT = 4;

    /** But a wide band needs some in each decade. */
    private static final int FEWEST_POINTS = 40;

    /** A root beyond the band still shapes it, so a rational response is read this many times as far out. */
    private static final double BEYOND = 30;

    /** A root whose real part is below this share of its size lies on the axis, and is its own image. */
    private static final double ON_AXIS = 1e-7;

    /** An image that the model misses by a larger share is not one of its responses. */
    private static final double REACHED = 0.1;

    /** The fit only has to reach the twin's basin. */
    private static final double TOLERANCE = 1e-4;

    /** It is nearly linear, and converges soon or not at all. */
    private static final int ITERATIONS = 40;

    /** One curve's complex response on a grid. */
    private record Response(List<Probe> grid, Evaluator values) {}

    private final Problem problem;
    private final LocalFit fit;
    private final BooleanSupplier stop;
    private final int order;
    private final List<Response> responses;

    MirrorTwins(Problem problem, LocalFit fit, BooleanSupplier stop) {
        this.problem = problem;
        this.fit = fit;
        this.stop = stop;
        List<MagnitudeCurve> curves = Blocks.of(problem).list().stream()
                .flatMap(block -> MagnitudeCurve.of(block).stream())
                .toList();
        boolean rational = !curves.isEmpty() && problem.model().isRational();
        order = Math.max(1, rational ? Math.min(MOST_ROOTS, problem.model().order()) : ROOTS_IF_IRRATIONAL);
        // A mesh has too many roots beyond the band to find, and its projection is good enough to give starts.
        Optional<Model> projected = !curves.isEmpty() && problem.model() instanceof Projectable large
                ? large.projected(probe -> 0, stop, problem.algebra())
                : Optional.empty();
        responses = Thinning.evenly(curves, MOST_CURVES).stream()
                .flatMap(curve ->
                        response(projected.orElse(problem.model()), curve, rational && projected.isEmpty() ? BEYOND : 1)
                                .stream())
                .toList();
    }

    private Optional<Response> response(Model model, MagnitudeCurve curve, double beyond) {
        List<Probe> probes =
                curve.probes().stream().filter(probe -> probe.s().im() > 0).toList();
        if (probes.isEmpty()) {
            return Optional.empty();
        }
        Probe first = probes.get(0);
        double low = first.s().im() / beyond;
        double ratio = probes.get(probes.size() - 1).s().im() * beyond / low;
        int count = FEWEST_POINTS + POINTS_PER_ROOT * order;
        List<Probe> grid = IntStream.range(0, count)
                .mapToObj(k -> new Probe(
                        new Complex(0, low * Math.pow(ratio, (k + 0.5) / count)), 0, first.output(), first.input()))
                .toList();
        FrequencyResponse plain = FrequencyResponse.of(grid);
        try {
            return Optional.of(new Response(
                    grid,
                    Simulator.of(
                                    model,
                                    curve.whole()
                                            .network()
                                            .map(plain::withNetwork)
                                            .orElse(plain),
                                    problem.algebra())
                            .evaluator()));
        } catch (InputException offTheData) {
            // As when a network's reference is known only at the measured frequencies. The solver's twins remain.
            return Optional.empty();
        }
    }

    /** Whether there are data without phase. */
    boolean mayExist() {
        return !responses.isEmpty();
    }

    /** The optima that were reached from the images of one, which may be poor ones or known ones. */
    List<Optimum> of(Optimum optimum, double threshold) {
        List<double[]> starts = new ArrayList<>();
        // In 1 + s/z, the zero would have to pass through infinity to change its side.
        for (int i = 0; i < problem.parameters().size(); i++) {
            double[] negated = optimum.theta();
            negated[i] = -negated[i];
            if (Points.isInside(problem.parameters(), negated)
                    && fit.at(negated).cost() <= threshold) {
                starts.add(negated);
            }
        }
        for (Response response : responses) {
            double[] parts = new double[response.values.size()];
            response.values.evaluate(optimum.theta(), parts, null);
            List<Complex> h = IntStream.range(0, parts.length / 2)
                    .mapToObj(k -> new Complex(parts[2 * k], parts[2 * k + 1]))
                    .toList();
            addStarts(response, h, false, optimum, starts);
            addStarts(response, h.stream().map(Complex.ONE::over).toList(), true, optimum, starts);
        }
        return starts.stream().map(fit::minimise).toList();
    }

    /** Mirrors each zero of f, which is H or, if {@code inverse}, its reciprocal. */
    private void addStarts(
            Response response, List<Complex> f, boolean inverse, Optimum optimum, List<double[]> starts) {
        for (Complex zero : zeros(response.grid, f)) {
            for (int sign = -1; sign <= 1 && !stop.getAsBoolean(); sign += 2) {
                List<Complex> image = new ArrayList<>();
                for (int k = 0; k < f.size(); k++) {
                    image.add(f.get(k)
                            .times(allPass(zero, response.grid.get(k).s()))
                            .times(sign));
                }
                Evaluator misfit = new ImageMisfit(response.values, image, inverse);
                Optimum reached = new LocalFit(misfit, problem.parameters(), stop)
                        .minimise(optimum.theta(), TOLERANCE, ITERATIONS);
                if (reached.cost() < REACHED * REACHED * f.size()) {
                    starts.add(reached.theta());
                }
            }
        }
    }

    /** The real zeros and one of each pair, as the poles of the reciprocal. */
    private List<Complex> zeros(List<Probe> grid, List<Complex> f) {
        List<Sample> reciprocal = IntStream.range(0, f.size())
                .mapToObj(k -> new Sample(
                        grid.get(k), Complex.ONE.over(f.get(k)), 1 / f.get(k).abs()))
                .filter(sample -> sample.deviation() > 0 && Double.isFinite(sample.deviation()))
                .toList();
        if (reciprocal.size() < FEWEST_POINTS || stop.getAsBoolean()) {
            return List.of();
        }
        double top = BEYOND * grid.get(grid.size() - 1).s().abs();
        try {
            return VectorFit.initial(reciprocal, order, problem.algebra()).relocated(false).poles().stream()
                    .filter(root -> root.abs() < top && Math.abs(root.re()) > ON_AXIS * root.abs())
                    .toList();
        } catch (ArithmeticException breakdown) {
            return List.of();
        }
    }

    /** The factor that moves a zero, and its conjugate, to the other side of the imaginary axis. */
    private static Complex allPass(Complex zero, Complex s) {
        Complex factor = s.plus(zero.conjugate()).over(s.minus(zero));
        return zero.im() == 0 ? factor : factor.times(s.plus(zero).over(s.minus(zero.conjugate())));
    }

    /** {@code f / image - 1}, where f is H or its reciprocal. It is linear in the polynomial whose zero moves. */
    private record ImageMisfit(Evaluator response, List<Complex> image, boolean inverse) implements Evaluator {
        @Override
        public int size() {
            return response.size();
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            if (!response.evaluate(theta, values, jacobian)) {
                return false;
            }
            for (int k = 0; k < values.length; k += 2) {
                Complex h = new Complex(values[k], values[k + 1]);
                Complex scale = Complex.ONE.over(image.get(k / 2));
                Complex ratio = inverse ? scale.over(h) : scale.times(h);
                Complex slope = inverse ? ratio.over(h).times(-1) : scale;
                values[k] = ratio.re() - 1;
                values[k + 1] = ratio.im();
                for (int i = 0; jacobian != null && i < jacobian.length; i++) {
                    Complex change = slope.times(new Complex(jacobian[i][k], jacobian[i][k + 1]));
                    jacobian[i][k] = change.re();
                    jacobian[i][k + 1] = change.im();
                }
            }
            return true;
        }
    }
}
