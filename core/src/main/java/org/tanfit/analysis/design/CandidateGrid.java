package org.tanfit.analysis.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Run;

/**
 * The candidate frequencies of a design, and the criterion by which designs are compared. Fisher information is held as
 * one array, with the packed matrix of each scenario in turn, in that scenario's {@link InformationBasis}. The
 * information of a design is the sum over its points. Safe to share between threads.
 */
final class CandidateGrid {
    /**
     * A cell is halved if the response changes across it by more than this share, which puts several points on a peak.
     */
    private static final double MOST_CHANGE = 0.2;

    /** Refinement ends at this size of the grid, as an undamped pole would draw points without end. */
    private static final int MOST_FREQUENCIES = 3000;

    /** A cell of so few positions, under 1e-6 of the band, is not halved; the pattern search goes on from there. */
    private static final int NARROWEST_CELL = 64;

    /**
     * A singular value of a design's Jacobian below this share of the largest counts as zero. In the information basis
     * the whole band has all of them equal to 1, so ill conditioning of the model does not come near it.
     */
    private static final double NO_INFORMATION = 1e-9;

    private final Model model;
    private final Measurement measurement;
    private final DiscreteBand band;
    private final LinearAlgebra algebra;
    private final Run run;
    private final List<Scenario> scenarios;
    private final List<InformationBasis> bases;
    private final List<FrequencySensitivity> frequencies;

    /** Leaves out the scenarios in which the whole band does not determine the parameters. */
    CandidateGrid(
            Model model,
            Measurement measurement,
            DiscreteBand band,
            List<Scenario> all,
            LinearAlgebra algebra,
            Run run) {
        this.model = model;
        this.measurement = measurement;
        this.band = band;
        this.algebra = algebra;
        this.run = run;
        List<FrequencySensitivity> coarse =
                FrequencySensitivity.of(band.grid(), model, measurement, band, all, algebra, run);
        List<FrequencySensitivity> sensitivities = all.size() == 1 ? refined(coarse, all) : coarse;
        List<InformationBasis> found = run.map(all.size(), k -> basis(sensitivities, k));
        int[] kept = IntStream.range(0, all.size())
                .filter(k -> found.get(k).undetermined().length == 0)
                .toArray();
        if (kept.length == 0) {
            throw undeterminedError(found);
        }
        scenarios = Arrays.stream(kept).mapToObj(all::get).toList();
        bases = Arrays.stream(kept).mapToObj(found::get).toList();
        frequencies = sensitivities.stream()
                .map(sensitivity -> sensitivity.keeping(kept))
                .toList();
    }

    /** Halves the cells across which the response changes much, so that no sharp resonance is stepped over. */
    private List<FrequencySensitivity> refined(List<FrequencySensitivity> coarse, List<Scenario> all) {
        List<FrequencySensitivity> sensitivities = new ArrayList<>(coarse);
        int[] middles;
        do {
            middles = IntStream.range(1, sensitivities.size())
                    .filter(k -> sensitivities.get(k).position()
                                            - sensitivities.get(k - 1).position()
                                    > NARROWEST_CELL
                            && sensitivities.get(k).relativeChange(sensitivities.get(k - 1)) > MOST_CHANGE)
                    .map(k -> (sensitivities.get(k).position()
                                    + sensitivities.get(k - 1).position())
                            / 2)
                    .toArray();
            sensitivities.addAll(FrequencySensitivity.of(middles, model, measurement, band, all, algebra, run));
            sensitivities.sort(Comparator.comparingInt(FrequencySensitivity::position));
        } while (middles.length > 0 && sensitivities.size() < MOST_FREQUENCIES && !run.shouldStop());
        return sensitivities;
    }

    /** From the Jacobian of all these frequencies, with each input driven alone. */
    private InformationBasis basis(List<FrequencySensitivity> sensitivities, int scenario) {
        List<double[]> rows = new ArrayList<>();
        for (int input = 0; input < inputs(); input++) {
            List<Complex> direction = DesignPoint.axis(input, inputs());
            sensitivities.forEach(sensitivity ->
                    rows.addAll(Arrays.asList(sensitivity.jacobian(scenario, direction, measurement.noise()))));
        }
        return new InformationBasis(rows, algebra);
    }

    /** Names the parameters that are undetermined in at least half as many scenarios as the worst one. */
    private InputException undeterminedError(List<InformationBasis> found) {
        int[] counts = new int[parameters()];
        found.forEach(basis -> Arrays.stream(basis.undetermined()).forEach(i -> counts[i]++));
        int most = Arrays.stream(counts).max().orElseThrow();
        String names = IntStream.range(0, counts.length)
                .filter(i -> 2 * counts[i] >= most)
                .mapToObj(i -> model.parameters().get(i).name())
                .collect(Collectors.joining(", "));
        return new InputException("no experiment in this band determines " + names
                + "; fix a parameter, or change the band or the parameters' values");
    }

    List<Scenario> scenarios() {
        return scenarios;
    }

    List<FrequencySensitivity> frequencies() {
        return frequencies;
    }

    int inputs() {
        return model.inputs();
    }

    int parameters() {
        return model.parameters().size();
    }

    /** The real numbers that one point gives. */
    int numbersPerPoint() {
        return 2 * model.outputs() * (measurement.order() + 1);
    }

    /** The length of an array of information. */
    int length() {
        return scenarios.size() * InformationBasis.packed(parameters());
    }

    /** Evaluates the model at these positions, on the grid or off it. */
    List<FrequencySensitivity> evaluate(int[] positions) {
        return FrequencySensitivity.of(positions, model, measurement, band, scenarios, algebra, run.withThreads(1));
    }

    DesignPoint point(FrequencySensitivity sensitivity, List<Complex> direction) {
        double[] information = new double[length()];
        for (int k = 0; k < bases.size(); k++) {
            bases.get(k)
                    .add(
                            sensitivity.jacobian(k, direction, measurement.noise()),
                            information,
                            k * InformationBasis.packed(parameters()));
        }
        return new DesignPoint(sensitivity, direction, information);
    }

    /** The information of these points together. */
    double[] sum(Stream<DesignPoint> points) {
        double[] sum = new double[length()];
        points.forEach(point -> {
            for (int k = 0; k < sum.length; k++) {
                sum[k] += point.information()[k];
            }
        });
        return sum;
    }

    /** The logarithm of the criterion of the information {@code a + b}, averaged over the scenarios. */
    double score(double[] a, double[] b) {
        int size = InformationBasis.packed(parameters());
        double[] work = new double[2 * size];
        double sum = 0;
        for (int k = 0; k < bases.size(); k++) {
            sum += Math.log(bases.get(k).trace(a, b, k * size, work));
        }
        return sum / (2 * bases.size());
    }

    double score(List<DesignPoint> points) {
        return score(sum(points.stream()), new double[length()]);
    }

    /** Whether these points determine all parameters in some scenario. */
    boolean determine(List<DesignPoint> points) {
        return IntStream.range(0, scenarios.size()).anyMatch(k -> {
            double[][] rows = points.stream()
                    .flatMap(point ->
                            Arrays.stream(point.sensitivity().jacobian(k, point.direction(), measurement.noise())))
                    .map(bases.get(k)::transformed)
                    .toArray(double[][]::new);
            return algebra.svd(Matrix.of(rows)).rank(NO_INFORMATION) == parameters();
        });
    }

    /** Whether a number that this point measures nearly vanishes, under noise in proportion to it. */
    boolean isNearNoiseFloor(DesignPoint point) {
        return point.sensitivity().isNearNoiseFloor(point.direction(), measurement.noise());
    }
}
