package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.hipparchus.random.SobolSequenceGenerator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Optimum;

/** The sequence of starts: randomly shifted Sobol points, and hops from the best optima so far. */
final class Starts {
    private static final int HOP_EVERY = 3;
    private static final double SMALL_DECADES = 9;
    private static final double VALLEY_ERRORS = 8;
    private static final double VALLEY_LOGARITHM = Math.log(30);

    private final List<Parameter> parameters;
    private final List<List<Landscapes.Stage>> paths;
    private final Symmetries symmetries;
    private final SplittableRandom random;
    private final SobolSequenceGenerator sobol;
    private final double[] shift;
    private int count;

    Starts(List<Parameter> parameters, List<List<Landscapes.Stage>> paths, Symmetries symmetries, long seed) {
        this.parameters = parameters;
        this.paths = paths;
        this.symmetries = symmetries;
        random = new SplittableRandom(seed);
        sobol = new SobolSequenceGenerator(parameters.size());
        shift = random.doubles(parameters.size()).toArray();
    }

    List<Start> next(int number, Findings findings) {
        List<Optimum> elite = findings.elite();
        int[] idle = findings.idle();
        Optional<Matrix> covariance = findings.covariance();
        List<Start> round = new ArrayList<>();
        while (round.size() < number) {
            List<Landscapes.Stage> path =
                    paths.get(count < 2 * paths.size() ? count / 2 : random.nextInt(paths.size()));
            if (count < 2) {
                round.add(new Start(
                        parameters.stream().mapToDouble(Parameter::start).toArray(),
                        count == 0 ? List.of() : path,
                        true));
            } else if (count % (4 * HOP_EVERY) == 2 && covariance.isPresent()) {
                round.add(new Start(alongValley(elite.get(0).theta(), covariance.get()), List.of(), false));
            } else if (count % (2 * HOP_EVERY) == 1 && idle.length > 0) {
                round.add(new Start(
                        revived(elite.get(0).theta(), idle),
                        path.subList(random.nextInt(path.size() + 1), path.size()),
                        false));
            } else if (count % HOP_EVERY == 0 && !elite.isEmpty()) {
                Optimum from = elite.get(random.nextBoolean() ? 0 : random.nextInt(elite.size()));
                round.add(new Start(
                        hop(from.theta()), path.subList(random.nextInt(path.size() + 1), path.size()), false));
            } else {
                round.add(new Start(fresh(), path, true));
            }
            count++;
        }
        return round;
    }

    /** Half of the points keep to the middle of the box, as a parameter near a wide bound often has no effect. */
    private double[] fresh() {
        double[] point = sobol.nextVector();
        double spread = random.nextBoolean() ? 1 : 0.5;
        double decades = random.nextBoolean() ? 0 : SMALL_DECADES * random.nextDouble();
        Arrays.setAll(point, i -> value(i, 0.5 + spread * ((point[i] + shift[i]) % 1 - 0.5), decades));
        return point;
    }

    /** Bounds about zero say little of a parameter's size, so its value is moved up to some decades towards zero. */
    private double value(int i, double fraction, double decades) {
        Parameter parameter = parameters.get(i);
        return parameter.isLogarithmic()
                ? parameter.at(fraction)
                : parameter.at(fraction) * Math.pow(10, -decades * random.nextDouble());
    }

    /** Moves some standard errors along the direction in which one parameter is least sure, by a factor of 30 at most. */
    private double[] alongValley(double[] theta, Matrix covariance) {
        int lead = random.nextInt(theta.length);
        double[] change = new double[theta.length];
        double length = random.nextDouble(-VALLEY_ERRORS, VALLEY_ERRORS)
                / Math.sqrt(covariance.get(lead, lead) + Double.MIN_NORMAL);
        Arrays.setAll(change, i -> theta[i] == 0 ? 0 : length * covariance.get(i, lead) / theta[i]);
        double shrink = Math.max(1, Matrix.column(change).maxAbs() / VALLEY_LOGARITHM);
        Arrays.setAll(theta, i -> theta[i] * Math.exp(change[i] / shrink));
        return theta;
    }

    /** Draws most of the idle parameters anew. */
    private double[] revived(double[] theta, int[] idle) {
        for (int i : idle) {
            theta[i] =
                    random.nextInt(idle.length + 2) == 0 ? theta[i] : value(i, random.nextDouble(), SMALL_DECADES / 2);
        }
        return theta;
    }

    private double[] hop(double[] theta) {
        int p = theta.length;
        int moves = 1 + random.nextInt(Math.min(p, 3));
        switch (random.nextInt(5)) {
            case 0 ->
                random.ints(moves, 0, p).forEach(i -> theta[i] = value(i, random.nextDouble(), SMALL_DECADES / 2));
            case 1 -> random.ints(moves, 0, p).forEach(i -> exchange(theta, i, random.nextInt(p)));
            case 2 -> {
                double size = random.nextDouble();
                Arrays.setAll(theta, i -> theta[i] * Math.exp(2 * size * size * random.nextGaussian()));
            }
            case 3 ->
                random.ints(moves, 0, p)
                        .forEach(i -> theta[i] *= parameters.get(i).isLogarithmic() || random.nextBoolean()
                                ? Math.exp(2 * random.nextGaussian())
                                : -1);
            default -> {
                double[] image = symmetries.randomImage(theta, random);
                Arrays.setAll(
                        theta,
                        i -> isAtEdge(i, image[i]) || random.nextInt(2 * p) == 0
                                ? value(i, random.nextDouble(), SMALL_DECADES / 2)
                                : image[i]);
            }
        }
        return theta;
    }

    private boolean isAtEdge(int i, double value) {
        return value == parameters.get(i).min() || value == parameters.get(i).max();
    }

    private static void exchange(double[] theta, int i, int j) {
        double held = theta[i];
        theta[i] = theta[j];
        theta[j] = held;
    }
}
