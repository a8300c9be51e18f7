package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Hints;
import org.tanfit.analysis.Result;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ModelFiles;
import org.tanfit.formats.ReadOptions;
import org.tanfit.inject.Configuration;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;

class HintsTest extends Workbench {
    private static final String NARROW = "parameters: {g: [1, 4], a: [2, 5]}\ntransfer_function: g/(s + a)";

    private String warnings(String model, DoubleFunction<Complex> response, String solver) {
        return Call.of("recover", model(model), data("d.csv", response), "--json", "--solver", solver)
                .json()
                .get("warnings")
                .toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"search", "local"})
    void findsAReversedSign(String solver) {
        assertThat(warnings(LAG, omega -> lag(2, 3).apply(omega).conjugate(), solver))
                .contains("sign of the imaginary part (or of the phase) is probably reversed")
                .doesNotContain("2 pi");
    }

    @Test
    void offersTheOptionForThisFilesColumns() {
        Path data = file("d.csv", table(lag(2, 3), 1e-3).replace("omega,re,im", "omega,re,-im"));
        assertThat(Call.of("recover", model(LAG), data).err()).contains("as with --columns re=2,im=+3");
        assertThat(Call.of("recover", model(LAG), data, "--columns", "re=2,im=+3")
                        .err())
                .doesNotContain("reversed");
    }

    @Test
    void findsAReversedSignOfASmallImaginaryPart() {
        String model = "parameters: {r: [1, 1000], g: [0.01, 100], a: [0.1, 1000]}\ntransfer_function: r + g/(s + a)";
        assertThat(warnings(model, omega -> lag(6, 3).apply(omega).conjugate().plus(new Complex(50, 0)), "search"))
                .contains("probably reversed");
    }

    @Test
    void namesTheOneFileWithAReversedSign() {
        assertThat(Call.of(
                                "recover",
                                model(LAG),
                                lagData(),
                                data("turned.csv", omega -> lag(2, 3).apply(-omega)))
                        .err())
                .contains("turned.csv: the sign of the imaginary part");
    }

    @Test
    void findsAFactorOfTwoPiEitherWay() {
        assertThat(warnings(NARROW, omega -> lag(2, 3).apply(2 * Math.PI * omega), "search"))
                .contains("2 pi: multiplied", "rad/s are really Hz");
        assertThat(warnings(NARROW, omega -> lag(2, 3).apply(omega / (2 * Math.PI)), "search"))
                .contains("2 pi: divided", "Hz are really rad/s");
    }

    @Test
    void theSignIsNotBlamedForTheFailureOfAnotherSolver() {
        Solver stuck = new Solver() {
            @Override
            public String id() {
                return "stuck";
            }

            @Override
            public Outcome solve(Problem problem, Run run) {
                return new Outcome(List.<double[]>of(new double[] {1e-3, 1e3}), Outcome.Reach.SEARCHED, "gave up", 1);
            }

            @Override
            public boolean minimisesMisfit() {
                return false; // Or the hunt for twins would go on from its point, and find the answer.
            }
        };
        // Conjugated data also fit, with the sign of a reversed, and far better than the stuck solver's point.
        Model model = Models.transferFunction("g/(1 + s/a)")
                .parameter("g", 1e-3, 10)
                .parameter("a", -1e3, 1e3)
                .build();
        var sweep = FrequencyResponse.of(IntStream.range(1, 20)
                .mapToObj(k -> new Probe(new Complex(0, k), 0, 0, 0))
                .toList());
        Configuration installed = Configuration.installed();
        var algebra = installed.backend();
        Data data = Data.of(sweep, Simulator.of(model, sweep, algebra).values(new double[] {2, 3}));
        Result result = Result.of(stuck, Problem.of(model, List.of(data), algebra), Run.defaults());
        assertThat(result.poorFit()).isTrue();
        assertThat(Hints.of(result, installed.solver(), Run.defaults())).isEmpty();
    }

    @Test
    void otherFaultsGiveNoHint() {
        assertThat(warnings(LAG, lags(1, 10), "search"))
                .contains("may lack something", "a linear system fits these data")
                .doesNotContain("reversed", "2 pi");
        assertThat(warnings(NARROW, lag(300, 3), "search"))
                .contains("bounds may exclude")
                .doesNotContain("reversed", "2 pi");
    }

    @Test
    void aGoodFitCostsNoFurtherFit() {
        Configuration installed = Configuration.installed();
        Result result = Recovery.with(installed.solver(), installed.backend())
                .recover(
                        ModelFiles.read(model(LAG)),
                        DataFiles.read(lagData(), ReadOptions.defaults()).data());
        Solver forbidden = new Solver() {
            @Override
            public String id() {
                return "forbidden";
            }

            @Override
            public Outcome solve(Problem problem, Run run) {
                throw new AssertionError("a further fit");
            }
        };
        assertThat(Hints.of(result, forbidden, Run.defaults())).isEmpty();
    }
}
