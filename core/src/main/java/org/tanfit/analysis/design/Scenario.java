package org.tanfit.analysis.design;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.tanfit.analysis.shared.RelativeError;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/**
 * Parameters for which an experiment is designed.
 *
 * @param theta their values
 * @param scales what the error of each is relative to
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
record Scenario(double[] theta, double[] scales) {
    /** Up to this many parameters get the larger sample; the cost of a scenario grows with their cube. */
    private static final int FEW_PARAMETERS = 8;

    /** The sizes of the sample. They are powers of two, for which Sobol points are evenly spread. */
    private static final int LARGE_SAMPLE = 64;

    private static final int SMALL_SAMPLE = LARGE_SAMPLE / 2;

    static Scenario at(Model model, double[] theta) {
        return new Scenario(
                theta,
                IntStream.range(0, theta.length)
                        .mapToDouble(i -> RelativeError.scale(model.parameters().get(i), theta[i]))
                        .toArray());
    }

    /**
     * Points of Sobol's sequence (1967) over the bounds. Each parameter is shifted by its own amount, as the sequence
     * has points with equal coordinates, where interchangeable parameters cannot be told apart.
     */
    static List<Scenario> spread(Model model) {
        List<Parameter> parameters = model.parameters();
        int p = parameters.size();
        int count = p <= FEW_PARAMETERS ? LARGE_SAMPLE : SMALL_SAMPLE;
        double[] offsets = Parameter.generic(parameters);
        var sobol = new SobolSequenceGenerator(p);
        return IntStream.range(0, count)
                .mapToObj(k -> {
                    double[] cell = sobol.nextVector();
                    double[] theta = new double[p];
                    double[] scales = new double[p];
                    for (int i = 0; i < p; i++) {
                        Parameter parameter = parameters.get(i);
                        theta[i] = parameter.at(cell[i] + parameter.fraction(offsets[i]) / count);
                        scales[i] = RelativeError.scale(parameter, parameter.isLogarithmic() ? theta[i] : 0);
                    }
                    return new Scenario(theta, scales);
                })
                .toList();
    }
}
