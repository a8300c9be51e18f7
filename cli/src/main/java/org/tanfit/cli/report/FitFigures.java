package org.tanfit.cli.report;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.analysis.Solution;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.cli.report.Chart.Size;
import org.tanfit.cli.report.ResponseCharts.Frequency;
import org.tanfit.formats.results.ReportedResult;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.Curve;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;

/** Data against model, and the residuals: by frequency where the data give values of H, and else number by number. */
final class FitFigures {
    private static final int MOST_LARGE = 3;

    /** Fewer frequencies than this do not show a curve, so the model's is drawn beyond them by a factor. */
    private static final int FEW = 6;

    private static final double BEYOND = 2;
    private static final Label RESIDUAL = Label.linear("residual / noise");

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

    FitFigures(ReportedResult findings, Page page) {
        problem = findings.result().problem();
        solutions = findings.solutions().stream().limit(Pen.KINDS).toList();
        sigma = problem.sigma(findings.result().best().cost());
        this.page = page;
    }

    void add() {
        List<Channel> channels =
                Blocks.of(problem).curves().stream().map(this::channel).toList();
        page.heading("Data against model");
        page.paragraph(explanation());
        if (channels.size() > MOST_LARGE) {
            overview(channels);
        }
        IntStream.range(0, channels.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -channels.get(k).rms()))
                .limit(ResponseCharts.MOST_CHANNELS)
                .sorted()
                .forEach(k -> draw(channels.get(k), channels.size() > MOST_LARGE ? k + 1 : 0));
        IntStream.range(0, problem.data().size())
                .filter(set -> !isPlainResponse(problem.data().get(set)))
                .forEach(this::numbers);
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

    private Trace.Source source(int solution) {
        return new Trace.Source(problem.model(), solutions.get(solution).theta(), problem.algebra());
    }

    private String name(int solution) {
        return solutions.size() == 1 ? "model" : "solution " + (solution + 1);
    }

    private Channel channel(Curve curve) {
        List<Trace.Point> fitted = source(0).at(curve.probes());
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
                .level(0)
                .level(1);
        page.figure(
                "The misfit of each of the " + channels.size() + " curves; noise alone gives about 1."
                        + (channels.size() > ResponseCharts.MOST_CHANNELS
                                ? " The " + ResponseCharts.MOST_CHANNELS + " worst are drawn below."
                                : ""),
                List.of(chart));
    }

    /** One of many has a number, and is drawn small. */
    private void draw(Channel channel, int number) {
        Data data = problem.data().get(channel.curve.set());
        List<Probe> probes = channel.curve.probes();
        Probe first = probes.get(0);
        Frequency frequency =
                data.experiment() instanceof FrequencyResponse || (first.s().re() == 0 && probes.size() >= FEW)
                        ? Frequency.HERTZ
                        : Frequency.OMEGA;
        Size size = number > 0 ? Size.QUARTER : Size.HALF;
        boolean onLine =
                probes.stream().allMatch(probe -> probe.s().re() == first.s().re())
                        && probes.stream().anyMatch(probe -> probe.s().im() != 0);
        List<Trace> models = IntStream.range(0, solutions.size())
                .mapToObj(k -> onLine ? sweep(k, probes) : Trace.of(source(k).at(probes)))
                .toList();
        ResponseCharts charts = new ResponseCharts(problem.model(), frequency, size);
        charts.add(
                "data",
                Pen.DATA,
                models.get(0)
                        .beside(channel.curve.samples().stream()
                                .map(sample ->
                                        new Trace.Point(sample.probe().s().im(), sample.value()))
                                .toList()));
        for (int k = 0; k < models.size(); k++) {
            charts.add(name(k), onLine ? Pen.line(k) : fitted(k), models.get(k));
        }
        Chart residuals = residuals(size, frequency.label());
        part(residuals, "real residual", 2, channel, frequency, Complex::re);
        part(residuals, "imaginary residual", 3, channel, frequency, Complex::im);
        page.figure(
                (number > 0 ? "Curve " + number + ", " : "") + data.name() + ": the response"
                        + ResponseCharts.channel(problem.model(), first)
                        + (onLine ? ResponseCharts.line(first) : " at the measured points of the s-plane") + ".",
                number > 0
                        ? List.of(charts.magnitude(), charts.phase(), charts.nyquist(), residuals)
                        : List.of(charts.magnitude(), charts.nyquist(), charts.phase(), residuals));
    }

    private Trace sweep(int solution, List<Probe> probes) {
        double[] omega = probes.stream()
                .mapToDouble(probe -> probe.s().im())
                .filter(w -> w != 0)
                .toArray();
        double factor = omega.length < FEW && omega[0] > 0 ? BEYOND : 1;
        return Trace.sweep(source(solution), probes.get(0), omega[0] / factor, omega[omega.length - 1] * factor);
    }

    private static Pen fitted(int solution) {
        return Pen.marker(solution + 3).colouredLike(solution);
    }

    private static Chart residuals(Size size, Label across) {
        return new Chart(size, across, RESIDUAL).level(-2).level(2);
    }

    private static void part(
            Chart chart, String name, int pen, Channel channel, Frequency frequency, ToDoubleFunction<Complex> part) {
        chart.add(
                name,
                Pen.marker(pen),
                channel.residuals.size(),
                k -> frequency.of(channel.curve.samples().get(k).probe().s().im()),
                k -> part.applyAsDouble(channel.residuals.get(k)));
    }

    /** Derivatives, and values along single directions, have no place on a curve. */
    private void numbers(int set) {
        ResidualBlock block = Blocks.of(problem).get(set);
        double[] measured = block.data().values();
        double[] deviations = block.deviations();
        int[] told = block.observation().informative();
        Label across = Label.whole("measured number");
        Chart values = new Chart(Size.HALF, across, Label.linear("value (the data's unit)"))
                .add("data", Pen.DATA, told.length, k -> told[k] + 1, k -> measured[told[k]]);
        List<double[]> simulated = solutions.stream()
                .map(solution -> block.predict(solution.theta()))
                .toList();
        for (int s = 0; s < simulated.size(); s++) {
            double[] numbers = simulated.get(s);
            values.add(name(s), fitted(s), told.length, k -> told[k] + 1, k -> numbers[told[k]]);
        }
        Chart residuals = residuals(Size.HALF, across)
                .add(
                        "residual",
                        Pen.marker(2),
                        told.length,
                        k -> told[k] + 1,
                        k -> (measured[told[k]] - simulated.get(0)[told[k]]) / (sigma * deviations[told[k]]));
        page.figure(
                problem.data().get(set).name()
                        + ": every measured real number, derivatives included; of an RTIM, column by column.",
                List.of(values, residuals));
    }
}
