package org.tanfit.recovery;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.tanfit.linalg.Matrix;

/** What a solver found, and why it stopped. Immutable. */
public final class Outcome {
    /** How much of the parameter box an outcome speaks for. */
    public enum Reach {
        /** The neighbourhood of a start. */
        LOCAL,
        /** Time or another budget ran out, or the run was cancelled. */
        INTERRUPTED,
        /** A finished search of the whole box. */
        SEARCHED,
        /** A proof that no point outside the enclosures fits within the margin of the best. */
        PROVEN
    }

    private final List<double[]> candidates;
    private final Reach reach;
    private final String termination;
    private final long iterations;
    private final List<String> warnings;
    private final double[] costHistory;
    private final List<Matrix> enclosures;
    private final OptionalDouble openShare;
    private final boolean iterationLimitReached;

    private Outcome(
            Outcome head,
            List<String> warnings,
            double[] costHistory,
            List<Matrix> enclosures,
            OptionalDouble openShare,
            boolean iterationLimitReached) {
        candidates = head.candidates;
        reach = head.reach;
        termination = head.termination;
        iterations = head.iterations;
        this.warnings = List.copyOf(warnings);
        this.costHistory = costHistory;
        this.enclosures = List.copyOf(enclosures);
        this.openShare = openShare;
        this.iterationLimitReached = iterationLimitReached;
    }

    /**
     * An outcome.
     *
     * @param candidates parameter vectors, in any order; repeats and poor ones are weeded out afterwards
     * @param reach how much of the box they speak for
     * @param termination why the solver stopped, with the measured value and its threshold
     * @param iterations how many steps it took, in its own unit
     */
    public Outcome(List<double[]> candidates, Reach reach, String termination, long iterations) {
        this.candidates = candidates.stream().map(double[]::clone).toList();
        this.reach = reach;
        this.termination = termination;
        this.iterations = iterations;
        warnings = List.of();
        costHistory = new double[0];
        enclosures = List.of();
        openShare = OptionalDouble.empty();
        iterationLimitReached = false;
    }

    /** This outcome with one more warning for the user. */
    public Outcome withWarning(String warning) {
        return new Outcome(
                this,
                Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
                costHistory,
                enclosures,
                openShare,
                iterationLimitReached);
    }

    /** This outcome with the solver's own cost at each iteration. */
    public Outcome withCostHistory(double[] costs) {
        return new Outcome(this, warnings, costs.clone(), enclosures, openShare, iterationLimitReached);
    }

    /** This outcome with a box about each candidate, in their order: p by 2, the lower and the upper ends. */
    public Outcome withEnclosures(List<Matrix> boxes) {
        if (boxes.size() != candidates.size()) {
            throw new IllegalArgumentException(boxes.size() + " enclosures for " + candidates.size() + " candidates");
        }
        return new Outcome(this, warnings, costHistory, boxes, openShare, iterationLimitReached);
    }

    /** This outcome with the share of the box, from 0 to 1, that an unfinished proof left open. */
    public Outcome withOpenShare(double share) {
        return new Outcome(this, warnings, costHistory, enclosures, OptionalDouble.of(share), iterationLimitReached);
    }

    /** This outcome marked as unconverged at the solver's iteration limit, though its reach is not {@code INTERRUPTED}. */
    public Outcome withIterationLimitReached() {
        return new Outcome(this, warnings, costHistory, enclosures, openShare, true);
    }

    /** Copies of the candidates. */
    public List<double[]> candidates() {
        return candidates.stream().map(double[]::clone).toList();
    }

    /** How much of the box they speak for. */
    public Reach reach() {
        return reach;
    }

    /** Why the solver stopped. */
    public String termination() {
        return termination;
    }

    /** How many steps it took. */
    public long iterations() {
        return iterations;
    }

    /** Whether it was marked by {@link #withIterationLimitReached}. */
    public boolean iterationLimitReached() {
        return iterationLimitReached;
    }

    /** Its warnings. */
    public List<String> warnings() {
        return warnings;
    }

    /** Its own cost at each iteration; empty if it keeps none. */
    public double[] costHistory() {
        return costHistory.clone();
    }

    /** A box about each candidate, or none. */
    public List<Matrix> enclosures() {
        return enclosures;
    }

    /** The share of the box that an unfinished proof left open. */
    public OptionalDouble openShare() {
        return openShare;
    }
}
