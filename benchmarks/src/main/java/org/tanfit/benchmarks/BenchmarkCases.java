package org.tanfit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.Perturbation;
import org.tanfit.formats.DataFiles;
import org.tanfit.formats.ModelFiles;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Simulator;

/**
 * Writes the benchmarks' problems as files, with seeded noise. The peers' scripts have the same models built in.
 *
 * @param scratch where they go
 * @param libraries folders whose sub-folders replace the problems of the same name
 */
record BenchmarkCases(Path scratch, List<Path> libraries) {
    /** The true R0, R1 and C1 of the dummy cell. */
    static final List<Double> CELL = List.of(29.1, 46.7, 1.04e-5);

    /**
     * A lightly damped chain of unit masses, all of whose springs are unknown.
     *
     * @param springs their true values
     * @param lowHertz the first of twelve frequencies for each mass
     * @param highHertz the last
     */
    record Chain(List<Double> springs, double lowHertz, double highHertz) {}

    /** Chains of 4, 8 and 12 masses, each with a band about its resonances. */
    static final List<Chain> CHAINS = List.of(
            new Chain(List.of(1601.0, 1943.0, 2028.0, 667.6), 1.115, 15.3),
            new Chain(List.of(1077.0, 328.3, 260.6, 347.8, 171.8, 127.3, 1652.0, 1637.0), 0.257, 13.45),
            new Chain(
                    List.of(119.3, 206.9, 1424.0, 727.1, 519.4, 328.5, 152.0, 435.1, 2398.0, 679.0, 639.8, 2422.0),
                    0.166,
                    14.1));

    /** The true values of the long chain's unknown springs. */
    private static final List<Double> LONG_CHAIN =
            List.of(925.3, 744.3, 1267.0, 976.8, 736.2, 974.8, 722.2, 872.8, 1304.0, 888.4);

    /** A resistor in series with an RC pair, at 48 frequencies. */
    BenchmarkCase cell() {
        return given("dummy-cell-1", "absolute").orElseGet(() -> cell("dummy-cell-1", 48));
    }

    BenchmarkCase cell(String name, int points) {
        String model = """
                parameters: {R0: [0.01, 1e6], R1: [0.01, 1e6], C1: [1e-12, 1]}
                circuit: R0-p(R1,C1)
                """;
        List<Probe> probes = probes(points, 1, k -> 2 * Math.PI * Math.pow(5e4, 1 - k / (points - 1.0)));
        return write(name, model, CELL, probes, Perturbation.of(NoiseModel.ABSOLUTE, 0.18));
    }

    BenchmarkCase chain(Chain chain) {
        int n = chain.springs.size();
        String name = "chain-" + n;
        String model =
                "parameters: {" + list(n, i -> "k" + i + ": [50, 5000]") + "}\n" + chainOf(n, 0.3, i -> "k" + i, 1);
        double step = (chain.highHertz - chain.lowHertz) / (12 * n - 1);
        List<Probe> probes = probes(12 * n, 1, k -> 2 * Math.PI * (chain.lowHertz + k * step));
        return given(name, "relative")
                .orElseGet(() -> write(name, model, chain.springs, probes, Perturbation.of(NoiseModel.RELATIVE, 0.01)));
    }

    /** Ten unknown springs and ten sensors, spread over a chain of 500 masses. */
    BenchmarkCase longChain() {
        return given("long-chain-500", "relative").orElseGet(() -> longChain("long-chain-500", 500));
    }

    /** The band and the damping follow the length, so that the data show the same modes at any length. */
    BenchmarkCase longChain(String name, int masses) {
        int apart = masses / LONG_CHAIN.size();
        double length = masses / 500.0;
        String model = "parameters: {" + list(LONG_CHAIN.size(), i -> "k" + i + ": [500, 2000]") + "}\n"
                + chainOf(masses, 2 * length, i -> i % apart == 3 ? "k" + (i / apart + 1) : "1000", LONG_CHAIN.size());
        List<Probe> probes = probes(60, LONG_CHAIN.size(), k -> 0.02 * (k + 1) / length);
        return write(name, model, LONG_CHAIN, probes, Perturbation.of(NoiseModel.RELATIVE, 1e-4 / length));
    }

    /** Link i joins mass i to the one before it, or to the wall. The last mass is driven. */
    private static String chainOf(int n, double damping, IntFunction<String> spring, int sensors) {
        return "second_order:\n"
                + matrix("mass", n, n, list(n, i -> entry(i, i, "1")))
                + matrix("damping", n, n, list(n, i -> link(i, Double.toString(damping))))
                + matrix("stiffness", n, n, list(n, i -> link(i, spring.apply(i))))
                + matrix("input", n, 1, entry(n, 1, "1"))
                + matrix("displacement", sensors, n, list(sensors, i -> entry(i, i * n / sensors, "1")));
    }

    private static String link(int i, String value) {
        return i == 1
                ? entry(1, 1, value)
                : String.join(
                        ", ",
                        entry(i, i, value),
                        entry(i - 1, i - 1, value),
                        entry(i, i - 1, "-" + value),
                        entry(i - 1, i, "-" + value));
    }

    private static String entry(int row, int column, String value) {
        return "[" + row + ", " + column + ", " + value + "]";
    }

    private static String matrix(String key, int rows, int columns, String entries) {
        return "  " + key + ": {size: [" + rows + ", " + columns + "], entries: [" + entries + "]}\n";
    }

    static String list(int count, IntFunction<String> item) {
        return IntStream.rangeClosed(1, count).mapToObj(item).collect(Collectors.joining(",\n    "));
    }

    static List<Probe> probes(int points, int outputs, IntFunction<Double> omega) {
        return IntStream.range(0, points * outputs)
                .mapToObj(k -> new Probe(new Complex(0, omega.apply(k / outputs)), 0, k % outputs, 0))
                .toList();
    }

    BenchmarkCase write(String name, String model, List<Double> truth, List<Probe> probes, Perturbation noise) {
        Path modelFile = write(name + ".yaml", model);
        FrequencyResponse experiment = FrequencyResponse.of(probes);
        Simulator simulator = Simulator.of(ModelFiles.read(modelFile), experiment, Backends.byDefault());
        double[] values = noise.apply(simulator.values(array(truth)), simulator.readout(), new SplittableRandom(1));
        return new BenchmarkCase(
                name,
                modelFile,
                List.of(write(name + ".csv", Data.of(experiment, values))),
                noise.kind().name().toLowerCase(Locale.ROOT));
    }

    Path write(String name, Data data) {
        var table = new StringBuilder();
        try {
            DataFiles.write(data, table);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return write(name, table);
    }

    Path write(String name, CharSequence text) {
        try {
            return Files.writeString(scratch.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    Optional<BenchmarkCase> given(String name, String noise) {
        return libraries.stream()
                .map(library -> library.resolve(name))
                .filter(Files::isDirectory)
                .findFirst()
                .map(folder -> new BenchmarkCase(name, folder.resolve("model.yaml"), dataIn(folder), noise));
    }

    private static List<Path> dataIn(Path folder) {
        List<Path> found = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file ->
                            file.toString().endsWith(".csv") || file.toString().endsWith(".z"))
                    .forEach(found::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (found.size() != 1) {
            throw new InputException(
                    folder.toString(), "there are " + found.size() + " data files; keep one .csv or .z file here");
        }
        return found;
    }
}
