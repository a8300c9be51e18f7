package org.tanfit.recovery.residual;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Pick;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Simulator;

/**
 * A data set of any kind that has some parameters to itself: it picks its own from all, and then predicts as ever.
 *
 * @param own the observation for the base model
 * @param set its number among the model's data sets
 */
public record PickedObservation(Observation own, SeparateModel model, int set) implements Observation {
    Pick pick() {
        return model.picks().get(set);
    }

    @Override
    public Data data() {
        return own.data();
    }

    @Override
    public Evaluator predictor() {
        return pick().widened(own.predictor());
    }

    @Override
    public Evaluator predictor(double[] deviations) {
        return pick().widened(own.predictor(deviations));
    }

    @Override
    public int linearUnknowns() {
        return own.linearUnknowns();
    }

    @Override
    public double[] signal() {
        return own.signal();
    }

    @Override
    public int[] informative() {
        return own.informative();
    }

    @Override
    public int sample(int number) {
        return own.sample(number);
    }

    @Override
    public List<Probe> probes() {
        return own.probes().stream().map(probe -> model.probeOf(set, probe)).toList();
    }

    @Override
    public List<Curve> curves(int label, double[] deviations) {
        return own.curves(label, deviations).stream()
                .map(curve -> new Curve(
                        label, curve.samples().stream().map(this::moved).toList()))
                .toList();
    }

    private Sample moved(Sample sample) {
        return new Sample(model.probeOf(set, sample.probe()), sample.value(), sample.deviation(), sample.row());
    }

    @Override
    public List<Series> series(double[] theta, double[] deviations) {
        return own.series(pick().from(theta), deviations);
    }

    @Override
    public List<Track> tracks() {
        return own.tracks();
    }

    @Override
    public Simulator simulator() {
        throw new InputException(
                "'convex' and 'cccp' cannot take separate parameters; use the solver 'search' or 'local'");
    }
}
