package org.tanfit.solver.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;

/** The pieces of the proof, each against a closed form. */
class PartsTest {
    @Test
    void bigNumbersKeepWhatDoublesLose() {
        BigComplex large = BigComplex.of(new Complex(3e40, -4e40), 400);
        BigComplex small = BigComplex.of(new Complex(1e-40, 2e-40), 400);
        assertThat(large.plus(small).minus(large).toComplex()).isEqualTo(new Complex(1e-40, 2e-40));
        assertThat(BigComplex.of(new Complex(3, 4), 400).inverse().toComplex()).isEqualTo(new Complex(0.12, -0.16));
        assertThat(large.times(large.inverse()).minus(BigComplex.of(1, 400)).magnitude())
                .isLessThan(-390);
    }

    @ParameterizedTest
    @EnumSource
    void theNearestPointOfATriangleLiesOnItsEdge(Examples.Method method) {
        double[] weights = new double[3];
        double[] point =
                method.of(new Hull(new double[][] {{1, 5, 1}, {3, 0, -1}})).find(weights, 0, 100);
        assertThat(point).containsExactly(new double[] {1, 0}, within(1e-12));
        assertThat(weights).containsExactly(new double[] {0.25, 0, 0.75}, within(1e-12));
    }

    @Test
    void theLinearProgrammeAggregatesCutsThatFailAlone() {
        double[] mix = CutAggregation.solveMatrixGame(new double[][] {{1, -0.2}, {-0.6, 1}})
                .orElseThrow();
        assertThat(mix[0] / mix[1]).isCloseTo(0.75, within(1e-6));
        assertThat(CutAggregation.solveMatrixGame(new double[][] {{0.5, -1}, {-1, 0.5}}))
                .isEmpty();
        assertThat(CutAggregation.solveMatrixGame(new double[][] {{Double.NaN, -1}, {-1, 0.5}}))
                .isEmpty();
    }

    @Test
    void aCertificateThatIsZeroOrNotFiniteIsRefused() {
        Problem problem = Examples.twoArcsProblem();
        var net = new ControlNet(Examples.bound(problem).all());
        net.cover(Box.whole(problem.parameters()).at(new double[] {1, 1, 1e-3, 1, 1e-3}));
        double[] cut = Arrays.stream(net.f).mapToDouble(row -> row[0]).toArray();
        assertThat(net.excludes(cut, 0.1)).isTrue();
        assertThat(net.excludes(cut, Double.NaN)).isFalse();
        for (double entry : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
            Arrays.fill(cut, entry);
            assertThat(net.excludes(cut, 0)).isFalse();
        }
    }

    @Test
    void theQueueOfBoxesStaysSmallWhileATreeOfAnySizeIsWalked() {
        var open = new BoxQueue(32);
        open.add(Box.whole(List.of(Parameter.of("x", 1, 2))), 0);
        int most = 0;
        double finished = 0;
        while (open.size() > 0) {
            for (Box box : open.take(4)) {
                if (box.share() > 0x1.8p-16) {
                    box.halves(0).forEach(half -> open.add(half, -half.share()));
                } else {
                    finished += box.share();
                }
            }
            most = Math.max(most, open.size());
        }
        assertThat(finished).isCloseTo(1, within(1e-9));
        assertThat(most).isLessThanOrEqualTo(32 + 4 * 16);
    }
}
