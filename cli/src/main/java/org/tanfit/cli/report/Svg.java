package org.tanfit.cli.report;

/** The pieces of SVG that all drawings use. */
final class Svg {
    /** Half the height of a digit in the 12-pixel font: moving a baseline by this centres the text on a point. */
    static final int HALF_TEXT_HEIGHT = 4;

    private Svg() {}

    /** Text as it must stand in an element or in a quoted attribute, of SVG or of HTML. */
    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** The opening tag. The description is for those who cannot see the drawing. */
    static StringBuilder open(int width, int height, String description) {
        return new StringBuilder(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"" + width + "\" height=\""
                        + height + "\" viewBox=\"0 0 " + width + " " + height
                        + "\" font-family=\"Helvetica, Arial, sans-serif\""
                        + " font-size=\"12\" fill=\"#222\" aria-label=\"" + escape(description) + "\">");
    }

    static String at(double x, double y) {
        return number(x) + " " + number(y);
    }

    static String text(double x, double y, String anchor, String text) {
        return label("translate(" + at(x, y) + ")", anchor, text);
    }

    /** Text that reads upward. */
    static String upright(double x, double y, String anchor, String text) {
        return label("translate(" + at(x, y) + ") rotate(-90)", anchor, text);
    }

    private static String label(String transform, String anchor, String text) {
        return "<text transform=\"" + transform + "\" text-anchor=\"" + anchor + "\">" + escape(text) + "</text>";
    }

    /** To a tenth of a pixel, which is finer than a screen or a printer shows. */
    private static String number(double pixels) {
        long tenths = Math.round(10 * pixels);
        return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
    }
}
