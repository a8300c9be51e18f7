package org.tanfit.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tanfit.Models;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Simulator;
import org.tanfit.rtim.Transient;
import org.tanfit.testkit.RandomProblem;

/** A seeded model with its true parameters, and noisy data that say nothing about their noise. */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
record CalibrationProblem(Model model, double[] truth, Data data) {
    /** Of every ten problems, these have close twins, an anti-resonance and a reflection dip. */
    private static final int TWINS = 0;

    private static final int ANTI_RESONANCE = 1;
    private static final int DIP = 2;

    /** The few larger problems would take most of the time. */
    private static final int MOST_PARAMETERS = 6;

    /** A problem under this noise: seven in ten are the testkit's, unless the noise needs four outputs or a record. */
    static CalibrationProblem of(NoiseKind noise, int number, LinearAlgebra algebra) {
        SplittableRandom random =
                new SplittableRandom(number * 31L + noise.name().hashCode());
        if (noise == NoiseKind.ONE_OUTPUT) {
            return fourSensors(noise, random, algebra);
        }
        if (noise == NoiseKind.STEP_RESPONSE) {
            return stepResponse(noise, random);
        }
        return switch (number % 10) {
            case TWINS -> closeTwins(noise, random, algebra);
            case ANTI_RESONANCE -> antiResonance(noise, random, algebra);
            case DIP -> dip(noise, random, algebra);
            default -> {
                RandomProblem drawn = random.ints(0, Integer.MAX_VALUE)
                        .mapToObj(seed -> RandomProblem.of(seed, algebra))
                        .filter(one -> one.truth().length <= MOST_PARAMETERS)
                        .findFirst()
                        .orElseThrow();
                yield measured(
                        drawn.model(),
                        drawn.truth(),
                        ((FrequencyResponse) drawn.data().experiment()).rows(),
                        noise,
                        random,
                        algebra);
            }
        };
    }

    /** Two lags, 10 to 60 % apart, whose exchange fits as well with another gain. */
    static CalibrationProblem closeTwins(NoiseKind noise, SplittableRandom random, LinearAlgebra algebra) {
        Model model = Models.transferFunction("a/(v*(s+a)*(s+b))")
                .parameter("a", 0.01, 100)
                .parameter("b", 0.01, 100)
                .parameter("v", 0.1, 1e3)
                .build();
        double a = random.nextDouble(0.5, 2);
        double b = a * Math.pow(random.nextDouble(1.1, 1.6), random.nextBoolean() ? 1 : -1);
        return measured(
                model,
                new double[] {a, b, random.nextDouble(2, 20)},
                sweep(model, 0.05, 20, random),
                noise,
                random,
                algebra);
    }

    /** A model of two modes, and data of the first alone. */
    static CalibrationProblem absentMode(NoiseKind noise, SplittableRandom random, LinearAlgebra algebra) {
        Model model = Models.transferFunction("a1*w1^2/(s^2+2*z1*w1*s+w1^2) + a2*w2^2/(s^2+2*z2*w2*s+w2^2)")
                .parameter("a1", 0.1, 10)
                .parameter("w1", 50, 150)
                .parameter("z1", 0.005, 0.2)
                .parameter("a2", 1e-9, 1)
                .parameter("w2", 150, 1e3)
                .parameter("z2", 1e-3, 0.2)
                .build();
        double[] truth = {
            random.nextDouble(0.5, 2), random.nextDouble(70, 130), random.nextDouble(0.02, 0.1), 1e-9, 400, 0.05
        };
        return measured(model, truth, sweep(model, 20, 1e3, random), noise, random, algebra);
    }

    private static CalibrationProblem antiResonance(NoiseKind noise, SplittableRandom random, LinearAlgebra algebra) {
        Model model = Models.transferFunction("g*(s^2+2*zz*wz*s+wz^2)/(s^2+2*zp*wp*s+wp^2)")
                .parameter("g", 0.01, 100)
                .parameter("wz", 1, 1e4)
                .parameter("zz", 1e-5, 1)
                .parameter("wp", 1, 1e4)
                .parameter("zp", 1e-5, 1)
                .build();
        double[] truth = {
            random.nextDouble(0.5, 2),
            random.nextDouble(80, 120),
            random.nextDouble(0.005, 0.03),
            random.nextDouble(140, 180),
            random.nextDouble(0.01, 0.05)
        };
        return measured(model, truth, sweep(model, 50, 250, random), noise, random, algebra);
    }

    private static CalibrationProblem dip(NoiseKind noise, SplittableRandom random, LinearAlgebra algebra) {
        Model model = Models.transferFunction("1 - d/(1 + q*(s/w + w/s))")
                .parameter("w", 900, 1100)
                .parameter("q", 10, 1e5)
                .parameter("d", 0.1, 2)
                .build();
        double[] truth = {random.nextDouble(998, 1002), random.nextDouble(150, 400), random.nextDouble(0.95, 0.995)};
        return measured(model, truth, sweep(model, 990, 1010, random), noise, random, algebra);
    }

    /** A damped oscillator over 200 to 500 samples, from its closed form, with noise of 1 % of its final value. */
    private static CalibrationProblem stepResponse(NoiseKind noise, SplittableRandom random) {
        Model model = Models.transferFunction("g*w^2/(s^2+2*z*w*s+w^2)")
                .parameter("g", 0.1, 10)
                .parameter("w", 0.1, 10)
                .parameter("z", 0.01, 2)
                .build();
        double g = random.nextDouble(0.5, 2);
        double w = random.nextDouble(0.7, 1.5);
        double z = random.nextDouble(0.15, 0.7);
        double root = Math.sqrt(1 - z * z);
        int count = random.nextInt(200, 501);
        double[] times =
                IntStream.range(0, count).mapToDouble(k -> 20.0 * k / count).toArray();
        double[] values = noise.unitNoise(count, 1, random);
        Arrays.setAll(
                values,
                k -> g
                        * (0.01 * values[k]
                                + 1
                                - Math.exp(-z * w * times[k]) * Math.sin(root * w * times[k] + Math.acos(z)) / root));
        return new CalibrationProblem(
                model,
                new double[] {g, w, z},
                Data.of(Transient.at(times).withStep(1).withOutputs(values)));
    }

    /** Two modes of a string, seen by four sensors along it. */
    private static CalibrationProblem fourSensors(NoiseKind noise, SplittableRandom random, LinearAlgebra algebra) {
        String[][] rows = IntStream.rangeClosed(1, 4)
                .mapToObj(k -> new String[] {
                    Math.sin(k * Math.PI / 5) + "*a1/(s^2+2*z1*w1*s+w1^2) + (" + Math.sin(2 * k * Math.PI / 5)
                            + ")*a2/(s^2+2*z2*w2*s+w2^2)"
                })
                .toArray(String[][]::new);
        Model model = Models.transferFunction(FormulaMatrix.of(rows))
                .parameter("a1", 0.01, 100)
                .parameter("w1", 1, 100)
                .parameter("z1", 1e-3, 1)
                .parameter("a2", 0.01, 100)
                .parameter("w2", 1, 100)
                .parameter("z2", 1e-3, 1)
                .build();
        double[] truth = {
            random.nextDouble(0.5, 2),
            random.nextDouble(4, 8),
            random.nextDouble(0.02, 0.2),
            random.nextDouble(0.5, 2),
            random.nextDouble(10, 20),
            random.nextDouble(0.02, 0.2)
        };
        return measured(model, truth, sweep(model, 1, 40, random), noise, random, algebra);
    }

    /** Every output at 40 to 150 frequencies, spaced logarithmically. */
    private static List<Probe> sweep(Model model, double from, double to, SplittableRandom random) {
        int points = random.nextInt(40, 151);
        int outputs = model.outputs();
        return IntStream.range(0, points * outputs)
                .mapToObj(k -> new Probe(
                        new Complex(0, from * Math.pow(to / from, Math.floorDiv(k, outputs) / (points - 1.0))),
                        0,
                        k % outputs,
                        0))
                .toList();
    }

    /** At a level from 0.1 to 1 %. */
    private static CalibrationProblem measured(
            Model model,
            double[] truth,
            List<Probe> rows,
            NoiseKind noise,
            SplittableRandom random,
            LinearAlgebra algebra) {
        FrequencyResponse experiment = FrequencyResponse.of(rows);
        double[] exact = Simulator.of(model, experiment, algebra).values(truth);
        double level = Math.pow(10, random.nextDouble(-3, -2));
        return new CalibrationProblem(
                model, truth, Data.of(experiment, noise.added(exact, rows, model.outputs(), level, random)));
    }
}
