package org.tanfit.rtim.shared;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Ported;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Kind;

/**
 * Turns the network parameters that a model gives into those that were measured, for any number of ports. Immutable.
 *
 * @param from what the model's H is
 * @param to what the data are
 */
public record NetworkConversion(Model model, NetworkParameters from, NetworkParameters to) {
    /**
     * Checks the ports. A one-port also suits one entry on the diagonal, which is what that port sees.
     *
     * @throws InputException if they do not fit
     */
    public NetworkConversion {
        if (from.ports() != to.ports() && (from.ports() > 1 || to.outputPort(0) != to.inputPort(0))) {
            throw mismatch(from, to);
        }
    }

    /** The conversion that the model needs in this experiment; empty if its H is what was measured. */
    public static Optional<NetworkConversion> of(Model model, Experiment experiment) {
        boolean hasPorts = !Ported.sourceOhmsOf(model).isEmpty();
        Optional<NetworkParameters> own = hasPorts
                ? PortSources.ifUnlike(model, experiment)
                : Optional.of(model).filter(Model::isImpedance).map(z -> NetworkParameters.of(Kind.Z, z.outputs()));
        if (!(experiment instanceof FrequencyResponse response) || own.isEmpty()) {
            return Optional.empty();
        }
        return response.network().filter(to -> hasPorts || to.kind() != Kind.Z).map(to -> {
            if (own.get().ports() < to.ports() && response.rows().stream().anyMatch(r -> r.output() + r.input() > 0)) {
                throw mismatch(own.get(), to);
            }
            return new NetworkConversion(model, own.get(), to);
        });
    }

    private static InputException mismatch(NetworkParameters from, NetworkParameters to) {
        return new InputException("these are " + to.kind() + " parameters of a network with " + to.ports()
                + " ports, and the circuit has " + from.ports() + "; write a netlist with those ports, or fit"
                + " what one port sees, such as " + to.kind() + "11");
    }

    /** The change from the model's variables of one of its ports to the data's. */
    public PortVariables variables(int port, double omega) {
        int measured = from.ports() == to.ports() ? port : to.outputPort(0);
        return PortVariables.of(to, measured, omega)
                .after(PortVariables.of(from, port, omega).inverse());
    }

    /** As {@link Model#prepare}, for probes of the measured parameters. */
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        int n = from.ports();
        Map<Complex, Integer> points = new LinkedHashMap<>();
        int[] entries = new int[probes.size()];
        for (int k = 0; k < entries.length; k++) {
            Probe probe = probes.get(k);
            if (probe.order() > 0) {
                throw new InputException("derivatives of " + to.kind() + " parameters cannot be fitted; remove them");
            }
            int point = points.computeIfAbsent(probe.s(), s -> points.size());
            entries[k] = n == 1 ? point : (point * n + to.outputPort(probe.output())) * n + to.inputPort(probe.input());
        }
        List<Probe> whole = new ArrayList<>();
        List<PortVariables> changes = new ArrayList<>();
        for (Complex s : points.keySet()) {
            for (int i = 0; i < n; i++) {
                changes.add(variables(i, s.im()));
                for (int j = 0; j < n; j++) {
                    whole.add(new Probe(s, 0, i, j));
                }
            }
        }
        Supplier<Evaluator> own = model.prepare(whole, algebra);
        int parameters = model.parameters().size();
        return () -> new ConvertedEvaluator(own.get(), n, changes, entries, parameters);
    }
}
