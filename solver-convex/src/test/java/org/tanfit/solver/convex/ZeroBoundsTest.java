package org.tanfit.solver.convex;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tanfit.Models;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

/** Bounds that reach zero hold a plateau where the response vanishes, poles, and corners where it is 0/0. */
class ZeroBoundsTest {
    /** Each parameter is its name, its bounds and its true value. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            g*wn^2/(s^2 + 2*z*wn*s + wn^2)      | g 0 1e3 1.3; wn 0 1e5 55; z 0 1 0.011
            1/(m*s^2 + c*s + k)                 | m 0 1e3 0.5; c 0 1e4 0.6; k 0 1e9 1500
            R*s*L/(R + s*L)                     | R 0 1e6 20; L 0 100 0.4
            1/(1/R + 1/(s*L) + s*C)             | R 0 1e9 2000; L 0 100 0.4; C 0 1 1e-3
            R/(1 + s*R*C)                       | R 0 1e15 2e10; C 0 1 1e-12
            ka/(V*(s + ka)*(s + ke))            | ka 0 1e6 100; ke 0 1e6 15; V 0 1e6 10
            g*(s + b)/(s^2 + 2*z*w*s + w^2)     | g -1e6 1e6 30; b -1e5 1e5 -20; w -1e5 1e5 50; z -1 1 0.01
            """)
    void theTruthIsFoundAndTightlyEnclosed(String formula, String parameters) {
        ModelBuilder builder = Models.transferFunction(formula);
        List<String[]> fields = Stream.of(parameters.split("; ", -1))
                .map(text -> text.split(" ", -1))
                .toList();
        fields.forEach(f -> builder.parameter(f[0], Double.parseDouble(f[1]), Double.parseDouble(f[2])));
        double[] truth =
                fields.stream().mapToDouble(f -> Double.parseDouble(f[3])).toArray();
        Model model = builder.build();
        Problem problem = Examples.problem(model, Examples.noisy(model, Examples.sweep(5, 500, 30), truth, 0.003));
        for (long seed = 1; seed <= 3; seed++) {
            Outcome outcome = new ConvexSolver().solve(problem, Run.defaults().withSeed(seed));
            assertThat(outcome.reach()).as(outcome.termination()).isEqualTo(Outcome.Reach.PROVEN);
            assertThat(outcome.enclosures())
                    .anyMatch(box -> IntStream.range(0, truth.length)
                            .allMatch(i -> box.get(i, 0) <= truth[i]
                                    && truth[i] <= box.get(i, 1)
                                    && box.get(i, 1) - box.get(i, 0) < Math.abs(truth[i])));
        }
    }

    @Test
    void aProofThatBeginsOnThePlateauLeavesIt() {
        Model model = Models.transferFunction("g*wn^2/(s^2 + 2*z*wn*s + wn^2)")
                .parameter("g", 0, 1e3)
                .parameter("wn", 0, 1e5)
                .parameter("z", 0, 1)
                .build();
        Problem problem = Examples.problem(
                model, Examples.noisy(model, Examples.sweep(5, 500, 30), new double[] {1.3, 55, 0.011}, 0.003));
        Run run = Run.defaults().start();
        var solutions = new Incumbents(problem, 0.02, run);
        solutions.add(new LocalFit(problem).at(new double[] {0, 5e4, 0.5}));
        var proof = new BranchAndBound(problem, Examples.bound(problem), solutions, MinimumNormPoint::new, run);
        assertThat(proof.enclose(new BranchAndBound.Budget(20_000, 20_000)))
                .isEqualTo(BranchAndBound.Termination.COMPLETE);
        assertThat(problem.relativeRms(solutions.bestCost())).isLessThan(0.01);
    }
}
