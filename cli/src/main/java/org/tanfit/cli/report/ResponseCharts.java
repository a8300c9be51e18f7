package org.tanfit.cli.report;

import java.util.function.IntToDoubleFunction;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;

/** The Bode and Nyquist charts of one entry of H. An impedance is in ohms, and has -Im upward. */
final class ResponseCharts {
    /** No more entries of H are drawn, which keeps a report to a few pages. */
    static final int MOST_CHANNELS = 24;

    /** Up to this many entries are drawn large; more are drawn four charts to a row, to save pages. */
    static final int MOST_LARGE_CHANNELS = 3;

    private final boolean impedance;
    private final FrequencyUnit frequency;
    private final Chart magnitude;
    private final Chart phase;
    private final Chart nyquist;

    ResponseCharts(Model model, FrequencyUnit frequency, Chart.Size size) {
        this(model.isImpedance(), frequency, size);
    }

    ResponseCharts(boolean impedance, FrequencyUnit frequency, Chart.Size size) {
        this.impedance = impedance;
        this.frequency = frequency;
        magnitude =
                new Chart(size, frequency.label(), impedance ? Label.log("|Z| (\u03a9)") : Label.linear("|H| (dB)"));
        phase = new Chart(size, frequency.label(), Label.linear("phase (degrees)"));
        nyquist = new Chart(
                        size,
                        Label.linear(impedance ? "Re Z (\u03a9)" : "Re H (output/input)"),
                        Label.linear(impedance ? "\u2212Im Z (\u03a9)" : "Im H (output/input)"))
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
                k -> impedance ? sizes.applyAsDouble(k) : 20 * Math.log10(sizes.applyAsDouble(k)));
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
        return model.outputs() * model.inputs() == 1
                ? ""
                : " from input " + (probe.input() + 1) + " to output " + (probe.output() + 1);
    }

    /** Where a curve runs, as words to follow a noun; empty on the imaginary axis. */
    static String line(Probe probe) {
        return probe.s().re() == 0
                ? ""
                : " along Re s = " + TextTable.figure(probe.s().re()) + " 1/s";
    }
}
