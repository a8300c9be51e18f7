package org.tanfit.analysis;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

    private final int index;
    private final double noiseSize;
    private final double seconds;
    private final Status status;
    private final String message;
    private final @Nullable Verdict verdict;
    private final List<Estimate> estimates;
    private final double[] truth;
    private final double[] costHistory;

    /** A failure. */
    Trial(int index, double noiseSize, double seconds, String reason) {
        this.index = index;
        this.noiseSize = noiseSize;
        this.seconds = seconds;
        status = Status.FAILED;
        message = reason;
        verdict = null;
        estimates = List.of();
        truth = new double[0];
        costHistory = new double[0];
    }

    Trial(
            int index,
            double noiseSize,
            double seconds,
            Result result,
            Solution solution,
            double[] truth,
            boolean limited,
            boolean traced) {
        this.index = index;
        this.noiseSize = noiseSize;
        this.seconds = seconds;
        status = limited ? Status.ITERATION_LIMIT : Status.FINISHED;
        message = result.outcome().termination();
        verdict = result.verdict();
        estimates = solution.estimates();
        this.truth = truth;
        costHistory = traced ? result.outcome().costHistory() : new double[0];
    }

    /** The number of the draw, from 0. */
    public int index() {
        return index;
    }

    /** The Euclidean norm of the draw. It is the same for every experiment. */
    public double noiseSize() {
        return noiseSize;
    }

    /** How the fit ended. */
    public Status status() {
        return status;
    }

    /** Why the solver stopped, or why the fit failed. */
    public String message() {
        return message;
    }

    /** The verdict; empty for a failure. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict);
    }

    /** The best fit; of twins that fit exactly as well, the one nearest to the truth. Empty for a failure. */
    public List<Estimate> estimates() {
        return estimates;
    }

    /** (value - truth) / |truth| of one parameter; NaN for a failure. A truth of 0 is replaced by the bounds' width. */
    public double relativeError(int parameter) {
        if (status == Status.FAILED) {
            return Double.NaN;
        }
        Estimate estimate = estimates.get(parameter);
        return (estimate.value() - truth[parameter]) / RelativeError.scale(estimate.parameter(), truth[parameter]);
    }

    /** The solver's cost at each iteration, if it keeps one, in four trials from the least noise to the most. */
    public double[] costHistory() {
        return costHistory.clone();
    }

    /** Whether the 95 % interval holds the truth; empty if there is no interval. */
    Optional<Boolean> covers(int parameter) {
        return status == Status.FAILED
                ? Optional.empty()
                : estimates.get(parameter).interval().map(interval -> interval.contains(truth[parameter]));
    }

    /** Any result beats a failure. */
    boolean beats(Trial other, int parameter) {
        return status != Status.FAILED
                && (other.status == Status.FAILED
                        || Math.abs(relativeError(parameter)) < Math.abs(other.relativeError(parameter)));
    }

    double seconds() {
        return seconds;
    }
}
