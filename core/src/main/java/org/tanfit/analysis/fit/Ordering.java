package org.tanfit.analysis.fit;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.recovery.shared.Points;

/** Which labellings of a solution a model allows, by its bounds and its key {@code ordered}. For one thread. */
final class Ordering {
    /** Values that agree to this share are equal, and so in order: a fit gives no more digits. */
    private static final double EQUAL = 1e-6;

    private final List<Parameter> parameters;
    private final List<Evaluator> lists;

    /** By the bounds, and these lists of values that must rise. */
    Ordering(List<Parameter> parameters, List<Evaluator> lists) {
        this.parameters = parameters;
        this.lists = lists;
    }

    boolean allows(double[] theta) {
        return Points.isInside(parameters, theta) && inversions(theta) == 0;
    }

    long outsideBounds(double[] theta) {
        return IntStream.range(0, theta.length)
                .filter(i -> theta[i] < parameters.get(i).min()
                        || theta[i] > parameters.get(i).max())
                .count();
    }

    /** The number of pairs that stand in the wrong order. */
    int inversions(double[] theta) {
        return inversions(theta, gradient -> 0);
    }

    /** Those that are wrong by more than a slack, which follows from the gradient of the pair's difference. */
    int inversions(double[] theta, ToDoubleFunction<double[]> slack) {
        int count = 0;
        for (Evaluator list : lists) {
            double[] values = new double[list.size()];
            double[][] slopes = new double[theta.length][values.length];
            list.evaluate(theta, values, slopes);
            for (int a = 0; a < values.length; a++) {
                for (int b = a + 1; b < values.length; b++) {
                    double[] gradient = new double[theta.length];
                    for (int i = 0; i < theta.length; i++) {
                        gradient[i] = slopes[i][a] - slopes[i][b];
                    }
                    double excess = values[a] - values[b] - EQUAL * Math.abs(values[b]);
                    count += excess > 0 && excess > slack.applyAsDouble(gradient) ? 1 : 0;
                }
            }
        }
        return count;
    }
}
