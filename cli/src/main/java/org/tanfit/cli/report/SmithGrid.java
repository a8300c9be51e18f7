package org.tanfit.cli.report;

import java.util.List;
import java.util.function.DoubleFunction;
import org.tanfit.linalg.Complex;

/** The lines of a Smith chart: where the reflection {@code (z - 1)/(z + 1)} lies for a constant real or imaginary part of z. */
final class SmithGrid {
    /** The usual ones, as multiples of the reference impedance. */
    private static final List<String> LEVELS = List.of("0.2", "0.5", "1", "2", "5");

    /** Points on a line: enough for the outer circle to look round. */
    private static final int POINTS = 73;

    private static final Pen INNER = new Pen("#d0d0d0", "", "", 1);
    private static final Pen OUTER = new Pen("#888", "", "", 1);

    /** The labels of the reactances stand at this radius, just outside the circle. */
    private static final double LABEL_RADIUS = 1.1;

    private SmithGrid() {}

    /** Draws it on an empty chart. A small one has no room for labels. */
    static void draw(Chart chart, boolean labelled) {
        chart.withoutGrid();
        line(chart, INNER, t -> new Complex(Math.tan(t * Math.PI / 2), 0));
        for (String label : LEVELS) {
            double level = Double.parseDouble(label);
            line(chart, INNER, t -> new Complex(level, (1 + level) * Math.tan((t - 0.5) * Math.PI)));
            for (int sign : new int[] {1, -1}) {
                line(chart, INNER, t -> new Complex((1 + level) * Math.tan(t * Math.PI / 2), sign * level));
                Complex edge = reflection(new Complex(0, sign * level)).times(LABEL_RADIUS);
                chart.label(edge.re(), edge.im(), labelled ? (sign > 0 ? "j" : "\u2212j") + label : "");
            }
            chart.label(reflection(new Complex(level, 0)).re(), 0, labelled ? label : "");
        }
        line(chart, OUTER, t -> new Complex(0, Math.tan((t - 0.5) * Math.PI)));
    }

    private static void line(Chart chart, Pen pen, DoubleFunction<Complex> impedance) {
        chart.add(
                "",
                pen,
                POINTS,
                k -> reflection(impedance.apply(k / (POINTS - 1.0))).re(),
                k -> reflection(impedance.apply(k / (POINTS - 1.0))).im());
    }

    private static Complex reflection(Complex z) {
        return z.minus(Complex.ONE).over(z.plus(Complex.ONE));
    }
}
