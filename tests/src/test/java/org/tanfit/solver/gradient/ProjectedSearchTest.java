package org.tanfit.solver.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.analysis.Verdict;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Outcome.Reach;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.tests.Membrane;

class ProjectedSearchTest {
    private static final Membrane MESH = new Membrane(20, 17);
    private static final int SOURCE = MESH.node(0.23, 0.31);
    private static final int SENSOR = MESH.mirror(SOURCE);

    private static Data data(int points, double highest, double noise, Function<Complex, Complex> response) {
        List<Probe> probes = Membrane.sweep(points, highest, 1, 1);
        Random random = new Random(1);
        return Data.of(
                FrequencyResponse.of(probes),
                probes.stream()
                        .map(probe -> response.apply(probe.s())
                                .times(new Complex(1 + noise * random.nextGaussian(), noise * random.nextGaussian())))
                        .flatMapToDouble(h -> DoubleStream.of(h.re(), h.im()))
                        .toArray());
    }

    private static Result search(Model model, Data data, int threads) {
        return Recovery.with(new SearchSolver(), new EjmlBackend())
                .run(Run.defaults().withThreads(threads))
                .recover(model, data);
    }

    @Test
    void findsAModulusAndRayleighDampingWithAnyNumberOfThreads() {
        Data data = data(
                40,
                0.7,
                0.01,
                s -> MESH.modalSum(
                        s.times(0.03).plus(Complex.ONE),
                        s.plus(new Complex(0.01, 0)).times(s),
                        SENSOR,
                        SOURCE));
        Function<Integer, Result> fit = threads -> search(
                Models.secondOrder(
                                MESH.sum("1", MESH.mass()),
                                MESH.sum("a", MESH.mass(), "b*E", MESH.stiffness()),
                                MESH.sum("E", MESH.stiffness()),
                                MESH.inputs(SOURCE))
                        .matrix("displacement", MESH.outputs(SENSOR))
                        .parameter("E", 0.02, 300)
                        .parameter("a", 1e-4, 10)
                        .parameter("b", 1e-5, 1)
                        .build(),
                data,
                threads);
        Result result = fit.apply(1);
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(result.best().theta()[0]).isCloseTo(1, withinPercentage(0.1));
        assertThat(result.best().theta()[1]).isCloseTo(0.01, withinPercentage(5));
        assertThat(result.best().theta()[2]).isCloseTo(0.03, withinPercentage(5));
        assertThat(fit.apply(3).best().theta()).isEqualTo(result.best().theta());
    }

    /** The halves can change places, which no exchange of E and q shows. Exact data leave no room for the projection's error. */
    private static Model halves() {
        return Models.secondOrder(
                        MESH.sum("1", MESH.mass()),
                        MESH.sum("0.02", MESH.mass()),
                        MESH.sum("E", MESH.springs(1, 0), "E*q", MESH.springs(0, 1)),
                        MESH.inputs(SOURCE))
                .matrix("displacement", MESH.outputs(SENSOR))
                .parameter("E", 0.4, 5)
                .parameter("q", 0.3, 4)
                .build();
    }

    private static Data exactHalves() {
        return data(
                16,
                0.5,
                0,
                s -> MESH.solve(
                        SENSOR,
                        SOURCE,
                        Complex.ONE,
                        MESH.springs(1, 1.6),
                        s.plus(new Complex(0.02, 0)).times(s),
                        MESH.mass()));
    }

    @Test
    void keepsATwinThatOnlyTheFullModelFitsExactly() {
        Result result = search(halves(), exactHalves(), 2);
        assertThat(result.outcome().reach()).isEqualTo(Reach.SEARCHED);
        List<double[]> solutions = result.solutions().stream()
                .map(Solution::theta)
                .sorted(Comparator.comparingDouble(theta -> theta[0]))
                .toList();
        assertThat(solutions).hasSize(2);
        assertThat(solutions.get(0)).containsExactly(new double[] {1, 1.6}, within(1e-9));
        assertThat(solutions.get(1)).containsExactly(new double[] {1.6, 1 / 1.6}, within(1e-9));
    }

    @Test
    void aStoppedSearchSaysSoAndStillHasAPoint() {
        var outcome = new SearchSolver()
                .solve(
                        Problem.of(halves(), List.of(exactHalves()), new EjmlBackend()),
                        Run.defaults().withCancellation(() -> true));
        assertThat(outcome.reach()).isEqualTo(Reach.INTERRUPTED);
        assertThat(outcome.candidates()).isNotEmpty();
    }
}
