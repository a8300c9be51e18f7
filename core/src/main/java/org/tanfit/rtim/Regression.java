package org.tanfit.rtim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Least squares of several channels on one design. A small design is solved directly. A large one is solved by
 * conjugate gradients, preconditioned by groups of neighbouring blocks, so that its cost grows with the number of
 * tones and not with their square; its covariance is then that of the groups, scaled to the true mean variance.
 */
final class Regression {
    private static final double DIRECT_WORK = 2e10;
    private static final int DIRECT_COLUMNS = 512;
    private static final int GROUP_COLUMNS = 16;
    private static final int MOST_STEPS = 200;
    private static final double CONVERGED = 1e-11;
    private static final double NOISE_SHARE = 1e-5;
    private static final double PROBE_GOAL = 1e-9;
    private static final double LOST_SHARE = 1e-2;
    private static final double LOST_VARIANCE = 100;

    final Design design;
    final List<Gram> groups;

    /** Channels by columns. */
    final double[][] coefficients;

    /** Channels by rows. */
    final double[][] residuals;

    /** Each channel's sum of squares. */
    final double[] squares;

    /** How much the coupling between the groups adds to the variances, as a factor. */
    final double inflation;

    Regression(Design design, double[][] channels) {
        this.design = design;
        groups = groups(design);
        design.sweep(0, design.rows(), (from, count, strip) -> groups.forEach(group -> group.add(strip, count)));
        groups.forEach(Gram::invert);
        residuals = Arrays.stream(channels).map(double[]::clone).toArray(double[][]::new);
        squares = Arrays.stream(channels)
                .mapToDouble(x -> Design.dot(x, x, x.length))
                .toArray();
        coefficients = new double[channels.length][design.columns()];
        if (groups.size() == 1) {
            inflation = 1;
            // The normal equations square the condition number; a second round on the residual wins those digits back.
            for (int round = 0; round < 2; round++) {
                removeFit(Arrays.stream(design.project(residuals, 0, design.rows()))
                        .map(this::precondition)
                        .toArray(double[][]::new));
            }
        } else {
            inflation = iterate();
        }
    }

    private void removeFit(double[][] step) {
        design.subtract(step, residuals);
        for (int c = 0; c < step.length; c++) {
            add(coefficients[c], 1, step[c]);
        }
    }

    /** The blocks stand in the order of their frequencies, and a group ends at a wide gap between them. */
    private static List<Gram> groups(Design design) {
        int blocks = design.blocks.size();
        double columns = design.columns();
        if (columns <= DIRECT_COLUMNS && design.rows() * columns * columns <= DIRECT_WORK) {
            return List.of(new Gram(design, 0, blocks));
        }
        List<Gram> groups = new ArrayList<>();
        for (int first = 0, end; first < blocks; first = end) {
            int start = design.starts[first];
            end = start + 2 * GROUP_COLUMNS >= columns
                    ? blocks
                    : IntStream.rangeClosed(
                                    design.blockOf(start + GROUP_COLUMNS / 2), design.blockOf(start + GROUP_COLUMNS))
                            .mapToObj(last -> last + 1)
                            .max(Comparator.comparingDouble(next -> next == blocks
                                    ? 0
                                    : design.blocks.get(next).hertz()
                                            - design.blocks.get(next - 1).hertz()))
                            .orElseThrow();
            groups.add(new Gram(design, first, end));
        }
        return groups;
    }

    /** The group that holds a column. */
    Gram group(int column) {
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
     * Fits the channels, and two made-up ones beside them; gives the inflation. Known coefficients that do not come
     * back show aliasing between groups, and white noise shows the true variances.
     */
    private double iterate() {
        Random random = new Random(0);
        double[] deviations = IntStream.range(0, design.columns())
                .mapToDouble(j -> Math.sqrt(group(j).inverse(j, j)))
                .toArray();
        double[] known =
                Arrays.stream(deviations).map(d -> d * random.nextGaussian()).toArray();
        double[][] probes = new double[2][design.rows()];
        design.subtract(new double[][] {Arrays.stream(known).map(c -> -c).toArray()}, new double[][] {probes[0]});
        Arrays.setAll(probes[1], k -> random.nextGaussian());
        double[][] found = solve(
                Stream.concat(Arrays.stream(probes), Arrays.stream(residuals)).toArray(double[][]::new));
        removeFit(Arrays.copyOfRange(found, probes.length, found.length));
        double[] ratios = IntStream.range(0, known.length)
                .mapToDouble(j -> Math.pow(found[1][j] / deviations[j], 2))
                .toArray();
        double typical = Math.max(1, 2 * Noise.median(ratios));
        List<Waves> lost = IntStream.range(0, known.length)
                .filter(j -> !(Math.abs(found[0][j] - known[j]) <= LOST_SHARE * deviations[j]
                        && ratios[j] <= LOST_VARIANCE * typical))
                .mapToObj(j -> design.blocks.get(design.blockOf(j)))
                .distinct()
                .toList();
        if (!lost.isEmpty()) {
            throw Gram.confused(lost);
        }
        return Math.max(1, Arrays.stream(ratios).average().orElseThrow());
    }

    /**
     * Conjugate gradients, with one sweep of the design serving all signals in each step. A signal is done when its
     * error is far below its noise, or at rounding; the first, which only probes for aliasing, needs fewer digits.
     */
    private double[][] solve(double[][] signals) {
        double[][] sides = design.project(signals, 0, design.rows());
        double[][] directions = Arrays.stream(sides).map(this::precondition).toArray(double[][]::new);
        int m = design.columns();
        double[][] solutions = new double[sides.length][m];
        double[] errors = IntStream.range(0, sides.length)
                .mapToDouble(c -> Design.dot(sides[c], directions[c], m))
                .toArray();
        double[] goals =
                Arrays.stream(errors).map(e -> e * CONVERGED * CONVERGED).toArray();
        goals[0] = PROBE_GOAL;
        double[] unexplained = Arrays.stream(signals)
                .mapToDouble(x -> (1 - CONVERGED) * Design.dot(x, x, x.length))
                .toArray();
        for (int step = 0; step < MOST_STEPS; step++) {
            int[] open = IntStream.range(0, sides.length)
                    .filter(c -> errors[c] > Math.max(goals[c], NOISE_SHARE * unexplained[c] / design.rows()))
                    .toArray();
            if (open.length == 0) {
                break;
            }
            double[][] images = design.normal(
                    Arrays.stream(open).mapToObj(c -> directions[c]).toArray(double[][]::new));
            for (int k = 0; k < open.length; k++) {
                int c = open[k];
                double length = errors[c] / Design.dot(directions[c], images[k], m);
                unexplained[c] -= length * errors[c];
                add(solutions[c], length, directions[c]);
                add(sides[c], -length, images[k]);
                double[] next = precondition(sides[c]);
                double error = Design.dot(sides[c], next, m);
                add(next, error / errors[c], directions[c]);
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

    private static void add(double[] target, double factor, double[] term) {
        for (int j = 0; j < target.length; j++) {
            target[j] += factor * term[j];
        }
    }
}
