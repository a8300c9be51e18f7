package org.tanfit.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.Perturbation;
import org.tanfit.lft.Probe;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Simulator;

/** The problems on which the search works hardest: sums of like arcs or modes, and batches. */
record SearchCases(BenchmarkCases cases) {
    /** The best fit to the measured battery, rounded. */
    static final List<Double> BATTERY = List.of(0.01651, 0.005336, 0.2204, 0.009145, 0.14, 1262.0, 2.765);

    /** The true values of the cell with two depressed arcs. */
    static final List<Double> DEPRESSED_ARCS =
            List.of(1.903e-7, 0.01647, 0.006577, 0.3111, 0.7367, 0.01268, 5.537, 0.7028, 0.04415, 124.6);

    /** Above this the measured battery is inductive, which its models are not. */
    private static final double BATTERY_TOP_HERTZ = 1300;

    /** A lead's inductance, a resistor and two RC pairs, which can swap. */
    BenchmarkCase twoArcs() {
        String model = """
                parameters:
                  {L0: [1e-9, 0.01], R0: [0.1, 1e4], R1: [0.1, 1e4], C1: [1e-8, 0.1], R2: [0.1, 1e4], C2: [1e-8, 0.1]}
                circuit: L0-R0-p(R1,C1)-p(R2,C2)
                """;
        return cases.given("two-arcs", "relative")
                .orElseGet(() -> cases.write(
                        "two-arcs",
                        model,
                        List.of(3.696e-5, 22.5, 61.22, 9.911e-7, 872.4, 7.427e-5),
                        sweep(40, 0.3, 2e5),
                        Perturbation.of(NoiseModel.RELATIVE, 0.003)));
    }

    /** Two arcs and a diffusion, with no bounds given. */
    BenchmarkCase battery() {
        return cases.given("battery", "absolute")
                .map(this::capacitivePart)
                .orElseGet(() -> cases.write(
                        "battery",
                        "circuit: R0-p(R1,C1)-p(R2-Wo1,C2)\n",
                        BATTERY,
                        sweep(57, 0.0031623, 1258.9),
                        Perturbation.of(NoiseModel.ABSOLUTE, 3.6e-4)));
    }

    /** The measured file has the columns of hertz, re and im, and no heading. */
    private BenchmarkCase capacitivePart(BenchmarkCase measured) {
        try (Stream<String> lines = Files.lines(measured.dataFile())) {
            String rows = lines.filter(line -> Double.parseDouble(line.split(",", -1)[0]) <= BATTERY_TOP_HERTZ)
                    .collect(Collectors.joining("\n", "freq_hz,re,im\n", "\n"));
            return new BenchmarkCase(
                    measured.name(), measured.modelFile(), List.of(cases.write("battery.csv", rows)), measured.noise());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The battery's spectrum, and a model that only approximates it and whose pairs can stand in 24 orders. */
    BenchmarkCase fourPairs() {
        BenchmarkCase battery = battery();
        String model = "parameters: {R0: [1e-4, 10],\n    "
                + BenchmarkCases.list(4, i -> "R" + i + ": [1e-4, 10], C" + i + ": [1e-3, 1e5]")
                + "}\ncircuit: R0-p(R1,C1)-p(R2,C2)-p(R3,C3)-p(R4,C4)\n";
        return new BenchmarkCase(
                "four RC pairs", cases.write("four-pairs.yaml", model), battery.dataFiles(), battery.noise());
    }

    /** Ten parameters with no bounds given. It is fitted without weights, as impedance.py's global fit has none. */
    BenchmarkCase depressedArcs() {
        BenchmarkCase cell = cases.given("two-depressed-arcs", "relative")
                .orElseGet(() -> cases.write(
                        "two-depressed-arcs",
                        "circuit: L0-R0-p(R1,CPE1)-p(R2,CPE2)-Wo1\n",
                        DEPRESSED_ARCS,
                        sweep(71, 1e-3, 1e4),
                        Perturbation.of(NoiseModel.RELATIVE, 0.005)));
        return new BenchmarkCase(cell.name(), cell.modelFile(), cell.dataFiles(), "absolute");
    }

    /** Up to six modes at 500 points. Each has a gain, a frequency and a damping ratio, with the same bounds as the others. */
    BenchmarkCase modes(int count) {
        String model = "parameters: {"
                + BenchmarkCases.list(
                        count, i -> "a#: [0.01, 100], w#: [5, 2000], z#: [0.001, 0.3]".replace("#", "" + i))
                + "}\ntransfer_function: "
                + IntStream.rangeClosed(1, count)
                        .mapToObj(i -> "a#/(s^2 + 2*z#*w#*s + w#^2)".replace("#", "" + i))
                        .collect(Collectors.joining(" + "))
                + "\n";
        List<Double> truth = List.of(
                1.0, 31.0, 0.02, 0.7, 84.0, 0.015, 1.8, 152.0, 0.03, 0.9, 290.0, 0.01, 2.4, 470.0, 0.025, 1.3, 760.0,
                0.012);
        return cases.write(
                "modes-" + count,
                model,
                truth.subList(0, 3 * count),
                sweep(500, 2, 160),
                Perturbation.of(NoiseModel.RELATIVE, 0.01));
    }

    /**
     * Writes copies of a problem's data, each with noise of its own added, and a list of their names.
     *
     * @param level the relative noise
     * @param rounds how often the list names each
     */
    Path noisyCopies(BenchmarkCase problem, double level, int copies, int rounds) {
        Data data = problem.data().get(0);
        var readout = Simulator.of(problem.model(), data.experiment(), Backends.byDefault())
                .readout();
        var noise = Perturbation.of(NoiseModel.RELATIVE, level);
        var random = new SplittableRandom(2);
        var names = new StringBuilder();
        for (int k = 1; k <= copies; k++) {
            Data copy = Data.of(data.experiment(), noise.apply(data.values(), readout, random));
            String name = String.format(Locale.ROOT, "%s-copy-%03d.csv", problem.name(), k);
            names.append(cases.write(name, copy).toAbsolutePath()).append('\n');
        }
        return cases.write(problem.name() + "-copies.txt", names.toString().repeat(rounds));
    }

    private static List<Probe> sweep(int points, double lowHertz, double highHertz) {
        return BenchmarkCases.probes(
                points, 1, k -> 2 * Math.PI * lowHertz * Math.pow(highHertz / lowHertz, k / (points - 1.0)));
    }
}
