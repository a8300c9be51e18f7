package org.tanfit.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.solver.gradient.SearchSolver;

/** A quick sample of the calibration. Its limits are wider by the scatter of so few fits. */
class CalibrationTest {
    /** A local fit from the truth, which spares the search. */
    private record FromTruth(CalibrationProblem drawn) implements Solver {
        @Override
        public String id() {
            return "from-truth";
        }

        @Override
        public Outcome solve(Problem problem, Run run) {
            return new Outcome(
                    List.of(new LocalFit(problem).minimise(drawn.truth()).theta()),
                    Outcome.Reach.LOCAL,
                    "converged",
                    1);
        }
    }

    @ParameterizedTest
    @EnumSource(NoiseKind.class)
    void intervalsHoldTheTruth(NoiseKind noise) {
        Calibration.Tally tally = new Calibration(FromTruth::new).under(noise, 30);
        assertThat(tally.intervals()).isGreaterThan(80);
        assertThat(tally.coverage()).isGreaterThan(0.87);
        assertThat(tally.errorRatio()).isBetween(0.75, noise == NoiseKind.PROPORTIONAL ? 1.2 : 1.4);
    }

    @Test
    void twinsAreCoveredAndAnAbsentModeIsNotUnique() {
        Calibration calibration = new Calibration(problem -> new SearchSolver());
        assertThat(calibration.closeTwins(18).coverage()).isGreaterThan(0.85);
        assertThat(calibration.absentMode(6).unique()).isLessThanOrEqualTo(1);
    }
}
