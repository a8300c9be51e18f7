package org.tanfit.solver.gradient.search;

import static org.tanfit.recovery.shared.Magnitudes.MAX_DECADES_TO_ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.hipparchus.random.SobolSequenceGenerator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.shared.Magnitudes;
import org.tanfit.recovery.shared.Symmetries;

/**
 * The sequence of starts: Sobol points with a random shift (Cranley and Patterson, 1976), and perturbations of the best
 * optima so far, as in basin hopping (Wales and Doye, 1997).
 */
final class StartGenerator {
    /**
     * One start in this many is a random hop. The other kinds of hop are rarer, to leave room for independent starts.
     */
    private static final int HOP_EVERY = 3;

    /** The longest hop along a valley, in standard errors: well past the confidence margin, to leave the basin. */
    private static final double MAX_VALLEY_ERRORS = 8;

    /** Limits such a hop where the error is huge, as the covariance describes the valley only nearby. */
    private static final double MAX_VALLEY_LOG_STEP = Math.log(30);

    /** A hop that picks parameters changes at most this many, so that it keeps most of a good fit. */
    private static final int MAX_CHANGED = 3;

    /** The standard deviation of a hop in the logarithm: about a decade, to reach a neighbouring basin. */
    private static final double HOP_LOG_DEVIATION = 2;

    /** Of a circuit's starts, one in this many ignores its arcs, to reach values that the data do not suggest. */
    private static final int BLIND_EVERY = 8;

    private final List<Parameter> parameters;
    private final List<List<Stage>> paths;
    private final Optional<CircuitStarts> circuit;
    private final Symmetries symmetries;
    private final SplittableRandom random;
    private final SobolSequenceGenerator sobol;
    private final double[] shift;
    private int count;

    StartGenerator(List<Parameter> parameters, Continuation continuation, Symmetries symmetries, long seed) {
        this.parameters = parameters;
        paths = continuation.paths();
        circuit = continuation.circuit();
        this.symmetries = symmetries;
        random = new SplittableRandom(seed);
        sobol = new SobolSequenceGenerator(parameters.size());
        shift = random.doubles(parameters.size()).toArray();
    }

    /** The next starts. The first two are the parameters' own, without and with continuation. Once each path has had its turn, they are drawn from the favoured ones. */
    List<Start> next(int number, OptimumArchive archive, List<List<Stage>> favoured) {
        List<Optimum> elite = archive.elite();
        int[] poorlyDetermined = archive.poorlyDetermined();
        Optional<Matrix> covariance = archive.covariance();
        List<Start> round = new ArrayList<>();
        while (round.size() < number) {
            List<Stage> path =
                    count < 2 * paths.size() ? paths.get(count / 2) : favoured.get(random.nextInt(favoured.size()));
            if (count < 2) {
                round.add(new Start(
                        parameters.stream().mapToDouble(Parameter::start).toArray(),
                        count == 0 ? List.of() : path,
                        true));
            } else if (count % (4 * HOP_EVERY) == 2 && covariance.isPresent()) {
                round.add(new Start(hopAlongValley(elite.get(0).theta(), covariance.get()), List.of(), false));
            } else if (count % (2 * HOP_EVERY) == 1 && poorlyDetermined.length > 0) {
                round.add(new Start(
                        redraw(elite.get(0).theta(), poorlyDetermined),
                        path.subList(random.nextInt(path.size() + 1), path.size()),
                        false));
            } else if (count % HOP_EVERY == 0 && !elite.isEmpty()) {
                Optimum from = elite.get(random.nextBoolean() ? 0 : random.nextInt(elite.size()));
                round.add(new Start(
                        randomHop(from.theta()), path.subList(random.nextInt(path.size() + 1), path.size()), false));
            } else {
                round.add(new Start(sobolPoint(), path, true));
            }
            count++;
        }
        return round;
    }

    /** A solution with each parameter in turn at each bound. A twin near a bound has a basin that random points seldom hit. */
    List<Start> fromTheBounds(double[] solution, List<List<Stage>> favoured) {
        List<Start> round = new ArrayList<>();
        for (int k = 0; k < 2 * solution.length; k++) {
            double[] theta = solution.clone();
            theta[k / 2] = parameters.get(k / 2).at(k % 2);
            round.add(new Start(theta, favoured.get(random.nextInt(favoured.size())), false));
        }
        return round;
    }

    /** Half of the points keep to the middle of the box, as a parameter near a wide bound often has no effect. */
    private double[] sobolPoint() {
        double[] point = sobol.nextVector();
        double spread = random.nextBoolean() ? 1 : 0.5;
        double decades = random.nextBoolean() ? 0 : MAX_DECADES_TO_ZERO * random.nextDouble();
        Arrays.setAll(point, i -> value(i, 0.5 + spread * ((point[i] + shift[i]) % 1 - 0.5), decades));
        return movesArcs() ? circuit.orElseThrow().draw(point, random) : point;
    }

    /** Whether the next start is made from a circuit's arcs. */
    private boolean movesArcs() {
        return circuit.isPresent() && random.nextInt(BLIND_EVERY) > 0;
    }

    private double value(int i, double fraction, double decades) {
        return Magnitudes.draw(parameters.get(i), fraction, decades, random);
    }

    /** Moves some standard errors along the direction in which one parameter is least sure, by a factor of 30 at most. */
    private double[] hopAlongValley(double[] theta, Matrix covariance) {
        int lead = random.nextInt(theta.length);
        double[] change = new double[theta.length];
        double length = random.nextDouble(-MAX_VALLEY_ERRORS, MAX_VALLEY_ERRORS)
                / Math.sqrt(covariance.get(lead, lead) + Double.MIN_NORMAL);
        Arrays.setAll(change, i -> theta[i] == 0 ? 0 : length * covariance.get(i, lead) / theta[i]);
        double shrink = Math.max(1, Matrix.column(change).maxAbs() / MAX_VALLEY_LOG_STEP);
        Arrays.setAll(theta, i -> theta[i] * Math.exp(change[i] / shrink));
        return theta;
    }

    /** Draws most of these parameters anew. */
    private double[] redraw(double[] theta, int[] poorlyDetermined) {
        if (movesArcs()) {
            return circuit.orElseThrow().redraw(theta, poorlyDetermined, random);
        }
        for (int i : poorlyDetermined) {
            theta[i] = random.nextInt(poorlyDetermined.length + 2) == 0
                    ? theta[i]
                    : value(i, random.nextDouble(), MAX_DECADES_TO_ZERO / 2);
        }
        return theta;
    }

    /**
     * One of five moves: redraw some parameters, exchange some, scale all, scale or negate some, or apply a symmetry.
     */
    private double[] randomHop(double[] theta) {
        if (movesArcs()) {
            return circuit.orElseThrow().hop(theta, random);
        }
        int p = theta.length;
        int moves = 1 + random.nextInt(Math.min(p, MAX_CHANGED));
        switch (random.nextInt(5)) {
            case 0 ->
                random.ints(moves, 0, p)
                        .forEach(i -> theta[i] = value(i, random.nextDouble(), MAX_DECADES_TO_ZERO / 2));
            case 1 -> random.ints(moves, 0, p).forEach(i -> exchange(theta, i, random.nextInt(p)));
            case 2 -> {
                double size = random.nextDouble();
                Arrays.setAll(theta, i -> theta[i] * Math.exp(HOP_LOG_DEVIATION * size * size * random.nextGaussian()));
            }
            case 3 ->
                random.ints(moves, 0, p)
                        .forEach(i -> theta[i] *= parameters.get(i).isLogarithmic() || random.nextBoolean()
                                ? Math.exp(HOP_LOG_DEVIATION * random.nextGaussian())
                                : -1);
            default -> {
                double[] image = symmetries.randomImage(theta, random);
                Arrays.setAll(
                        theta,
                        i -> isAtBound(i, image[i]) || random.nextInt(2 * p) == 0
                                ? value(i, random.nextDouble(), MAX_DECADES_TO_ZERO / 2)
                                : image[i]);
            }
        }
        return theta;
    }

    private boolean isAtBound(int i, double value) {
        return value == parameters.get(i).min() || value == parameters.get(i).max();
    }

    private static void exchange(double[] theta, int i, int j) {
        double held = theta[i];
        theta[i] = theta[j];
        theta[j] = held;
    }
}
