package org.tanfit.analysis;

import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.design.AOptimalDesign;
import org.tanfit.analysis.design.DiscreteBand;
import org.tanfit.analysis.design.Measurement;
import org.tanfit.analysis.shared.ParameterChecks;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;

/**
 * Chooses the interpolation points, and the input directions, that minimise sqrt(trace) of the covariance of the
 * relative parameter errors at unit noise: an A-optimal design. Immutable.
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
    private final DiscreteBand band;
    private final Measurement measurement;
    private final double @Nullable [] theta;

    private ExperimentDesign(
            Model model, int points, DiscreteBand band, Measurement measurement, double @Nullable [] theta) {
        this.model = model;
        this.points = points;
        this.band = band;
        this.measurement = measurement;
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
        ParameterChecks.requireUnknowns(model);
        if (points < 1 || points > MOST_POINTS) {
            throw new InputException("the number of points is " + points + "; use 1 to " + MOST_POINTS
                    + ", as they stay 1 % of the band apart");
        }
        return new ExperimentDesign(
                model, points, new DiscreteBand(low, high), new Measurement(0, 0, NoiseModel.ABSOLUTE), null);
    }

    /** The same with the band in hertz. */
    public static ExperimentDesign ofHertz(Model model, int points, double low, double high) {
        return ofOmega(model, points, 2 * Math.PI * low, 2 * Math.PI * high);
    }

    /** For these parameters, in place of the geometric mean of the criterion over the bounds. */
    public ExperimentDesign at(double[] values) {
        ParameterChecks.requireValues(model, values);
        return new ExperimentDesign(model, points, band, measurement, values.clone());
    }

    /** With the value and the derivatives up to this order at each point. */
    public ExperimentDesign withOrder(int order) {
        // Throws for an order that no probe can have.
        var unused = new Probe(Complex.ZERO, order, 0, 0);
        return new ExperimentDesign(
                model, points, band, new Measurement(order, measurement.realPart(), measurement.noise()), theta);
    }

    /** With this real part of every point, in 1/s. */
    public ExperimentDesign withRealPart(double realPart) {
        if (!Double.isFinite(realPart)) {
            throw new InputException("the real part is " + realPart + "; give a finite number");
        }
        return new ExperimentDesign(
                model, points, band, new Measurement(measurement.order(), realPart, measurement.noise()), theta);
    }

    /** With another noise model. */
    public ExperimentDesign withNoise(NoiseModel noise) {
        return new ExperimentDesign(
                model, points, band, new Measurement(measurement.order(), measurement.realPart(), noise), theta);
    }

    /**
     * Searches the band. If the run is stopped, the plan is the best so far, with a warning.
     *
     * @throws InputException if the points are too few, or no experiment in the band determines the parameters
     */
    public Plan run(LinearAlgebra algebra, Run run) {
        return new Plan(new AOptimalDesign(model, measurement, band, points, theta).find(algebra, run));
    }
}
