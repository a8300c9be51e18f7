package org.tanfit.recovery.residual;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.shared.NetworkConversion;
import org.tanfit.rtim.shared.PortVariables;

/**
 * Network parameters of another kind than the model's H, such as S11 for an impedance. The residuals are those of the
 * measured kind, where the noise is.
 *
 * @param measured predicts the data, through the conversion
 */
public record NetworkObservation(Observation measured, NetworkConversion conversion) implements Observation {
    /** The observation itself, unless the model's H has to be converted for it. */
    public static Observation of(Model model, Observation measured) {
        return NetworkConversion.of(model, measured.data().experiment())
                .<Observation>map(conversion -> new NetworkObservation(measured, conversion))
                .orElse(measured);
    }

    @Override
    public Data data() {
        return measured.data();
    }

    @Override
    public Evaluator predictor() {
        return measured.predictor();
    }

    @Override
    public int[] informative() {
        return measured.informative();
    }

    @Override
    public int sample(int number) {
        return measured.sample(number);
    }

    @Override
    public List<Probe> probes() {
        return measured.probes();
    }

    /** The values of a one-port are converted back, with their deviations to first order. */
    @Override
    public List<Curve> curves(int set, double[] deviations) {
        if (conversion.from().ports() > 1) {
            return List.of();
        }
        return measured.curves(set, deviations).stream()
                .map(curve -> curve.samples().stream()
                        .map(this::convertBack)
                        .filter(sample -> Double.isFinite(sample.value().abs()))
                        .toList())
                .filter(samples -> !samples.isEmpty())
                .map(samples -> new Curve(set, samples))
                .toList();
    }

    private Sample convertBack(Sample sample) {
        PortVariables back = conversion.variables(0, sample.probe().s().im()).inverse();
        return new Sample(
                sample.probe(),
                back.apply(sample.value()),
                back.slope(sample.value()) * sample.deviation(),
                sample.row());
    }

    @Override
    public List<Series> series(double[] theta, double[] deviations) {
        return measured.series(theta, deviations);
    }

    @Override
    public List<Track> tracks() {
        return measured.tracks();
    }

    @Override
    public Simulator simulator() {
        throw new InputException(
                data().name(),
                conversion.to().kind() + " parameters are not linear in a circuit's impedance, as 'convex' and 'cccp'"
                        + " need; use the solver 'search' or 'local', or write them as a transfer_function");
    }
}
