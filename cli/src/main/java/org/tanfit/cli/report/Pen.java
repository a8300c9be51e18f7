package org.tanfit.cli.report;

import java.util.List;

/**
 * How a series is drawn. Series differ in shape or dashes as well as in colour, so that they can be told apart in grey.
 *
 * @param marker a path about the current point, or empty for a line
 */
record Pen(String colour, String dashes, String marker, double width) {
    /** Okabe and Ito's colours, which those with a colour deficiency can tell apart. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

    private static final List<String> DASHES = List.of("", "7 5", "1.5 4", "10 4 1.5 4", "3 4", "14 5");
    private static final List<String> MARKERS = List.of(
            "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0",
            "m0-3.2l3 5.2h-6z",
            "m0-3.4l3.4 3.4l-3.4 3.4l-3.4-3.4z",
            "m-2.5-2.5l5 5m0-5l-5 5",
            "m-2.4-2.4h4.8v4.8h-4.8z",
            "m-3.3 0h6.6m-3.3-3.3v6.6");
    private static final String DARK_GREY = "#333";

    /** Pixels of a curve, which stands out from the grid's one. */
    private static final double LINE_WIDTH = 1.6;

    /** Pixels of a marker that must show on top of a curve. */
    private static final double BOLD_WIDTH = 2.5;

    /** Pixels of a dot: enough to fill the cell of two in which {@link Chart} draws one. */
    private static final double DOT_WIDTH = 2.4;

    /** The number of colours, dashes and markers, and so of series that can be told apart. */
    static final int KINDS = 6;

    static final Pen DATA = marker(0).darkGrey();
    static final Pen GUIDE = new Pen("#777", "3 3", "", 1);

    static Pen line(int kind) {
        return new Pen(COLOURS.get(kind % KINDS), DASHES.get(kind % KINDS), "", LINE_WIDTH);
    }

    static Pen marker(int kind) {
        return new Pen(COLOURS.get(kind % KINDS), "", MARKERS.get(kind % KINDS), 1);
    }

    Pen darkGrey() {
        return new Pen(DARK_GREY, dashes, marker, width);
    }

    Pen bold() {
        return new Pen(colour, dashes, marker, BOLD_WIDTH);
    }

    Pen colouredLike(int kind) {
        return new Pen(COLOURS.get(kind % KINDS), dashes, marker, width);
    }

    /** For markers that are too many to be seen one by one. */
    Pen asDots() {
        return new Pen(colour.equals(DARK_GREY) ? "#888" : colour, "", "h0", DOT_WIDTH);
    }

    boolean isLine() {
        return marker.isEmpty();
    }

    String path(CharSequence steps) {
        return "<path fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" stroke=\"" + colour
                + "\" stroke-width=\"" + width + (dashes.isEmpty() ? "" : "\" stroke-dasharray=\"" + dashes) + "\" d=\""
                + steps + "\"/>";
    }

    /** A small drawing for a legend. */
    String legendSample() {
        return "<svg width=\"30\" height=\"10\" aria-hidden=\"true\">" + path(isLine() ? "M1 5h28" : "M15 5" + marker)
                + "</svg>";
    }
}
