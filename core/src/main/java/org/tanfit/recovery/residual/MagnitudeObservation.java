package org.tanfit.recovery.residual;

import java.util.Arrays;
import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Simulator;

/** A frequency response without phase: each number is the magnitude of one probe, and fixes no value of H. */
public final class MagnitudeObservation implements Observation {
    private final Data data;
    private final Simulator simulator;

    /**
     * Prepares the model for these data.
     *
     * @throws InputException if they do not suit it, or a magnitude is negative
     */
    public MagnitudeObservation(Model model, Data data, LinearAlgebra algebra) {
        this.data = data;
        simulator = Simulator.of(model, data.experiment(), algebra);
        double[] values = data.values();
        if (values.length != probes().size()) {
            throw new InputException(
                    "there are " + values.length + " magnitudes for " + probes().size() + " rows; give one for each");
        }
        for (int k = 0; k < values.length; k++) {
            if (values[k] < 0) {
                throw new InputException(
                        "the magnitude in row " + data.row(k) + " is negative; if it is in decibels, read it as such");
            }
        }
    }

    @Override
    public Data data() {
        return data;
    }

    @Override
    public Evaluator predictor() {
        return simulator.evaluator();
    }

    @Override
    public int[] informative() {
        return simulator.readout().informative();
    }

    @Override
    public int sample(int number) {
        return number;
    }

    @Override
    public List<Probe> probes() {
        return simulator.readout().probes();
    }

    @Override
    public List<Curve> curves(int set, double[] deviations) {
        return List.of();
    }

    @Override
    public List<Series> series(double[] theta, double[] deviations) {
        double[] measured = data.values();
        double[] residuals = new double[measured.length];
        predictor().evaluate(theta, residuals, null);
        Arrays.setAll(residuals, k -> (residuals[k] - measured[k]) / deviations[k]);
        return MagnitudeCurve.of(data, deviations).stream()
                .map(curve -> new Series(1, curve.select(residuals)))
                .toList();
    }

    @Override
    public List<Track> tracks() {
        return Channel.tracks(informative(), this::sample, probes()::get);
    }

    @Override
    public Simulator simulator() {
        throw new InputException(
                data.name(),
                "magnitudes without phase are not linear in the frequency response, as 'convex' and 'cccp' need; use the solver 'search' or 'local'");
    }
}
