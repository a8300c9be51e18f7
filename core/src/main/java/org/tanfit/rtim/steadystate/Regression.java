package org.tanfit.rtim.steadystate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.linalg.shared.Columns;

/**
 * Linear least squares of several channels on one matrix of regressors. A small problem is solved by the normal
 * equations. A large one is solved by conjugate gradients (Hestenes and Stiefel, 1952) with a block-Jacobi
 * preconditioner on groups of neighbouring frequencies, so that its cost grows with the number of tones and not with
 * their square; its covariance is then that of the groups, scaled to the true mean variance.
 */
final class Regression {
    /** The most rows times squared columns that are solved directly: some seconds of work. */
    private static final double DIRECT_WORK = 2e10;

    /** The most columns that are solved directly (255 tones and the offset), as their covariance is dense. */
    private static final int DIRECT_COLUMNS = 512;

    /** The most columns in a group, but for the last: eight tones. Near neighbours are the most correlated. */
    private static final int GROUP_COLUMNS = 16;

    /** Regressors that can be told apart need far fewer steps; the test signals report those that cannot. */
    private static final int MOST_CG_STEPS = 200;

    /** The relative residual at which a signal without noise is done: well below the floor on its deviation. */
    private static final double CG_TOLERANCE = 1e-11;

    /**
     * A noisy signal is done when its squared error is this share of the noise's variance: 0.3 % of a standard error.
     */
    private static final double NOISE_SHARE = 1e-5;

    /** The squared error, in variances, at which the test for aliasing is done: far below what that test allows. */
    private static final double ALIAS_TEST_GOAL = 1e-9;

    /** A known coefficient that comes back wrong by this many standard errors is aliased. */
    private static final double MOST_ALIAS_TEST_ERROR = 1e-2;

    /** So is one that white noise moves by this many typical variances: ten standard errors are no chance. */
    private static final double MOST_VARIANCE_RATIO = 100;

    final RegressorMatrix regressors;
    final List<GramBlock> groups;

    /** Channels by columns. */
    final double[][] coefficients;

    /** Channels by rows. */
    final double[][] residuals;

    /** Each channel's sum of squares. */
    final double[] squares;

    /** How much the coupling between the groups adds to the variances, as a factor. */
    final double inflation;

    Regression(RegressorMatrix regressors, double[][] channels) {
        this.regressors = regressors;
        groups = groups(regressors);
        regressors.forEachStrip(
                0, regressors.rows(), (from, count, strip) -> groups.forEach(group -> group.add(strip, count)));
        groups.forEach(GramBlock::invert);
        residuals = Arrays.stream(channels).map(double[]::clone).toArray(double[][]::new);
        squares = Arrays.stream(channels)
                .mapToDouble(x -> Columns.dot(x, x, x.length))
                .toArray();
        coefficients = new double[channels.length][regressors.columns()];
        if (groups.size() == 1) {
            inflation = 1;
            // The normal equations square the condition number; a second round on the residual wins those digits back.
            for (int round = 0; round < 2; round++) {
                removeFit(Arrays.stream(regressors.project(residuals, 0, regressors.rows()))
                        .map(this::precondition)
                        .toArray(double[][]::new));
            }
        } else {
            inflation = fitIteratively();
        }
    }

    private void removeFit(double[][] step) {
        regressors.subtract(step, residuals);
        for (int c = 0; c < step.length; c++) {
            Columns.subtract(coefficients[c], -1, step[c]);
        }
    }

    /** The blocks stand in the order of their frequencies, and a group ends at a wide gap between them. */
    private static List<GramBlock> groups(RegressorMatrix regressors) {
        int blocks = regressors.blocks.size();
        double columns = regressors.columns();
        if (columns <= DIRECT_COLUMNS && regressors.rows() * columns * columns <= DIRECT_WORK) {
            return List.of(new GramBlock(regressors, 0, blocks));
        }
        List<GramBlock> groups = new ArrayList<>();
        for (int first = 0, end; first < blocks; first = end) {
            int start = regressors.starts[first];
            end = start + 2 * GROUP_COLUMNS >= columns
                    ? blocks
                    : IntStream.rangeClosed(
                                    regressors.blockOf(start + GROUP_COLUMNS / 2),
                                    regressors.blockOf(start + GROUP_COLUMNS))
                            .mapToObj(last -> last + 1)
                            .max(Comparator.comparingDouble(next -> next == blocks
                                    ? 0
                                    : regressors.blocks.get(next).hertz()
                                            - regressors.blocks.get(next - 1).hertz()))
                            .orElseThrow();
            groups.add(new GramBlock(regressors, first, end));
        }
        return groups;
    }

    /** The group that holds a column. */
    GramBlock group(int column) {
        int low = 0;
        for (int high = groups.size() - 1; low < high; ) {
            int middle = (low + high + 1) / 2;
            if (groups.get(middle).from <= column) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return groups.get(low);
    }

    /**
     * Fits the channels, and two test signals beside them; gives the {@link #inflation}. The first is made from known
     * coefficients, and those that do not come back show aliasing between groups. The second is white noise, whose
     * coefficients show the true variances.
     */
    private double fitIteratively() {
        Random random = new Random(0);
        double[] deviations = IntStream.range(0, regressors.columns())
                .mapToDouble(j -> Math.sqrt(group(j).inverse(j, j)))
                .toArray();
        double[] known =
                Arrays.stream(deviations).map(d -> d * random.nextGaussian()).toArray();
        double[][] testSignals = new double[2][regressors.rows()];
        regressors.subtract(
                new double[][] {Arrays.stream(known).map(c -> -c).toArray()}, new double[][] {testSignals[0]});
        Arrays.setAll(testSignals[1], k -> random.nextGaussian());
        double[][] found = conjugateGradients(Stream.concat(Arrays.stream(testSignals), Arrays.stream(residuals))
                .toArray(double[][]::new));
        removeFit(Arrays.copyOfRange(found, testSignals.length, found.length));
        double[] ratios = IntStream.range(0, known.length)
                .mapToDouble(j -> Math.pow(found[1][j] / deviations[j], 2))
                .toArray();
        // The ratios are multiples of chi-squared with one degree of freedom, whose mean is about twice its median.
        double typical = Math.max(1, 2 * NoiseStatistics.median(ratios));
        List<GeneratorSignals> aliased = IntStream.range(0, known.length)
                .filter(j -> !(Math.abs(found[0][j] - known[j]) <= MOST_ALIAS_TEST_ERROR * deviations[j]
                        && ratios[j] <= MOST_VARIANCE_RATIO * typical))
                .mapToObj(j -> regressors.blocks.get(regressors.blockOf(j)))
                .distinct()
                .toList();
        if (!aliased.isEmpty()) {
            throw GramBlock.aliasingError(aliased);
        }
        return Math.max(1, Arrays.stream(ratios).average().orElseThrow());
    }

    /**
     * Solves the normal equations, with one pass over the regressors serving all signals in each step. A signal is done
     * when its error is far below its noise, or at rounding; the first, the test for aliasing, needs fewer digits.
     */
    private double[][] conjugateGradients(double[][] signals) {
        double[][] gradients = regressors.project(signals, 0, regressors.rows());
        double[][] directions = Arrays.stream(gradients).map(this::precondition).toArray(double[][]::new);
        int m = regressors.columns();
        double[][] solutions = new double[gradients.length][m];
        double[] errors = IntStream.range(0, gradients.length)
                .mapToDouble(c -> Columns.dot(gradients[c], directions[c], m))
                .toArray();
        double[] goals =
                Arrays.stream(errors).map(e -> e * CG_TOLERANCE * CG_TOLERANCE).toArray();
        goals[0] = ALIAS_TEST_GOAL;
        double[] unexplained = Arrays.stream(signals)
                .mapToDouble(x -> (1 - CG_TOLERANCE) * Columns.dot(x, x, x.length))
                .toArray();
        for (int step = 0; step < MOST_CG_STEPS; step++) {
            int[] open = IntStream.range(0, gradients.length)
                    .filter(c -> errors[c] > Math.max(goals[c], NOISE_SHARE * unexplained[c] / regressors.rows()))
                    .toArray();
            if (open.length == 0) {
                break;
            }
            double[][] images = regressors.gramTimes(
                    Arrays.stream(open).mapToObj(c -> directions[c]).toArray(double[][]::new));
            for (int k = 0; k < open.length; k++) {
                int c = open[k];
                double length = errors[c] / Columns.dot(directions[c], images[k], m);
                unexplained[c] -= length * errors[c];
                Columns.subtract(solutions[c], -length, directions[c]);
                Columns.subtract(gradients[c], length, images[k]);
                double[] next = precondition(gradients[c]);
                double error = Columns.dot(gradients[c], next, m);
                Columns.subtract(next, -error / errors[c], directions[c]);
                directions[c] = next;
                errors[c] = error;
            }
        }
        return solutions;
    }

    private double[] precondition(double[] vector) {
        double[] result = new double[vector.length];
        groups.forEach(group -> group.solve(vector, result));
        return result;
    }
}
