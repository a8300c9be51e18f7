package org.tanfit.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.fit.Assessment;
import org.tanfit.analysis.fit.Conclusion;
import org.tanfit.analysis.fit.Diagnosis;
import org.tanfit.analysis.fit.Fit;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;

/** The solutions of a problem, the verdict on them, and how they were reached. Immutable. */
public final class Result {
    private final String solver;
    private final Fit fit;
    private final Assessment assessment;
    private final List<Solution> solutions;
    private final double seconds;

    /** Made on first use, as a study never asks for it. Threads that race make equal values. */
    private volatile @Nullable Diagnosis diagnosis;

    private Result(String solver, Fit solved, long begin) {
        this.solver = solver;
        assessment = new Assessment(solved);
        fit = assessment.fit();
        solutions = assessment.solutions().stream()
                .map(fitted -> new Solution(fit.problem(), fitted))
                .toList();
        seconds = (double) (System.nanoTime() - begin) * 1e-9;
    }

    /**
     * Runs a solver, and judges what it found by simulating the data again.
     *
     * @throws NoResultException if it reached nothing usable
     */
    public static Result of(Solver solver, Problem problem, Run run) {
        long begin = System.nanoTime();
        return new Result(solver.id(), Fit.of(solver, problem, run.start()), begin);
    }

    /** What the data decide. */
    public Verdict verdict() {
        return assessment.verdict();
    }

    /** Whether it is proven that nothing outside the solutions' enclosures fits as well. */
    public boolean certified() {
        return assessment.certified();
    }

    /** The best fit, then every other that the noise cannot tell from it. Each is followed by its relabellings, up to 1,000 in all. */
    public List<Solution> solutions() {
        return solutions;
    }

    /** The solutions, relabellings apart: each under its natural labels. */
    public List<Solution> distinct() {
        return solutions.stream().filter(solution -> !solution.isRelabelled()).toList();
    }

    /** The names of the parameters in which the {@link #distinct} solutions differ. */
    public List<String> differingBetweenDistinct() {
        return Assessment.differing(assessment.distinct());
    }

    /** The sets of parts that the relabellings exchange. A part lists its parameters, such as {@code [R1, C1]}. */
    public List<List<List<String>>> interchangeable() {
        return assessment.interchanges().parts();
    }

    /** The best fit. Read the {@link #verdict} before relying on it. */
    public Solution best() {
        return solutions().get(0);
    }

    /** The names of the parameters that the data do not determine. */
    public List<String> unidentifiable() {
        return assessment.unidentifiable();
    }

    /** The names of the parameters in which the solutions differ. */
    public List<String> differing() {
        return Assessment.differing(assessment.solutions());
    }

    /** Products and sums of the unidentifiable parameters that the data do fix, in the best solution. */
    public List<Combination> combinations() {
        return best().combinations();
    }

    /** Whether the residuals are clearly not noise, or are a large share of the data. */
    public boolean poorFit() {
        return diagnosis().poorFit();
    }

    /** What a user should know before relying on the result, the solver's warnings first. */
    public List<String> warnings() {
        return diagnosis().warnings();
    }

    /** Which noise was taken and why, in a few words. */
    public String noise() {
        return fit.noise().findings().sentence();
    }

    /** The misfit, the noise and the outliers of each data set, in their order. */
    public List<DataSetFit> dataSets() {
        return fit.noise().findings().sets().stream().map(DataSetFit::new).toList();
    }

    private Diagnosis diagnosis() {
        Diagnosis known = diagnosis;
        if (known == null) {
            known = new Diagnosis(fit, assessment);
            diagnosis = known;
        }
        return known;
    }

    /** One plain sentence on what can be concluded. */
    public String conclusion() {
        return Conclusion.of(solver, fit, assessment, poorFit());
    }

    /** The id of the solver. */
    public String solver() {
        return solver;
    }

    /** What the solver returned, and why it stopped. */
    public Outcome outcome() {
        return fit.outcome();
    }

    /** The problem, with the weights of the final fit. */
    public Problem problem() {
        return fit.problem();
    }

    /** The time spent solving and judging. */
    public double seconds() {
        return seconds;
    }
}
