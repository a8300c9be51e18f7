package org.tanfit.solver.convex;

import java.util.Locale;
import java.util.function.Function;
import org.tanfit.input.InputException;
import org.tanfit.plugin.Settings;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.TransientObservation;
import org.tanfit.solver.convex.internal.ConvexSettings;

/**
 * Finds every solution and proves that it has: it discards parts of the parameter box by a convex relaxation, until only
 * the solutions' enclosures remain. The proof says that no point outside them fits within the confidence margin of the
 * best. It does not rule out a second optimum inside one. The work grows exponentially with the number of parameters,
 * so it suits up to about ten. Immutable.
 */
public final class ConvexSolver implements Solver {
    /** Finer boxes would only multiply the work. */
    private static final double MIN_RESOLUTION = 1e-6;

    /** Coarser boxes would too easily hide a second optimum. */
    private static final double MAX_RESOLUTION = 0.25;

    private final int maxBoxes;
    private final double resolution;
    private final Function<Hull, NearestPoint> method;

    /** With the default settings. */
    public ConvexSolver() {
        this(defaults());
    }

    /**
     * With settings that start from {@link #defaults}.
     *
     * @throws InputException if one is out of range
     */
    public ConvexSolver(Settings settings) {
        maxBoxes = settings.get(ConvexSettings.MAX_BOXES);
        resolution = settings.get(ConvexSettings.RESOLUTION);
        String relaxation = settings.get(ConvexSettings.RELAXATION);
        method = switch (relaxation.toLowerCase(Locale.ROOT)) {
            case "nearest" -> MinimumNormPoint::new;
            case "ojalgo" -> OjalgoNearestPoint::new;
            default -> throw new InputException("'convex.relaxation' is '" + relaxation + "'; use nearest or ojalgo");
        };
        if (resolution < MIN_RESOLUTION || resolution > MAX_RESOLUTION) {
            throw new InputException("'convex.resolution' is " + resolution + "; use a number from 1e-6 to 0.25");
        }
    }

    /** The default settings: {@code max_boxes}, {@code resolution} and {@code relaxation}. */
    public static Settings defaults() {
        return ConvexSettings.defaults();
    }

    @Override
    public String id() {
        return ConvexSettings.ID;
    }

    /**
     * {@inheritDoc}
     *
     * <p>The outcome's iterations are boxes. If the noise level is known and it proves that nothing fits, it raises a
     * {@link org.tanfit.recovery.NoResultException}.
     */
    @Override
    public Outcome solve(Problem problem, Run run) {
        TransientObservation.refuse(Blocks.of(problem), id());
        return new ConvexRun(problem, run.start(), maxBoxes, resolution, method).solve();
    }
}
