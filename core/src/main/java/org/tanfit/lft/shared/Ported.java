package org.tanfit.lft.shared;

import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;

/** A model that may be a network with ports, whose H is the network parameters that its sources define. */
public interface Ported {
    /**
     * The resistance of the source at each port; empty if there are no ports. With 0 the port's input is its voltage and
     * its output the current into it, and with infinity the reverse. With any other they are the incident and the
     * reflected wave for that reference.
     */
    List<Double> sourceOhms();

    /**
     * The same network with other sources.
     *
     * @throws InputException if its graph shows that it has no such parameters
     */
    Model drivenBy(List<Double> ohms);

    /** Those of any model. */
    static List<Double> sourceOhmsOf(Model model) {
        return model instanceof Ported ported ? ported.sourceOhms() : List.of();
    }
}
