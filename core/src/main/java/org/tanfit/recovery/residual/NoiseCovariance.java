package org.tanfit.recovery.residual;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.statistics.Autoregression;

/**
 * The covariance of the whitened residuals over the one that the weights assume. Along a track it is {@code L R L'}: R
 * is the correlation of an autoregression, and L has a triangular factor for each sample. Elsewhere it is the identity.
 *
 * @param pieces the tracks on which it differs from the identity
 */
public record NoiseCovariance(List<Piece> pieces) {
    /** Independent residuals with the variance that the weights assume. */
    public static final NoiseCovariance TEXTBOOK = new NoiseCovariance(List.of());

    /**
     * The covariance along one track.
     *
     * @param track where it is among the residuals
     * @param factors for each sample the rows of a lower triangle
     * @param process the correlation of each of a sample's numbers with its like in the other samples
     */
    public record Piece(Track track, List<double[][]> factors, Autoregression process) {
        /** The covariance of noise that has this variance all along the track. */
        public static Piece even(Track track, double variance, Autoregression process) {
            double[][] factor = new double[track.width()][track.width()];
            for (int i = 0; i < factor.length; i++) {
                factor[i][i] = Math.sqrt(variance);
            }
            return new Piece(track, Collections.nCopies(track.length(), factor), process);
        }

        private void apply(double[] vector, double[] product) {
            int width = track.width();
            double[] given = track.series(vector).values();
            double[] result = new double[given.length];
            for (int part = 0; part < width; part++) {
                double[] x = new double[track.length()];
                for (int k = 0; k < x.length; k++) {
                    for (int i = part; i < width; i++) {
                        x[k] += factors.get(k)[i][part] * given[width * k + i];
                    }
                }
                double[] y = process.correlate(x);
                for (int k = 0; k < x.length; k++) {
                    for (int i = part; i < width; i++) {
                        result[width * k + i] += factors.get(k)[i][part] * y[k];
                    }
                }
            }
            for (int i = 0; i < result.length; i++) {
                if (track.indices()[i] >= 0) {
                    product[track.indices()[i]] = result[i];
                }
            }
        }
    }

    /** Whether it is the identity. */
    public boolean isTextbook() {
        return pieces.isEmpty();
    }

    /** This matrix times a vector. */
    public double[] times(double[] vector) {
        double[] product = Arrays.copyOf(vector, vector.length);
        pieces.forEach(piece -> piece.apply(vector, product));
        return product;
    }

    /** {@code Q' C Q} for this covariance C and the columns Q. */
    public Matrix within(double[][] columns) {
        double[][] products = Arrays.stream(columns).map(this::times).toArray(double[][]::new);
        return Matrix.of(
                columns.length,
                columns.length,
                (i, j) -> Columns.dot(columns[Math.min(i, j)], products[Math.max(i, j)], columns[i].length));
    }
}
