package org.tanfit.formats.fitting;

import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Solution;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/**
 * Prevents label switching of interchangeable parameters through a series of fits. Of solutions that the noise cannot
 * tell apart, it puts first the one nearest to the values seen last; at the beginning, to the parameters' starts.
 */
public final class LabelTracker {
    /** Distances or values within this share are equal: those of exact twins differ by the error of the fit. */
    private static final double TIE_TOLERANCE = 1e-3;

    /** A relative misfit above this is more than usual noise, so the file must not set the reference. */
    private static final double FAILED_MEASUREMENT_MISFIT = 0.25;

    private final List<Parameter> parameters;
    private final double[] reference;
    private boolean hasReference;

    public LabelTracker(Model model) {
        parameters = model.parameters();
        reference = parameters.stream().mapToDouble(Parameter::start).toArray();
    }

    public ReportedResult relabel(ReportedResult reported) {
        double least = reported.solutions().stream()
                .mapToDouble(this::squaredDistance)
                .min()
                .orElseThrow();
        Solution nearest = reported.solutions().stream()
                .filter(solution -> squaredDistance(solution) <= least * (1 + TIE_TOLERANCE))
                .min(LabelTracker::smallerFirst)
                .orElseThrow();
        updateReference(nearest, reported);
        return reported.withFirst(nearest);
    }

    /** A failed measurement must not mislabel the rest, so only values that the data fix count. */
    private void updateReference(Solution solution, ReportedResult reported) {
        if (hasReference && solution.relativeRms() > FAILED_MEASUREMENT_MISFIT) {
            return;
        }
        hasReference = reported.complete();
        for (int i = 0; i < reference.length; i++) {
            if (solution.estimates().get(i).kind() == Estimate.Kind.DETERMINED) {
                reference[i] = solution.estimates().get(i).value();
            }
        }
    }

    private double squaredDistance(Solution solution) {
        double[] theta = solution.theta();
        double squares = 0;
        for (int i = 0; i < reference.length; i++) {
            Parameter parameter = parameters.get(i);
            double step = parameter.isLogarithmic() && theta[i] / reference[i] > 0
                    ? Math.log(theta[i] / reference[i])
                    : (theta[i] - reference[i]) / (parameter.max() - parameter.min());
            squares += step * step;
        }
        return squares;
    }

    /** By the first parameter that differs. */
    private static int smallerFirst(Solution a, Solution b) {
        double[] x = a.theta();
        double[] y = b.theta();
        return IntStream.range(0, x.length)
                .filter(i -> Math.abs(x[i] - y[i]) > TIE_TOLERANCE * Math.abs(x[i]))
                .map(i -> Double.compare(x[i], y[i]))
                .findFirst()
                .orElse(0);
    }
}
