package org.tanfit.analysis.linearity;

import java.util.Arrays;
import java.util.List;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.residual.Curve.Sample;

/** The delay in a curve, as far as it turns the phase more often than a few poles could. */
final class DeadTime {
    /** The steps of the scan, which has to be finer than the turn between the two farthest neighbours. */
    private static final int STEPS = 4000;

    /** The scan ends where the median pair of neighbours is a whole turn apart, and shows nothing. */
    private static final double LONGEST_TURN = 2 * Math.PI;

    /** Halvings of the last step; the highest frequency may be a thousand times the gap between neighbours. */
    private static final int REFINEMENTS = 12;

    /** This lag at the highest frequency is left to the poles, since an excess would be a lead, which none can give. */
    private static final double LAG_LEFT = Math.PI;

    private final double[] gaps;
    private final double[] turns;

    private DeadTime(List<Sample> samples) {
        gaps = new double[samples.size() - 1];
        turns = new double[gaps.length];
        for (int k = 0; k < gaps.length; k++) {
            Complex step = samples.get(k + 1).value().over(samples.get(k).value());
            gaps[k] = omega(samples.get(k + 1)) - omega(samples.get(k));
            turns[k] = Math.atan2(step.im(), step.re());
        }
    }

    /** The delay under which neighbours are most alike in phase, less a margin; 0 if that leaves none. */
    static double of(List<Sample> samples) {
        DeadTime curve = new DeadTime(samples);
        double[] sorted =
                Arrays.stream(curve.gaps).filter(gap -> gap > 0).sorted().toArray();
        double step = Math.min(LONGEST_TURN / sorted[sorted.length / 2] / STEPS, 1 / sorted[sorted.length - 1] / 2);
        double best = curve.best(0, step, STEPS);
        for (int k = 0; k < REFINEMENTS; k++) {
            step /= 2;
            best = curve.best(best - step, step, 3);
        }
        return Math.max(0, best - LAG_LEFT / omega(samples.get(samples.size() - 1)));
    }

    /** The sample without this delay. */
    static Sample removed(Sample sample, double delay) {
        double angle = delay * omega(sample);
        return sample.times(new Complex(Math.cos(angle), Math.sin(angle)));
    }

    private double best(double from, double step, int count) {
        double best = from;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            double delay = from + i * step;
            double coherence = 0;
            for (int k = 0; k < gaps.length; k++) {
                coherence += Math.cos(turns[k] + delay * gaps[k]);
            }
            if (coherence > highest) {
                highest = coherence;
                best = delay;
            }
        }
        return best;
    }

    private static double omega(Sample sample) {
        return sample.probe().s().im();
    }
}
