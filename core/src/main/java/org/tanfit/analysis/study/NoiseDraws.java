package org.tanfit.analysis.study;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tanfit.analysis.Perturbation;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.NoiseModel;

/** The noise of each trial of a study. A trial's draw e is the same for every experiment, and on any thread. */
public sealed interface NoiseDraws {
    /** The number of trials. */
    int trials();

    /** The noise model that describes these draws. */
    NoiseModel kind();

    /** A noisy copy of an experiment's exact numbers. */
    double[] apply(int trial, double[] exact, MeasuredNumbers numbers, long seed);

    /** The Euclidean norm of e, over the numbers of the largest experiment. */
    double size(int trial, MeasuredNumbers largest, long seed);

    /** e is the level times independent standard normal numbers. */
    record Gaussian(Perturbation noise, int trials) implements NoiseDraws {
        @Override
        public NoiseModel kind() {
            return noise.kind();
        }

        @Override
        public double[] apply(int trial, double[] exact, MeasuredNumbers numbers, long seed) {
            return numbers.perturbed(exact, noise, random(trial, seed));
        }

        @Override
        public double size(int trial, MeasuredNumbers largest, long seed) {
            double[] draw = largest.perturbed(
                    new double[largest.size()],
                    Perturbation.of(NoiseModel.ABSOLUTE, noise.level()),
                    random(trial, seed));
            return Matrix.column(draw).norm();
        }

        /** The seed is mixed first, so that neighbouring seeds share no trial. */
        private static SplittableRandom random(int trial, long seed) {
            return new SplittableRandom(new SplittableRandom(seed).nextLong() + trial).split();
        }
    }

    /** e is a row of a table, and multiplies the numbers by 1 + e. */
    record Given(Matrix rows) implements NoiseDraws {
        @Override
        public int trials() {
            return rows.rows();
        }

        @Override
        public NoiseModel kind() {
            return NoiseModel.ENTRYWISE;
        }

        @Override
        public double[] apply(int trial, double[] exact, MeasuredNumbers numbers, long seed) {
            return IntStream.range(0, exact.length)
                    .mapToDouble(k -> exact[k] * (1 + rows.get(trial, k)))
                    .toArray();
        }

        @Override
        public double size(int trial, MeasuredNumbers largest, long seed) {
            if (rows.columns() != largest.size()) {
                throw new InputException("the draws have " + rows.columns() + " columns; give them " + largest.size()
                        + ", one for each measured real number");
            }
            return rows.block(trial, 0, 1, rows.columns()).norm();
        }
    }
}
