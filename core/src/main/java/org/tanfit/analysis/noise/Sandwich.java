package org.tanfit.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.shared.Cholesky;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Linearisation;
import org.tanfit.recovery.residual.NoiseCovariance;
import org.tanfit.recovery.residual.NoiseCovariance.Piece;
import org.tanfit.recovery.residual.Series;
import org.tanfit.recovery.residual.Track;
import org.tanfit.statistics.Autoregression;

/**
 * Estimates the covariance of residuals that are uneven or correlated, for the sandwich errors of White (1980). The
 * squares of studentised residuals (MacKinnon and White 1985) are averaged over near neighbours, as a parameter that
 * rests on a few samples would otherwise get an error that is itself mostly chance.
 */
final class Sandwich {
    /** The half-width of the triangular window, in complex samples. */
    private static final int WINDOW = 3;

    /** This share of a sample's covariance is spread evenly over its parts, which keeps it definite. */
    private static final double SHRINKAGE = 0.05;

    /** With fewer degrees of freedom, Student's t would grow faster than the errors are uncertain. */
    private static final double LEAST_FREEDOM = 4;

    private static final Autoregression WHITE = new Autoregression(new double[] {1}, 0, 1);

    private final ResidualTests tests;
    private final List<Piece> pieces = new ArrayList<>();
    private final double variance;
    private double freedom;

    private Sandwich(Problem problem, ResidualTests tests) {
        this.tests = tests;
        variance = Math.pow(problem.sigma(tests.fit().cost()), 2);
        freedom = problem.degreesOfFreedom();
    }

    /** The problem with the covariance that the residuals of these data sets show; itself if they show none. */
    static Problem applied(Problem problem, ResidualTests tests, IntStream sets) {
        Sandwich sandwich = new Sandwich(problem, tests);
        sets.forEach(sandwich::add);
        double[][] basis = tests.fit().space().basis();
        if (sandwich.pieces.isEmpty() || basis.length == 0) {
            return problem;
        }
        NoiseCovariance covariance = new NoiseCovariance(List.copyOf(sandwich.pieces));
        LinearAlgebra algebra = problem.algebra();
        double worst = algebra.svd(covariance.within(basis)).value(0);
        return Blocks.of(problem)
                .withCovariance(covariance, Math.max(1, worst), sandwich.freedom)
                .into(problem);
    }

    private void add(int set) {
        boolean uneven = tests.isUneven(set);
        Optional<SerialCorrelation> serial = tests.correlation(set);
        if (!uneven && serial.isEmpty()) {
            return;
        }
        Autoregression process = serial.map(SerialCorrelation::process).orElse(WHITE);
        double enlargement = serial.map(SerialCorrelation::enlargement).orElse(1.0);
        Linearisation fit = tests.fit();
        double[] residuals = tests.errors();
        double level = Unevenness.meanSquare(residuals, fit.indices(set));
        for (Track track : fit.tracks(set)) {
            Series series = track.series(residuals);
            int window = (int) Math.ceil(WINDOW * 2 * Math.max(1, process.inflation()) / track.width());
            pieces.add(
                    uneven && track.length() > WINDOW
                            ? new Piece(
                                    track,
                                    IntStream.range(0, track.length())
                                            .mapToObj(k -> localFactor(series, k, window, enlargement / variance))
                                            .toList(),
                                    process)
                            : Piece.even(track, level * enlargement / variance, process));
        }
        double own = 1
                / ((serial.isPresent()
                                ? 1 / process.freedom((int) fit.indices(set).count())
                                : 0)
                        + (uneven ? 1 / localFreedom(set) : 0));
        freedom = Math.min(freedom, Math.max(LEAST_FREEDOM, own));
    }

    /** Satterthwaite's degrees of freedom of a sandwich variance, as the harmonic mean over the parameters. */
    private double localFreedom(int set) {
        double[] levels = tests.levels();
        return 1
                / Arrays.stream(tests.fit().space().influences())
                        .mapToDouble(influence -> {
                            double total = IntStream.range(0, levels.length)
                                    .mapToDouble(i -> Math.pow(influence[i] * levels[i], 2))
                                    .sum();
                            return tests.fit()
                                            .indices(set)
                                            .mapToDouble(i -> Math.pow(influence[i] * levels[i], 4))
                                            .sum()
                                    / (total * total);
                        })
                        .average()
                        .orElse(0);
    }

    /** A sample's parts may differ and be correlated, as when its phase is noisier than its magnitude. */
    private static double[][] localFactor(Series series, int centre, int window, double scale) {
        int width = series.width();
        double[] x = series.values();
        double[][] sums = new double[width][width];
        double weights = 0;
        double trace = Double.MIN_NORMAL;
        for (int k = Math.max(0, centre - window + 1); k < Math.min(series.length(), centre + window); k++) {
            double weight = window - Math.abs(k - centre);
            weights += weight;
            trace += weight * series.dot(k, k);
            for (int i = 0; i < width; i++) {
                for (int j = 0; j <= i; j++) {
                    sums[i][j] += weight * x[width * k + i] * x[width * k + j];
                }
            }
        }
        for (int i = 0; i < width; i++) {
            for (int j = 0; j <= i; j++) {
                sums[i][j] =
                        scale / weights * ((1 - SHRINKAGE) * sums[i][j] + (i == j ? SHRINKAGE * trace / width : 0));
            }
            var unused = Cholesky.factoriseRow(sums, i);
        }
        return sums;
    }
}
