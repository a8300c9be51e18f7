package org.tanfit.solver.gradient;

import static org.assertj.core.api.Assertions.assertThat;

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
