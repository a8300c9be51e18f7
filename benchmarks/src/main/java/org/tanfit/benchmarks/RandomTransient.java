package org.tanfit.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.Models;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.ModelBuilder;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.TransientResponse;

/** A seeded transient problem, whose bounds span two to four decades and hold the truth anywhere within them. */
final class RandomTransient {
    /** The kinds of problem, which the seeds take in turn. */
    enum Family {
        LAGS,
        DOSES,
        RINGING,
        RUNNING_START,
        DEAD_TIME,
        TWO_OUTPUTS,
        DIFFUSION
    }

    private static final int ROWS = 300;

    final Family family;
    private final SplittableRandom random;
    private final List<Parameter> parameters = new ArrayList<>();
    private final long seed;
    private final ModelBuilder builder;
    private final Transient record;

    RandomTransient(long seed) {
        this.seed = seed;
        random = new SplittableRandom(seed).split();
        family = Family.values()[(int) (seed % Family.values().length)];
        builder = switch (family) {
            case LAGS -> lags();
            case DOSES -> compartments();
            case RINGING -> chain(random.nextInt(2, 5));
            case RUNNING_START -> chain(random.nextInt(2, 4));
            case DEAD_TIME -> deadTime();
            case TWO_OUTPUTS -> motor();
            case DIFFUSION -> cell();
        };

        record = excitation();
    }

    /** The rows are one second apart. The true value is the parameter's start, which the search is not given. */
    private void draw(String name, double low, double high) {
        double value = low * Math.pow(high / low, random.nextDouble());
        double decades = random.nextDouble(2, 4);
        double min = value / Math.pow(10, decades * random.nextDouble(0.1, 0.9));
        parameters.add(Parameter.of(name, min, min * Math.pow(10, decades)).withStart(value));
    }

    private void drawSigned(String name, double size) {
        parameters.add(Parameter.of(name, -20 * size, 20 * size)
                .withStart(size * random.nextDouble(0.5, 2) * (random.nextBoolean() ? 1 : -1)));
    }

    private ModelBuilder lags() {
        drawSigned("K", 3);
        drawSigned("y0", 10);
        draw("T1", 3, 10);
        draw("T2", 25, 80);
        return Models.transferFunction("K/((T1*s + 1)*(T2*s + 1))").outputOffset("y0");
    }

    private ModelBuilder compartments() {
        draw("ka", 0.2, 0.6);
        draw("ke", 0.02, 0.05);
        draw("k12", 0.03, 0.08);
        draw("k21", 0.01, 0.03);
        draw("V", 5, 50);
        return Models.stateSpace(matrix("-ka,0,0; ka,-ke-k12,k21; 0,k12,-k21"), matrix("1;0;0"), matrix("0,1/V,0"));
    }

    /** Unit masses with little damping, driven and measured at the free end. */
    private ModelBuilder chain(int masses) {
        IntStream.rangeClosed(1, masses).forEach(i -> draw("k" + i, 0.1, 0.6));
        draw("c", 0.003, 0.02);
        return chainModel(masses);
    }

    /** With the stiffnesses k1, k2, ... and the damping c between all neighbours. */
    static ModelBuilder chainModel(int masses) {
        Matrix last = Matrix.of(masses, 1, (i, j) -> i == masses - 1 ? 1 : 0);
        return Models.secondOrder(
                        FormulaMatrix.of(Matrix.identity(masses)),
                        links(masses, i -> "c"),
                        links(masses, i -> "k" + i),
                        FormulaMatrix.of(last))
                .matrix("displacement", FormulaMatrix.of(last.transpose()));
    }

    private static FormulaMatrix links(int masses, IntFunction<String> link) {
        String[][] entries = new String[masses][masses];
        for (int i = 0; i < masses; i++) {
            for (int j = 0; j < masses; j++) {
                entries[i][j] = i == j
                        ? link.apply(i + 1) + (i + 1 < masses ? "+" + link.apply(i + 2) : "")
                        : Math.abs(i - j) == 1 ? "-" + link.apply(Math.max(i, j) + 1) : "0";
            }
        }
        return FormulaMatrix.of(entries);
    }

    private ModelBuilder deadTime() {
        drawSigned("K", 3);
        draw("T", 3, 30);
        parameters.add(Parameter.of("L", 0, 100).withStart(random.nextDouble(2, 60)));
        return Models.transferFunction("K*exp(-L*s)/(T*s + 1)");
    }

    private ModelBuilder motor() {
        draw("R", 0.5, 2);
        draw("L", 2, 8);
        draw("K", 0.03, 0.1);
        draw("J", 0.02, 0.2);
        return Models.stateSpace(matrix("-R/L,-K/L; K/J,0"), matrix("1/L;0"), matrix("1,0;0,1"));
    }

    private ModelBuilder cell() {
        draw("R0", 0.01, 0.03);
        draw("R1", 0.01, 0.03);
        draw("C1", 150, 400);
        draw("W1", 5e-4, 2e-3);
        return Models.circuit("R0-p(R1,C1)-W1");
    }

    private static FormulaMatrix matrix(String text) {
        return FormulaMatrix.of(Arrays.stream(text.split(";", -1))
                .map(row -> row.split(",", -1))
                .toArray(String[][]::new));
    }

    private Transient excitation() {
        Transient even = Transient.at(IntStream.range(0, ROWS).asDoubleStream().toArray());
        return switch (family) {
            case LAGS ->
                Transient.at(IntStream.range(0, ROWS)
                                .mapToDouble(k -> k - 10 + random.nextDouble(-0.3, 0.3))
                                .toArray())
                        .withStep(1);
            case DOSES ->
                even.withDoses(IntStream.range(0, ROWS)
                        .mapToDouble(k -> k % 110 == 0 ? 100 : 0)
                        .toArray());
            case RINGING -> random.nextBoolean() ? even.withStep(1) : even.withInputs(binary(3));
            case RUNNING_START -> even.withInputs(binary(3));
            case DEAD_TIME -> even.withInputs(binary(15));
            case TWO_OUTPUTS ->
                even.withInputs(IntStream.range(0, ROWS)
                        .mapToDouble(k -> 6 + 3 * Math.sin(k * k / 1000.0))
                        .toArray());
            case DIFFUSION -> even.withInputs(binary(40));
        };
    }

    private double[] binary(int meanRun) {
        double[] input = new double[ROWS];
        for (int k = 0; k < ROWS; k++) {
            input[k] = k == 0 ? 1 : random.nextInt(meanRun) == 0 ? -input[k - 1] : input[k - 1];
        }
        return input;
    }

    double[] truth() {
        return parameters.stream().mapToDouble(Parameter::start).toArray();
    }

    /** The model, whose parameters start at the truth. */
    Model informedModel() {
        return model(parameters);
    }

    /** The model with only the bounds. */
    Model blindModel() {
        return model(parameters.stream()
                .map(p -> Parameter.of(p.name(), p.min(), p.max()))
                .toList());
    }

    private Model model(List<Parameter> declared) {
        ModelBuilder fresh = new RandomTransient(seed).builder;
        declared.forEach(fresh::parameter);
        return fresh.build();
    }

    /** Data with noise of 0.3 to 3 % of each output's spread, whose neighbours have this correlation. */
    Data data(double correlation, LinearAlgebra algebra) {
        Model model = informedModel();
        TransientResponse exact = TransientResponse.of(model, record, truth(), algebra);
        double[][] outputs = new double[model.outputs()][];
        Arrays.setAll(outputs, o -> noisy(exact.output(o), correlation));
        if (family != Family.RUNNING_START) {
            return Data.of(record.withOutputs(outputs));
        }
        int from = ROWS / 4;
        return Data.of(Transient.at(Arrays.copyOfRange(record.times(), from, ROWS))
                .withInputs(Arrays.copyOfRange(record.input(0), from, ROWS))
                .withOutputs(
                        Arrays.stream(outputs[0], from, ROWS).map(y -> y + 5).toArray())
                .withStart(Transient.Start.FREE)
                .withOffset(true));
    }

    private double[] noisy(double[] y, double correlation) {
        double mean = Arrays.stream(y).average().orElseThrow();
        double level = Math.pow(10, random.nextDouble(-2.5, -1.5))
                * Math.sqrt(Arrays.stream(y).map(v -> (v - mean) * (v - mean)).sum() / y.length);
        double noise = random.nextGaussian();
        for (int k = 0; k < y.length; k++) {
            y[k] += level * noise;
            noise = correlation * noise + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        }
        return y;
    }
}
