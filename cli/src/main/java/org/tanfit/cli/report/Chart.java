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

    /** More points than this are dots placed by whole pixels from the one before, which halves their room. */
    private static final int CROWD = 2000;

    private static final int TOP = 8;
    private static final int RIGHT = 14;
    private static final int BOTTOM = 40;
    private static final double CHARACTER = 6.6;

    private final Size size;
    private final Label across;
    private final Label up;
    private final List<Series> series = new ArrayList<>();
    private final List<Double> levels = new ArrayList<>();
    private boolean equalAxes;

    Chart(Size size, Label across, Label up) {
        this.size = size;
        this.across = across;
        this.up = up;
    }

    /** Adds points, which the legend names unless the name is empty. Those that are not finite leave a gap. */
    Chart add(String name, Pen pen, int count, IntToDoubleFunction x, IntToDoubleFunction y) {
        series.add(new Series(
                name,
                !pen.isLine() && count > size.markers ? pen.dotted() : pen,
                IntStream.range(0, count).mapToDouble(x).toArray(),
                IntStream.range(0, count).mapToDouble(y).toArray()));
        return this;
    }

    /** Adds a horizontal guide. */
    Chart level(double y) {
        levels.add(y);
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
                .map(each -> "<span>" + each.pen.sample() + Svg.escape(each.name) + "</span>");
    }

    String svg() {
        Frame frame = frame();
        StringBuilder svg = Svg.open(size.width, size.height, up.text + " against " + across.text);
        frame.draw(svg, across.whole);
        svg.append(Svg.text(frame.left + frame.width / 2, size.height - 7, "middle", across.text));
        svg.append(Svg.upright(13, TOP + frame.height / 2, "middle", up.text));
        svg.append("<g class=\"series\">");
        series.forEach(each -> svg.append(each.pen.path(each.pen.isLine() ? line(each, frame) : markers(each, frame))));
        svg.append("</g>");
        for (double level : levels) {
            svg.append(Pen.GUIDE.path("M" + Svg.at(frame.left, frame.y(level)) + "h" + frame.width));
        }
        return svg.append("</svg>").toString();
    }

    /** The labels of the vertical axis decide how much room is left, which with equal axes changes the labels. */
    private Frame frame() {
        Axis x = Axis.of(all(Series::x, List.of()), across.logarithmic);
        Axis y = Axis.of(all(Series::y, levels), up.logarithmic);
        for (int left = size == Size.QUARTER ? 46 : 64; ; left += 6) {
            double width = size.width - left - RIGHT;
            double height = size.height - TOP - BOTTOM;
            double unit = Math.max(x.width() / width, y.width() / height);
            Frame frame = equalAxes
                    ? new Frame(left, width, height, x.widenedTo(unit * width), y.widenedTo(unit * height))
                    : new Frame(left, width, height, x, y);
            if (left > size.width / 2
                    || frame.upTicks().stream()
                            .allMatch(tick -> 22 + CHARACTER * tick.label().length() <= frame.left)) {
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
        boolean crowded = points.x.length > CROWD;
        double lastX = 0;
        double lastY = 0;
        Set<Long> taken = new HashSet<>();
        for (int k = 0; k < points.x.length; k++) {
            double x = frame.x(points.x[k]);
            double y = frame.y(points.y[k]);
            if (Double.isFinite(x + y) && taken.add(Math.round(x / 2) << Integer.SIZE | Math.round(y / 2))) {
                steps.append(crowded ? "m" + Svg.at(Math.rint(x) - lastX, Math.rint(y) - lastY) : "M" + Svg.at(x, y));
                steps.append(points.pen.marker());
                lastX = Math.rint(x);
                lastY = Math.rint(y);
            }
        }
        return steps;
    }

    /** The box in which the data are drawn. */
    private record Frame(double left, double width, double height, Axis across, Axis up) {
        double x(double value) {
            return left + width * across.share(value);
        }

        double y(double value) {
            return TOP + height * (1 - up.share(value));
        }

        List<Axis.Tick> upTicks() {
            return up.ticks(height, 24, 0);
        }

        void draw(StringBuilder svg, boolean whole) {
            StringBuilder grid = new StringBuilder();
            for (Axis.Tick tick : across.ticks(width, 34, CHARACTER)) {
                if (whole && tick.value() != Math.rint(tick.value())) {
                    continue;
                }
                grid.append("M" + Svg.at(x(tick.value()), TOP) + "v" + height);
                svg.append(Svg.text(x(tick.value()), TOP + height + 15, "middle", tick.label()));
            }
            for (Axis.Tick tick : upTicks()) {
                grid.append("M" + Svg.at(left, y(tick.value())) + "h" + width);
                svg.append(Svg.text(left - 5, y(tick.value()) + 4, "end", tick.label()));
            }
            svg.append(new Pen("#e4e4e4", "", "", 1).path(grid));
            svg.append(new Pen("#888", "", "", 1)
                    .path("M" + Svg.at(left, TOP) + "h" + width + "v" + height + "h" + -width + "z"));
        }
    }
}
