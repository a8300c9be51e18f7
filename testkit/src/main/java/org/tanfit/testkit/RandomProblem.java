package org.tanfit.testkit;

import java.util.SplittableRandom;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;

/**
 * A seeded model with known parameters and its noisy frequency response: 2 to 12 parameters, bounds of 2 to 12 decades
 * or about zero, quality factors up to 20,000, and relative noise up to 1 %. Immutable.
 */
public final class RandomProblem {
    /** The kinds of structure. */
    public enum Family {
        /** Nested series and parallel R, L and C. */
        CIRCUIT,
        /** Compartments in a row or a star, with rate constants. */
        COMPARTMENTS,
        /** A ladder of heat capacities and thermal resistances. */
        THERMAL_LADDER,
        /** Masses joined by springs and dampers. */
        SPRING_CHAIN,
        /** Factors, a sum of modes, or polynomial coefficients. */
        TRANSFER_FUNCTION
    }

    private final Family family;
    private final Model model;
    private final double[] truth;
    private final Data data;
    private final double noise;

    private RandomProblem(Family family, Model model, double[] truth, Data data, double noise) {
        this.family = family;
        this.model = model;
        this.truth = truth;
        this.data = data;
        this.noise = noise;
    }

    /** The problem with this seed. Successive seeds take the families in turn. */
    public static RandomProblem of(long seed, LinearAlgebra algebra) {
        SplittableRandom random = new SplittableRandom(seed);
        Family family = Family.values()[Math.floorMod(seed, Family.values().length)];
        Draft draft = new Draft(random.split());
        Model model = draft.finish(
                switch (family) {
                    case CIRCUIT -> Structures.circuit(draft);
                    case COMPARTMENTS -> Structures.compartments(draft);
                    case THERMAL_LADDER -> Structures.ladder(draft);
                    case SPRING_CHAIN -> Structures.chain(draft, false);
                    case TRANSFER_FUNCTION -> Structures.transferFunction(draft);
                });
        return measured(family, model, draft, random, algebra);
    }

    /**
     * The problem with this seed among those that are not rational. Of five successive seeds, three give an
     * electrochemical {@link Family#CIRCUIT circuit} with 3 to 14 parameters and default bounds, one a {@link
     * Family#TRANSFER_FUNCTION transfer function} with a delay of up to 50 turns, and one a {@link Family#SPRING_CHAIN
     * chain} with hysteretic damping.
     */
    public static RandomProblem irrational(long seed, LinearAlgebra algebra) {
        SplittableRandom random = new SplittableRandom(seed);
        Draft draft = new Draft(random.split());
        return switch (Math.floorMod(seed, 5)) {
            case 3 ->
                measured(Family.TRANSFER_FUNCTION, draft.finish(Structures.delayed(draft)), draft, random, algebra);
            case 4 ->
                measured(Family.SPRING_CHAIN, draft.finish(Structures.chain(draft, true)), draft, random, algebra);
            default -> measured(Family.CIRCUIT, draft.finish(Cells.circuit(draft)), draft, random, algebra);
        };
    }

    private static RandomProblem measured(
            Family family, Model model, Draft draft, SplittableRandom random, LinearAlgebra algebra) {
        double noise = random.nextInt(5) == 0 ? 0 : Math.pow(10, -2 - 2 * Math.pow(random.nextDouble(), 2));
        FrequencyResponse experiment = FrequencyResponse.of(draft.probes(model));
        double[] values = Simulator.of(model, experiment, algebra).values(draft.truth());
        for (int k = 0; k < values.length; k += 2) {
            double std = noise * Math.hypot(values[k], values[k + 1]);
            values[k] += std * random.nextGaussian();
            values[k + 1] += std * random.nextGaussian();
        }
        return new RandomProblem(family, model, draft.truth(), Data.of(experiment, values), noise);
    }

    /** Its kind of structure. */
    public Family family() {
        return family;
    }

    /** The model. */
    public Model model() {
        return model;
    }

    /** The parameters that made the data. They need not be identifiable. */
    public double[] truth() {
        return truth.clone();
    }

    /** The data. */
    public Data data() {
        return data;
    }

    /** The standard deviation of the noise as a share of each sample's magnitude; may be 0. */
    public double noise() {
        return noise;
    }
}
