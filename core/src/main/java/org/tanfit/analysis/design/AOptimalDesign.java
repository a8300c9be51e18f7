package org.tanfit.analysis.design;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.shared.RelativeError;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.shared.Ported;
import org.tanfit.lft.shared.TypicalCircuit;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;

/**
 * The problem of an exact A-optimal design: the points that minimise the trace of the inverse Fisher information
 * (Atkinson, Donev and Tobias, Optimum Experimental Designs, with SAS, 2007).
 *
 * @param count the number of points
 * @param theta the parameters of a locally optimal design; null for a pseudo-Bayesian one, averaged over the bounds
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
public record AOptimalDesign(
        Model model, Measurement measurement, DiscreteBand band, int count, double @Nullable [] theta) {
    /** Searches the band, and predicts the errors of the best design and of an evenly spaced one. */
    public DesignResult find(LinearAlgebra algebra, Run run) {
        Run started = run.start();
        model.requireWellPosed();
        if (Ported.sourceOhmsOf(model).size() > 1) {
            throw new InputException(
                    "a design does not say how several ports are driven; give the netlist sources and outputs");
        }
        List<Scenario> all = theta == null ? Scenario.spread(model, band) : List.of(Scenario.at(model, theta));
        CandidateGrid grid = new CandidateGrid(model, measurement, band, all, algebra, started);
        ExchangeSearch search = new ExchangeSearch(grid, band, count, started);
        search.requireEnoughPoints();
        List<DesignPoint> even = search.evenlySpaced();
        List<DesignPoint> best = search.best(even);
        ErrorPrediction prediction = new ErrorPrediction(model, measurement, band, grid.scenarios(), algebra, started);
        return prediction.result(best, even, warnings(grid, all, best, started));
    }

    private List<String> warnings(CandidateGrid grid, List<Scenario> all, List<DesignPoint> best, Run run) {
        List<String> warnings = new ArrayList<>();
        if (run.shouldStop()) {
            warnings.add("the search was stopped, so better points may exist");
        }
        double[] values = theta;
        warnings.addAll(RelativeError.warnings(
                model, i -> values == null ? !model.parameters().get(i).isLogarithmic() : values[i] == 0));
        if (values == null && TypicalCircuit.isNeeded(model)) {
            warnings.add(TypicalCircuit.WARNING);
        }
        if (grid.scenarios().size() < all.size()) {
            warnings.add("at " + (all.size() - grid.scenarios().size()) + " of " + all.size()
                    + " parameter sets within the bounds no experiment in this band determines the parameters, and the"
                    + " average leaves them out; narrow the bounds or widen the band");
        }
        if (values != null && best.stream().anyMatch(grid::isNearNoiseFloor)) {
            warnings.add("a measured number nearly vanishes, which this noise model takes to be nearly free of noise;"
                    + " if the instrument has a noise floor, the prediction is too good: use absolute noise");
        }
        return warnings;
    }
}
