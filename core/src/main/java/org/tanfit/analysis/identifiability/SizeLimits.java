package org.tanfit.analysis.identifiability;

/** The sizes beyond which a condition is left untested, so that a large model still gets its verdict quickly. */
final class SizeLimits {
    /** The largest order of a dense matrix that is decomposed; the work grows with its cube. */
    static final int MOST_DENSE = 400;

    /** The most entries of any matrix that is formed: 32 MB. */
    static final double MOST_ENTRIES = 4e6;

    /** The most rows times columns times the lesser of both for an SVD: about that of a square of order 600. */
    static final double MOST_SVD_WORK = 2e8;

    private SizeLimits() {}

    /** The explanation of a condition that was left untested. */
    static String tooLarge(long rows, long columns) {
        return "Not tested: it needs a matrix of " + rows + " x " + columns + ". The verdict does not.";
    }
}
