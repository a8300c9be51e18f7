package org.tanfit.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tanfit.analysis.Interval;
import org.tanfit.analysis.Plan;
import org.tanfit.formats.results.Digits;
import org.tanfit.lft.Model;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.NoiseModel;

/**
 * A designed experiment in words and tables, for the terminal and for a page.
 *
 * @param theta the parameters for which it was designed; empty for all within the bounds
 * @param band where its points may lie, in radians per second
 */
public record DesignView(Model model, Plan plan, Optional<double[]> theta, NoiseModel noise, Interval band) {
    /** Digits of a frequency in a wide band. A narrow one gets more, so that its points still differ. */
    private static final int FREQUENCY_DIGITS = 6;

    /** One more than other figures, as two designs may be close. */
    private static final int CRITERION_DIGITS = 4;

    /** The frequencies, and with several inputs the amplitude and phase of each. */
    public TextTable points() {
        int digits = FREQUENCY_DIGITS + (int) Math.log10(band.high() / (band.high() - band.low()));
        TextTable table =
                new TextTable("point", "Hz", "rad/s", "real part (1/s)", "inputs (amplitude at phase in degrees)");
        for (int k = 0; k < plan.points().size(); k++) {
            Complex s = plan.points().get(k);
            table.add(
                    Integer.toString(k + 1),
                    Digits.significant(FrequencyUnit.HERTZ.fromOmega(s.im()), digits),
                    Digits.significant(s.im(), digits),
                    s.re() == 0 ? "" : Digits.significant(s.re(), digits),
                    model.inputs() == 1
                            ? ""
                            : plan.directions().get(k).stream()
                                    .map(DesignView::polar)
                                    .collect(Collectors.joining(", ")));
        }
        return table;
    }

    private static String polar(Complex z) {
        return String.format(
                Locale.ROOT, "%.3f at %d", z.abs(), Math.round(Math.toDegrees(Math.atan2(z.im(), z.re()))));
    }

    /** The predicted error of each parameter. */
    public TextTable errors() {
        TextTable table = new TextTable("parameter", "at", "unit", "relative error", "evenly spaced");
        for (int i = 0; i < model.parameters().size(); i++) {
            table.add(
                    model.parameters().get(i).name(),
                    theta.isPresent() ? Digits.exact(theta.get()[i]) : "",
                    model.parameters().get(i).unit(),
                    TextTable.figure(plan.relativeError(i)),
                    TextTable.figure(plan.evenRelativeError(i)));
        }
        return table;
    }

    /** The criterion, the gain, and how to read the errors. */
    public List<String> summary() {
        String even = "points spaced evenly" + (plan.isLogarithmic() ? " in the logarithm" : "");
        int order = plan.experiment().pi().columns() / plan.points().size() / 2 - 1;
        return List.of(
                "Criterion: " + Digits.significant(plan.criterion(), CRITERION_DIGITS)
                        + (Double.isFinite(plan.gain())
                                ? ", a gain of " + TextTable.figure(plan.gain()) + " over " + even + " ("
                                        + Digits.significant(plan.evenCriterion(), CRITERION_DIGITS) + ")."
                                : ". With " + even + " the parameters are not determined."),
                "Each point gives the value" + (order == 0 ? "." : " and the derivatives up to order " + order + "."),
                "Errors are for " + noise.name().toLowerCase(Locale.ROOT)
                        + " noise of level 1: multiply them by your level."
                        + (theta.isPresent() ? "" : " They are geometric means over the bounds."));
    }

    /** The report, with the points on the response over the band. */
    public Page page(boolean hertz, LinearAlgebra algebra) {
        Page page = new Page(
                "Experiment design: " + plan.points().size() + (plan.points().size() == 1 ? " point" : " points"));
        page.paragraph(String.join(" ", summary()));
        page.warnings(plan.warnings());
        page.heading("Points");
        page.table(points());
        double[] values = theta.orElseGet(
                () -> model.parameters().stream().mapToDouble(p -> p.at(0.5)).toArray());
        var figure = new PointsFigure(
                new Trace.ModelResponse(model, values, algebra),
                hertz ? FrequencyUnit.HERTZ : FrequencyUnit.OMEGA,
                plan.points().get(0).re());
        figure.mark(
                "chosen points", plan.points().stream().mapToDouble(Complex::im).toArray());
        double low = band.low() > 0 ? band.low() : plan.points().get(0).im() / 2;
        figure.add(
                page, low, band.high(), theta.isPresent() ? "at the given parameters" : "at the middle of the bounds");
        page.heading("Predicted errors");
        page.table(errors());
        return page;
    }
}
