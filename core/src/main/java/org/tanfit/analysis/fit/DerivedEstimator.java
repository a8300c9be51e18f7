package org.tanfit.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tanfit.analysis.Estimate.Kind;
import org.tanfit.analysis.Interval;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Optimum;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.shared.Sensitivity;
import org.tanfit.recovery.shared.SignedPermutation;
import org.tanfit.recovery.shared.SolutionSet;

/**
 * Estimates a model's derived quantities at one solution: by the delta method, or by profile likelihood where that is
 * poor. The profile holds the quantity at a value by a penalty. For one thread.
 */
final class DerivedEstimator {
    /** A change along a null vector below this share of its terms is their rounding: they cancel. */
    private static final double CANCELS = 1e-4;

    /** A quantity that is off its linear interval's end by more than this share of the half-width needs the profile. */
    private static final double CURVED = 0.05;

    /** The penalty lets the quantity miss its value by this share of the half-width, which widens it by 0.05 %. */
    private static final double PENALTY_WIDTH = 0.03;

    /** A profile ends at so many times the quantity's size. */
    private static final double FARTHEST = 1e9;

    /** Relabellings give the same few quantities under other names, so each is estimated once. */
    private record Key(float value, float variance) {}

    private final Problem problem;
    private final SolutionSet set;
    private final Deadline deadline;
    private final Uncertainty uncertainty;
    private final double[] theta;
    private final Map<String, Evaluator> formulas;
    private final Map<Key, ParameterEstimate> known = new HashMap<>();

    DerivedEstimator(Problem problem, SolutionSet set, Deadline deadline, Uncertainty uncertainty) {
        this.problem = problem;
        this.set = set;
        this.deadline = deadline;
        this.uncertainty = uncertainty;
        theta = uncertainty.optimum().theta();
        formulas = problem.model().derived();
    }

    /** Those of the solution under these labels. */
    List<ParameterEstimate> of(SignedPermutation labels) {
        List<ParameterEstimate> estimates = new ArrayList<>();
        formulas.forEach((name, formula) -> {
            Parameter unbounded = Parameter.of(name, -Double.MAX_VALUE / 2, Double.MAX_VALUE / 2);
            Quantity quantity = new Quantity(formula, labels);
            double[] gradient = new double[theta.length];
            double value = quantity.at(theta, gradient);
            double variance = uncertainty.sensitivity().variance(gradient);
            estimates.add(known.computeIfAbsent(
                            new Key((float) value, (float) (variance / (value * value))),
                            key -> estimate(unbounded, quantity, value, gradient))
                    .of(unbounded));
        });
        return estimates;
    }

    private ParameterEstimate estimate(Parameter name, Quantity quantity, double value, double[] gradient) {
        double std = Math.sqrt(uncertainty.sensitivity().variance(gradient));
        double half = set.intervalQuantile() * std;
        if (!Double.isFinite(value + std) || changesInNullSpace(gradient) || needsAbsentPart(quantity, value, half)) {
            return new ParameterEstimate(name, value, Kind.UNDETERMINED, Double.NaN, null);
        }
        double rise = set.intervalRise() * uncertainty.sensitivity().varianceRatio(gradient);
        Interval linear = new Interval(value - half, value + half);
        if (half > 0 && uncertainty.mayProfile() && !isLinear(quantity, value, gradient, half, rise)) {
            ProfileLikelihood.End low = end(quantity, value, half, rise, -1);
            ProfileLikelihood.End high = end(quantity, value, half, rise, 1);
            if (!deadline.wasReached()) {
                return ParameterEstimate.of(
                        name,
                        value,
                        std,
                        set.intervalQuantile(),
                        new Interval(low.value(), high.value()),
                        isOpen(quantity, value, low),
                        isOpen(quantity, value, high));
            }
        }
        return new ParameterEstimate(name, value, Kind.DETERMINED, std, linear);
    }

    private boolean changesInNullSpace(double[] gradient) {
        Sensitivity sensitivity = uncertainty.sensitivity();
        Matrix vectors = sensitivity.nullSpace();
        double change = 0;
        double terms = 0;
        for (int k = 0; k < vectors.columns(); k++) {
            double sum = 0;
            for (int i = 0; i < theta.length; i++) {
                double term = sensitivity.isInNullSpace(i) ? gradient[i] * vectors.get(i, k) : 0;
                sum += term;
                terms += Math.abs(term);
            }
            change += Math.abs(sum);
        }
        return change > CANCELS * terms;
    }

    private boolean needsAbsentPart(Quantity quantity, double value, double half) {
        return uncertainty.absent().withoutEffect().stream()
                .anyMatch(i -> IntStream.of(0, 1).anyMatch(end -> {
                    double[] moved = theta.clone();
                    moved[i] = problem.parameters().get(i).at(end);
                    return !(Math.abs(quantity.at(moved) - value) <= half);
                }));
    }

    private boolean isLinear(Quantity quantity, double value, double[] gradient, double half, double rise) {
        Sensitivity sensitivity = uncertainty.sensitivity();
        double[] direction = sensitivity.textbookCovarianceTimes(gradient);
        double length = half * sensitivity.varianceRatio(gradient) / sensitivity.variance(gradient);
        return half <= Uncertainty.WIDE * Math.abs(value)
                && uncertainty.met().stream()
                        .allMatch(point -> Math.abs(quantity.at(point.theta()) - value) <= (1 + CURVED) * half)
                && IntStream.of(-1, 1).allMatch(sign -> {
                    double[] end = new double[theta.length];
                    Arrays.setAll(end, i -> theta[i] + sign * length * direction[i]);
                    return !uncertainty.isCurved(end, rise)
                            && Math.abs(quantity.at(end) - value - sign * half) <= CURVED * half;
                });
    }

    /** The profile of one more parameter, to which the penalty ties the quantity, from the farthest known point. */
    private ProfileLikelihood.End end(Quantity quantity, double value, double half, double rise, int sign) {
        double range = FARTHEST * (Math.abs(value) + half);
        Parameter target = Parameter.of("target", value - range, value + range);
        double weight = Math.sqrt(rise) / (PENALTY_WIDTH * (value == 0 ? half : Math.min(half, Math.abs(value))));
        LocalFit fit = new LocalFit(
                new Penalised(problem.misfit(), quantity, weight, theta.length),
                Stream.concat(problem.parameters().stream(), Stream.of(target)).toList(),
                deadline);
        Function<double[], Optimum> tied =
                point -> fit.at(DoubleStream.concat(Arrays.stream(point), DoubleStream.of(quantity.at(point)))
                        .toArray());
        Optimum centre = tied.apply(theta);
        Optimum farthest = Stream.concat(
                        Stream.of(centre), uncertainty.met().stream().map(point -> tied.apply(point.theta())))
                .filter(point ->
                        point.cost() <= centre.cost() + rise && Math.abs(point.theta(theta.length) - value) < range)
                .max(Comparator.comparingDouble(point -> sign * point.theta(theta.length)))
                .orElse(centre);
        ProfileLikelihood.End end =
                new ProfileLikelihood(fit, target, theta.length, centre, rise, half).end(farthest, sign);
        return new ProfileLikelihood.End(quantity.at(Arrays.copyOf(end.point().theta(), theta.length)), end.point());
    }

    /** Whether a bound ended the profile, and not the data. That of a term which has vanished from a sum did not. */
    private boolean isOpen(Quantity quantity, double value, ProfileLikelihood.End end) {
        double[] point = Arrays.copyOf(end.point().theta(), theta.length);
        double[] gradient = new double[theta.length];
        quantity.at(point, gradient);
        return IntStream.range(0, theta.length)
                .anyMatch(i -> Math.abs(gradient[i] * point[i]) > CURVED * Math.abs(end.value() - value)
                        && !uncertainty.sensitivity().isInNullSpace(i)
                        && (point[i] == problem.parameters().get(i).min()
                                || point[i] == problem.parameters().get(i).max()));
    }

    /** A formula of the relabelled parameters. */
    private record Quantity(Evaluator formula, SignedPermutation labels) {
        double at(double[] theta) {
            return at(theta, new double[theta.length]);
        }

        /** NaN where it is not defined. */
        double at(double[] theta, double[] gradient) {
            double[] value = new double[1];
            double[][] slopes = new double[theta.length][1];
            boolean defined = formula.evaluate(labels.apply(theta), value, slopes);
            System.arraycopy(
                    labels.undo(
                            Arrays.stream(slopes).mapToDouble(slope -> slope[0]).toArray()),
                    0,
                    gradient,
                    0,
                    theta.length);
            return defined ? value[0] : Double.NaN;
        }
    }

    /** The misfit, and one more residual: the weighted difference between the quantity and the last parameter. */
    private static final class Penalised implements Evaluator {
        private final Evaluator misfit;
        private final Quantity quantity;
        private final double weight;
        private final double[] residuals;
        private final double[][] slopes;

        Penalised(Evaluator misfit, Quantity quantity, double weight, int parameters) {
            this.misfit = misfit;
            this.quantity = quantity;
            this.weight = weight;
            residuals = new double[misfit.size()];
            slopes = new double[parameters][misfit.size()];
        }

        @Override
        public int size() {
            return residuals.length + 1;
        }

        @Override
        public boolean evaluate(double[] extended, double[] values, double @Nullable [][] jacobian) {
            int p = slopes.length;
            int n = residuals.length;
            double[] theta = Arrays.copyOf(extended, p);
            double[] gradient = new double[p];
            boolean defined = misfit.evaluate(theta, residuals, jacobian == null ? null : slopes);
            System.arraycopy(residuals, 0, values, 0, n);
            values[n] = weight * (quantity.at(theta, gradient) - extended[p]);
            if (jacobian != null) {
                for (int i = 0; i < p; i++) {
                    System.arraycopy(slopes[i], 0, jacobian[i], 0, n);
                    jacobian[i][n] = weight * gradient[i];
                }
                Arrays.fill(jacobian[p], 0);
                jacobian[p][n] = -weight;
            }
            return defined;
        }
    }
}
