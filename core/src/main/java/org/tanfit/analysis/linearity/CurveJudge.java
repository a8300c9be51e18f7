package org.tanfit.analysis.linearity;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.tanfit.analysis.fit.Fit;
import org.tanfit.analysis.linearity.BlackBoxes.Box;
import org.tanfit.analysis.linearity.CurveFinding.Band;
import org.tanfit.analysis.linearity.CurveFinding.Kind;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Curve;
import org.tanfit.recovery.residual.Curve.Sample;
import org.tanfit.recovery.shared.Thinning;

/** Sets the model's misfit on one curve against that of the black boxes. */
final class CurveJudge {
    /** Fewer frequencies leave nothing to test after a few poles. */
    private static final int FEWEST_FREQUENCIES = 12;

    /** Bounds the time, and leaves nine samples for each pole of the largest black box. */
    private static final int MOST_SAMPLES = 400;

    /** Few instruments are this exact, so a black box need not come closer to simulated data. */
    private static final double EXACT = 5e-4;

    /** But it has to beat the model's misfit by this factor, however small that is. */
    private static final double EXACT_GAIN = 30;

    /** A difference in Schwarz's criterion that is "very strong" evidence (Kass and Raftery, 1995). */
    private static final double VERY_STRONG = 10;

    /** One that is "positive" evidence. Between the two, neither the model nor the data are blamed. */
    private static final double POSITIVE = 2;

    /** Drift over a band takes more unstable poles than this, and a real system seldom has more. */
    private static final int FEW_POLES = 2;

    /** Variances within this factor are alike. A trend that counts as a poor fit raises the variance by more. */
    private static final double ALIKE = 1.25;

    /** A stable fit that still leaves a trend has shown the model's lack if it leaves this share of its variance. */
    private static final double FAR_BETTER = 0.01;

    /** Drift changes data by per cents; a stable fit that misses by more than this share meets a real unstable pole. */
    private static final double GROSS = 0.1;

    /** A sharp resonance can follow each of so many stray samples, so they are no sign of a poor model. */
    private static final int STRAY_SAMPLES = 2;

    /** The band holds this share of the stable fit's excess, whose tails spread over the whole curve. */
    private static final double BAND_SHARE = 0.7;

    /** A band that ends within this share of the samples from an end of the curve reaches it. */
    private static final double NEAR_END = 0.1;

    private final Problem problem;
    private final List<Sample> samples;
    private final Misses model;

    /** The mean square of the whitened curve. */
    private final double size;

    private CurveJudge(Problem problem, List<Sample> samples, double[] theta) {
        this.problem = problem;
        this.samples = samples;
        double[] h = new double[2 * samples.size()];
        problem.model()
                .prepare(samples.stream().map(Sample::probe).toList(), problem.algebra())
                .get()
                .evaluate(theta, h, null);
        // The curve pays for its share of the parameters.
        int unknowns = Math.min(theta.length, theta.length * h.length / problem.size());
        model = Misses.of(samples, k -> new Complex(h[2 * k], h[2 * k + 1]), unknowns);
        size = Misses.of(samples, k -> Complex.ZERO, 0).variance();
    }

    /** For the model at {@code theta}; empty if the curve is too short, or does not run along the imaginary axis. */
    static Optional<CurveJudge> of(Problem problem, Curve curve, double[] theta) {
        List<Sample> usable = curve.samples().stream()
                .filter(sample ->
                        sample.probe().s().re() == 0 && sample.probe().s().im() > 0)
                .filter(sample -> sample.value().abs() > 0 && Double.isFinite(sample.deviation()))
                .toList();
        List<Sample> samples = Thinning.evenly(usable, MOST_SAMPLES);
        return samples.stream().map(sample -> sample.probe().s()).distinct().count() < FEWEST_FREQUENCIES
                ? Optional.empty()
                : Optional.of(new CurveJudge(problem, samples, theta));
    }

    /** The model's misfit, as a share of the curve. */
    double modelMisfit() {
        return share(model);
    }

    /** How far the model's residuals are from noise. */
    double modelSmoothness() {
        return model.smoothness();
    }

    Probe probe() {
        return samples.get(0).probe();
    }

    /** Fits the black boxes. The finding means nothing once {@code stop} holds. */
    CurveFinding judge(BooleanSupplier stop) {
        double floor = size * Math.pow(Math.min(EXACT, modelMisfit() / EXACT_GAIN), 2);
        BlackBoxes boxes = new BlackBoxes(samples, problem.model().isImpedance(), floor, problem.algebra(), stop);
        if (boxes.stable().isEmpty()) {
            return finding(Kind.UNDECIDED, model);
        }
        Box stable = boxes.stable().get();
        Optional<Box> better = boxes.unstable().filter(box -> boxes.bic(box) + POSITIVE < boxes.bic(stable));
        if (better.isPresent()) {
            // Hysteretic damping is not causal either, and a black box that leaves a trend may just be too small.
            return boxes.bic(better.get()) + VERY_STRONG < boxes.bic(stable)
                            && boxes.isSmall(better.get())
                            && problem.model().isReal()
                            && boxes.leavesNoise(better.get())
                            && beatsModel(better.get())
                    ? withUnstablePoles(boxes, better.get(), stable)
                    : finding(Kind.UNDECIDED, model);
        }
        double ratio = stable.misses().variance() / model.variance();
        if (beatsModel(stable)
                && (boxes.leavesNoise(stable) || ratio < FAR_BETTER)
                && share(stable.misses()) < Fit.LARGE_MISFIT) {
            return finding(Kind.LINEAR, stable.misses());
        }
        boolean alike = ratio > 1 / ALIKE && ratio < ALIKE && modelMisfit() < GROSS;
        return finding(alike ? Kind.SCATTER : Kind.UNDECIDED, stable.misses());
    }

    private boolean beatsModel(Box box) {
        return ALIKE * withoutStrays(box.misses()) < withoutStrays(model);
    }

    private double withoutStrays(Misses misses) {
        int kept = samples.size() - STRAY_SAMPLES;
        return IntStream.range(0, samples.size())
                        .mapToDouble(misses::square)
                        .sorted()
                        .limit(kept)
                        .sum()
                / Math.max(1, 2 * kept - misses.unknowns());
    }

    /** Drift and a weak unstable mode can look alike. In an impedance drift is far more likely; elsewhere both are named. */
    private CurveFinding withUnstablePoles(BlackBoxes boxes, Box unstable, Box stable) {
        Misses alike = boxes.stableLike(unstable).orElse(stable).misses();
        Band band = band(
                stable.misses().variance() > ALIKE * unstable.misses().variance() ? stable.misses() : alike,
                unstable.misses());
        List<Complex> poles = unstable.unstablePoles();
        if (share(alike) > GROSS || (!problem.model().isImpedance() && poles.size() <= FEW_POLES)) {
            return new CurveFinding(
                    Kind.UNSTABLE,
                    share(unstable.misses()),
                    band,
                    Collections.min(poles, Comparator.comparingDouble(Complex::abs)));
        }
        return boxes.isDelayed()
                ? finding(Kind.UNDECIDED, model)
                : new CurveFinding(Kind.NOT_CAUSAL, share(alike), band, null);
    }

    /** The shortest run of samples that holds most of what the stable fit misses beyond the noise. */
    private Band band(Misses stable, Misses noise) {
        int count = samples.size();
        double[] sums = new double[count + 1];
        for (int k = 0; k < count; k++) {
            sums[k + 1] = sums[k] + stable.square(k) - noise.square(k);
        }
        int first = 0;
        int end = count;
        for (int from = 0; from < count; from++) {
            for (int to = from + 2; to <= count && to - from < end - first; to++) {
                if (sums[to] - sums[from] >= BAND_SHARE * sums[count]) {
                    first = from;
                    end = to;
                }
            }
        }
        boolean fromLowest = first <= NEAR_END * count;
        boolean toHighest = count - end <= NEAR_END * count;
        return new Band(hertz(fromLowest ? 0 : first), hertz((toHighest ? count : end) - 1), fromLowest, toHighest);
    }

    private double hertz(int sample) {
        return samples.get(sample).probe().s().im() / (2 * Math.PI);
    }

    private CurveFinding finding(Kind kind, Misses misses) {
        return new CurveFinding(kind, share(misses), null, null);
    }

    private double share(Misses misses) {
        return Math.sqrt(misses.residuals().meanSquare() / size);
    }
}
