package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tanfit.input.shared.Words;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.Series;
import org.tanfit.recovery.residual.Track;

/** What the residuals of one transient say against its model, in words: faults, which make the fit poor, and doubts. */
final class TransientFaults {
    /** Few rows can seldom prove a fault, so they raise a doubt if chance would give them this rarely. */
    private static final double DOUBTFUL = 0.05;

    /** Noise with a correlation of 0.9 is 3.2 times its scatter from sample to sample, and with 0.96 five times. */
    private static final double FAR_ABOVE = 5;

    final List<String> faults = new ArrayList<>();
    final List<String> doubts = new ArrayList<>();
    private final Linearisation fit;

    /** For a data set of any kind; only a transient has any. */
    TransientFaults(WeightedFit weighted, int set) {
        fit = weighted.linearisation();
        List<Track> tracks = LackOfFit.tracks(fit, set);
        if (tracks.isEmpty() || weighted.goodness().misfit(set) < LackOfFit.NEGLIGIBLE) {
            return;
        }
        for (Track track : tracks) {
            String residuals = "the residuals" + (tracks.size() > 1 ? " of " + track.curve() : "");
            LackOfFit test = new LackOfFit(fit, set, track);
            Optional<String> clipping = Clipping.of(fit, set, track).map(Clipping::describe);
            if (test.isClear() || (clipping.isPresent() && test.chance() < DOUBTFUL)) {
                faults.add(residuals + " are not noise, as " + clipping.orElseGet(() -> pattern(test)));
            } else if (clipping.isPresent() || test.chance() < (isShort(track) ? DOUBTFUL : LackOfFit.UNLIKELY)) {
                doubts.add(residuals + " may not be noise, as " + clipping.orElseGet(() -> pattern(test)));
            } else {
                smoothness(track, weighted.tests().correlation(set))
                        .ifPresent(how -> doubts.add(residuals + " are smooth, and " + how
                                + "; slow noise cannot then be told from a fault of the model, and the error bars may be"
                                + " too small, so look at the residuals with --report"));
            }
        }
    }

    /** Whether a track has too few rows to show a correlation. */
    static boolean isShort(Track track) {
        return track.length() < SerialRegression.SHORTEST_CORRELATED;
    }

    private static String pattern(LackOfFit test) {
        List<Omission> omissions = test.likeliest();
        return "they follow "
                + (omissions.size() == 1 ? omissions.get(0).followed : "a curve")
                + ", as with "
                + omissions.stream().map(omission -> omission.cause).collect(Collectors.joining(", or with "))
                + "; the error bars are then too small, so look at the residuals with --report";
    }

    /** The scatter is taken from successive differences (von Neumann 1941). */
    private Optional<String> smoothness(Track track, Optional<SerialCorrelation> serial) {
        if (serial.isEmpty() || track.length() < 2) {
            return Optional.empty();
        }
        Series series = track.series(fit.residuals());
        double ratio = Math.sqrt(2 * series.meanSquare() / series.filtered(1).meanSquare());
        return ratio > FAR_ABOVE && Double.isFinite(ratio)
                ? Optional.of(Words.rounded(ratio, 2) + " times their scatter from sample to sample")
                : Optional.of("stay alike for much of the record")
                        .filter(unused -> serial.get().capped());
    }
}
