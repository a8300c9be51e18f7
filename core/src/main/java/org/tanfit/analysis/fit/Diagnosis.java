package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.noise.NoiseFindings;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;

/** The warnings on a fit. */
public final class Diagnosis {
    /** A smaller relative change of a parameter is not worth a warning. */
    private static final double SHORT_OF_OPTIMUM = 0.01;

    private final List<String> warnings = new ArrayList<>();
    private final boolean poorFit;

    /** Examines a fit. */
    public Diagnosis(Fit fit, Assessment assessment) {
        Problem problem = fit.problem();
        FittedSolution best = assessment.solutions().get(0);
        warnings.addAll(fit.outcome().warnings());
        if (fit.outcome().reach() == Outcome.Reach.INTERRUPTED) {
            warnings.add("the run is incomplete (" + fit.outcome().termination()
                    + "), so a better fit or further solutions may exist");
        }
        NoiseFindings noise = fit.noise().findings();
        poorFit = noise.poorFit();
        warnings.addAll(noise.warnings());
        RoundingNoise.warning(problem, best.optimum()).ifPresent(warnings::add);
        if (!poorFit) {
            assessment.bias().warning(best.estimates()).ifPresent(warnings::add);
        }
        if (!fit.optimal()) {
            shortOfOptimum(problem, best.optimum(), new Deadline(fit.run())).ifPresent(warnings::add);
        }
        if (problem.degreesOfFreedom() == 0) {
            warnings.add("there are no more measured numbers (" + problem.size()
                    + ") than parameters, so nothing shows the noise"
                    + " level and no errors are given; add data, or state their noise");
        }
        best.estimates().forEach(estimate -> bound(estimate, poorFit).ifPresent(warnings::add));
        Stability.unstablePole(problem, best.optimum().theta())
                .ifPresent(pole -> warnings.add("the fitted model is unstable, with a pole at s = "
                        + Words.brief(pole.re())
                        + (pole.im() == 0 ? "" : " +/- " + Words.brief(Math.abs(pole.im())) + "j")
                        + " rad/s; if the system is stable, check the bounds"
                        + (problem.data().stream()
                                        .allMatch(data -> data.transientRecord().isPresent())
                                ? ""
                                : " and the sign of the imaginary part")));
    }

    /** The warnings, the solver's first. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Whether the model fails to explain the data. */
    public boolean poorFit() {
        return poorFit;
    }

    private static Optional<String> shortOfOptimum(Problem problem, Optimum best, Deadline deadline) {
        double[] theta = best.theta();
        Optimum refined = new LocalFit(problem.misfit(), problem.parameters(), deadline).minimise(theta);
        boolean moved = IntStream.range(0, theta.length)
                .anyMatch(i -> Math.abs(refined.theta(i) - theta[i]) > SHORT_OF_OPTIMUM * Math.abs(theta[i]));
        return moved && best.cost() > refined.cost() + problem.margin(refined.cost())
                ? Optional.of("this is not the best fit: refining it lowers the misfit from "
                        + Words.percent(problem.relativeRms(best.cost())) + " to "
                        + Words.percent(problem.relativeRms(refined.cost())) + "; use the solver 'search'")
                : Optional.empty();
    }

    private static Optional<String> bound(ParameterEstimate estimate, boolean poorFit) {
        Parameter p = estimate.parameter();
        if (estimate.value() < p.min() || estimate.value() > p.max()) {
            return Optional.of(
                    p.name() + " is outside its bounds, " + Words.brief(p.min()) + " to " + Words.brief(p.max()));
        }
        if (estimate.kind() == Kind.UNDETERMINED && poorFit && estimate.isAtBound()) {
            return Optional.of(p.name() + " is at its " + (estimate.value() == p.min() ? "lower" : "upper") + " bound, "
                    + Words.brief(estimate.value()) + "; widen the bound if " + p.name() + " may lie beyond it");
        }
        boolean below = estimate.kind() == Kind.UPPER_LIMIT;
        if (!below && estimate.kind() != Kind.LOWER_LIMIT) {
            return Optional.empty();
        }
        double bound = below ? p.min() : p.max();
        return Optional.of(
                (estimate.value() == bound ? p.name() + " is at its " : "the interval of " + p.name() + " reaches its ")
                        + (below ? "lower" : "upper") + " bound, " + Words.brief(bound) + ", so the data give only "
                        + (below ? "an upper" : "a lower")
                        + " limit; widen the bound if " + p.name() + " may lie beyond it");
    }
}
