package org.tanfit.statistics;

import java.util.Arrays;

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

    /** A running product is moved into its logarithm before it leaves this range, which no factor can overflow. */
    private static final double LARGEST_PRODUCT = 1e100;

    /** The variance at a size with this square. */
    public double at(double sizeSquare) {
        return constant + proportional * sizeSquare;
    }

    /** The fit to the squares of errors at sizes whose squares are above zero. A term that gains little is left out. */
    public static VarianceFunction fit(double[] squares, double[] sizeSquares) {
        double largest = Arrays.stream(sizeSquares).max().orElseThrow();
        double smallest = Arrays.stream(sizeSquares).min().orElseThrow();
        double knee = largest;
        double least = Double.POSITIVE_INFINITY;
        for (double trial = smallest; trial < 10 * largest; trial *= 10) {
            double deviance = new VarianceFunction(trial, 1).deviance(squares, sizeSquares);
            knee = deviance < least ? trial : knee;
            least = Math.min(least, deviance);
        }
        double factor = 10;
        for (int k = 0; k < BISECTIONS; k++) {
            factor = Math.sqrt(factor);
            for (double trial : new double[] {knee / factor, knee * factor}) {
                double deviance = new VarianceFunction(trial, 1).deviance(squares, sizeSquares);
                knee = deviance < least ? trial : knee;
                least = Math.min(least, deviance);
            }
        }
        VarianceFunction best = new VarianceFunction(knee, 1);
        least += SECOND_TERM;
        for (VarianceFunction pure : new VarianceFunction[] {new VarianceFunction(0, 1), new VarianceFunction(1, 0)}) {
            double deviance = pure.deviance(squares, sizeSquares);
            best = deviance < least ? pure : best;
            least = Math.min(least, deviance);
        }
        double level = 0;
        for (int i = 0; i < squares.length; i++) {
            level += squares[i] / best.at(sizeSquares[i]) / squares.length;
        }
        return new VarianceFunction(level * best.constant, level * best.proportional);
    }

    /** Minus twice the Gaussian log-likelihood, less a constant, of the best multiple of this function. */
    public double deviance(double[] squares, double[] sizeSquares) {
        double unit = at(sizeSquares[0]);
        double sum = 0;
        double logarithms = 0;
        double product = 1; // A logarithm for each number would take most of the test's time.
        for (int i = 0; i < squares.length; i++) {
            double variance = at(sizeSquares[i]) / unit;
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
