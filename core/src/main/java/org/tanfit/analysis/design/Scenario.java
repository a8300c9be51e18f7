package org.tanfit.analysis.design;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.tanfit.analysis.shared.RelativeError;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.shared.TypicalCircuit;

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
     * has points with equal coordinates, where interchangeable parameters cannot be told apart. A circuit's default
     * bounds give way to values that show within the band.
     */
    static List<Scenario> spread(Model model, DiscreteBand band) {
        List<Parameter> parameters = model.parameters();
        int p = parameters.size();
        int count = p <= FEW_PARAMETERS ? LARGE_SAMPLE : SMALL_SAMPLE;
        double[] offsets = Parameter.generic(parameters);
        var sobol = new SobolSequenceGenerator(p);
        List<double[]> points = Stream.generate(sobol::nextVector)
                .limit(count)
                .map(cell -> IntStream.range(0, p)
                        .mapToDouble(i ->
                                parameters.get(i).at(cell[i] + parameters.get(i).fraction(offsets[i]) / count))
                        .toArray())
                .toList();
        double low = band.omega(band.first());
        return TypicalCircuit.placed(model, points, low, band.high(), 0).stream()
                .map(theta -> new Scenario(
                        theta,
                        IntStream.range(0, p)
                                .mapToDouble(i -> RelativeError.scale(
                                        parameters.get(i), parameters.get(i).isLogarithmic() ? theta[i] : 0))
                                .toArray()))
                .toList();
    }
}
