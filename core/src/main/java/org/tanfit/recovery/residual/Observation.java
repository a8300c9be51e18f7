package org.tanfit.recovery.residual;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Simulator;

/**
 * The measured numbers of one data set, and how the model predicts them. Each kind of data is one implementation, and
 * nothing above a {@link ResidualBlock} needs to know which. Immutable.
 */
public interface Observation {
    /** The data set, with its name, its measured numbers and what is known of their noise. */
    Data data();

    /** A new workspace that predicts the measured numbers from all the problem's parameters. */
    Evaluator predictor();

    /** The same for numbers with these standard deviations, which matter if it has {@link #linearUnknowns}. */
    default Evaluator predictor(double[] deviations) {
        return predictor();
    }

    /** How many unknowns beside the parameters each prediction estimates from the data. They cost degrees of freedom. */
    default int linearUnknowns() {
        return 0;
    }

    /** What a misfit is a share of: the measured numbers, less any constant level that tells nothing of the dynamics. */
    default double[] signal() {
        return data().values();
    }

    /** The numbers that can tell something about the parameters, in rising order. */
    int[] informative();

    /** Which sample a number belongs to, as a label below the count of numbers. A complex sample has two numbers. */
    int sample(int number);

    /** Points of H that span the band which the data cover. */
    List<Probe> probes();

    /**
     * The values of H that the data determine; none if they determine none.
     *
     * @param set the number that the curves are to carry
     * @param deviations the standard deviation of each measured number
     */
    List<Curve> curves(int set, double[] deviations);

    /** The residuals at {@code theta} over their deviations: a series for each curve in turn, or for each output. */
    List<Series> series(double[] theta, double[] deviations);

    /** Where each sweep of each curve or output stands among the measured numbers. Each informative one is in a track. */
    List<Track> tracks();

    /**
     * The predictor as a linear map from values of H, which is what proofs and the paper's method rest on.
     *
     * @throws InputException if it is not one
     */
    default Simulator simulator() {
        throw new InputException(
                data().name(),
                "these data are not linear in the frequency response; use the solver 'search' or 'local'");
    }
}
