package org.tanfit.analysis.identifiability;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Result;

/**
 * What the check found at one parameter vector.
 *
 * @param parameters the values that made the data, in the model's order
 * @param gain see {@link Robustness}
 * @param result the fit of the exact data; null if the model gives none here
 */
public record PointCheck(
        Map<String, Double> parameters,
        List<ConditionResult> conditions,
        double gain,
        @Nullable Result result,
        List<String> warnings) {}
