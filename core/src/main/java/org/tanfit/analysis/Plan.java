package org.tanfit.analysis;

import java.util.List;
import org.tanfit.analysis.design.DesignResult;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Rtim;

/**
 * The experiment that an {@link ExperimentDesign} chose, and what it promises. Errors are linearised and for unit
 * noise: multiply them by the noise level. Over the bounds, each figure is a geometric mean. Immutable.
 */
public final class Plan {
    private final DesignResult design;

    Plan(DesignResult design) {
        this.design = design;
    }

    /** The experiment: a real Jordan block of Xi for each point, with Pi zero on the derivatives' columns. */
    public Rtim experiment() {
        return design.experiment();
    }

    /** The points s, by rising frequency, in radians per second. */
    public List<Complex> points() {
        return design.points();
    }

    /** The direction of each point, an entry for each input: its two columns of Pi as real and imaginary parts. */
    public List<List<Complex>> directions() {
        return design.directions();
    }

    /** sqrt(trace) of the covariance of the relative parameter errors. */
    public double criterion() {
        return design.errors().criterion();
    }

    /** The relative standard error of one parameter, by its number in the model's order. */
    public double relativeError(int parameter) {
        return design.errors().parameters().get(parameter);
    }

    /** The criterion of as many points spaced evenly from end to end of the band; infinite if they determine nothing. */
    public double evenCriterion() {
        return design.even().criterion();
    }

    /** The relative standard error of one parameter with those points. */
    public double evenRelativeError(int parameter) {
        return design.even().parameters().get(parameter);
    }

    /** How many times smaller the criterion is than with evenly spaced points. */
    public double gain() {
        return evenCriterion() / criterion();
    }

    /** Whether spacing is measured in the logarithm of the frequency, as it is in a band of more than two decades. */
    public boolean isLogarithmic() {
        return design.logarithmic();
    }

    /** What a user should know before relying on the plan. */
    public List<String> warnings() {
        return design.warnings();
    }
}
