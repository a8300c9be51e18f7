package org.tanfit.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The variance {@code a^2 + b^2 x^2} of a number of size x, fitted by maximum likelihood (Davidian and Carroll 1987).
 *
 * @param constant a squared
 * @param proportional b squared
 */
public record VarianceFunction(double constant, double proportional) {
    /** Akaike's price of the second term, on the scale of the deviance. */
    private static final double SECOND_TERM = 2;

    /** The grid of {@code a^2 / b^2} is in decades, and so many bisections bring it to 7 %. */
    private static final int BISECTIONS = 5;

    /** With more errors than this, the grid is searched on their sums by size. */
    private static final int MOST_UNBINNED = 2000;

    /** A running product is moved into its logarithm before it leaves this range, which no factor can overflow. */
    private static final double LARGEST_PRODUCT = 1e100;

    /** The variance at a size with this square. */
    public double at(double sizeSquare) {
        return constant + proportional * sizeSquare;
    }

    /** The fit to the squares of errors at sizes whose squares are above zero. A term that gains little is left out. */
    public static VarianceFunction fit(double[] squares, double[] sizeSquares) {
        double knee = knee(
                squares.length > MOST_UNBINNED
                        ? Bins.of(squares, sizeSquares)
                        : new Bins(squares, sizeSquares, new int[0]));
        VarianceFunction best = new VarianceFunction(knee, 1);
        double least = best.deviance(squares, sizeSquares) + SECOND_TERM;
        for (VarianceFunction pure : new VarianceFunction[] {new VarianceFunction(0, 1), new VarianceFunction(1, 0)}) {
            double deviance = pure.deviance(squares, sizeSquares);
            best = deviance < least ? pure : best;
            least = Math.min(least, deviance);
        }
        double level = 0;
        for (int i = 0; i < squares.length; i++) {
            level += squares[i] / (best.at(sizeSquares[i]) * squares.length);
        }
        return new VarianceFunction(level * best.constant, level * best.proportional);
    }

    /** The best {@code a^2 / b^2}. */
    private static double knee(Bins bins) {
        double largest = Arrays.stream(bins.sizeSquares).max().orElseThrow();
        double smallest = Arrays.stream(bins.sizeSquares).min().orElseThrow();
        double knee = largest;
        double least = Double.POSITIVE_INFINITY;
        for (double trial = smallest; trial < 10 * largest; trial *= 10) {
            double deviance = bins.deviance(new VarianceFunction(trial, 1));
            knee = deviance < least ? trial : knee;
            least = Math.min(least, deviance);
        }
        double factor = 10;
        for (int k = 0; k < BISECTIONS; k++) {
            factor = Math.sqrt(factor);
            for (double trial : new double[] {knee / factor, knee * factor}) {
                double deviance = bins.deviance(new VarianceFunction(trial, 1));
                knee = deviance < least ? trial : knee;
                least = Math.min(least, deviance);
            }
        }
        return knee;
    }

    /** Errors that are summed where their sizes are alike. With no counts, each stands alone. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Bins(double[] squares, double[] sizeSquares, int[] counts) {
        /** Without these a size's square has its exponent and three more bits, which place the size to 6 %. */
        private static final int FINER_BITS = 49;

        private static int bin(double sizeSquare) {
            return (int) (Double.doubleToRawLongBits(sizeSquare) >>> FINER_BITS);
        }

        static Bins of(double[] squares, double[] sizeSquares) {
            int[] counts = new int[(int) (Long.MAX_VALUE >>> FINER_BITS) + 1];
            double[] sums = new double[counts.length];
            double[] sizes = new double[counts.length];
            for (int i = 0; i < squares.length; i++) {
                int bin = bin(Math.abs(sizeSquares[i]));
                counts[bin]++;
                sums[bin] += squares[i];
                sizes[bin] += sizeSquares[i];
            }
            int[] used = IntStream.range(0, counts.length)
                    .filter(bin -> counts[bin] > 0)
                    .toArray();
            return new Bins(
                    Arrays.stream(used).mapToDouble(bin -> sums[bin]).toArray(),
                    Arrays.stream(used)
                            .mapToDouble(bin -> sizes[bin] / counts[bin])
                            .toArray(),
                    Arrays.stream(used).map(bin -> counts[bin]).toArray());
        }

        double deviance(VarianceFunction function) {
            if (counts.length == 0) {
                return function.deviance(squares, sizeSquares);
            }
            double sum = 0;
            double logarithms = 0;
            int count = 0;
            for (int i = 0; i < counts.length; i++) {
                sum += squares[i] / function.at(sizeSquares[i]);
                logarithms += counts[i] * Math.log(function.at(sizeSquares[i]));
                count += counts[i];
            }
            return count * Math.log(sum / count) + logarithms;
        }
    }

    /** Minus twice the Gaussian log-likelihood, less a constant, of the best multiple of this function. */
    public double deviance(double[] squares, double[] sizeSquares) {
        double scale = 1 / at(sizeSquares[0]);
        double sum = 0;
        double logarithms = 0;
        double product = 1; // A logarithm for each number would take most of the test's time.
        for (int i = 0; i < squares.length; i++) {
            double variance = at(sizeSquares[i]) * scale;
            sum += squares[i] / variance;
            product *= variance;
            if (product > LARGEST_PRODUCT || product < 1 / LARGEST_PRODUCT) {
                logarithms += Math.log(product);
                product = 1;
            }
        }
        return squares.length * Math.log(sum / squares.length) + logarithms + Math.log(product);
    }
}
