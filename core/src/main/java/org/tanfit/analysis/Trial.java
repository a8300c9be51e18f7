package org.tanfit.analysis;

import java.util.List;
import java.util.Optional;
import org.tanfit.analysis.shared.RelativeError;
import org.tanfit.analysis.study.TrialResult;

/** The fit of one experiment under one draw of the noise. Parameters are numbered in the model's order. Immutable. */
public final class Trial {
    /** How a fit ended. */
    public enum Status {
        /** The solver ran to its end. */
        FINISHED,
        /** The solver reached its iteration limit. Its result still counts. */
        ITERATION_LIMIT,
        /** There is no result. */
        FAILED
    }

    private final TrialResult result;
    private final Status status;

    Trial(TrialResult result) {
        this.result = result;
        status = result.verdict() == null ? Status.FAILED : result.limited() ? Status.ITERATION_LIMIT : Status.FINISHED;
    }

    /** The number of the draw, from 0. */
    public int index() {
        return result.index();
    }

    /** The Euclidean norm of the draw. It is the same for every experiment. */
    public double noiseSize() {
        return result.noiseSize();
    }

    /** How the fit ended. */
    public Status status() {
        return status;
    }

    /** Why the solver stopped, or why the fit failed. */
    public String message() {
        return result.message();
    }

    /** The verdict; empty for a failure. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(result.verdict());
    }

    /** The best fit; of solutions that fit equally well, the one nearest to the truth. Empty for a failure. */
    public List<Estimate> estimates() {
        return result.estimates();
    }

    /** (value - truth) / |truth| of one parameter; NaN for a failure. A truth of 0 is replaced by the bounds' width. */
    public double relativeError(int parameter) {
        if (status == Status.FAILED) {
            return Double.NaN;
        }
        Estimate estimate = estimates().get(parameter);
        double truth = result.truth()[parameter];
        return (estimate.value() - truth) / RelativeError.scale(estimate.parameter(), truth);
    }

    /** The solver's cost at each iteration, if it keeps one, in four trials from the least noise to the most. */
    public double[] costHistory() {
        return result.costHistory().clone();
    }

    /** Whether the 95 % interval holds the truth; empty if there is no interval. */
    Optional<Boolean> covers(int parameter) {
        return status == Status.FAILED
                ? Optional.empty()
                : estimates().get(parameter).interval().map(interval -> interval.contains(result.truth()[parameter]));
    }

    /** Any result beats a failure. */
    boolean beats(Trial other, int parameter) {
        return status != Status.FAILED
                && (other.status == Status.FAILED
                        || Math.abs(relativeError(parameter)) < Math.abs(other.relativeError(parameter)));
    }

    double seconds() {
        return result.seconds();
    }
}
