package org.tanfit.rtim.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Ported;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Kind;

/**
 * Drives a netlist's ports as they were driven in an experiment. Its H is then what was measured, with no conversion,
 * so the data stay linear in H and the solvers that need an LFT can take them.
 */
public final class PortSources {
    private static final double OPEN = Double.POSITIVE_INFINITY;

    private PortSources() {}

    /** The model with the experiment's sources; as it is if it has no ports, or no resistances can stand for them. */
    public static Model matched(Model model, Experiment experiment) {
        List<Double> own = Ported.sourceOhmsOf(model);
        return own.isEmpty()
                ? model
                : sourceOhms(experiment)
                        .filter(ohms -> ohms.size() == own.size() && !ohms.equals(own))
                        .map(((Ported) model)::drivenBy)
                        .orElse(model);
    }

    /** The model with the sources of the first data set. Those that were measured otherwise need a conversion. */
    public static Model matched(Model model, List<Data> data) {
        for (Data set : data) {
            if (set.transientRecord().isPresent() && Ported.sourceOhmsOf(model).size() > 1) {
                throw new InputException(
                        set.name(),
                        "a transient does not say how the netlist's ports were driven; give it sources and outputs");
            }
        }
        try {
            return data.stream().anyMatch(set -> set.transientRecord().isPresent())
                    ? model
                    : matched(model, data.get(0).experiment());
        } catch (InputException e) {
            throw e.at(data.get(0).name());
        }
    }

    /**
     * What the H of a model with ports is, if that is not what the experiment measures.
     *
     * @throws InputException if there are several ports, and the experiment does not say what it measures
     */
    static Optional<NetworkParameters> ifUnlike(Model model, Experiment experiment) {
        List<Double> own = Ported.sourceOhmsOf(model);
        Optional<NetworkParameters> stated = stated(experiment);
        if (stated.isEmpty() && !own.equals(List.of(OPEN))) {
            throw new InputException("the netlist has ports, and these data do not say whether they are S, Y or Z"
                    + " parameters; give a Touchstone file, or give the netlist sources and outputs");
        }
        return stated.filter(to -> to.outputPort(0) + to.inputPort(0) > 0
                        || !sourceOhms(experiment).equals(Optional.of(own)))
                .map(to -> parameters(own));
    }

    private static Optional<NetworkParameters> stated(Experiment experiment) {
        return experiment instanceof FrequencyResponse response ? response.network() : Optional.empty();
    }

    private static NetworkParameters parameters(List<Double> ohms) {
        double first = ohms.get(0);
        if (first > 0 && first < OPEN) {
            return NetworkParameters.scattering(
                    ohms.stream().mapToDouble(r -> r).toArray());
        }
        boolean hybrid = ohms.stream().distinct().count() > 1;
        return NetworkParameters.of(first == 0 ? (hybrid ? Kind.G : Kind.Y) : (hybrid ? Kind.H : Kind.Z), ohms.size());
    }

    /** Empty unless the kind is stated, and the references are real and the same at each frequency. */
    private static Optional<List<Double>> sourceOhms(Experiment experiment) {
        return stated(experiment).flatMap(network -> {
            List<Double> ohms = new ArrayList<>();
            for (int port = 0; port < network.ports(); port++) {
                ohms.add(
                        switch (network.kind()) {
                            case Y -> 0.0;
                            case Z -> OPEN;
                            case H -> port == 0 ? OPEN : 0.0;
                            case G -> port == 0 ? 0.0 : OPEN;
                            case S -> reference(network, port, ((FrequencyResponse) experiment).rows());
                        });
            }
            return ohms.contains(Double.NaN) ? Optional.empty() : Optional.of(ohms);
        });
    }

    private static double reference(NetworkParameters network, int port, List<Probe> rows) {
        Complex first =
                network.reference(port, rows.isEmpty() ? 0 : rows.get(0).s().im());
        boolean constant = rows.stream()
                .allMatch(row -> network.reference(port, row.s().im()).equals(first));
        return constant && first.im() == 0 && first.re() > 0 ? first.re() : Double.NaN;
    }
}
