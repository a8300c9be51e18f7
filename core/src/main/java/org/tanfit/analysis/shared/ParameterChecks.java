package org.tanfit.analysis.shared;

import java.util.Arrays;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;

/** The checks of input that a design and a study share. Each throws an {@link InputException}. */
public final class ParameterChecks {
    private ParameterChecks() {}

    /** Requires at least one unknown parameter. */
    public static void requireUnknowns(Model model) {
        if (model.parameters().isEmpty()) {
            throw new InputException("no parameter is left to find; give one a min below its max, or fix fewer");
        }
    }

    /** Requires a finite value for each unknown parameter. */
    public static void requireValues(Model model, double[] theta) {
        requireUnknowns(model);
        if (theta.length != model.parameters().size() || !Arrays.stream(theta).allMatch(Double::isFinite)) {
            throw new InputException("the values are " + Arrays.toString(theta) + "; give a finite one for each of the "
                    + model.parameters().size() + " unknown parameters");
        }
    }
}
