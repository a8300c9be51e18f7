package org.tanfit.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One pair of axes with lines and markers, as SVG that needs nothing else. Its size does not grow with its data. */
final class Chart {
    /** Pixels, for one, two or four to a row of the page. */
    enum Size {
        FULL(920, 300, 600),
        STRIP(920, 150, 600),
        HALF(460, 270, 400),
        QUARTER(230, 185, 60);

        private final int width;
        private final int height;

        /** More markers than this are drawn as dots. */
        private final int markers;

        Size(int width, int height, int markers) {
            this.width = width;
            this.height = height;
            this.markers = markers;
        }
    }

    /** What an axis shows, with its unit. A logarithmic one that spans little is drawn linear. */
    record Label(String text, boolean logarithmic, boolean whole) {
        static Label linear(String text) {
            return new Label(text, false, false);
        }

        /** For what is counted. */
        static Label whole(String text) {
            return new Label(text, false, true);
        }

        static Label log(String text) {
            return new Label(text, true, false);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
    private record Series(String name, Pen pen, double[] x, double[] y) {}

    /** A text at a point of the data's plane. */
    private record Mark(double x, double y, String text) {}

    /** Above this count, dots are placed by whole pixels from the one before, which halves the size of the SVG. */
    private static final int MOST_ABSOLUTE_MARKERS = 2000;

    /** Pixels above the frame, for half of the top label. */
    private static final int TOP = 8;

    /** Pixels right of the frame, for half of the last label. */
    private static final int RIGHT = 14;

    /** Pixels below the frame, for the ticks' labels and the axis title. */
    private static final int BOTTOM = 40;

    /** Pixels of a digit in the 12-pixel font of {@link Svg}. */
    private static final double CHARACTER_WIDTH = 6.6;

    /** Pixels left of the frame at first, for the axis title and usual labels. */
    private static final int LEFT = 64;

    /** The same in the smallest chart, which has none to spare. */
    private static final int NARROW_LEFT = 46;

    /** The margin grows by about a character until the labels fit. */
    private static final int LEFT_STEP = 6;

    /** The part of the left margin that the axis title and the gaps take. */
    private static final int TITLE_WIDTH = 22;

    /** Pixels from the left edge to the baseline of the upright title: one line. */
    private static final int TITLE_BASELINE = 13;

    /** Pixels from the bottom edge to the baseline of the title, which leave room for descenders. */
    private static final int TITLE_DESCENT = 7;

    /** Pixels from the frame down to the baseline of a label: one line and a gap. */
    private static final int X_LABEL_OFFSET = 15;

    /** Pixels that keep a label off the frame. */
    private static final int Y_LABEL_GAP = 5;

    /** The fewest pixels between ticks along x: five characters. */
    private static final int X_TICK_SPACING = 34;

    /** The fewest pixels between ticks along y: two lines of text. */
    private static final int Y_TICK_SPACING = 24;

    private final Size size;
    private final Label xAxis;
    private final Label yAxis;
    private final List<Series> series = new ArrayList<>();
    private final List<Double> guides = new ArrayList<>();
    private final List<Mark> marks = new ArrayList<>();
    private boolean equalAxes;
    private boolean gridded = true;

    Chart(Size size, Label xAxis, Label yAxis) {
        this.size = size;
        this.xAxis = xAxis;
        this.yAxis = yAxis;
    }

    /** Adds points, which the legend names unless the name is empty. Those that are not finite leave a gap. */
    Chart add(String name, Pen pen, int count, IntToDoubleFunction x, IntToDoubleFunction y) {
        series.add(new Series(
                name,
                !pen.isLine() && count > size.markers ? pen.asDots() : pen,
                IntStream.range(0, count).mapToDouble(x).toArray(),
                IntStream.range(0, count).mapToDouble(y).toArray()));
        return this;
    }

    /** Adds a horizontal guide. */
    Chart guide(double y) {
        guides.add(y);
        return this;
    }

    /** Adds a text that is centred on a point, which the axes then hold. */
    Chart label(double x, double y, String text) {
        marks.add(new Mark(x, y, text));
        return this;
    }

    /** For a chart that draws a grid of its own. */
    Chart withoutGrid() {
        gridded = false;
        return this;
    }

    /** Gives a unit the same length on both axes. */
    Chart equalAxes() {
        equalAxes = true;
        return this;
    }

    Stream<String> legend() {
        return series.stream()
                .filter(each -> !each.name.isEmpty() && each.x.length > 0)
                .map(each -> "<span>" + each.pen.legendSample() + Svg.escape(each.name) + "</span>");
    }

    String svg() {
        Frame frame = frame();
        StringBuilder svg = Svg.open(size.width, size.height, yAxis.text + " against " + xAxis.text);
        frame.draw(svg, xAxis.whole, gridded);
        svg.append(Svg.text(frame.left + frame.width / 2, size.height - TITLE_DESCENT, "middle", xAxis.text));
        svg.append(Svg.upright(TITLE_BASELINE, TOP + frame.height / 2, "middle", yAxis.text));
        svg.append("<g class=\"series\">");
        series.forEach(each -> svg.append(each.pen.path(each.pen.isLine() ? line(each, frame) : markers(each, frame))));
        svg.append("</g>");
        marks.stream()
                .filter(mark -> !mark.text.isEmpty())
                .forEach(mark -> svg.append(
                        Svg.text(frame.x(mark.x), frame.y(mark.y) + Svg.HALF_TEXT_HEIGHT, "middle", mark.text)));
        for (double guide : guides) {
            svg.append(Pen.GUIDE.path("M" + Svg.at(frame.left, frame.y(guide)) + "h" + frame.width));
        }
        return svg.append("</svg>").toString();
    }

    /** The labels of the vertical axis decide how much room is left, which with equal axes changes the labels. */
    private Frame frame() {
        Axis x = Axis.of(all(Series::x, marks.stream().map(Mark::x).toList()), xAxis.logarithmic);
        Axis y = Axis.of(
                all(
                        Series::y,
                        Stream.concat(guides.stream(), marks.stream().map(Mark::y))
                                .toList()),
                yAxis.logarithmic);
        for (int left = size == Size.QUARTER ? NARROW_LEFT : LEFT; ; left += LEFT_STEP) {
            double width = size.width - left - RIGHT;
            double height = size.height - TOP - BOTTOM;
            double unit = Math.max(x.width() / width, y.width() / height);
            Frame frame = equalAxes
                    ? new Frame(left, width, height, x.widenedTo(unit * width), y.widenedTo(unit * height))
                    : new Frame(left, width, height, x, y);
            if (left > size.width / 2
                    || frame.yTicks().stream()
                            .allMatch(tick ->
                                    TITLE_WIDTH + CHARACTER_WIDTH * tick.label().length() <= frame.left)) {
                return frame;
            }
        }
    }

    private double[] all(Function<Series, double[]> side, List<Double> more) {
        return Stream.concat(series.stream().map(side), more.stream().map(value -> new double[] {value}))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Leaves out the points within half a pixel of the last that was drawn. */
    private static CharSequence line(Series line, Frame frame) {
        StringBuilder steps = new StringBuilder();
        double lastX = Double.NaN;
        double lastY = Double.NaN;
        for (int k = 0; k < line.x.length; k++) {
            double x = frame.x(line.x[k]);
            double y = frame.y(line.y[k]);
            if (!Double.isFinite(x + y)) {
                lastX = Double.NaN;
            } else if (!(Math.hypot(x - lastX, y - lastY) < 0.5) || k == line.x.length - 1) {
                steps.append(Double.isNaN(lastX) ? "M" + Svg.at(x, y) + "h0" : "L" + Svg.at(x, y));
                lastX = x;
                lastY = y;
            }
        }
        return steps;
    }

    /** Draws one marker in each cell of two pixels that has any, so an outlier is never lost. */
    private static CharSequence markers(Series points, Frame frame) {
        StringBuilder steps = new StringBuilder();
        boolean relative = points.x.length > MOST_ABSOLUTE_MARKERS;
        double lastX = 0;
        double lastY = 0;
        Set<Long> taken = new HashSet<>();
        for (int k = 0; k < points.x.length; k++) {
            double x = frame.x(points.x[k]);
            double y = frame.y(points.y[k]);
            if (Double.isFinite(x + y) && taken.add(Math.round(x / 2) << Integer.SIZE | Math.round(y / 2))) {
                steps.append(relative ? "m" + Svg.at(Math.rint(x) - lastX, Math.rint(y) - lastY) : "M" + Svg.at(x, y));
                steps.append(points.pen.marker());
                lastX = Math.rint(x);
                lastY = Math.rint(y);
            }
        }
        return steps;
    }

    /** The box in which the data are drawn. */
    private record Frame(double left, double width, double height, Axis xAxis, Axis yAxis) {
        double x(double value) {
            return left + width * xAxis.position(value);
        }

        double y(double value) {
            return TOP + height * (1 - yAxis.position(value));
        }

        List<Axis.Tick> yTicks() {
            return yAxis.ticks(height, Y_TICK_SPACING, 0);
        }

        void draw(StringBuilder svg, boolean whole, boolean gridded) {
            StringBuilder grid = new StringBuilder();
            for (Axis.Tick tick : xAxis.ticks(width, X_TICK_SPACING, CHARACTER_WIDTH)) {
                if (whole && tick.value() != Math.rint(tick.value())) {
                    continue;
                }
                grid.append("M" + Svg.at(x(tick.value()), TOP) + "v" + height);
                svg.append(Svg.text(x(tick.value()), TOP + height + X_LABEL_OFFSET, "middle", tick.label()));
            }
            for (Axis.Tick tick : yTicks()) {
                grid.append("M" + Svg.at(left, y(tick.value())) + "h" + width);
                svg.append(Svg.text(left - Y_LABEL_GAP, y(tick.value()) + Svg.HALF_TEXT_HEIGHT, "end", tick.label()));
            }
            svg.append(gridded ? new Pen("#e4e4e4", "", "", 1).path(grid) : "");
            svg.append(new Pen("#888", "", "", 1)
                    .path("M" + Svg.at(left, TOP) + "h" + width + "v" + height + "h" + -width + "z"));
        }
    }
}
