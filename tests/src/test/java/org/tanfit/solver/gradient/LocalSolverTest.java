package org.tanfit.solver.gradient;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tanfit.Models;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Verdict;
import org.tanfit.lft.Model;
import org.tanfit.rtim.Data;
import org.tanfit.tests.Cases;
import org.tanfit.tests.OnEachBackend;

class LocalSolverTest extends OnEachBackend {
    @Test
    void warnsWhereRoundingIsAsLargeAsTheNoise() {
        // The difference of squares is 2 c g (s + 1) + 1, and loses as many digits as c has.
        Data data = Cases.noisy(Cases.response(0.1, 10, 30, Cases.over(1, 1, 1)), 1e-3);
        for (String c : List.of("1e7", "1e13")) {
            Model model = Models.transferFunction(
                            "exp(-1e-9*s)*((C*g*(s+1)+1)^2-(C*g*(s+1))^2)/(2*C*(s+1)^2)".replace("C", c))
                    .parameter("g", 0.3, 10)
                    .build();
            Result result = Recovery.with(new LocalSolver(), backend()).recover(model, data);
            assertThat(result.warnings().stream().anyMatch(warning -> warning.contains("lose so many digits")))
                    .isEqualTo(c.equals("1e13"));
        }
    }

    @Test
    void reachesOnlyALocalVerdictAndSaysWhenItRanOut() {
        Model model = Cases.within(Models.transferFunction("g/(s+a)"), 1e-6, 1e3, "g", "a");
        Data data = Cases.response(0.1, 10, 9, Cases.over(3, 2, 1));
        assertThat(Recovery.with(new LocalSolver(), backend())
                        .recover(model, data)
                        .verdict())
                .isEqualTo(Verdict.LOCALLY_UNIQUE);
        Result cut = Recovery.with(new LocalSolver(LocalSolver.defaults().with("max_iterations", "1")), backend())
                .recover(model, data);
        assertThat(cut.warnings()).anyMatch(warning -> warning.contains("local.max_iterations"));
    }
}
