package org.tanfit.recovery;

import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Simulator;

/** One data set of a problem, with its simulator and its weights. */
record Term(Data data, Simulator simulator, Whitening whitening) {
    static Term of(Model model, Data data, LinearAlgebra algebra) {
        try {
            Simulator simulator = Simulator.of(model, data.experiment(), algebra);
            int given = data.values().length;
            if (given != simulator.readout().size()) {
                throw new InputException("there are " + given + " measured numbers, but the model gives "
                        + simulator.readout().size() + " in this experiment; match the data to its " + model.outputs()
                        + " outputs and " + model.inputs() + " inputs");
            }
            Whitening whitening = Whitening.of(data, simulator.readout());
            if (whitening.size() == 0) {
                throw new InputException("the experiment excites nothing; give 'pi' an entry that is not zero");
            }
            return new Term(data, simulator, whitening);
        } catch (InputException e) {
            throw e.at(data.name());
        }
    }

    boolean noiseKnown() {
        return data.covariance().isPresent();
    }

    boolean entrywise() {
        return !noiseKnown() && data.noise() == NoiseModel.ENTRYWISE;
    }

    Term with(Whitening weights) {
        return new Term(data, simulator, weights);
    }

    /** The root mean square of the whitened data. */
    double rms() {
        return Math.sqrt(whitening.squares(data.values()) / whitening.size());
    }
}
