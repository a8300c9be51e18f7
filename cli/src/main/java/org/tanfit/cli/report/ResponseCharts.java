package org.tanfit.cli.report;

import java.util.function.IntToDoubleFunction;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.rtim.NetworkParameters;

/** The Bode and Nyquist charts of one entry of H. An impedance is in ohms, and has -Im upward. */
final class ResponseCharts {
    /** No more entries of H are drawn, which keeps a report to a few pages. */
    static final int MOST_CHANNELS = 24;

    /** Up to this many entries are drawn large; more are drawn four charts to a row, to save pages. */
    static final int MOST_LARGE_CHANNELS = 3;

    private static final String OHMS = "\u03a9";

    private final boolean impedance;
    private final boolean decibels;
    private final FrequencyUnit frequency;
    private final Chart magnitude;
    private final Chart phase;
    private final Chart nyquist;

    ResponseCharts(Model model, FrequencyUnit frequency, Chart.Size size) {
        this(model.isImpedance(), frequency, size);
    }

    ResponseCharts(boolean impedance, FrequencyUnit frequency, Chart.Size size) {
        this(impedance ? "Z" : "H", impedance ? OHMS : "", impedance, frequency, size);
    }

    /** For an entry of network parameters, such as S21. */
    ResponseCharts(String symbol, NetworkParameters.Kind kind, FrequencyUnit frequency, Chart.Size size) {
        this(
                symbol,
                kind == NetworkParameters.Kind.Z ? OHMS : kind == NetworkParameters.Kind.Y ? "S" : "",
                false,
                frequency,
                size);
    }

    /** Without a unit, the magnitude is in dB. */
    private ResponseCharts(String symbol, String unit, boolean impedance, FrequencyUnit frequency, Chart.Size size) {
        this.impedance = impedance;
        this.frequency = frequency;
        decibels = unit.isEmpty();
        String in = !decibels ? " (" + unit + ")" : symbol.equals("H") ? " (output/input)" : "";
        magnitude = new Chart(
                size,
                frequency.label(),
                decibels ? Label.linear("|" + symbol + "| (dB)") : Label.log("|" + symbol + "|" + in));
        phase = new Chart(size, frequency.label(), Label.linear("phase (degrees)"));
        nyquist = new Chart(
                        size,
                        Label.linear("Re " + symbol + in),
                        Label.linear((impedance ? "\u2212Im " : "Im ") + symbol + in))
                .equalAxes();
    }

    void add(String name, Pen pen, Trace trace) {
        int n = trace.size();
        addMagnitudes(
                name,
                pen,
                n,
                k -> frequency.fromOmega(trace.omega(k)),
                k -> trace.value(k).abs());
        phase.add(name, pen, n, k -> frequency.fromOmega(trace.omega(k)), trace::degrees);
        nyquist.add(
                name,
                pen,
                n,
                k -> trace.value(k).re(),
                k -> (impedance ? -1 : 1) * trace.value(k).im());
    }

    /** To the chart of the magnitude alone, with the frequencies in its unit. */
    void addMagnitudes(String name, Pen pen, int count, IntToDoubleFunction frequencies, IntToDoubleFunction sizes) {
        magnitude.add(
                name,
                pen,
                count,
                frequencies,
                k -> decibels ? 20 * Math.log10(sizes.applyAsDouble(k)) : sizes.applyAsDouble(k));
    }

    Chart magnitude() {
        return magnitude;
    }

    Chart phase() {
        return phase;
    }

    Chart nyquist() {
        return nyquist;
    }

    /** Which entry of H a probe is, as words to follow a noun; empty if there is only one. */
    static String channel(Model model, Probe probe) {
        int outputs = (model instanceof SeparateModel separate ? separate.base() : model).outputs();
        return outputs * model.inputs() == 1
                ? ""
                : " from input " + (probe.input() + 1) + " to output " + (probe.output() % outputs + 1);
    }

    /** Where a curve runs, as words to follow a noun; empty on the imaginary axis. */
    static String line(Probe probe) {
        return probe.s().re() == 0
                ? ""
                : " along Re s = " + TextTable.figure(probe.s().re()) + " 1/s";
    }
}
