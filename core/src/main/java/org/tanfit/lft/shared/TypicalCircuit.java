package org.tanfit.lft.shared;

import java.util.List;
import java.util.SplittableRandom;
import org.tanfit.expression.CircuitElement;
import org.tanfit.lft.Model;

/**
 * Values for a circuit's parameters where there are neither data nor bounds to go by. Nearly everywhere within the
 * default bounds all elements but one are open or short circuits, which says nothing about an experiment.
 */
public final class TypicalCircuit {
    /** What a user should know of a result that rests on such values. */
    public static final String WARNING = "the circuit has default bounds, so its parts were given like sizes and"
            + " frequencies within the band; give bounds or values if yours are otherwise";

    /** Only the ratios of impedances matter. This size keeps all values within the default bounds in any usual band. */
    private static final double OHMS = 100;

    /** Parts differ from that by up to this many decades. */
    private static final double DECADES = 0.5;

    /** The least exponent that is drawn. Measured ones are seldom lower. */
    private static final double LEAST_EXPONENT = 0.6;

    /** The share of the band, in the logarithm, that counts as its end. */
    private static final double END_OF_BAND = 0.25;

    private TypicalCircuit() {}

    /** Whether the model is a circuit in which some parameter has the default bounds. */
    public static boolean isNeeded(Model model) {
        return Arc.of(model).stream().anyMatch(arc -> !arc.unbounded().isEmpty());
    }

    /**
     * Replaces those values in each point, so that each arc shows between these angular frequencies. An arc keeps the size
     * and the frequency that its other parameters give it.
     */
    public static List<double[]> placed(Model model, List<double[]> points, double low, double high, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Arc> arcs = Arc.of(model);
        return points.stream()
                .map(point -> {
                    double[] theta = point.clone();
                    for (Arc arc : arcs) {
                        Arc.Role role = new Arc.Role(
                                low * Math.pow(high / low, position(arc, random.nextDouble())),
                                OHMS * Math.pow(10, random.nextDouble(-DECADES, DECADES)),
                                random.nextDouble(LEAST_EXPONENT, 1));
                        // A role is read from positive values only.
                        arc.unbounded().forEach(index -> theta[index] = 0);
                        double[] assigned = theta.clone();
                        arc.assign(arc.role(theta, role), assigned);
                        arc.unbounded().forEach(index -> theta[index] = assigned[index]);
                    }
                    return theta;
                })
                .toList();
    }

    /** A lone inductor or capacitor hides all else on one side of its frequency, so it goes to that end of the band. */
    private static double position(Arc arc, double fraction) {
        return switch (arc.loneElement().orElse(CircuitElement.R)) {
            case L, LA -> 1 - END_OF_BAND * fraction;
            case C, CPE, W, WO, TLMQ -> END_OF_BAND * fraction;
            case R, WS, G, GS, K, ZARC -> END_OF_BAND / 2 + (1 - END_OF_BAND) * fraction;
        };
    }
}
