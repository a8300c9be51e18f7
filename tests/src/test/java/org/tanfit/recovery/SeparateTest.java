package org.tanfit.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Netlist;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Transient;
import org.tanfit.solver.convex.ConvexSolver;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.tests.OnEachBackend;

/** Parameters that differ between data sets. */
class SeparateTest extends OnEachBackend {
    private static final Model TWO_ARCS = Models.circuit("R0-p(R1,C1)-p(R2,C2)")
            .derived("tau1", "R1*C1")
            .derived("tau2", "R2*C2")
            .build();

    private static Complex arc(double r, double c, Complex s) {
        return new Complex(r, 0).over(Complex.ONE.plus(s.times(r * c)));
    }

    /** Sets of this many points from 0.1 to 1e5 rad/s, with a stated noise of 0.1 %. */
    private static Data[] series(int sets, int points, BiFunction<Integer, Complex, Complex> response) {
        Random random = new Random(1);
        List<Probe> rows = IntStream.range(0, points)
                .mapToObj(k -> new Probe(new Complex(0, Math.pow(10, -1 + 6.0 * k / Math.max(1, points - 1))), 0, 0, 0))
                .toList();
        return IntStream.range(0, sets)
                .mapToObj(set -> {
                    List<Complex> exact = rows.stream()
                            .map(row -> response.apply(set, row.s()))
                            .toList();
                    double[] std = exact.stream()
                            .flatMapToDouble(z -> DoubleStream.of(1e-3 * z.abs(), 1e-3 * z.abs()))
                            .toArray();
                    double[] values = IntStream.range(0, std.length)
                            .mapToDouble(i -> (i % 2 == 0
                                            ? exact.get(i / 2).re()
                                            : exact.get(i / 2).im())
                                    + std[i] * random.nextGaussian())
                            .toArray();
                    return Data.of(FrequencyResponse.of(rows), values).withStd(std);
                })
                .toArray(Data[]::new);
    }

    /** The second arc passes the first in the middle of the series. */
    private static Data[] arcs(int sets) {
        return series(
                sets,
                20,
                (set, s) -> new Complex(10, 0)
                        .plus(arc(100, 1e-4, s))
                        .plus(arc(50 + 10 * set, 1e-6 * Math.pow(1e4, (double) set / sets), s)));
    }

    private static double value(Result result, String name) {
        return result.best().theta()[result.problem().model().names().indexOf(name)];
    }

    @Test
    void findsEachSetsValuesAndTheSharedOnes() {
        Result result = search(Models.separate(TWO_ARCS, 8, "R2", "C2"), arcs(8));
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(value(result, "R1")).isCloseTo(100, withinPercentage(0.3));
        for (int set = 0; set < 8; set++) {
            assertThat(value(result, "R2[" + (set + 1) + "]")).isCloseTo(50 + 10 * set, withinPercentage(2));
        }
        assertThat(result.problem().model().derived().keySet())
                .startsWith("tau1", "tau2[1]", "tau2[2]")
                .hasSize(9);
    }

    @Test
    void eachSetCanBeRelabelledByItself() {
        Result result = search(Models.separate(TWO_ARCS, 3, "R1", "C1", "R2", "C2"), arcs(3));
        assertThat(result.solutions()).hasSize(8);
        assertThat(result.distinct()).hasSize(1);
    }

    /** As {@code a^2 - 3 a} takes each value twice, three sets have eight solutions that are no relabellings. */
    @Test
    void combinesTheSetsOwnSolutions() {
        Model model = Models.transferFunction("(a^2 - 3*a)/(1 + s*t)")
                .parameter("a", 0.01, 3)
                .parameter("t", 1e-4, 10)
                .build();
        Result result = search(
                Models.separate(model, 3, "a"),
                series(3, 10, (set, s) -> arc(-1 - 0.3 * set, 0.01 / (-1 - 0.3 * set), s)));
        assertThat(result.distinct()).hasSize(8);
    }

    /** Each set has the two real numbers of one point for three unknowns, so only several together decide. */
    @Test
    void findsSharedValuesThatNoSetDecidesAlone() {
        Model model = Models.circuit("R0-p(R1,C1)").build();
        Result result = search(
                Models.separate(model, 6, "R1"),
                series(6, 1, (set, s) -> new Complex(10, 0).plus(arc(5 + 8 * set, 0.4, s))));
        assertThat(result.unidentifiable()).isEmpty();
        assertThat(result.solutions()).anySatisfy(one -> {
            assertThat(one.theta()[0]).isCloseTo(10, withinPercentage(1));
            assertThat(one.theta()[7]).isCloseTo(0.4, withinPercentage(1));
        });
    }

    @Test
    void saysWhatNoNumberOfSetsDecides() {
        Model model = Models.transferFunction("a*b/(1 + s*t)")
                .parameter("a", 0.1, 100)
                .parameter("b", 0.1, 100)
                .parameter("t", 1e-4, 10)
                .build();
        Result result =
                search(Models.separate(model, 3, "a"), series(3, 10, (set, s) -> arc(2 + set, 0.01 / (2 + set), s)));
        assertThat(result.unidentifiable()).containsExactly("a[1]", "a[2]", "a[3]", "b");
    }

    /** A divider with a capacitor: the step response is {@code g (1 - exp(-t/(g R1 C1)))}, with {@code g = R2/(R1 + R2)}. */
    @Test
    void servesTransientsBesideSpectra() {
        Model divider = Models.netlist(
                        Netlist.of("V1 in 0\nR1 in out\nR2 out 0 1k\nC1 out 0").output("V(out)"))
                .build();
        double[] ohms = {500, 2000, 8000};
        double[] t = IntStream.range(0, 30).mapToDouble(k -> 1e-4 * k).toArray();
        Random random = new Random(2);
        Data[] data = series(3, 10, (set, s) -> arc(1e3 / (1e3 + ohms[set]), ohms[set] * 1e-6, s));
        for (int set = 0; set < 2; set++) {
            double g = 1e3 / (1e3 + ohms[set]);
            double tau = g * ohms[set] * 1e-6;
            double[] y = DoubleStream.of(t)
                    .map(time -> g * (1 - Math.exp(-time / tau)) + 1e-4 * random.nextGaussian())
                    .toArray();
            data[set] = Data.of(Transient.at(t).withStep(1).withOutputs(y));
        }
        Result result = search(Models.separate(divider, 3, "R1"), data);
        assertThat(result.verdict()).isEqualTo(Verdict.UNIQUE);
        assertThat(value(result, "C1")).isCloseTo(1e-6, withinPercentage(0.2));
        for (int set = 0; set < 3; set++) {
            assertThat(value(result, "R1[" + (set + 1) + "]")).isCloseTo(ohms[set], withinPercentage(0.2));
        }
    }

    @Test
    void theBlockedStepsAreTheDenseOnes() {
        Problem problem = Problem.of(Models.separate(TWO_ARCS, 4, "R2", "C2"), List.of(arcs(4)), backend());
        Evaluator misfit = problem.misfit();
        Evaluator opaque = new Evaluator() {
            @Override
            public int size() {
                return misfit.size();
            }

            @Override
            public boolean evaluate(double[] theta, double[] values, double[][] jacobian) {
                return misfit.evaluate(theta, values, jacobian);
            }
        };
        double[] start = problem.parameters().stream()
                .mapToDouble(p -> p.name().startsWith("R") ? 30 : p.name().equals("C1") ? 1e-3 : 1e-5)
                .toArray();
        double[] dense = new LocalFit(opaque, problem.parameters(), () -> false)
                .minimise(start, 0, 6, 4)
                .theta();
        double[] blocked = new LocalFit(problem).minimise(start, 0, 6, 4).theta();
        for (int i = 0; i < start.length; i++) {
            assertThat(blocked[i]).isCloseTo(dense[i], within(1e-7 * dense[i]));
        }
        assertThat(blocked).isNotEqualTo(start);
    }

    @Test
    void refusesWhatItCannotDo() {
        Model model = Models.separate(TWO_ARCS, 2, "R2");
        assertThatThrownBy(() -> search(model, arcs(3))).hasMessageContaining("for 2 data sets");
        assertThatThrownBy(() -> Models.separate(TWO_ARCS, 2, "R3")).hasMessageContaining("unknown parameter 'R3'");
        assertThatThrownBy(() -> Models.separate(TWO_ARCS.fix("R0", 1), 2, "R0"))
                .hasMessageContaining("is fixed");
        for (Solver solver : List.of(new ConvexSolver(), new CccpSolver())) {
            assertThatThrownBy(() -> Recovery.with(solver, backend()).recover(model, arcs(2)))
                    .hasMessageContaining("separate parameters");
        }
    }
}
