package org.tanfit.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Curve;
import org.tanfit.recovery.shared.Residuals;

/** The warnings on a fit. */
final class Diagnosis {
    static final double LARGE_MISFIT = 0.25;

    private static final double IMPLAUSIBLE = 1e-4;

    private static final double EXACT = 1e-7;

    private static final double SHORT_OF_OPTIMUM = 0.01;

    private final List<String> warnings = new ArrayList<>();
    private final boolean poorFit;

    Diagnosis(Fit fit, Assessment assessment) {
        Problem problem = fit.problem();
        Solution best = assessment.solutions().get(0);
        warnings.addAll(fit.outcome().warnings());
        if (fit.outcome().reach() == Outcome.Reach.INTERRUPTED) {
            warnings.add("the run is incomplete (" + fit.outcome().termination()
                    + "), so a better fit or further solutions may exist");
        }
        Optional<String> misfit = misfit(problem, best);
        poorFit = misfit.isPresent();
        misfit.ifPresent(warnings::add);
        if (!poorFit) {
            assessment.bias().warning(best.estimates()).ifPresent(warnings::add);
        }
        if (!fit.optimal()) {
            shortOfOptimum(problem, best).ifPresent(warnings::add);
        }
        if (problem.degreesOfFreedom() == 0) {
            warnings.add("there are no more measured numbers (" + problem.size()
                    + ") than parameters, so nothing shows the noise"
                    + " level and no errors are given; add data, or state their noise");
        }
        best.estimates().forEach(estimate -> bound(estimate, poorFit).ifPresent(warnings::add));
        Stability.unstablePole(problem, best.theta())
                .ifPresent(pole -> warnings.add("the fitted model is unstable, with a pole at s = "
                        + number(pole.re()) + (pole.im() == 0 ? "" : " +/- " + number(Math.abs(pole.im())) + "j")
                        + " rad/s; if the system is stable, check the bounds and the sign of the imaginary part"));
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    boolean poorFit() {
        return poorFit;
    }

    private static Optional<String> misfit(Problem problem, Solution best) {
        int freedom = Math.max(1, problem.size() - problem.parameters().size());
        String cure =
                "; the model may lack something, or the bounds may exclude the answer, and the error bars are then too small";
        if (problem.noiseKnown()
                && best.cost() > freedom
                && 1 - new ChiSquaredDistribution(freedom).cumulativeProbability(best.cost()) < IMPLAUSIBLE) {
            return Optional.of(
                    "the residuals are " + number(Math.sqrt(best.cost() / freedom)) + " times the stated noise" + cure);
        }
        if (best.relativeRms() <= EXACT) {
            return Optional.empty();
        }
        String share = number(100 * best.relativeRms()) + " %";
        if (problem.degreesOfFreedom() == 0 || (!problem.noiseKnown() && best.relativeRms() > LARGE_MISFIT)) {
            return Optional.of("the fit misses the data by " + share + cure);
        }
        return new Residuals(problem, Curve.of(problem), best.theta()).haveTrend()
                ? Optional.of("the residuals (" + share
                        + " of the data) are not noise, as they follow a trend over frequency" + cure)
                : Optional.empty();
    }

    private static Optional<String> shortOfOptimum(Problem problem, Solution best) {
        double[] theta = best.theta();
        Optimum refined = new LocalFit(problem).minimise(theta);
        boolean moved = IntStream.range(0, theta.length)
                .anyMatch(i -> Math.abs(refined.theta(i) - theta[i]) > SHORT_OF_OPTIMUM * Math.abs(theta[i]));
        return moved && best.cost() > refined.cost() + problem.margin(refined.cost())
                ? Optional.of("this is not the best fit: refining it lowers the misfit from "
                        + number(100 * best.relativeRms()) + " % to "
                        + number(100 * problem.relativeRms(refined.cost())) + " %; use the solver 'search'")
                : Optional.empty();
    }

    private static Optional<String> bound(Estimate estimate, boolean poorFit) {
        Parameter p = estimate.parameter();
        if (estimate.value() < p.min() || estimate.value() > p.max()) {
            return Optional.of(p.name() + " is outside its bounds, " + number(p.min()) + " to " + number(p.max()));
        }
        if (estimate.kind() == Estimate.Kind.UNDETERMINED
                && poorFit
                && (estimate.value() == p.min() || estimate.value() == p.max())) {
            return Optional.of(p.name() + " is at its " + (estimate.value() == p.min() ? "lower" : "upper") + " bound, "
                    + number(estimate.value()) + "; widen the bound if " + p.name() + " may lie beyond it");
        }
        boolean below = estimate.kind() == Estimate.Kind.UPPER_LIMIT;
        if (!below && estimate.kind() != Estimate.Kind.LOWER_LIMIT) {
            return Optional.empty();
        }
        double bound = below ? p.min() : p.max();
        return Optional.of(
                (estimate.value() == bound ? p.name() + " is at its " : "the interval of " + p.name() + " reaches its ")
                        + (below ? "lower" : "upper") + " bound, " + number(bound) + ", so the data give only "
                        + (below ? "an upper" : "a lower")
                        + " limit; widen the bound if " + p.name() + " may lie beyond it");
    }

    static String number(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
        return Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }
}
