package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;

/** The response of a model, with the frequencies of experiments marked on it. */
final class PointsFigure {

    /** Small charts take a quarter of the width of the page. */
    private static final int PER_ROW = 4;

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Marks(String name, double[] omega) {}

    private final Trace.ModelResponse response;
    private final FrequencyUnit frequency;
    private final double realPart;
    private final List<Marks> marks = new ArrayList<>();

    PointsFigure(Trace.ModelResponse response, FrequencyUnit frequency, double realPart) {
        this.response = response;
        this.frequency = frequency;
        this.realPart = realPart;
    }

    void mark(String name, double[] omega) {
        marks.add(new Marks(name, omega));
    }

    /** Draws each entry of H between two frequencies. {@code where} tells at what parameters. */
    void add(Page page, double low, double high, String where) {
        Model model = response.model();
        int channels = model.outputs() * model.inputs();
        boolean large = channels <= ResponseCharts.MOST_LARGE_CHANNELS;
        int shown = Math.min(channels, ResponseCharts.MOST_CHANNELS);
        for (int from = 0; from < shown; from += large ? 1 : PER_ROW) {
            List<Probe> row = IntStream.range(from, Math.min(shown, from + (large ? 1 : PER_ROW)))
                    .mapToObj(k -> new Probe(new Complex(realPart, 0), 0, k / model.inputs(), k % model.inputs()))
                    .toList();
            List<ResponseCharts> charts = row.stream()
                    .map(probe -> charts(probe, low, high, large ? Chart.Size.HALF : Chart.Size.QUARTER))
                    .toList();
            page.figure(
                    "The response"
                            + String.join(
                                    ",",
                                    row.stream()
                                            .map(probe -> ResponseCharts.channel(model, probe))
                                            .toList()) + ResponseCharts.line(row.get(0)) + ", " + where + ".",
                    large
                            ? List.of(charts.get(0).magnitude(), charts.get(0).phase())
                            : charts.stream().map(ResponseCharts::magnitude).toList());
        }
        if (shown < channels) {
            page.paragraph("These are the first " + shown + " of the " + channels + " entries of the response.");
        }
    }

    private ResponseCharts charts(Probe through, double low, double high, Chart.Size size) {
        ResponseCharts charts = new ResponseCharts(response.model(), frequency, size);
        Trace curve = Trace.sweep(response, through, low, high);
        charts.add("model", Pen.line(0).darkGrey(), curve);
        for (int k = 0; k < marks.size(); k++) {
            List<Probe> probes = Arrays.stream(marks.get(k).omega)
                    .mapToObj(omega -> new Probe(new Complex(realPart, omega), 0, through.output(), through.input()))
                    .toList();
            charts.add(marks.get(k).name, Pen.marker(k).bold(), curve.alignPhases(response.at(probes)));
        }
        return charts;
    }
}
