package org.tanfit.cli.option;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tanfit.formats.fitting.Arguments;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import picocli.CommandLine.Option;

/** The parameter values at which a command works. */
public final class AtOption {
    @Option(names = "--at", paramLabel = "NAME=VALUE,...", description = "The value of each parameter.")
    List<String> values = new ArrayList<>();

    /** The vector theta, if values were given. */
    public Optional<double[]> find(Model model) {
        return values.isEmpty() ? Optional.empty() : Optional.of(theta(model));
    }

    /** The vector theta, which must be given whole. */
    public double[] theta(Model model) {
        return Arguments.at("--at", () -> {
            Map<String, Double> given = Arguments.assignments(values);
            for (Parameter held : model.fixed()) {
                if (given.getOrDefault(held.name(), held.min()) != held.min()) {
                    throw new InputException("'" + held.name() + "' is fixed at " + held.min()
                            + "; leave it out here, and change it with --fix");
                }
            }
            return model.theta(given);
        });
    }
}
