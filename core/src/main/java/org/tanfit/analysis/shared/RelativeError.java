package org.tanfit.analysis.shared;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;

/** What an error is relative to: the size of the value, or, where that is zero, the width of the bounds. */
public final class RelativeError {
    private RelativeError() {}

    /** What the error of this value is divided by. */
    public static double scale(Parameter parameter, double value) {
        return value == 0 ? parameter.max() - parameter.min() : Math.abs(value);
    }

    /** A warning for each parameter whose error is relative to its bounds. */
    public static List<String> warnings(Model model, IntPredicate zero) {
        return IntStream.range(0, model.parameters().size())
                .filter(zero)
                .mapToObj(i -> "the error of '" + model.parameters().get(i).name()
                        + "' is relative to the width of its bounds, as none can be relative to 0")
                .toList();
    }
}
