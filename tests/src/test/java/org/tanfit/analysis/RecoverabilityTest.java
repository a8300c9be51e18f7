package org.tanfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tanfit.Models;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.StateSpace;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.solver.gradient.SearchSolver;
import org.tanfit.tests.Matrices;
import org.tanfit.tests.OnEachBackend;

/** The paper's conditions: each on a model that meets it, and on one made by hand to break it. */
class RecoverabilityTest extends OnEachBackend {
    private static final Rtim ONE_NUMBER = Rtim.of(Matrix.column(1), Matrix.column(1));
    private static final Rtim ONE_TONE = Rtim.of(matrix("0 1; -1 0"), matrix("1 0"));

    /** Finds nothing, which leaves the check with the true parameters alone. */
    private record Idle(String id, Outcome.Reach reach) implements Solver {
        @Override
        public Outcome solve(Problem problem, Run run) {
            return new Outcome(List.of(), reach, "nothing was tried", 0);
        }
    }

    private static FormulaMatrix formulas(String text) {
        return FormulaMatrix.of(
                Arrays.stream(text.split("; ")).map(row -> row.split(" ")).toArray(String[][]::new));
    }

    private static Matrix matrix(String text) {
        return Matrix.of(Arrays.stream(text.split("; "))
                .map(row -> Arrays.stream(row.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new));
    }

    private static Model stateSpace(String a, String b, String c) {
        return Models.stateSpace(formulas(a), formulas(b), formulas(c))
                .parameter("a", 0.1, 10)
                .parameter("b", 0.1, 10)
                .build();
    }

    private Recoverability check(Model model, Experiment experiment, double... theta) {
        return Recoverability.at(
                theta, model, experiment, new Idle("idle", Outcome.Reach.LOCAL), backend(), Run.defaults());
    }

    private static Condition condition(Recoverability check, String name) {
        return check.conditions().stream()
                .filter(condition -> condition.name().equals(name))
                .findAny()
                .orElseThrow();
    }

    private static List<String> named(Recoverability check, boolean holds) {
        return check.conditions().stream()
                .filter(condition -> condition.holds().equals(Optional.of(holds)))
                .map(Condition::name)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "-0.05 4.4179 0 0; -4.4179 -0.05 0 0; 0 0 -0.05 4.5306; 0 0 -4.5306 -0.05, 1 1 1 1, 0.053321853008026",
        "-0.05 4.4799 1 0; -4.4799 -0.05 0 1; 0 0 -0.05 4.4799; 0 0 -4.4799 -0.05, 1 1 0 0, 0.026326689933888526"
    })
    void thePapersExampleMeetsItsConditions(String xi, String pi, double gain) {
        Model model = Models.lft(
                        matrix("-3 1 0 0; 0 -5 0 0; 0 0 0 1; -1 1 0 0"),
                        matrix("0; 6; 0; 0"),
                        matrix("0 0; 0 0; 0 0; 1 0"),
                        matrix("-1 1 64 3.2"),
                        matrix("0 0 0 -2; 0 0 0 0; 0 0 -1 0"))
                .matrix("Dyv", formulas("1 0"))
                .matrix("Dzv", formulas("0 0; 0 1; 0 0"))
                .parameter("zeta", 0.01, 2)
                .parameter("omega", 0.5, 20)
                .direction("zeta", formulas("0 0 0; 1 0 0"))
                .direction("omega", formulas("0 1 0; 0 0 1"))
                .build();
        Recoverability check = check(model, Rtim.of(matrix(xi), matrix(pi)), 0.1, 5);
        assertThat(check.robustnessGain()).isCloseTo(gain, withinPercentage(1e-7));
        assertThat(named(check, false)).isEmpty();
        assertThat(named(check, true))
                .contains("theorem-1", "corollary-2a", "corollary-2b", "theorem-2", "t1-rank", "theorem-5");
        assertThat(check.verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
    }

    @Test
    void theorem1HoldsForOneNumberWhichDeterminesNothing() {
        Recoverability check = check(stateSpace("-a 0; 1 -b", "1; 0", "0 1"), ONE_NUMBER, 2, 3);
        assertThat(named(check, true)).contains("theorem-1", "corollary-1a");
        assertThat(named(check, false)).containsExactly("theorem-5");
        assertThat(check.verdict()).isEqualTo(Verdict.NOT_IDENTIFIABLE);
        assertThat(check.robustnessGain()).isInfinite();
    }

    @Test
    void anIllPosedLftIsAFailedCondition() {
        Matrix one = Matrix.column(1);
        Model model = Models.lft(one.times(-1), one, one, one, one)
                .matrix("Dzv", formulas("1"))
                .parameter("a", 0.1, 2)
                .direction("a", formulas("1"))
                .build();
        assertThat(named(check(model, ONE_TONE, 0.3), false)).contains("well-posed");
        assertThat(check(model, ONE_TONE, 0.3).verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
        assertThat(named(check(model, ONE_TONE, 1), false)).contains("well-posed");
        assertThat(check(model, ONE_TONE, 1).verdict()).isEqualTo(Verdict.NOT_IDENTIFIABLE);
    }

    @Test
    void theMarginOfAPoleIsItsRelativeDistance() {
        Model model = stateSpace("-a 0; 1 -b", "1; 0", "0 1");
        Rtim point = Rtim.of(Matrix.column(-2), Matrix.column(1));
        assertThat(condition(check(model, point, 2.5, 9), "no-shared-eigenvalue")
                        .margin()
                        .orElseThrow())
                .isCloseTo(0.25, within(1e-3));
        assertThat(named(check(model, point, 2, 9), false)).containsExactly("no-shared-eigenvalue");
    }

    @Test
    void parametersThatEnterAsASumFailLemma4() {
        Recoverability check = check(stateSpace("-a-b", "1", "1"), ONE_TONE, 2, 3);
        assertThat(named(check, false)).contains("psi-rank", "theorem-5");
        assertThat(condition(check, "theorem-1").holds()).isEmpty();
        assertThat(check.unidentifiable()).containsExactly("a", "b");
    }

    @Test
    void aSumHiddenInBxvFailsTheorem1() {
        Matrix one = Matrix.column(1);
        Model model = Models.lft(Matrix.zeros(1, 1), one, matrix("-1 -1"), one, one)
                .parameter("a", 0.1, 10)
                .parameter("b", 0.1, 10)
                .direction("a", formulas("1; 0"))
                .direction("b", formulas("0; 1"))
                .build();
        assertThat(named(check(model, ONE_NUMBER, 2, 3), false))
                .containsExactly("theorem-1", "corollary-1a", "corollary-1b", "corollary-2a", "theorem-5");
        assertThat(named(check(model, ONE_TONE, 2, 3), false))
                .containsExactly("theorem-1", "corollary-1a", "corollary-1b", "t1-rank", "theorem-5");
    }

    @Test
    void aStateThatOnlyRoundingStirsFailsCorollary2AndTheorem2() {
        // Both lags are alike, so their difference, on which b acts, stays at rest.
        Recoverability check = check(stateSpace("-a 0 0; 0 -a 0; 3 -1 -b", "0.1; 0.3; 0", "1 0 1"), ONE_TONE, 2, 3);
        assertThat(named(check, false)).contains("corollary-2b", "theorem-1");
        check = check(stateSpace("-a 0; 0 -b", "1; 0", "1 1"), ONE_TONE, 2, 3);
        assertThat(named(check, false)).contains("corollary-2b", "theorem-2", "t1-rank");
        assertThat(check.unidentifiable()).containsExactly("b");
    }

    /** Theorem 2 holds only if the Sylvester equation gives the data that the transfer matrix gave. */
    @Test
    void theStatesGiveTheSimulatedDataForADenseXi() {
        Random random = new Random(5);
        Model model = Models.transferFunction(formulas("(a*s^3+1)/(s^2+b*s+a) 1/(s+b); s/a 2"))
                .parameter("a", 0.1, 10)
                .parameter("b", 0.1, 10)
                .build();
        for (int trial = 0; trial < 10; trial++) {
            Rtim rtim = Rtim.of(Matrices.gaussian(14, 14, random), Matrices.gaussian(2, 14, random));
            assertThat(named(check(model, rtim, 2, 3), true)).contains("theorem-2", "theorem-5");
        }
    }

    @Test
    void marginsDoNotDependOnUnits() {
        List<Recoverability> checks = new ArrayList<>();
        for (double[] units : new double[][] {{1, 1}, {1e9, 1e-12}, {1e-6, 1e-9}}) {
            double ohm = units[0];
            double farad = units[1];
            Model model = Models.circuit("R0-p(R1,C1)")
                    .parameter("R0", 1e-3 * ohm, 1e3 * ohm)
                    .parameter("R1", 1e-3 * ohm, 1e3 * ohm)
                    .parameter("C1", 1e-3 * farad, 1e3 * farad)
                    .build();
            Experiment sweep = FrequencyResponse.of(DoubleStream.of(0.1, 1, 10)
                    .mapToObj(w -> new Probe(new Complex(0, w / ohm / farad), 0, 0, 0))
                    .toList());
            checks.add(check(model, sweep, ohm, 2 * ohm, farad));
        }
        for (Recoverability check : checks) {
            assertThat(named(check, true))
                    .contains("theorem-1", "theorem-2", "theorem-5")
                    .isEqualTo(named(checks.get(0), true));
            for (String name : List.of("no-shared-eigenvalue", "theorem-1", "theorem-5")) {
                assertThat(condition(check, name).margin().orElseThrow())
                        .isCloseTo(condition(checks.get(0), name).margin().orElseThrow(), withinPercentage(2));
            }
        }
    }

    @Test
    void dataThatAreNoRtimStillGetAVerdict() {
        Experiment secondOutput = FrequencyResponse.of(List.of(new Probe(new Complex(0, 1), 0, 1, 0)));
        Recoverability check = check(stateSpace("-a", "b", "1; 2"), secondOutput, 2, 3);
        assertThat(condition(check, "theorem-1").holds()).isEmpty();
        assertThat(check.verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
    }

    @Test
    void conditionsThatWouldNotFitSaySo() {
        int n = 500;
        var a = FormulaMatrix.builder(n, n);
        for (int i = 0; i < n; i++) {
            a.add(i, i, Formula.of("-a*" + (i + 1)));
        }
        Matrix ones = Matrix.of(n, 1, (i, j) -> 1);
        Model model = Models.stateSpace(a.build(), FormulaMatrix.of(ones), FormulaMatrix.of(ones.transpose()))
                .parameter("a", 0.1, 10)
                .build();
        Recoverability check = check(model, ONE_TONE, 2);
        assertThat(condition(check, "theorem-1").holds()).isEmpty();
        assertThat(condition(check, "theorem-1").explanation()).contains("500 x 500");
        assertThat(named(check, true)).contains("theorem-2", "theorem-5");
        assertThat(check.verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
    }

    @Test
    void aSearchThatMissesTheTruthIsNotBelieved() {
        Recoverability check = Recoverability.sampled(
                stateSpace("-a", "b", "1"),
                ONE_TONE,
                new Idle("blind", Outcome.Reach.SEARCHED),
                backend(),
                Run.defaults());
        assertThat(check.points()).hasSize(5);
        assertThat(check.verdict()).isEqualTo(Verdict.LOCALLY_UNIQUE);
        assertThat(check.warnings()).anyMatch(text -> text.contains("did not find"));
    }

    @Test
    void boundsFromZeroAreSampledAtSizesThatTheExperimentSees() {
        Model arc = Models.circuit("R0-p(R1,C1)")
                .parameter("R0", 0, 1e6)
                .parameter("R1", 0, 1e6)
                .parameter("C1", 0, 1)
                .build();
        Experiment band = FrequencyResponse.of(IntStream.range(3, 7)
                .mapToObj(k -> new Probe(new Complex(0, Math.pow(10, k)), 0, 0, 0))
                .toList());
        Recoverability check = Recoverability.sampled(arc, band, new SearchSolver(), backend(), Run.defaults());
        assertThat(check.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(check.points()).anyMatch(point -> point.parameters().get("C1") < 1e-4);
    }

    @Test
    void everyMemberOfLemma1HasTheRtim() {
        Random random = new Random(7);
        BiFunction<Integer, Integer, Matrix> any = (rows, columns) -> Matrices.gaussian(rows, columns, random);
        Rtim rtim = Rtim.of(any.apply(3, 3), any.apply(2, 3));
        Matrix gamma = any.apply(1, 3);
        MatchingSystems family = MatchingSystems.of(rtim, gamma, backend());
        for (StateSpace system : List.of(
                family.member(any.apply(3, 2), any.apply(1, 2)),
                family.member(
                        any.apply(3, 2),
                        any.apply(1, 2),
                        any.apply(4, 4),
                        any.apply(3, 4),
                        any.apply(4, 2),
                        any.apply(1, 4)))) {
            Model model = Models.stateSpace(
                            FormulaMatrix.of(system.a()), FormulaMatrix.of(system.b()), FormulaMatrix.of(system.c()))
                    .matrix("D", FormulaMatrix.of(system.d()))
                    .build();
            assertThat(Simulator.of(model, rtim, backend()).values(new double[0]))
                    .containsExactly(gamma.vec(), within(1e-9));
        }
    }
}
