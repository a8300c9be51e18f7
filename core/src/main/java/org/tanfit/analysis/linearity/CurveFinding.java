package org.tanfit.analysis.linearity;

import org.jspecify.annotations.Nullable;
import org.tanfit.linalg.Complex;

/**
 * What the black boxes say of one curve.
 *
 * @param misfit that of the black box which the kind speaks of, as a share of the curve
 * @param band where stable systems fail; null unless they do
 * @param pole the slowest unstable one of an unstable system; null for any other kind
 */
public record CurveFinding(
        Kind kind,
        double misfit,
        @Nullable Band band,
        @Nullable Complex pole) {
    /** The findings, the most telling first. */
    public enum Kind {
        /** Only unstable poles can follow the curve, and they look like a patch for drift. */
        NOT_CAUSAL,
        /** An unstable system fits it. */
        UNSTABLE,
        /** A stable system fits it, and clearly better than the model. */
        LINEAR,
        /** Black boxes end at the model's own misfit. */
        SCATTER,
        /** The black boxes show nothing. */
        UNDECIDED
    }

    /** Frequencies in hertz, and whether they reach the ends of the curve. */
    public record Band(double low, double high, boolean fromLowest, boolean toHighest) {}
}
