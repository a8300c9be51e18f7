package org.tanfit.recovery;

import java.util.List;
import java.util.Optional;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Simulator;
import org.tanfit.statistics.Quantiles;

/**
 * A model, the data that it is to fit, and how their difference is weighed. The <em>cost</em> of a parameter vector is
 * the sum of squares of its whitened misfit. Immutable.
 */
public final class Problem {
    /** Exact data are taken to have noise of this share of their size. */
    static final double NOISE_FLOOR = 1e-9;

    private static final double CONFIDENCE = 0.99;

    /** Twins stay twins when the stated noise is so small that the margin would be lost in rounding. */
    private static final double COST_RESOLUTION = 1e-6;

    private final Model model;
    private final LinearAlgebra algebra;
    private final List<Term> terms;
    private final int size;
    private final double degreesOfFreedom;
    private final double rms;
    private final double quantile;

    /** With {@code freedom} NaN, the degrees of freedom are n - p, or infinite for known noise. */
    Problem(Model model, LinearAlgebra algebra, List<Term> terms, double freedom) {
        this.model = model;
        this.algebra = algebra;
        this.terms = List.copyOf(terms);
        int p = model.parameters().size();
        size = terms.stream().mapToInt(term -> term.whitening().size()).sum();
        degreesOfFreedom =
                noiseKnown() ? Double.POSITIVE_INFINITY : Double.isNaN(freedom) ? Math.max(0, size - p) : freedom;
        double squares = terms.stream()
                .mapToDouble(term -> term.whitening().squares(term.data().values()))
                .sum();
        rms = Math.sqrt(squares / size);
        quantile = Quantiles.ofSquares(
                p, degreesOfFreedom == 0 ? Double.POSITIVE_INFINITY : degreesOfFreedom, 1 - CONFIDENCE);
    }

    /**
     * The problem of fitting all these data together.
     *
     * @throws InputException if the data do not fit the model's size, a point lies on a pole, or the model is ill-posed
     */
    public static Problem of(Model model, List<Data> data, LinearAlgebra algebra) {
        if (model.parameters().isEmpty()) {
            throw new InputException("the model has no unknown parameter; declare one with bounds, or fix fewer");
        }
        if (data.isEmpty()) {
            throw new InputException("there are no data; give at least one data set");
        }
        model.requireWellPosed();
        List<Term> terms =
                data.stream().map(set -> Term.of(model, set, algebra)).toList();
        if (terms.stream().allMatch(term -> term.rms() == 0)) {
            throw new InputException(
                    data.get(0).name(), "all measured values are zero; check the columns that were read");
        }
        // Until a fit shows each set's noise level, the sets weigh the same whatever their units are.
        return new Problem(
                model,
                algebra,
                terms.stream()
                        .map(term -> terms.size() == 1 || term.noiseKnown() || term.rms() == 0
                                ? term
                                : term.with(term.whitening().scaled(term.rms())))
                        .toList(),
                Double.NaN);
    }

    /** The model. */
    public Model model() {
        return model;
    }

    /** The unknown parameters. */
    public List<Parameter> parameters() {
        return model.parameters();
    }

    /** The backend. */
    public LinearAlgebra algebra() {
        return algebra;
    }

    /** The data sets. */
    public List<Data> data() {
        return terms.stream().map(Term::data).toList();
    }

    /** The simulator of one data set. */
    public Simulator simulator(int set) {
        return terms.get(set).simulator();
    }

    /**
     * The standard deviation that the weights assume for each number of one data set. At a cost c, no number is off by
     * more than sqrt(c) times its deviation. It is infinite for a number that tells nothing.
     */
    public double[] deviations(int set) {
        return terms.get(set).whitening().deviations(simulator(set).readout().size());
    }

    /** The length n of the misfit. */
    public int size() {
        return size;
    }

    /** A new workspace that gives the whitened misfit and its Jacobian. */
    public Evaluator misfit() {
        return new Misfit(terms);
    }

    /** Whether every data set states its noise. */
    public boolean noiseKnown() {
        return terms.stream().allMatch(Term::noiseKnown);
    }

    /** The degrees of freedom of the estimated noise level: infinite if it is known, 0 if nothing is left to show it. */
    public double degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** The standard deviation of a whitened residual, given the best fit's cost. */
    public double sigma(double bestCost) {
        int freedom = size - parameters().size();
        return noiseKnown() ? 1 : Math.max(NOISE_FLOOR * rms, freedom > 0 ? Math.sqrt(bestCost / freedom) : 0);
    }

    /** The size of the whitened misfit with this cost, as a share of the whitened data. */
    public double relativeRms(double cost) {
        return Math.sqrt(cost / size) / rms;
    }

    /** How far a cost may lie above the best before the noise tells them apart, at 99 % confidence. */
    public double margin(double bestCost) {
        return Math.max(quantile * sigma(bestCost) * sigma(bestCost), COST_RESOLUTION * bestCost);
    }

    /**
     * This problem with the weights that a fit at {@code theta} implies: entrywise noise, and each data set's own
     * level. Empty if the weights do not depend on the fit.
     */
    public Optional<Problem> reweighted(double[] theta) {
        boolean depends = terms.stream().anyMatch(Term::entrywise) || (terms.size() > 1 && !noiseKnown());
        return depends ? Optional.of(Reweighting.of(this, terms, theta)) : Optional.empty();
    }
}
