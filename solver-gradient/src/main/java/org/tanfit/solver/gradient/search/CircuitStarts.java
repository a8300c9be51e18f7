package org.tanfit.solver.gradient.search;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.tanfit.expression.CircuitElement;
import org.tanfit.lft.Model;
import org.tanfit.lft.shared.Arc;
import org.tanfit.lft.shared.Arc.Role;
import org.tanfit.recovery.residual.Curve.Sample;

/**
 * Starts and hops for a circuit whose bounds are too wide to sample: nearly everywhere in them, all elements but one are
 * open or short circuits. So each arc gets the size and the frequency of a measured point.
 */
final class CircuitStarts {
    /** An arc makes a part of the impedance at its frequency, down to this many decades below it. */
    private static final double DECADES_BELOW = 1;

    /** The least exponent that is drawn. Measured ones are seldom lower. */
    private static final double LEAST_EXPONENT = 0.5;

    /** The standard deviation of the logarithm of a frequency that is handed to another arc: a factor of about three. */
    private static final double LOG_SPREAD = 1;

    private final List<Arc> arcs;

    /** From the lowest frequency up. */
    private final List<Sample> samples;

    private CircuitStarts(List<Arc> arcs, List<Sample> samples) {
        this.arcs = arcs;
        this.samples = samples;
    }

    /** Empty unless the model is a circuit with default bounds or irrational elements, and the data give its impedance. */
    static Optional<CircuitStarts> of(Model model, List<Sample> measured) {
        List<Arc> arcs = Arc.of(model);
        List<Sample> samples = measured.stream()
                .filter(sample -> sample.probe().s().abs() > 0)
                .sorted(Comparator.comparingDouble(sample -> sample.probe().s().abs()))
                .toList();
        return arcs.isEmpty()
                        || samples.isEmpty()
                        || (model.isRational()
                                && arcs.stream().allMatch(arc -> arc.unbounded().isEmpty()))
                ? Optional.empty()
                : Optional.of(new CircuitStarts(arcs, samples));
    }

    /** Draws all arcs anew; other parameters keep their values. */
    double[] draw(double[] theta, SplittableRandom random) {
        arcs.forEach(arc -> arc.assign(randomRole(arc, random), theta));
        return theta;
    }

    /** One of three moves: two arcs exchange their roles, one takes half of another's, or one or two are drawn anew. */
    double[] hop(double[] theta, SplittableRandom random) {
        int index = random.nextInt(arcs.size());
        Arc first = arcs.get(index);
        Arc second = arcs.get((index + 1 + random.nextInt(Math.max(1, arcs.size() - 1))) % arcs.size());
        Role ofFirst = first.role(theta, randomRole(first, random));
        Role ofSecond = second.role(theta, randomRole(second, random));
        switch (random.nextInt(4)) {
            case 0, 1 -> {
                first.assign(ofSecond, theta);
                second.assign(ofFirst, theta);
            }
            case 2 -> {
                double apart = Math.exp(LOG_SPREAD * random.nextGaussian());
                first.assign(new Role(ofSecond.omega() * apart, ofSecond.ohms() / 2, ofSecond.exponent()), theta);
                second.assign(new Role(ofSecond.omega() / apart, ofSecond.ohms() / 2, ofSecond.exponent()), theta);
            }
            default -> {
                first.assign(randomRole(first, random), theta);
                if (random.nextBoolean()) {
                    second.assign(randomRole(second, random), theta);
                }
            }
        }
        return theta;
    }

    /** Draws anew most of the arcs that have one of these parameters. */
    double[] redraw(double[] theta, int[] parameters, SplittableRandom random) {
        for (int parameter : parameters) {
            if (random.nextInt(parameters.length) < 2) {
                arcs.stream()
                        .filter(arc -> arc.parameters().contains(parameter))
                        .forEach(arc -> arc.assign(randomRole(arc, random), theta));
            }
        }
        return theta;
    }

    /** A lone element in series adds to the impedance everywhere, so it is sized where that limits it most. */
    private Role randomRole(Arc arc, SplittableRandom random) {
        Sample any = samples.get(random.nextInt(samples.size()));
        CircuitElement lone = arc.loneElement().orElse(CircuitElement.K);
        Sample sample = switch (lone) {
            case R ->
                samples.stream()
                        .min(Comparator.comparingDouble(one -> one.value().abs()))
                        .orElseThrow();
            case L, LA -> samples.get(samples.size() - 1);
            case C, CPE, W -> samples.get(0);
            case WO, WS, G, GS, K, ZARC, TLMQ -> any;
        };
        // At the top of an arc, the reactance is half its resistance; that ignores the resistors in series.
        double reactance = 2 * Math.abs(sample.value().im());
        double size = lone != CircuitElement.R && reactance > 0 && random.nextBoolean()
                ? reactance
                : sample.value().abs();
        return new Role(
                sample.probe().s().abs(),
                size * Math.pow(10, -DECADES_BELOW * random.nextDouble()),
                random.nextDouble(LEAST_EXPONENT, 1));
    }
}
