package org.tanfit.recovery.residual;

import java.util.List;

/**
 * How much neighbouring residuals point the same way, whatever their sizes. For independent noise the cosine between
 * two has mean 0 and variance 1 / width.
 *
 * @param cosines their sum
 * @param variance that of the sum, for such noise
 * @param pairs their number
 */
public record Alignment(double cosines, double variance, int pairs) {
    /** In standard deviations. Noise goes this far three times in 100,000. */
    private static final double CLEAR_SCORE = 4;

    /** A weaker mean cosine is significant on a long sweep, but changes the errors by less than a half. */
    private static final double CLEAR_COSINE = 0.3;

    /** A sweep is seldom long enough to show a higher correlation. */
    private static final double HIGHEST_CORRELATION = 0.97;

    /** That of all these series together. A sample of zero counts in no pair. */
    public static Alignment of(List<Series> series) {
        double cosines = 0;
        double variance = 0;
        int pairs = 0;
        for (Series one : series) {
            for (int i = 1; i < one.length(); i++) {
                double cosine = one.dot(i, i - 1) / Math.sqrt(one.dot(i, i) * one.dot(i - 1, i - 1));
                if (Double.isFinite(cosine)) {
                    cosines += cosine;
                    variance += 1.0 / one.width();
                    pairs++;
                }
            }
        }
        return new Alignment(cosines, variance, pairs);
    }

    /** Whether it is strong, and far beyond chance. */
    public boolean isClear() {
        return exceeds(CLEAR_SCORE);
    }

    /** Whether it is strong, and so many standard deviations from chance. */
    public boolean exceeds(double score) {
        return cosines > CLEAR_COSINE * pairs && cosines > score * Math.sqrt(variance);
    }

    /**
     * How many such residuals tell as much about their variance as an independent one: {@code (1 + r^2) / (1 - r^2)}
     * for an autoregression. Its r comes from the arcsine law, which is exact for real samples and near for complex.
     */
    public double redundancy() {
        double r = cosines > 0 ? Math.min(HIGHEST_CORRELATION, Math.sin(Math.PI / 2 * cosines / pairs)) : 0;
        return (1 + r * r) / (1 - r * r);
    }
}
