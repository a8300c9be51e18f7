package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.residual.MagnitudeCurve;
import org.tanfit.recovery.shared.Thinning;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters.Kind;
import org.tanfit.rtim.Simulator;

/**
 * The continuation for data without phase. Right of the axis, {@code log|H|} of a minimum-phase system is the Poisson
 * integral of its values on the axis. So the misfit in the logarithms is smoothed with that kernel: the peaks go as they
 * do at shifted points, yet the true parameters still give zero, whichever side their zeros are on.
 */
final class SmoothedMagnitudes {
    /** Bounds the cost of the kernel, which is dense, for all curves together. */
    private static final int MOST_SAMPLES = 600;

    /** Keeps so many samples for each curve that its peaks still show. */
    private static final int MOST_CURVES = 6;

    /** A smoothed curve is read at so many points, or at two for each parameter. */
    private static final int FEWEST_POINTS = 24;

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Part(Simulator model, double[] omega, double[] measured) {}

    private final List<Part> parts = new ArrayList<>();
    private final List<Sample> samples = new ArrayList<>();
    private final int parameters;

    SmoothedMagnitudes(Problem problem) {
        parameters = problem.parameters().size();
        record Source(MagnitudeCurve curve, Data data) {}
        List<Source> sources = Thinning.evenly(
                Blocks.of(problem).list().stream()
                        .flatMap(block ->
                                MagnitudeCurve.of(block).stream().map(curve -> new Source(curve, block.data())))
                        .toList(),
                MOST_CURVES);
        for (Source source : sources) {
            double[] values = source.data.values();
            FrequencyResponse whole = source.curve.whole();
            MagnitudeCurve curve = new MagnitudeCurve(
                    whole,
                    Thinning.evenly(
                            source.curve.rows().stream()
                                    .filter(row -> values[row] > 0)
                                    .toList(),
                            MOST_SAMPLES / sources.size()));
            if (whole.network().filter(network -> network.kind() != Kind.Z).isEmpty()) {
                curve.rows()
                        .forEach(row -> samples.add(new Sample(whole.rows().get(row), new Complex(values[row], 0), 0)));
            }
            if (!curve.rows().isEmpty()) {
                parts.add(new Part(
                        Simulator.of(problem.model(), whole.withRows(curve.probes()), problem.algebra()),
                        curve.probes().stream()
                                .mapToDouble(probe -> probe.s().im())
                                .toArray(),
                        curve.select(values)));
            }
        }
    }

    /** The magnitudes as real values of H, without those of S or Y parameters. */
    List<Sample> samples() {
        return samples;
    }

    /** Whether there are no such data. */
    boolean isEmpty() {
        return parts.isEmpty();
    }

    /** The misfit as if read at {@code s + shift |s|}; for 0, the plain one in the logarithms. */
    Supplier<Evaluator> misfit(double shift) {
        List<double[][]> kernels = parts.stream()
                .map(part -> shift == 0 ? new double[0][] : kernel(part.omega, shift))
                .toList();
        return () -> new Misfit(kernels);
    }

    /** Each row has the weights of the samples for one point, and sums to 1. */
    private double[][] kernel(double[] omega, double shift) {
        int n = omega.length;
        double band = omega[n - 1] - omega[0];
        return Arrays.stream(Thinning.evenIndices(n, Math.max(FEWEST_POINTS, 2 * parameters)))
                .mapToObj(centre -> {
                    double width = shift * Math.min(Math.abs(omega[centre]), band);
                    double[] row = new double[n];
                    for (int k = 0; k < n && width > 0; k++) {
                        double from = (omega[Math.max(0, k - 1)] + omega[k]) / 2 - omega[centre];
                        double to = (omega[Math.min(n - 1, k + 1)] + omega[k]) / 2 - omega[centre];
                        row[k] = Math.atan(to / width) - Math.atan(from / width);
                    }
                    double sum = Arrays.stream(row).sum();
                    Arrays.setAll(row, k -> sum > 0 ? row[k] / sum : k == centre ? 1 : 0);
                    return row;
                })
                .toArray(double[][]::new);
    }

    /** The workspace of one thread. A kernel with no rows stands for the identity. */
    private final class Misfit implements Evaluator {
        private final List<double[][]> kernels;
        private final List<Evaluator> models =
                parts.stream().map(part -> part.model.evaluator()).toList();
        private final List<double[]> magnitudes =
                models.stream().map(model -> new double[model.size()]).toList();
        private final List<double[][]> slopes = models.stream()
                .map(model -> new double[parameters][model.size()])
                .toList();

        Misfit(List<double[][]> kernels) {
            this.kernels = kernels;
        }

        @Override
        public int size() {
            return IntStream.range(0, parts.size()).map(this::size).sum();
        }

        private int size(int part) {
            return kernels.get(part).length > 0
                    ? kernels.get(part).length
                    : models.get(part).size();
        }

        @Override
        public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
            int offset = 0;
            for (int c = 0; c < parts.size(); c++) {
                double[] h = magnitudes.get(c);
                if (!models.get(c).evaluate(theta, h, jacobian == null ? null : slopes.get(c))) {
                    return false;
                }
                for (int i = 0; jacobian != null && i < parameters; i++) {
                    double[] slope = slopes.get(c)[i];
                    for (int k = 0; k < h.length; k++) {
                        slope[k] /= h[k];
                    }
                    smooth(kernels.get(c), slope, jacobian[i], offset);
                }
                double[] measured = parts.get(c).measured;
                for (int k = 0; k < h.length; k++) {
                    h[k] = Math.log(h[k] / measured[k]);
                }
                smooth(kernels.get(c), h, values, offset);
                offset += size(c);
            }
            return true;
        }
    }

    private static void smooth(double[][] kernel, double[] from, double[] to, int offset) {
        if (kernel.length == 0) {
            System.arraycopy(from, 0, to, offset, from.length);
        }
        for (int k = 0; k < kernel.length; k++) {
            to[offset + k] = Columns.dot(kernel[k], from, from.length);
        }
    }
}
