package org.tanfit.analysis.noise;

import java.util.List;

/**
 * What the residuals of a fit showed.
 *
 * @param sentence which noise was taken, and why
 * @param poorFit whether the fit leaves more than noise
 * @param outliersToBlame whether it would not without its outliers
 * @param warnings on a poor fit, on outliers, and on a noise model that the residuals contradict
 */
public record NoiseFindings(
        List<OfSet> sets, String sentence, boolean poorFit, boolean outliersToBlame, List<String> warnings) {
    /** Those of one data set. {@code DataSetFit} describes the components. */
    public record OfSet(
            String name,
            String model,
            double level,
            double floor,
            double correlation,
            double relativeRms,
            List<Integer> outliers) {}
}
