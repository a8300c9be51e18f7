package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tanfit.analysis.shared.RelativeError;
import org.tanfit.analysis.study.HistogramBins;
import org.tanfit.lft.Model;
import org.tanfit.rtim.NoiseModel;

/** What a {@link Study} found. Experiments and parameters are numbered from 0, in their order. Immutable. */
public final class StudyResult {
    private final Model model;
    private final double[] truth;
    private final List<Accuracy> experiments;
    private final int planned;
    private final String solver;
    private final NoiseModel noise;

    StudyResult(Model model, double[] truth, List<Accuracy> experiments, int planned, String solver, NoiseModel noise) {
        this.model = model;
        this.truth = truth;
        this.experiments = experiments;
        this.planned = planned;
        this.solver = solver;
        this.noise = noise;
    }

    /** The model. */
    public Model model() {
        return model;
    }

    /** The true parameters. */
    public double[] truth() {
        return truth.clone();
    }

    /** The id of the solver. */
    public String solver() {
        return solver;
    }

    /** The noise model that the fits assumed. */
    public NoiseModel noise() {
        return noise;
    }

    /** How well each experiment did. */
    public List<Accuracy> experiments() {
        return experiments;
    }

    /** The number of trials that were carried out. */
    public int trials() {
        return first().size();
    }

    /** The number of trials whose noise has a size from {@code low} up to, but not including, {@code high}. */
    public int trials(double low, double high) {
        return (int) within(low, high).count();
    }

    /** Whether all trials were carried out. */
    public boolean complete() {
        return trials() == planned;
    }

    /** The number of trials in which an experiment's error was below that of the first. Any result beats a failure. */
    public int wins(int experiment, int parameter) {
        return wins(experiment, parameter, 0, Double.POSITIVE_INFINITY);
    }

    /** The same among the trials whose noise has a size from {@code low} up to, but not including, {@code high}. */
    public int wins(int experiment, int parameter, double low, double high) {
        List<Trial> rival = experiments.get(experiment).trials();
        return (int) within(low, high)
                .filter(k -> rival.get(k).beats(first().get(k), parameter))
                .count();
    }

    /**
     * Round edges of at most five classes that hold the noise sizes of all trials. They are equally wide, but for the
     * last, which also takes the largest 2 % of the sizes.
     */
    public double[] noiseClasses() {
        return HistogramBins.edges(
                first().stream().mapToDouble(Trial::noiseSize).sorted().toArray());
    }

    /** What a user should know before relying on the figures. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (!complete()) {
            warnings.add("the study was stopped; it rests on " + trials() + " of " + planned + " trials");
        }
        warnings.addAll(RelativeError.warnings(model, i -> truth[i] == 0));
        for (Accuracy accuracy : experiments) {
            warn(accuracy, Trial.Status.FAILED, "failed, and are missing from the errors", warnings);
            warn(
                    accuracy,
                    Trial.Status.ITERATION_LIMIT,
                    "reached the iteration limit, and stay in the errors and the wins",
                    warnings);
            warn(accuracy, Verdict.AMBIGUOUS, "had several solutions; the errors are those of the best fit", warnings);
            warn(
                    accuracy,
                    Verdict.NOT_IDENTIFIABLE,
                    "left a parameter undetermined; its error there is arbitrary, and it has no interval",
                    warnings);
        }
        return List.copyOf(warnings);
    }

    private void warn(Accuracy accuracy, Trial.Status status, String what, List<String> warnings) {
        Predicate<Trial> ended = trial -> trial.status() == status;
        accuracy.trials().stream()
                .filter(ended)
                .findFirst()
                .ifPresent(trial -> warnings.add(share(accuracy, accuracy.count(status)) + what + " (trial "
                        + (trial.index() + 1) + ": " + trial.message() + ")"));
    }

    private void warn(Accuracy accuracy, Verdict verdict, String what, List<String> warnings) {
        if (accuracy.count(verdict) > 0) {
            warnings.add(share(accuracy, accuracy.count(verdict)) + what);
        }
    }

    private String share(Accuracy accuracy, int count) {
        return accuracy.name() + ": " + count + " of " + trials() + " fits ";
    }

    private List<Trial> first() {
        return experiments.get(0).trials();
    }

    private IntStream within(double low, double high) {
        return IntStream.range(0, trials())
                .filter(k -> first().get(k).noiseSize() >= low && first().get(k).noiseSize() < high);
    }
}
