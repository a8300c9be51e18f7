package org.tanfit.analysis.study;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Verdict;

/**
 * How one fit of a study came out.
 *
 * @param index the number of the draw
 * @param noiseSize the Euclidean norm of the draw
 * @param message why the solver stopped, or why the fit failed
 * @param verdict null if the fit failed
 * @param limited whether the solver's iteration limit ended it
 * @param estimates empty if the fit failed
 * @param costHistory empty unless it was to be kept
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never changed.
public record TrialResult(
        int index,
        double noiseSize,
        double seconds,
        String message,
        @Nullable Verdict verdict,
        boolean limited,
        List<Estimate> estimates,
        double[] truth,
        double[] costHistory) {}
