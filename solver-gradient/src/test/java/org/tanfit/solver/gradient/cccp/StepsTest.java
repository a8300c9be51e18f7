package org.tanfit.solver.gradient.cccp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tanfit.solver.gradient.cccp.PaperExample.OMEGA;
import static org.tanfit.solver.gradient.cccp.PaperExample.ZETA;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;

@ParameterizedClass
@FieldSource("org.tanfit.solver.gradient.cccp.PaperExample#BACKENDS")
record StepsTest(LinearAlgebra algebra) {
    @Test
    void tunedInstrumentStepEqualsTheSvdAndCallsItOnlyWhenItMust() {
        var random = new Random(1);
        var calls = new AtomicInteger();
        var counting = (LinearAlgebra) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {LinearAlgebra.class}, (proxy, method, arguments) -> {
                    calls.incrementAndGet();
                    return method.invoke(algebra, arguments);
                });
        for (int trial = 0; trial < 600; trial++) {
            int width = 2 + trial % 5;
            double noise = Math.pow(10, 1 - trial % 7);
            double[] column = random.doubles(2 + random.nextInt(9), 1, 2).toArray();
            double[] row = random.doubles(width, 1, 2).toArray();
            double[] r = Matrix.of(column.length, width, (i, j) -> column[i] * row[j] + noise * random.nextGaussian())
                    .toRowMajor();
            double[] tuned = new double[r.length];
            double[] plain = new double[r.length];
            calls.set(0);
            double penalty = new SingularValueShrinkage(r, width, 0.5, counting).apply(r, tuned);
            assertThat(penalty)
                    .isCloseTo(new SingularValueShrinkage(r, width, 0.5, algebra).bySvd(r, plain), within(1e-11));
            assertThat(tuned).containsExactly(plain, within(1e-11));
            assertThat(noise > 0.02 || calls.get() == 0).isTrue();
        }
    }

    @Test
    void instrumentKeepsTheLargestSingularValueAndShrinksTheOthers() {
        // The warm start, the first row, is a singular vector but not the top one.
        double[] r = {1, 0, 0, 0, 7, 0, 0, 0, 4};
        double[] instrument = new double[9];
        double penalty = new SingularValueShrinkage(r, 3, 3, algebra).apply(r, instrument);
        assertThat(instrument).containsExactly(new double[] {0, 0, 0, 0, 7, 0, 0, 0, 1}, within(1e-14));
        assertThat(penalty).isCloseTo((1 + 9) / 2.0 + 3, within(1e-13));
    }

    @Test
    void aSparseOrDenseGramMatrixMultipliesAsTheSumOfItsBlocks() {
        var random = new Random(3);
        int[][] places = {{1, 2, 3, 4, 5, 6, 7, 8}, {1, 2, 9, 10, 11, 12, 13, 14}};
        for (double density : new double[] {0.1, 1}) {
            double[][] sum = new double[15][15];
            var blocks = new ArrayList<GramMatrix.Block>();
            for (int[] at : places) {
                Matrix half = Matrix.of(8, 8, (i, j) -> random.nextDouble() < density ? random.nextGaussian() : 0);
                Matrix block = half.plus(half.transpose()).plus(Matrix.identity(8));
                blocks.add(new GramMatrix.Block(block, at));
                for (int k = 0; k < 64; k++) {
                    sum[at[k / 8]][at[k % 8]] += block.get(k / 8, k % 8);
                }
            }
            Matrix x = Matrix.column(random.doubles(15).toArray());
            Matrix product = algebra.multiply(Matrix.of(sum), x);
            GramMatrix gram = GramMatrix.of(15, blocks);
            double[] y = x.vec();
            assertThat(gram instanceof GramMatrix.Triplets).isEqualTo(density < 1);
            assertThat(gram.addProduct(x.vec(), y))
                    .isCloseTo(algebra.multiply(x.transpose(), product).get(0, 0), within(1e-13));
            assertThat(y).containsExactly(x.plus(product).vec(), within(1e-13));
        }
    }

    @Test
    void exactUpdateLeavesNoGradientExceptAgainstABound() {
        Problem problem = Problem.of(PaperExample.lft(ZETA, OMEGA), List.of(PaperExample.VALUES), algebra);
        LiftedSystem system =
                new SystemAssembler(problem, false).system(Run.defaults()).orElseThrow();
        var random = new Random(2);
        BoxConstraints box = new BoxConstraints(new double[] {-0.5, -0.5}, new double[] {0.5, 0.5});
        var update = new ExactUpdate(system, box, 2, algebra);
        for (int trial = 0; trial < 50; trial++) {
            double[] instrument = random.doubles(system.entries(), -2, 2).toArray();
            double[] r = new double[instrument.length];
            r[0] = 1;
            assertThat(update.apply(r, instrument)).isEqualTo(system.misfit(r));
            assertThat(Arrays.stream(r, 1, 3)).allMatch(theta -> Math.abs(theta) <= 0.5);
            double[] moved = r.clone();
            var unused = new GradientUpdate(system, moved, box, 2, 0.05, algebra).apply(moved, instrument);
            assertThat(moved).containsExactly(r, within(1e-12));
        }
    }
}
