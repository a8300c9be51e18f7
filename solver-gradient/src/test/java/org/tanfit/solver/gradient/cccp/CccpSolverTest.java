package org.tanfit.solver.gradient.cccp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.solver.gradient.cccp.PaperExample.OMEGA;
import static org.tanfit.solver.gradient.cccp.PaperExample.SETTINGS;
import static org.tanfit.solver.gradient.cccp.PaperExample.VALUES;
import static org.tanfit.solver.gradient.cccp.PaperExample.ZETA;
import static org.tanfit.solver.gradient.cccp.PaperExample.formulas;
import static org.tanfit.solver.gradient.cccp.PaperExample.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;
import org.tanfit.Models;
import org.tanfit.input.InputException;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.solver.gradient.CccpSolver;

@ParameterizedClass
@FieldSource("org.tanfit.solver.gradient.cccp.PaperExample#BACKENDS")
record CccpSolverTest(LinearAlgebra algebra) {
    private static final Model PAPER = PaperExample.lft(ZETA, OMEGA);
    private static final Settings DEFAULTS = CccpSolver.defaults();

    @Test
    void reproducesTheTenReferenceRuns() {
        for (var reference : PaperExample.REFERENCES) {
            Outcome outcome = solve(PAPER, reference.data(), SETTINGS);
            assertTheta(outcome, 1e-7, reference.theta());
            assertThat(outcome.iterations()).isCloseTo(reference.iterations(), withinPercentage(0.1));
            double[] costs = outcome.costHistory();
            for (int k = 0; k < 3; k++) {
                assertThat(costs[k]).isCloseTo(reference.costs()[k], withinPercentage(1e-8));
            }
            assertThat(costs[costs.length - 1]).isCloseTo(reference.costs()[3], withinPercentage(0.01));
            assertThat(outcome.warnings()).isEmpty();
        }
    }

    @Test
    void exactUpdateDescendsToTheTruthThroughEitherInstrumentStep() {
        for (String lambda2 : List.of("10", "0.05")) {
            Outcome outcome = solve(PAPER, VALUES, DEFAULTS.with("lambda2", lambda2));
            assertTheta(outcome, 1e-7, 0.1, 5);
            assertDescends(outcome);
        }
    }

    @Test
    void bothUpdatesEndAtTheSamePointOfABoundUnlessProjectionIsOff() {
        Model bounded = PaperExample.lft(Parameter.of("zeta_p", 0.15, 2).withStart(1), OMEGA);
        Outcome exact = solve(bounded, VALUES, DEFAULTS.with("tolerance", "1e-15"));
        Outcome gradient =
                solve(bounded, VALUES, DEFAULTS.with("tolerance", "1e-15").with("step", "0.05"));
        assertThat(exact.candidates().get(0)[0]).isEqualTo(0.15);
        assertTheta(gradient, 1e-5, exact.candidates().get(0));
        assertDescends(exact);
        assertTheta(solve(bounded, VALUES, DEFAULTS.with("project", "false")), 1e-7, 0.1, 5);
    }

    @Test
    void solvesTheExampleWrittenAsATransferFunction() {
        Model model = Models.transferFunction("6*(s+2)*(s^2+3.2*s+64)/((s+3)*(s+5)*(s^2+2*zeta_p*omega_p*s+omega_p^2))")
                .parameter(ZETA)
                .parameter(OMEGA)
                .build();
        for (Data data : List.of(VALUES, PaperExample.DERIVATIVE, response(model, 1, 0.1, 5))) {
            assertTheta(solve(model, data, DEFAULTS), 1e-6, 0.1, 5);
        }
    }

    @Test
    void doesNotDependOnUnits() {
        for (double unit : new double[] {1e-12, 1, 1e9}) {
            Model lags = Models.stateSpace(formulas("-a 0; 1 -b"), formulas("1; 0"), formulas("0 1"))
                    .parameter("a", 0.1 * unit, 2 * unit)
                    .parameter("b", 2 * unit, 10 * unit)
                    .build();
            assertTheta(solve(lags, response(lags, unit, unit, 3 * unit), DEFAULTS), 1e-6, unit, 3 * unit);
        }
    }

    @Test
    void solvesAMotorWhoseLoopSignalsCancel() {
        Model motor = Models.stateSpace(
                        formulas("-R/L -K/L; K/J -b/J"), formulas("1/L 0; 0 -1/J"), formulas("1 0; 0 1"))
                .parameter("R", 0.05, 50)
                .parameter("L", 1e-5, 1)
                .parameter("K", 1e-3, 1)
                .parameter("J", 1e-6, 0.1)
                .parameter("b", 1e-7, 0.1)
                .build();
        double[] truth = {2, 0.01, 0.05, 1e-4, 2e-4};
        assertTheta(solve(motor, response(motor, 30, truth), DEFAULTS), 1e-7, truth);
    }

    @Test
    void solvesTheLinearCaseInOneStepWithinTheBounds() {
        // x' = -a x + b u at s = 1 and 2, with Gamma = b / (s + a): the residuals are a Gamma - b + s Gamma.
        Data data = Rtim.of(matrix("1 0; 0 2"), matrix("1 1")).measured(matrix("1 0.75"));
        Outcome free = solve(firstOrder(10), data, SETTINGS);
        assertThat(free.iterations()).isEqualTo(1);
        assertTheta(free, 1e-12, 2, 3);
        // With a held at 1, the best b is the mean of 2 and 2.25, where clipping would leave it at 3.
        assertTheta(solve(firstOrder(1), data, DEFAULTS), 1e-12, 1, 2.125);
    }

    private static Model firstOrder(double largestA) {
        return Models.lft(matrix("0"), matrix("0"), matrix("1"), matrix("1"), matrix("-1; 0"))
                .matrix("Dzu", formulas("0; 1"))
                .parameter("a", 0.1, largestA)
                .parameter("b", 0.1, 10)
                .direction("a", formulas("1 0"))
                .direction("b", formulas("0 1"))
                .build();
    }

    @Test
    void warnsWhenTheResidualVanishesOnDataThatNothingExplains() {
        Model twice = Models.lft(matrix("0"), matrix("1"), matrix("1"), matrix("1; 2"), matrix("-1"))
                .parameter("a", 0.01, 10)
                .direction("a", formulas("1"))
                .build();
        Rtim rtim = Rtim.of(matrix("1"), matrix("1"));
        Outcome impossible = solve(twice, rtim.measured(matrix("0.9; 0.1")), DEFAULTS);
        assertThat(impossible.costHistory()[1]).isLessThan(1e-28);
        assertThat(impossible.warnings()).singleElement().asString().contains("beyond what any parameters");
        Outcome possible = solve(twice, rtim.measured(matrix("0.25; 0.5")), DEFAULTS);
        assertTheta(possible, 1e-12, 3);
        assertThat(possible.warnings()).isEmpty();
    }

    @Test
    void divergenceNamesAStepThatWorks() {
        assertThatExceptionOfType(NoResultException.class)
                .isThrownBy(() -> solve(PAPER, VALUES, SETTINGS.with("step", "5")))
                .withMessageContaining("cccp.step")
                .satisfies(e -> {
                    String step = e.getMessage().replaceAll(".*about ([^,]+),.*", "$1");
                    assertTheta(solve(PAPER, VALUES, DEFAULTS.with("step", step)), 1e-6, 0.1, 5);
                });
    }

    @Test
    void iterationLimitGivesAResultWithAWarning() {
        Outcome outcome = solve(PAPER, VALUES, SETTINGS.with("max_iterations", "7"));
        assertThat(outcome.iterations()).isEqualTo(7);
        assertThat(outcome.iterationLimitReached()).isTrue();
        assertThat(outcome.costHistory()).hasSize(8);
        assertThat(outcome.warnings()).anyMatch(warning -> warning.contains("cccp.max_iterations"));
    }

    @Test
    void stopsOnTheSignal() {
        var stop = new AtomicBoolean();
        Run run = Run.defaults().withCancellation(stop::get).withListener((done, total, status) -> stop.set(true));
        Outcome outcome = new CccpSolver(SETTINGS).solve(Problem.of(PAPER, List.of(VALUES), algebra), run);
        assertThat(outcome.reach()).isEqualTo(Outcome.Reach.INTERRUPTED);
        assertThat(outcome.iterations()).isBetween(1L, 1700L);
    }

    @Test
    void refusesAModelThatIsTooLargeAndDataWithoutAnRtim() {
        int n = 600;
        Model large = Models.stateSpace(
                        FormulaMatrix.of(Matrix.of(n, n, (i, j) -> i == j ? -1 : i == j + 1 ? 1 : 0)),
                        FormulaMatrix.builder(n, 1).add(0, 0, Formula.of("g")).build(),
                        FormulaMatrix.of(Matrix.of(1, n, (i, j) -> 1)))
                .parameter("g", 1, 2)
                .build();
        Data value = FrequencyResponse.ofOmega(new double[] {1}, new double[] {1}, new double[] {1});
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> solve(large, value, DEFAULTS))
                .withMessageContainingAll("too large", "'search'");
        Data slope = Data.of(FrequencyResponse.of(List.of(new Probe(Complex.ONE, 1, 0, 0))), new double[] {1, 0});
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> solve(PAPER, slope.named("slope.csv"), DEFAULTS))
                .withMessageContainingAll("slope.csv", "the value of output 1 is missing", "'search'");
    }

    private Data response(Model model, double centre, double... theta) {
        var rows = new ArrayList<Probe>();
        for (double omega : new double[] {0.3, 1, 2, 4, 6, 10}) {
            IntStream.range(0, model.outputs() * model.inputs())
                    .forEach(k -> rows.add(
                            new Probe(new Complex(0, omega * centre), 0, k / model.inputs(), k % model.inputs())));
        }
        var experiment = FrequencyResponse.of(rows);
        return Data.of(experiment, Simulator.of(model, experiment, algebra).values(theta));
    }

    private Outcome solve(Model model, Data data, Settings settings) {
        return new CccpSolver(settings).solve(Problem.of(model, List.of(data), algebra), Run.defaults());
    }

    private static void assertTheta(Outcome outcome, double tolerance, double... expected) {
        for (int i = 0; i < expected.length; i++) {
            assertThat(outcome.candidates().get(0)[i]).isCloseTo(expected[i], withinPercentage(100 * tolerance));
        }
    }

    private static void assertDescends(Outcome outcome) {
        double[] costs = outcome.costHistory();
        assertThat(IntStream.range(1, costs.length)).allMatch(k -> costs[k] <= costs[k - 1] + 1e-14 * costs[0]);
    }
}
