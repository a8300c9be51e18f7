package org.tanfit.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** What every solver must do, whether it is local or global. A solver's tests extend this class. */
public abstract class SolverContract {
    /** For subclasses. */
    protected SolverContract() {}

    /** The solver under test. */
    protected abstract Solver solver();

    /** A backend to run it with. */
    protected abstract LinearAlgebra backend();

    /** The relative error that it may leave on exact data. */
    protected double accuracy() {
        return 1e-6;
    }

    /** {@code g/(s + a)}, which starts near g = 3 and a = 2. */
    private static Model lag(double highestA) {
        return Models.transferFunction("g/(s+a)")
                .parameter(Parameter.of("g", 1, 10).withStart(2.5))
                .parameter(Parameter.of("a", 0.5, highestA).withStart(1.4))
                .build();
    }

    /** {@code 3/(s + 2)}, or with {@code second} that over {@code s + 5}. */
    private static Data exact(boolean second) {
        double[] omega = {0.5, 1, 2, 4};
        List<Complex> h = Arrays.stream(omega)
                .mapToObj(w ->
                        new Complex(3, 0).over(new Complex(2, w).times(second ? new Complex(5, w) : Complex.ONE)))
                .toList();
        return FrequencyResponse.ofOmega(
                omega,
                h.stream().mapToDouble(Complex::re).toArray(),
                h.stream().mapToDouble(Complex::im).toArray());
    }

    private Result recover(Model model, Data data, Run run) {
        return Recovery.with(solver(), backend()).run(run).recover(model, data);
    }

    @Test
    void recoversExactData() {
        Result result = recover(lag(10), exact(false), Run.defaults());
        assertThat(result.best().value("g")).isCloseTo(3, within(3 * accuracy()));
        assertThat(result.best().value("a")).isCloseTo(2, within(2 * accuracy()));
        assertThat(result.verdict()).isIn(Verdict.UNIQUE, Verdict.LOCALLY_UNIQUE);
        assertThat(result.outcome().termination()).isNotBlank();
        assertThat(result.solver()).isEqualTo(solver().id());
    }

    @Test
    void keepsToTheBounds() {
        Result result = recover(lag(1.5), exact(false), Run.defaults());
        assertThat(result.outcome().candidates())
                .isNotEmpty()
                .allSatisfy(theta -> assertThat(theta[1]).isBetween(0.5, 1.5));
    }

    @Test
    void neverCallsOneOfTwoTwinsUnique() {
        Model twins = Models.transferFunction("3/((s+a)*(s+b))")
                .parameter(Parameter.of("a", 1, 10).withStart(1.8))
                .parameter(Parameter.of("b", 1, 10).withStart(5.5))
                .build();
        assertThat(recover(twins, exact(true), Run.defaults()).verdict())
                .isIn(Verdict.AMBIGUOUS, Verdict.LOCALLY_UNIQUE);
    }

    @Test
    void givesOneResultForAnyNumberOfThreads() {
        Result one = recover(lag(10), exact(false), Run.defaults().withThreads(1));
        Result several = recover(
                lag(10), exact(false), Run.defaults().withThreads(3).withExecutor(task -> new Thread(task).start()));
        assertThat(several.best().theta()).containsExactly(one.best().theta());
        assertThat(several.outcome().iterations()).isEqualTo(one.outcome().iterations());
    }

    @Test
    void servesSeveralThreadsAtOnce() {
        Model model = lag(10);
        Data data = exact(false);
        Recovery shared = Recovery.with(solver(), backend());
        double[] alone = shared.recover(model, data).best().theta();
        Run callers = Run.defaults().withThreads(4).withExecutor(task -> new Thread(task).start());
        assertThat(callers.map(4, k -> shared.recover(model, data).best().theta()))
                .allSatisfy(theta -> assertThat(theta).containsExactly(alone));
    }

    @Test
    void honoursAnInterruptAndLeavesItSet() {
        Thread.currentThread().interrupt();
        try {
            Result result = recover(lag(10), exact(true), Run.defaults());
            assertThat(result.outcome().reach()).isEqualTo(Outcome.Reach.INTERRUPTED);
            assertThat(result.verdict()).isNotEqualTo(Verdict.UNIQUE);
            assertThat(Thread.currentThread().isInterrupted()).isTrue();
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void saysWhenItWasStopped() {
        Problem problem = Problem.of(lag(10), List.of(exact(true)), backend());
        Outcome outcome = solver().solve(problem, Run.defaults().withCancellation(() -> true));
        assertThat(outcome.reach()).isEqualTo(Outcome.Reach.INTERRUPTED);
        assertThat(outcome.candidates()).isNotEmpty();
    }
}
