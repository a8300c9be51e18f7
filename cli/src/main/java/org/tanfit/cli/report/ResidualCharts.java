package org.tanfit.cli.report;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.tanfit.cli.report.Chart.Label;
import org.tanfit.cli.report.Chart.Size;
import org.tanfit.linalg.Complex;

/** Charts of residuals, in standard deviations of the noise. */
final class ResidualCharts {
    private static final Label RESIDUAL = Label.linear("residual / noise");

    /** About 95 % of Gaussian residuals lie within this many standard deviations. */
    private static final double GUIDE_SIGMAS = 2;

    /** The pens of the residuals, which differ from those of the data and of the first solutions. */
    static final int REAL_PEN = 2;

    /** See {@link #REAL_PEN}. */
    private static final int IMAGINARY_PEN = 3;

    private ResidualCharts() {}

    /** An empty chart, with its guides. */
    static Chart of(Size size, Label xAxis) {
        return new Chart(size, xAxis, RESIDUAL).guide(-GUIDE_SIGMAS).guide(GUIDE_SIGMAS);
    }

    /** The chart of complex residuals at these frequencies in rad/s. */
    static Chart of(Size size, FrequencyUnit frequency, List<Complex> values, IntToDoubleFunction omega) {
        IntToDoubleFunction x = k -> frequency.fromOmega(omega.applyAsDouble(k));
        return of(size, frequency.label())
                .add(
                        "real residual",
                        Pen.marker(REAL_PEN),
                        values.size(),
                        x,
                        k -> values.get(k).re())
                .add(
                        "imaginary residual",
                        Pen.marker(IMAGINARY_PEN),
                        values.size(),
                        x,
                        k -> values.get(k).im());
    }
}
