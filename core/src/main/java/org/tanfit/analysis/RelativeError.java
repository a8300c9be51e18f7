package org.tanfit.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/** What an error is relative to: the size of the value, or, where that is zero, the width of the bounds. */
final class RelativeError {
    private RelativeError() {}

    static double scale(Parameter parameter, double value) {
        return value == 0 ? parameter.max() - parameter.min() : Math.abs(value);
    }

    /** A warning for each parameter whose error is relative to its bounds. */
    static List<String> warnings(Model model, IntPredicate zero) {
        return IntStream.range(0, model.parameters().size())
                .filter(zero)
                .mapToObj(i -> "the error of '" + model.parameters().get(i).name()
                        + "' is relative to the width of its bounds, as none can be relative to 0")
                .toList();
    }

    static void requireUnknowns(Model model) {
        if (model.parameters().isEmpty()) {
            throw new InputException("no parameter is left to find; give one a min below its max, or fix fewer");
        }
    }

    static void requireValues(Model model, double[] theta) {
        requireUnknowns(model);
        if (theta.length != model.parameters().size() || !Arrays.stream(theta).allMatch(Double::isFinite)) {
            throw new InputException("the values are " + Arrays.toString(theta) + "; give a finite one for each of the "
                    + model.parameters().size() + " unknown parameters");
        }
    }
}
