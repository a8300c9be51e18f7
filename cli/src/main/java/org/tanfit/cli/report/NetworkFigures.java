package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.Chart.Size;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.NetworkParameters;
import org.tanfit.rtim.NetworkParameters.Kind;
import org.tanfit.rtim.Simulator;

/** Network parameters against the model, each entry as it was measured: S in dB, and a reflection on a Smith chart. */
final class NetworkFigures {
    /** One entry of a data set, with its rows by rising frequency and (data - model) / noise at each. */
    private record Entry(
            int set, FrequencyResponse response, List<Trace.Point> data, List<Complex> residuals, Probe first) {
        double meanSquare() {
            return residuals.stream()
                    .mapToDouble(z -> z.abs() * z.abs())
                    .average()
                    .orElse(0);
        }
    }

    private final Problem problem;
    private final List<Solution> solutions;
    private final IntFunction<String> names;
    private final double sigma;

    NetworkFigures(Problem problem, List<Solution> solutions, IntFunction<String> names, double sigma) {
        this.problem = problem;
        this.solutions = solutions;
        this.names = names;
        this.sigma = sigma;
    }

    /** The data as network parameters, if they are to be drawn here. The impedance of one port has charts of its own. */
    static Optional<FrequencyResponse> responseOf(Data data) {
        return data.transientRecord().isEmpty()
                        && data.experiment() instanceof FrequencyResponse response
                        && response.hasPhase()
                        && response.network()
                                .filter(network -> network.kind() != Kind.Z || network.ports() > 1)
                                .isPresent()
                        && response.rows().stream()
                                .allMatch(row -> row.order() == 0 && row.s().re() == 0)
                ? Optional.of(response)
                : Optional.empty();
    }

    void add(Page page) {
        List<Entry> entries = new ArrayList<>();
        for (int set = 0; set < problem.data().size(); set++) {
            int number = set;
            responseOf(problem.data().get(set)).ifPresent(response -> entries.addAll(entries(number, response)));
        }
        if (entries.size() > ResponseCharts.MOST_CHANNELS) {
            page.paragraph("Of " + entries.size() + " network parameters, the " + ResponseCharts.MOST_CHANNELS
                    + " that fit worst are drawn.");
        }
        // A two-port's four entries are still drawn large.
        Size size = entries.size() > ResponseCharts.MOST_LARGE_CHANNELS + 1 ? Size.QUARTER : Size.HALF;
        IntStream.range(0, entries.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -entries.get(k).meanSquare()))
                .limit(ResponseCharts.MOST_CHANNELS)
                .sorted()
                .forEach(k -> draw(entries.get(k), size, page));
    }

    private List<Entry> entries(int set, FrequencyResponse response) {
        ResidualBlock block = Blocks.of(problem).get(set);
        double[] measured = block.data().values();
        double[] fitted = block.predict(solutions.get(0).theta());
        double[] deviations = block.deviations();
        List<Probe> rows = response.rows();
        Map<Probe, Entry> entries =
                new TreeMap<>(Comparator.comparingInt(Probe::input).thenComparingInt(Probe::output));
        IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> rows.get(k).s().im()))
                .forEach(k -> {
                    Entry entry = entries.computeIfAbsent(
                            rows.get(k),
                            first -> new Entry(set, response, new ArrayList<>(), new ArrayList<>(), first));
                    entry.data.add(
                            new Trace.Point(rows.get(k).s().im(), new Complex(measured[2 * k], measured[2 * k + 1])));
                    entry.residuals.add(new Complex(
                            (measured[2 * k] - fitted[2 * k]) / (sigma * deviations[2 * k]),
                            (measured[2 * k + 1] - fitted[2 * k + 1]) / (sigma * deviations[2 * k + 1])));
                });
        return List.copyOf(entries.values());
    }

    private void draw(Entry entry, Size size, Page page) {
        NetworkParameters network = entry.response.network().orElseThrow();
        int to = network.outputPort(entry.first.output()) + 1;
        int from = network.inputPort(entry.first.input()) + 1;
        String symbol = network.kind().name() + to + (Math.max(to, from) > 9 ? "," : "") + from;
        boolean smith = network.kind() == Kind.S && to == from;
        ResponseCharts charts = new ResponseCharts(symbol, network.kind(), FrequencyUnit.HERTZ, size);
        if (smith) {
            SmithGrid.draw(charts.nyquist(), size == Size.HALF);
        }
        List<Trace> models =
                solutions.stream().map(solution -> sweep(entry, solution)).toList();
        charts.add("data", Pen.DATA, models.get(0).alignPhases(entry.data));
        for (int k = 0; k < models.size(); k++) {
            charts.add(names.apply(k), Pen.line(k), models.get(k));
        }
        page.figure(
                problem.data().get(entry.set).name() + ": " + symbol
                        + (smith ? ", and its Smith chart in multiples of the reference impedance." : "."),
                List.of(
                        charts.magnitude(),
                        charts.nyquist(),
                        charts.phase(),
                        ResidualCharts.of(
                                size,
                                FrequencyUnit.HERTZ,
                                entry.residuals,
                                k -> entry.data.get(k).omega())));
    }

    private Trace sweep(Entry entry, Solution solution) {
        Model model = problem.model() instanceof SeparateModel separate ? separate.base() : problem.model();
        double[] theta = problem.model() instanceof SeparateModel separate
                ? separate.picks().get(entry.set).from(solution.theta())
                : solution.theta();
        double[] omega = entry.data.stream()
                .mapToDouble(Trace.Point::omega)
                .filter(w -> w != 0)
                .toArray();
        Trace.Response response = probes -> Trace.points(
                Simulator.of(model, entry.response.withRows(probes), problem.algebra())
                        .evaluator(),
                probes,
                theta);
        return omega.length == 0
                ? Trace.of(List.of())
                : Trace.sweep(response, entry.first, omega[0], omega[omega.length - 1]);
    }
}
