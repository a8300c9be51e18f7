package org.tanfit.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Transient;

/**
 * How well one experiment did in a study. Errors are taken over all trials that have a result, and are NaN if none
 * has. Parameters are numbered in the model's order. Immutable.
 */
public final class Accuracy {
    private final String name;
    private final Data exact;
    private final List<Trial> trials;

    Accuracy(String name, Data exact, List<Trial> trials) {
        this.name = name;
        this.exact = exact;
        this.trials = List.copyOf(trials);
    }

    /** The name of the experiment. */
    public String name() {
        return name;
    }

    /**
     * The experiment.
     *
     * @throws org.tanfit.input.InputException if it is a {@link #transientRecord transient}
     */
    public Experiment experiment() {
        return exact.experiment();
    }

    /** The record with its exact outputs, if the experiment is a transient. */
    public Optional<Transient> transientRecord() {
        return exact.transientRecord();
    }

    /** Its trials, failures included, in the order of the draws. */
    public List<Trial> trials() {
        return trials;
    }

    /** The root mean square of the relative error. */
    public double rmsRelativeError(int parameter) {
        return Math.sqrt(errors(parameter).map(e -> e * e).average().orElse(Double.NaN));
    }

    /** The mean of the relative error. */
    public double relativeBias(int parameter) {
        return errors(parameter).average().orElse(Double.NaN);
    }

    /** The share of the 95 % intervals that hold the truth; NaN if no trial gave an interval. */
    public double coverage95(int parameter) {
        return trials.stream()
                .flatMap(trial -> trial.covers(parameter).stream())
                .mapToInt(covers -> covers ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    /** The number of trials that ended in this way. */
    public int count(Trial.Status status) {
        return (int) trials.stream().filter(trial -> trial.status() == status).count();
    }

    /** The number of trials with this verdict. */
    public int count(Verdict verdict) {
        return (int) trials.stream()
                .filter(trial -> trial.verdict().filter(verdict::equals).isPresent())
                .count();
    }

    /** The time spent on its fits, summed over the threads. */
    public double seconds() {
        return trials.stream().mapToDouble(Trial::seconds).sum();
    }

    private DoubleStream errors(int parameter) {
        return trials.stream()
                .filter(trial -> trial.status() != Trial.Status.FAILED)
                .mapToDouble(trial -> trial.relativeError(parameter));
    }
}
