package org.tanfit.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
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
    private static final int FEW_PARAMETERS = 8;

    static Scenario at(Model model, double[] theta) {
        return new Scenario(
                theta,
                IntStream.range(0, theta.length)
                        .mapToDouble(i -> RelativeError.scale(model.parameters().get(i), theta[i]))
                        .toArray());
    }

    /**
     * Sobol points over the bounds. Each parameter is moved off the cells' edges by its own amount, as the sequence has
     * points with equal coordinates, where interchangeable parameters cannot be told apart.
     */
    static List<Scenario> spread(Model model) {
        List<Parameter> parameters = model.parameters();
        int p = parameters.size();
        int count = p <= FEW_PARAMETERS ? 64 : 32;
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
