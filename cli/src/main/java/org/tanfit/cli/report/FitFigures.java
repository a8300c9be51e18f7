package org.tanfit.cli.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.cli.report.Chart.Size;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve;
import org.tanfit.recovery.residual.MagnitudeCurve;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** Data against model, and the residuals: by frequency where the data give values of H, and else number by number. */
final class FitFigures {

    /** Fewer frequencies do not show a curve's shape, so the model's is drawn beyond them. */
    private static final int FEWEST_FOR_CURVE = 6;

    /** It then extends by an octave at each end. */
    private static final double EXTENSION_FACTOR = 2;

    /** The cross, which stays visible inside the data's circle. */
    private static final int FIRST_MODEL_MARKER = 3;

    /** A curve, with (data - model) / noise at each of its points. */
    private record Channel(Curve curve, List<Complex> residuals) {
        double rms() {
            return Math.sqrt(residuals.stream()
                    .mapToDouble(z -> z.abs() * z.abs() / 2)
                    .average()
                    .orElseThrow());
        }
    }

    private final Problem problem;
    private final List<Solution> solutions;
    private final double sigma;
    private final Page page;

    FitFigures(ReportedResult reported, Page page) {
        problem = reported.result().problem();
        solutions = reported.result().distinct().stream().limit(Pen.KINDS).toList();
        sigma = problem.sigma(reported.result().best().cost());
        this.page = page;
    }

    void add() {
        List<Channel> channels = Blocks.of(problem).curves().stream()
                .filter(curve -> problem.model().isImpedance() || !isNetwork(curve.set()))
                .map(this::channel)
                .toList();
        page.paragraph(explanation());
        new NetworkFigures(problem, solutions, this::name, sigma).add(page);
        if (channels.size() > ResponseCharts.MOST_LARGE_CHANNELS) {
            overview(channels);
        }
        IntStream.range(0, channels.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -channels.get(k).rms()))
                .limit(ResponseCharts.MOST_CHANNELS)
                .sorted()
                .forEach(k -> draw(channels.get(k), channels.size() > ResponseCharts.MOST_LARGE_CHANNELS ? k + 1 : 0));
        Blocks.of(problem).list().stream()
                .flatMap(block -> MagnitudeCurve.of(block).stream().map(curve -> Map.entry(block, curve)))
                .limit(ResponseCharts.MOST_CHANNELS)
                .forEach(entry -> drawMagnitudes(entry.getKey(), entry.getValue()));
        IntStream.range(0, problem.data().size())
                .filter(set -> problem.data().get(set).transientRecord().isEmpty())
                .filter(set -> !isPlainResponse(problem.data().get(set)))
                .forEach(this::drawByIndex);
    }

    private boolean isNetwork(int set) {
        return NetworkFigures.responseOf(problem.data().get(set)).isPresent();
    }

    private String explanation() {
        if (problem.degreesOfFreedom() == 0) {
            return "There are no more measured numbers than parameters, so a close fit is no sign of a right model, and the residuals show nothing of the noise.";
        }
        return "A residual is the data less " + (solutions.size() == 1 ? "the model" : "solution 1")
                + ", in standard deviations of the noise"
                + (problem.noiseKnown() ? " that the data state" : ", whose level is estimated from these residuals")
                + ". For a good fit they show no pattern, and about 95 % lie between the guides at \u00b12.";
    }

    private static boolean isPlainResponse(Data data) {
        return data.experiment() instanceof FrequencyResponse response
                && response.rows().stream()
                        .allMatch(row -> row.order() == 0 && row.s().im() != 0);
    }

    private Trace.ModelResponse response(int solution) {
        return new Trace.ModelResponse(problem.model(), solutions.get(solution).theta(), problem.algebra());
    }

    private String name(int solution) {
        return solutions.size() == 1 ? "model" : "solution " + (solution + 1);
    }

    private Channel channel(Curve curve) {
        List<Trace.Point> fitted = response(0).at(curve.probes());
        return new Channel(
                curve,
                IntStream.range(0, fitted.size())
                        .mapToObj(k -> curve.samples()
                                .get(k)
                                .value()
                                .minus(fitted.get(k).value())
                                .times(1 / (sigma * curve.samples().get(k).deviation())))
                        .toList());
    }

    private void overview(List<Channel> channels) {
        Chart chart = new Chart(Size.FULL, Label.whole("curve"), Label.linear("RMS of residual / noise"))
                .add(
                        "",
                        Pen.marker(0),
                        channels.size(),
                        k -> k + 1,
                        k -> channels.get(k).rms())
                .guide(0)
                .guide(1);
        page.figure(
                "The misfit of each of the " + channels.size() + " curves; noise alone gives about 1."
                        + (channels.size() > ResponseCharts.MOST_CHANNELS
                                ? " The " + ResponseCharts.MOST_CHANNELS + " worst are drawn below."
                                : ""),
                List.of(chart));
    }

    /** Draws one curve: large if its number is 0, and else small and numbered. */
    private void draw(Channel channel, int number) {
        Data data = problem.data().get(channel.curve.set());
        List<Probe> probes = channel.curve.probes();
        Probe first = probes.get(0);
        FrequencyUnit frequency = data.experiment() instanceof FrequencyResponse
                        || (first.s().re() == 0 && probes.size() >= FEWEST_FOR_CURVE)
                ? FrequencyUnit.HERTZ
                : FrequencyUnit.OMEGA;
        Size size = number > 0 ? Size.QUARTER : Size.HALF;
        boolean onLine =
                probes.stream().allMatch(probe -> probe.s().re() == first.s().re())
                        && probes.stream().anyMatch(probe -> probe.s().im() != 0);
        List<Trace> models = IntStream.range(0, solutions.size())
                .mapToObj(k -> onLine ? sweep(k, probes) : Trace.of(response(k).at(probes)))
                .toList();
        ResponseCharts charts = new ResponseCharts(problem.model(), frequency, size);
        charts.add(
                "data",
                Pen.DATA,
                models.get(0)
                        .alignPhases(channel.curve.samples().stream()
                                .map(sample ->
                                        new Trace.Point(sample.probe().s().im(), sample.value()))
                                .toList()));
        for (int k = 0; k < models.size(); k++) {
            charts.add(name(k), onLine ? Pen.line(k) : fitted(k), models.get(k));
        }
        Chart residuals = ResidualCharts.of(
                size, frequency, channel.residuals, k -> probes.get(k).s().im());
        page.figure(
                (number > 0 ? "Curve " + number + ", " : "") + data.name() + ": the response"
                        + ResponseCharts.channel(problem.model(), first)
                        + (onLine ? ResponseCharts.line(first) : " at the measured points of the s-plane") + ".",
                number > 0
                        ? List.of(charts.magnitude(), charts.phase(), charts.nyquist(), residuals)
                        : List.of(charts.magnitude(), charts.nyquist(), charts.phase(), residuals));
    }

    /** Data without phase. The phase of each solution is drawn too, as that is what would tell mirrored twins apart. */
    private void drawMagnitudes(ResidualBlock block, MagnitudeCurve curve) {
        List<Probe> probes = curve.probes();
        Probe first = probes.get(0);
        double[] measured = curve.select(block.data().values());
        double[] deviations = curve.select(block.deviations());
        IntToDoubleFunction hertz =
                k -> FrequencyUnit.HERTZ.fromOmega(probes.get(k).s().im());
        Label frequency = FrequencyUnit.HERTZ.label();
        boolean swept = curve.whole().network().isEmpty()
                && probes.stream().allMatch(probe -> probe.s().re() == 0)
                && probes.get(probes.size() - 1).s().im() > 0;
        ResponseCharts charts = new ResponseCharts(
                problem.model().isImpedance() && curve.whole().network().isEmpty(), FrequencyUnit.HERTZ, Size.HALF);
        charts.addMagnitudes("data", Pen.DATA, measured.length, hertz, k -> measured[k]);
        for (int s = 0; s < solutions.size(); s++) {
            if (swept) {
                charts.add(name(s), Pen.line(s), sweep(s, probes));
            } else {
                double[] predicted = curve.select(block.predict(solutions.get(s).theta()));
                charts.addMagnitudes(name(s), fitted(s), predicted.length, hertz, k -> predicted[k]);
            }
        }
        double[] best = curve.select(block.predict(solutions.get(0).theta()));
        Chart residuals = ResidualCharts.of(Size.HALF, frequency)
                .add(
                        "residual",
                        Pen.marker(ResidualCharts.REAL_PEN),
                        best.length,
                        hertz,
                        k -> (measured[k] - best[k]) / (sigma * deviations[k]));
        page.figure(
                block.data().name() + ": the magnitude of the response" + ResponseCharts.channel(problem.model(), first)
                        + "." + (swept ? " No phase was measured; the one drawn is the model's." : ""),
                swept
                        ? List.of(charts.magnitude(), residuals, charts.phase())
                        : List.of(charts.magnitude(), residuals));
    }

    private Trace sweep(int solution, List<Probe> probes) {
        double[] omega = probes.stream()
                .mapToDouble(probe -> probe.s().im())
                .filter(w -> w != 0)
                .toArray();
        double factor = omega.length < FEWEST_FOR_CURVE && omega[0] > 0 ? EXTENSION_FACTOR : 1;
        return Trace.sweep(response(solution), probes.get(0), omega[0] / factor, omega[omega.length - 1] * factor);
    }

    private static Pen fitted(int solution) {
        return Pen.marker(solution + FIRST_MODEL_MARKER).colouredLike(solution);
    }

    /** Plots the measured numbers by their index, as derivatives and values along single directions lie on no curve. */
    private void drawByIndex(int set) {
        ResidualBlock block = Blocks.of(problem).get(set);
        double[] measured = block.data().values();
        double[] deviations = block.deviations();
        int[] informative = block.observation().informative();
        Label xAxis = Label.whole("measured number");
        Chart values = new Chart(Size.HALF, xAxis, Label.linear("value (the data's unit)"))
                .add("data", Pen.DATA, informative.length, k -> informative[k] + 1, k -> measured[informative[k]]);
        List<double[]> simulated = solutions.stream()
                .map(solution -> block.predict(solution.theta()))
                .toList();
        for (int s = 0; s < simulated.size(); s++) {
            double[] numbers = simulated.get(s);
            values.add(name(s), fitted(s), informative.length, k -> informative[k] + 1, k -> numbers[informative[k]]);
        }
        Chart residuals = ResidualCharts.of(Size.HALF, xAxis)
                .add(
                        "residual",
                        Pen.marker(ResidualCharts.REAL_PEN),
                        informative.length,
                        k -> informative[k] + 1,
                        k -> (measured[informative[k]] - simulated.get(0)[informative[k]])
                                / (sigma * deviations[informative[k]]));
        page.figure(
                problem.data().get(set).name()
                        + ": every measured real number, derivatives included; of an RTIM, column by column.",
                List.of(values, residuals));
    }
}
