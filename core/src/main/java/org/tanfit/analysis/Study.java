package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.shared.ExactTransient;
import org.tanfit.analysis.shared.ParameterChecks;
import org.tanfit.analysis.study.MeasuredNumbers;
import org.tanfit.analysis.study.NoiseDraws;
import org.tanfit.analysis.study.TrialFit;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.Transient;

/**
 * A Monte Carlo study: each trial simulates every experiment at the true parameters, adds the same draw of noise to
 * each, and fits it. Immutable.
 *
 * <pre>{@code
 * StudyResult result = Study.of(model, truth, Perturbation.of(NoiseModel.RELATIVE, 0.01), 300)
 *         .withExperiment("sweep", sweep)
 *         .run(new SearchSolver(), new EjmlBackend(), Run.defaults());
 * }</pre>
 */
public final class Study {
    /** So many trials keep the solver's cost history: enough for one chart, while all would fill the memory. */
    private static final int HISTORIES = 4;

    /** An experiment or a transient, as what gives its exact data on a backend. */
    private record Entry(String name, Function<LinearAlgebra, Data> exact) {}

    private final Model model;
    private final double[] truth;
    private final NoiseDraws draws;
    private final @Nullable NoiseModel assumed;
    private final List<Entry> entries;

    private Study(Model model, double[] truth, NoiseDraws draws, @Nullable NoiseModel assumed, List<Entry> entries) {
        this.model = model;
        this.truth = truth;
        this.draws = draws;
        this.assumed = assumed;
        this.entries = List.copyOf(entries);
    }

    /**
     * A study with Gaussian noise, drawn from the run's seed.
     *
     * @throws InputException if there is no trial, or a true value is outside its bounds
     */
    public static Study of(Model model, double[] truth, Perturbation noise, int trials) {
        return of(model, truth, new NoiseDraws.Gaussian(noise, trials));
    }

    /**
     * A study with given noise: trial i multiplies measured number k by {@code 1 + draws(i, k)}. There is a column for
     * each number of the largest experiment; a smaller one takes the first columns.
     *
     * @throws InputException if there is no trial, or a true value is outside its bounds
     */
    public static Study of(Model model, double[] truth, Matrix draws) {
        if (!Double.isFinite(draws.maxAbs())) {
            throw new InputException("a draw is not finite; give numbers");
        }
        return of(model, truth, new NoiseDraws.Given(draws));
    }

    private static Study of(Model model, double[] truth, NoiseDraws draws) {
        if (draws.trials() < 1) {
            throw new InputException("the number of trials is " + draws.trials() + "; use 1 or more");
        }
        ParameterChecks.requireValues(model, truth);
        for (int i = 0; i < truth.length; i++) {
            Parameter parameter = model.parameters().get(i);
            if (truth[i] < parameter.min() || truth[i] > parameter.max()) {
                throw new InputException("the true value " + truth[i] + " lies outside the bounds of " + parameter
                        + ", so no fit could find it; change it or widen the bounds");
            }
        }
        return new Study(model, truth.clone(), draws, null, List.of());
    }

    /** This study with one more experiment. The later ones are compared with the first. */
    public Study withExperiment(String name, Experiment experiment) {
        return with(new Entry(
                name,
                algebra -> Data.of(
                        experiment, Simulator.of(model, experiment, algebra).values(truth))));
    }

    /** This study with a transient as one more experiment. It is read where the record has outputs, or in every row if it has none. */
    public Study withTransient(String name, Transient record) {
        return with(new Entry(name, algebra -> ExactTransient.of(model, record, truth, algebra)));
    }

    private Study with(Entry entry) {
        List<Entry> more = new ArrayList<>(entries);
        more.add(entry);
        return new Study(model, truth, draws, assumed, more);
    }

    /** This study with the noise model that the fits assume. By default it is that of the noise which is added. */
    public Study withNoise(NoiseModel noise) {
        return new Study(model, truth, draws, noise, entries);
    }

    /**
     * Carries out the trials, on the run's threads. If the run is stopped, the result holds the finished trials.
     *
     * @throws InputException if an experiment does not suit the model, the draws or the solver
     * @throws NoResultException if the run was stopped before any trial was finished
     */
    public StudyResult run(Solver solver, LinearAlgebra algebra, Run run) {
        if (entries.isEmpty()) {
            throw new InputException("the study has no experiment; add one");
        }
        Run started = run.start();
        NoiseModel noise = assumed == null ? draws.kind() : assumed;
        List<Problem> exact = entries.stream().map(e -> exact(e, algebra)).toList();
        MeasuredNumbers largest = exact.stream()
                .map(MeasuredNumbers::of)
                .max(Comparator.comparingInt(MeasuredNumbers::size))
                .orElseThrow();
        double[] sizes = IntStream.range(0, draws.trials())
                .mapToDouble(index -> draws.size(index, largest, run.seed()))
                .toArray();
        Set<Integer> withHistory = withHistory(sizes);
        Run quiet = started.withThreads(1).withListener((done, total, status) -> {});
        AtomicInteger done = new AtomicInteger();
        List<Optional<List<Trial>>> rounds = started.map(sizes.length, index -> {
            List<Trial> round = new ArrayList<>();
            for (int k = 0; k < exact.size() && !started.shouldStop(); k++) {
                var trial = new TrialFit(exact.get(k), truth, index, sizes[index], withHistory.contains(index));
                round.add(new Trial(trial.fit(draws, noise, solver, quiet)));
            }
            if (started.shouldStop()) {
                return Optional.empty();
            }
            started.progress(done.incrementAndGet(), sizes.length, "trials");
            return Optional.of(round);
        });
        return result(rounds.stream().flatMap(Optional::stream).toList(), exact, solver, noise);
    }

    private Problem exact(Entry entry, LinearAlgebra algebra) {
        try {
            return Problem.of(model, List.of(entry.exact.apply(algebra).named(entry.name)), algebra);
        } catch (InputException e) {
            throw e.at(entry.name);
        }
    }

    /** The trials that keep their cost history, evenly spaced in rank from the smallest noise to the largest. */
    private static Set<Integer> withHistory(double[] sizes) {
        List<Integer> sorted = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> sizes[i]))
                .toList();
        return IntStream.range(0, HISTORIES)
                .mapToObj(k -> sorted.get(k * (sizes.length - 1) / (HISTORIES - 1)))
                .collect(Collectors.toSet());
    }

    private StudyResult result(List<List<Trial>> rounds, List<Problem> exact, Solver solver, NoiseModel noise) {
        if (rounds.isEmpty()) {
            throw new NoResultException("the study was stopped before any trial was finished; allow more time");
        }
        List<Accuracy> accuracies = IntStream.range(0, entries.size())
                .mapToObj(k -> new Accuracy(
                        entries.get(k).name,
                        exact.get(k).data().get(0),
                        rounds.stream().map(round -> round.get(k)).toList()))
                .toList();
        return new StudyResult(model, truth, accuracies, draws.trials(), solver.id(), noise);
    }
}
