package org.tanfit.analysis.linearity;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.tanfit.analysis.linearity.CurveFinding.Band;
import org.tanfit.analysis.linearity.CurveFinding.Kind;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve;

/**
 * The black-box test of the curves that a model misses most.
 *
 * @param finding the most telling one
 * @param sentence what it means to the user; empty if nothing
 */
public record LinearityCheck(CurveFinding finding, String sentence) {
    /** Bounds the time. A fault of the data shows in the curves whose residuals are least like noise. */
    private static final int MOST_CURVES = 4;

    /** A closer fit is that of simulated data, and its figure only shows their rounding. */
    private static final double LEAST_SHOWN = 1e-5;

    private static final LinearityCheck UNDECIDED =
            new LinearityCheck(new CurveFinding(Kind.UNDECIDED, Double.NaN, null, null), "");

    /** For the problem's model at {@code theta}. It is undecided if the run stops first. */
    public static LinearityCheck of(Problem problem, double[] theta, Run run) {
        record Suspect(int set, CurveJudge judge) {}
        if (run.shouldStop()) {
            return UNDECIDED;
        }
        List<Curve> curves = Blocks.of(problem).curves();
        List<Suspect> suspects = curves.stream()
                .takeWhile(curve -> !run.shouldStop())
                .flatMap(curve ->
                        CurveJudge.of(problem, curve, theta).map(judge -> new Suspect(curve.set(), judge)).stream())
                .sorted(Comparator.comparingDouble(suspect -> -suspect.judge.modelSmoothness()))
                .limit(MOST_CURVES)
                .toList();
        List<CurveFinding> findings =
                run.map(suspects.size(), k -> suspects.get(k).judge.judge(run::shouldStop));
        if (findings.isEmpty() || run.shouldStop()) {
            return UNDECIDED;
        }
        int telling = IntStream.range(0, findings.size())
                .boxed()
                .min(Comparator.comparing(k -> findings.get(k).kind()))
                .orElseThrow();
        CurveFinding finding = findings.get(telling);
        // A curve that the model fits says nothing of those that it misses, nor of data that form no curve.
        boolean allSeen = curves.stream().map(Curve::set).distinct().count()
                        == problem.data().size()
                && suspects.size() == Math.min(curves.size(), MOST_CURVES)
                && findings.stream().noneMatch(other -> other.kind() == Kind.UNDECIDED);
        if (finding.kind() == Kind.UNDECIDED || (finding.kind() == Kind.SCATTER && !allSeen)) {
            return UNDECIDED;
        }
        Suspect suspect = suspects.get(telling);
        return new LinearityCheck(
                finding,
                place(problem, suspect.set, suspect.judge.probe())
                        + sentence(finding, problem.data().size() > 1));
    }

    private static String place(Problem problem, int set, Probe probe) {
        String name = problem.data().get(set).name();
        String file = problem.data().size() == 1 ? "" : (name.isEmpty() ? "data set " + (set + 1) : name) + ": ";
        return problem.model().outputs() * problem.model().inputs() == 1
                ? file
                : file + "output " + (probe.output() + 1) + " from input " + (probe.input() + 1) + ": ";
    }

    private static String sentence(CurveFinding finding, boolean severalSets) {
        String misfit = Words.rounded(100 * Math.max(finding.misfit(), LEAST_SHOWN), 2) + " %";
        return switch (finding.kind()) {
            case LINEAR ->
                "a linear system fits these data to " + misfit
                        + ", so the model lacks something, or its bounds exclude the answer"
                        + (severalSets ? "; or else the system changed between the data sets" : "");
            case NOT_CAUSAL ->
                "no stable linear system fits these data; look for drift"
                        + where(Objects.requireNonNull(finding.band()))
                        + ", or for too large an excitation, unless the system is unstable";
            case UNSTABLE -> {
                Complex pole = Objects.requireNonNull(finding.pole());
                yield "an unstable linear system fits these data to " + misfit + ", with a pole at s = "
                        + Words.brief(pole.re())
                        + (pole.im() == 0 ? "" : " +/- " + Words.brief(pole.im()) + "j")
                        + " rad/s; if the system can be unstable, the model lacks something, or its bounds exclude the answer;"
                        + " if not, check the sign of the imaginary part, and look for drift"
                        + where(Objects.requireNonNull(finding.band()));
            }
            case SCATTER ->
                "a general linear system fits these data no better than the model, so look at the measurement: its noise"
                        + " may be larger than stated, or it may have changed between sweeps";
            case UNDECIDED -> "";
        };
    }

    private static String where(Band band) {
        String low = Words.rounded(band.low(), 2);
        String high = Words.rounded(band.high(), 2);
        if (band.fromLowest()) {
            return band.toHighest() ? " over the whole sweep" : " below " + high + " Hz";
        }
        return band.toHighest()
                ? " above " + low + " Hz"
                : low.equals(high) ? " near " + low + " Hz" : " between " + low + " and " + high + " Hz";
    }
}
