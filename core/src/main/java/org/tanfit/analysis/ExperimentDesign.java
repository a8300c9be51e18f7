package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;

/**
 * Chooses the interpolation points, and the input directions, that minimise sqrt(trace) of the covariance of the
 * relative parameter errors at unit noise. Immutable.
 *
 * <pre>{@code
 * Plan plan = ExperimentDesign.ofHertz(model, 4, 1, 500).at(theta).run(new EjmlBackend(), Run.defaults());
 * }</pre>
 */
public final class ExperimentDesign {
    /** More points could not stay 1 % of the band apart. */
    public static final int MOST_POINTS = 100;

    private final Model model;
    private final int points;
    private final Lattice band;
    private final Reading reading;
    private final double @Nullable [] theta;

    /**
     * What is measured at each point.
     *
     * @param order the highest derivative
     * @param realPart the real part of s
     * @param noise how the noise is spread
     */
    record Reading(int order, double realPart, NoiseModel noise) {}

    private ExperimentDesign(Model model, int points, Lattice band, Reading reading, double @Nullable [] theta) {
        this.model = model;
        this.points = points;
        this.band = band;
        this.reading = reading;
        this.theta = theta;
    }

    /**
     * So many values on the imaginary axis, in a band in radians per second, under absolute noise, for parameters
     * anywhere within their bounds. Points stay 1 % of the band apart. A band of more than two decades is measured in
     * the logarithm.
     *
     * @throws InputException if the band is empty, or the points do not fit into it
     */
    public static ExperimentDesign ofOmega(Model model, int points, double low, double high) {
        RelativeError.requireUnknowns(model);
        if (points < 1 || points > MOST_POINTS) {
            throw new InputException("the number of points is " + points + "; use 1 to " + MOST_POINTS
                    + ", as they stay 1 % of the band apart");
        }
        return new ExperimentDesign(
                model, points, new Lattice(low, high), new Reading(0, 0, NoiseModel.ABSOLUTE), null);
    }

    /** The same with the band in hertz. */
    public static ExperimentDesign ofHertz(Model model, int points, double low, double high) {
        return ofOmega(model, points, 2 * Math.PI * low, 2 * Math.PI * high);
    }

    /** For these parameters, in place of the geometric mean of the criterion over the bounds. */
    public ExperimentDesign at(double[] values) {
        RelativeError.requireValues(model, values);
        return new ExperimentDesign(model, points, band, reading, values.clone());
    }

    /** With the value and the derivatives up to this order at each point. */
    public ExperimentDesign withOrder(int order) {
        var unused = new Probe(Complex.ZERO, order, 0, 0);
        return new ExperimentDesign(model, points, band, new Reading(order, reading.realPart, reading.noise), theta);
    }

    /** With this real part of every point, in 1/s. */
    public ExperimentDesign withRealPart(double realPart) {
        if (!Double.isFinite(realPart)) {
            throw new InputException("the real part is " + realPart + "; give a finite number");
        }
        return new ExperimentDesign(model, points, band, new Reading(reading.order, realPart, reading.noise), theta);
    }

    /** With another noise model. */
    public ExperimentDesign withNoise(NoiseModel noise) {
        return new ExperimentDesign(model, points, band, new Reading(reading.order, reading.realPart, noise), theta);
    }

    /**
     * Searches the band. If the run is stopped, the plan is the best so far, with a warning.
     *
     * @throws InputException if the points are too few, or no experiment in the band determines the parameters
     */
    public Plan run(LinearAlgebra algebra, Run run) {
        Run started = run.start();
        model.requireWellPosed();
        List<Scenario> all = theta == null ? Scenario.spread(model) : List.of(Scenario.at(model, theta));
        Survey survey = new Survey(model, reading, band, all, algebra, started);
        PointSearch search = new PointSearch(survey, band, points, started);
        search.requireEnoughPoints();
        List<Tone> even = search.even();
        List<Tone> best = search.best(even);
        Forecast forecast = new Forecast(model, reading, band, survey.scenarios(), algebra, started);
        return forecast.plan(best, even, warnings(survey, all, best, started));
    }

    private List<String> warnings(Survey survey, List<Scenario> all, List<Tone> best, Run run) {
        List<String> warnings = new ArrayList<>();
        if (run.shouldStop()) {
            warnings.add("the search was stopped, so better points may exist");
        }
        double[] values = theta;
        warnings.addAll(RelativeError.warnings(
                model, i -> values == null ? !model.parameters().get(i).isLogarithmic() : values[i] == 0));
        if (survey.scenarios().size() < all.size()) {
            warnings.add("at " + (all.size() - survey.scenarios().size()) + " of " + all.size()
                    + " parameter sets within the bounds no experiment in this band determines the parameters, and the"
                    + " average leaves them out; narrow the bounds or widen the band");
        }
        if (values != null && best.stream().anyMatch(survey::cancels)) {
            warnings.add("a measured number nearly vanishes, which this noise model takes to be nearly free of noise;"
                    + " if the instrument has a noise floor, the prediction is too good: use absolute noise");
        }
        return warnings;
    }
}
