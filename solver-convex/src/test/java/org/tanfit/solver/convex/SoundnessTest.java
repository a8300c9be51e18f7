package org.tanfit.solver.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tanfit.solver.convex.Examples.EJML;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tanfit.Models;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.recovery.LocalFit;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.testkit.RandomProblem;

/**
 * No box is discarded that holds a point within the threshold. Each trial draws a point and a box about it, and takes
 * the point's own cost for the threshold, which is the hardest case. That cost comes from the problem's misfit, which
 * shares no arithmetic with the relaxation.
 */
class SoundnessTest {
    private static final int TRIALS = 150;
    private static final double[] TRUTH = {0.4, -0.3};

    private record Case(Problem problem, List<Double> truth, CostBound bound) {
        static Case of(Problem problem, double[] truth) {
            return new Case(problem, Arrays.stream(truth).boxed().toList(), Examples.bound(problem));
        }

        /** How many boxes are wrongly discarded if the relaxation's radius is multiplied by this. */
        int wronglyDiscarded(Examples.Method method, double tightening) {
            var fit = new LocalFit(problem);
            return wronglyDiscarded(
                    method,
                    tightening,
                    point -> bound.rows().radius(fit.at(point).cost()));
        }

        int wronglyDiscarded(Examples.Method method, double tightening, ToDoubleFunction<double[]> radiusAt) {
            var random = new SplittableRandom(11);
            var relaxation = new Relaxation(bound.all(), method::of);
            Box whole = Box.whole(problem.parameters());
            int wrong = 0;
            for (int trial = 0; trial < TRIALS; trial++) {
                double[] point = near(whole, truth.stream().mapToDouble(x -> x).toArray(), random, size(random));
                for (int i = 0; i < point.length && trial % 5 == 0; i++) {
                    point[i] = whole.low(i) == 0 && i == trial / 5 % point.length ? 0 : point[i];
                }
                double size = size(random);
                Box box = whole.at(point).hull(whole.at(near(whole, point, random, size)));
                box = trial % 3 == 0 ? box : box.hull(whole.at(near(whole, point, random, size)));
                box = trial % 4 == 0 ? downToZero(box, whole) : box;
                double radius = radiusAt.applyAsDouble(point);
                wrong += loses(relaxation, box, point, tightening * radius) ? 1 : 0;
            }
            return wrong;
        }
    }

    /** Whether the box is discarded, or shrunk so that the point is outside. */
    private static boolean loses(Relaxation relaxation, Box box, double[] point, double radius) {
        return relaxation.excludes(box, radius)
                || relaxation
                        .tightened(box, radius, () -> false)
                        .filter(rest -> IntStream.range(0, point.length).allMatch(i -> rest.gap(i, point[i]) == 0))
                        .isEmpty();
    }

    /** The box, stretched to each lower bound that is zero. */
    private static Box downToZero(Box box, Box whole) {
        return box.hull(whole.at(IntStream.range(0, box.axes())
                .mapToDouble(i -> whole.low(i) == 0 ? 0 : box.low(i))
                .toArray()));
    }

    /** From the whole of the bounds down to a billionth of them. */
    private static double size(SplittableRandom random) {
        return Math.pow(1e-9, Math.pow(random.nextDouble(), 2));
    }

    private static double[] near(Box whole, double[] point, SplittableRandom random, double size) {
        return IntStream.range(0, point.length)
                .mapToDouble(i -> whole.moved(i, point[i], size * whole.width(i) * random.nextDouble(-1, 1)))
                .toArray();
    }

    @ParameterizedTest
    @EnumSource
    void randomModelsLoseNoPointUnlessTheRelaxationIsMadeTooTight(Examples.Method method) {
        List<Case> cases = LongStream.iterate(0, seed -> seed + 1)
                .mapToObj(seed -> RandomProblem.of(seed, EJML))
                .filter(random -> random.truth().length <= 5)
                .limit(method == Examples.Method.NEAREST ? 20 : 6)
                .map(random -> Case.of(Examples.problem(random.model(), random.data()), random.truth()))
                .toList();
        assertThat(cases)
                .allSatisfy(one -> assertThat(one.wronglyDiscarded(method, 1)).isZero());
        assertThat(cases)
                .allSatisfy(
                        one -> assertThat(one.wronglyDiscarded(method, 0.99)).isPositive());
    }

    @ParameterizedTest
    @EnumSource
    void everyKindOfDataAndNoiseLosesNoPoint(Examples.Method method) {
        var random = new SplittableRandom(method == Examples.Method.NEAREST ? 1 : 2);
        Model model = denseLft(random);
        for (Experiment experiment : experiments(random)) {
            Data data = Examples.noisy(model, experiment, TRUTH, 0.01);
            Problem entrywise = Examples.problem(model, data.withNoise(NoiseModel.ENTRYWISE))
                    .reweighted(TRUTH)
                    .orElseThrow();
            Data correlated = data.withCovariance(covariance(data.values().length, random));
            for (Problem problem : List.of(entrywise, Examples.problem(model, correlated, data))) {
                Case one = Case.of(problem, TRUTH);
                assertThat(one.wronglyDiscarded(method, 1)).isZero();
                assertThat(one.wronglyDiscarded(method, 0.001)).isPositive();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void boundsOfZeroLoseNoPoint(Examples.Method method) {
        // A plateau, a pole on a bound, and a corner where the response is 0/0.
        for (String formula : List.of("a*b^2/(s^2 + c*b*s + b^2)", "a + b*s + 1/(c*s)", "c + a*b*s/(a + b*s)")) {
            Model model = Models.transferFunction(formula)
                    .parameter("a", 0, 100)
                    .parameter("b", 0, 100)
                    .parameter("c", 0, 1)
                    .build();
            double[] truth = {3, 2, 0.1};
            Case one = Case.of(
                    Examples.problem(model, Examples.noisy(model, Examples.sweep(0.1, 10, 12), truth, 0.01)), truth);
            assertThat(one.wronglyDiscarded(method, 1)).isZero();
            assertThat(one.wronglyDiscarded(method, 0.99)).isPositive();
        }
    }

    /** The rows of a long sweep bound the cost of the samples that they stand for, and no more. */
    @ParameterizedTest
    @EnumSource
    void aPartOfALongSweepLosesNoPoint(Examples.Method method) {
        Model model = Models.transferFunction("g/(s + a)")
                .parameter("g", 0, 100)
                .parameter("a", 0.01, 100)
                .build();
        double[] truth = {2, 3};
        Data data = Examples.noisy(model, Examples.sweep(0.1, 100, 5000), truth, 0.01);
        Problem problem = Examples.problem(model, data);
        var fit = new LocalFit(problem);
        CostBound coarse = new CostBound(problem, Run.defaults());
        for (CostBound bound : List.of(coarse, coarse.refined(Run.defaults()))) {
            assertThat(bound.all().rows()).isLessThan(5000);
            Case one = new Case(problem, List.of(2.0, 3.0), bound);
            ToDoubleFunction<double[]> ownRadius = point -> {
                double radius = bound.all().radius(point);
                assertThat(radius).isLessThan(Math.sqrt(fit.at(point).cost()));
                return radius * (1 + 1e-9);
            };
            assertThat(one.wronglyDiscarded(method, 1, ownRadius)).isZero();
            assertThat(one.wronglyDiscarded(method, 0.99, ownRadius)).isPositive();
        }
    }

    @Test
    void aDenominatorThatEntriesRepeatCountsOnceAndKeepsTheCost() {
        String shared = "(s^2 + a*s + b*c)";
        Model model = Models.transferFunction(FormulaMatrix.of(
                        new String[] {"(s + a)/" + shared, "b/" + shared},
                        new String[] {"c/" + shared, "(a*b - s)/" + shared + "/(s + d)"}))
                .parameter("a", 1e-3, 1e3)
                .parameter("b", 0, 10)
                .parameter("c", -10, 10)
                .parameter("d", 1e-3, 1e3)
                .build();
        Experiment table = FrequencyResponse.of(IntStream.range(0, 24)
                .mapToObj(k -> new Probe(new Complex(0, 0.3 * (1 + k / 4)), 0, k % 2, k / 2 % 2))
                .toList());
        double[] truth = {0.7, 2, 3, 5};
        Problem problem = Examples.problem(model, Examples.noisy(model, table, truth, 0.01));
        assertThat(Examples.bound(problem).all().grid().size()).isEqualTo(16);
        requireSameCost(problem, Stream.of(truth, new double[] {1e3, 0, -10, 1e-3}, new double[] {1e-3, 10, 0.1, 1e3}));
    }

    @Test
    void thePolynomialsGiveTheCostItselfForEvenNoise() {
        var random = new SplittableRandom(3);
        Model model = denseLft(random);
        for (Experiment experiment : experiments(random).subList(0, 2)) {
            Problem problem = Examples.problem(
                    model, Examples.noisy(model, experiment, TRUTH, 0.01).withNoise(NoiseModel.ABSOLUTE));
            requireSameCost(problem, Stream.of(TRUTH, new double[] {-1, 1}, new double[] {0, 0}));
        }
    }

    @Test
    void thePolynomialsKeepTheirDigitsAtEveryCornerOfWideBounds() {
        Model model = Models.circuit("L0-p(R1,C1)-p(R2,C2)")
                .parameter("L0", 1e-15, 1)
                .parameter("R1", 1e-3, 1e12)
                .parameter("C1", 1e-15, 1)
                .parameter("R2", 1e-3, 1e12)
                .parameter("C2", 1e-15, 1)
                .build();
        Data data = Examples.noisy(model, Examples.sweep(1, 1e9, 10), new double[] {1e-9, 2e9, 3e-12, 5, 1e-6}, 0.01);
        requireSameCost(Examples.problem(model, data), IntStream.range(0, 32).mapToObj(corner -> {
            List<Parameter> bounds = model.parameters();
            return IntStream.range(0, 5)
                    .mapToDouble(i -> bounds.get(i).at(corner >> i & 1))
                    .toArray();
        }));
    }

    private static void requireSameCost(Problem problem, Stream<double[]> points) {
        CostBound bound = Examples.bound(problem);
        points.forEach(theta -> assertThat(bound.all().radius(theta))
                .isCloseTo(bound.rows().radius(new LocalFit(problem).at(theta).cost()), withinPercentage(1e-6)));
    }

    /** Two inputs and outputs, no block zero, and parameters of rank two and one whose bounds hold zero. */
    private static Model denseLft(SplittableRandom random) {
        return Models.lft(
                        gauss(3, 3, random).minus(Matrix.identity(3).times(3)),
                        gauss(3, 2, random),
                        gauss(3, 2, random),
                        gauss(2, 3, random),
                        gauss(2, 3, random))
                .matrix("Dyu", FormulaMatrix.of(gauss(2, 2, random)))
                .matrix("Dyv", FormulaMatrix.of(gauss(2, 2, random)))
                .matrix("Dzu", FormulaMatrix.of(gauss(2, 2, random)))
                .matrix("Dzv", FormulaMatrix.of(gauss(2, 2, random).times(0.05)))
                .matrix("P0", FormulaMatrix.of(gauss(2, 2, random).times(0.3)))
                .parameter("a", -1, 1)
                .parameter("b", -1, 1)
                .direction("a", FormulaMatrix.of(gauss(2, 2, random)))
                .direction("b", FormulaMatrix.of(EJML.multiply(gauss(2, 1, random), gauss(1, 2, random))))
                .build();
    }

    /** A table with derivatives and a real point; samples from both sides, one repeated; a dense and a Jordan Xi. */
    private static List<Experiment> experiments(SplittableRandom random) {
        Complex s = new Complex(-0.1, 2);
        List<Probe> table = new ArrayList<>(List.of(new Probe(Complex.ZERO, 1, 1, 0)));
        IntStream.range(0, 6).forEach(k -> table.add(new Probe(new Complex(0, k - 2.5), k % 3, k % 2, k / 3)));
        List<Complex> direction = List.of(new Complex(1, 2), new Complex(-0.5, 0.3));
        return List.of(
                FrequencyResponse.of(table),
                TangentialSamples.of(List.of(
                        new Sample(s, 0, direction, false),
                        new Sample(s, 0, direction, false),
                        new Sample(s.times(2).conjugate(), 1, direction, true),
                        new Sample(Complex.ONE, 0, List.of(Complex.ONE, Complex.ONE), false))),
                Rtim.of(gauss(5, 5, random), gauss(2, 5, random)),
                Rtim.of(
                        Matrix.ofRowMajor(4, 4, new double[] {0, 2, 1, 0, -2, 0, 0, 1, 0, 0, 0, 2, 0, 0, -2, 0}),
                        gauss(2, 4, random)));
    }

    private static SparseMatrix covariance(int size, SplittableRandom random) {
        Matrix root = gauss(size, size + 2, random).times(0.01);
        return SparseMatrix.of(EJML.multiply(root, root.transpose()));
    }

    private static Matrix gauss(int rows, int columns, SplittableRandom random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }
}
