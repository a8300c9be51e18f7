package org.tanfit.formats.workbook;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.tanfit.formats.text.Limits;

/** Writes a sheet as lines of cells between tabs, so that a row's number is its line's. */
final class SheetText {
    /** Excel's own limits. */
    private static final int MOST_ROWS = 1 << 20;

    private static final int MOST_COLUMNS = 1 << 14;
    private static final int LETTERS = 26;

    /** Line breaks and tabs within a cell, also as SpreadsheetML escapes them. */
    private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}|_x00[01]\\p{XDigit}_");

    /** Text that another separator would split. A comment stays bare, to be known as one. */
    private static final Pattern NEEDS_QUOTES = Pattern.compile("(?![#%!]|//).*[ ,;|\"].*");

    /** Digits after the point that could pass for a group of thousands. */
    private static final int GROUP = 3;

    private final List<String> strings;
    private final BitSet dateStyles;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private int row;
    private int width;
    private int hiddenRows;

    SheetText(List<String> strings, BitSet dateStyles) {
        this.strings = strings;
        this.dateStyles = dateStyles;
    }

    byte[] read(XmlPart sheet) throws XMLStreamException {
        while (sheet.nextElement()) {
            if (sheet.name().equals("row")) {
                readRow(sheet);
            }
        }
        return out.toByteArray();
    }

    /** The rows with content that a filter or the user has hidden. */
    int hiddenRows() {
        return hiddenRows;
    }

    private void readRow(XmlPart sheet) throws XMLStreamException {
        int number = sheet.attribute("r").isEmpty() ? row + 1 : Integer.parseInt(sheet.attribute("r"));
        if (number <= row || number > MOST_ROWS) {
            throw new XMLStreamException("rows out of order");
        }
        write("\n".repeat(number - row - 1));
        row = number;
        boolean hidden = List.of("1", "true").contains(sheet.attribute("hidden"));
        int column = 0;
        int written = 0;
        for (int depth = sheet.depth(); sheet.nextWithin(depth); ) {
            if (sheet.name().equals("c")) {
                column = column(sheet.attribute("r"), column);
                String cell = cell(sheet);
                if (!cell.isEmpty()) {
                    write("\t".repeat(column - Math.max(1, written)) + cell);
                    written = column;
                }
            }
        }
        width = Math.max(width, written);
        hiddenRows += hidden && written > 0 ? 1 : 0;
        write(written == 0 ? "\n" : "\t".repeat(width - written) + "\n");
    }

    /** The column of a reference such as {@code AB12}, counted from 1. */
    private static int column(String reference, int previous) throws XMLStreamException {
        int column = reference.isEmpty() ? previous + 1 : 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A' && column <= MOST_COLUMNS; i++) {
            column = LETTERS * column + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
        }
        if (column <= previous || column > MOST_COLUMNS) {
            throw new XMLStreamException("cells out of order");
        }
        return column;
    }

    /** A date or a clock time is stored in days, and is no number to read. A formula counts by its stored result. */
    private String cell(XmlPart sheet) throws XMLStreamException {
        String type = sheet.attribute("t");
        String style = sheet.attribute("s");
        String value = "";
        boolean formula = false;
        for (int depth = sheet.depth(); sheet.nextWithin(depth); ) {
            formula |= sheet.name().equals("f");
            value = sheet.name().equals("v") || sheet.name().equals("is") ? sheet.text() : value;
        }
        if (value.isEmpty()) {
            return formula && !type.equals("str") ? quoted("a formula that was never calculated") : "";
        }
        return switch (type) {
            case "s" -> quoted(strings.get(Integer.parseInt(value.strip())));
            case "b" -> value.equals("1") ? "TRUE" : "FALSE";
            case "", "n" ->
                !style.isEmpty() && dateStyles.get(Integer.parseInt(style))
                        ? quoted("a date or clock time")
                        : number(value.strip());
            default -> quoted(value);
        };
    }

    private static String number(String text) throws XMLStreamException {
        if (text.chars().anyMatch(c -> c <= ' ')) {
            throw new XMLStreamException("not a number");
        }
        int point = text.indexOf('.');
        boolean likeThousands =
                point > 0 && text.length() == point + 1 + GROUP && text.indexOf('E') < 0 && text.indexOf('e') < 0;
        return likeThousands ? text + "0" : text;
    }

    private static String quoted(String text) {
        String line = CONTROL.matcher(text).replaceAll(" ").strip();
        return NEEDS_QUOTES.matcher(line).matches() ? "\"" + line.replace("\"", "\"\"") + "\"" : line;
    }

    private void write(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        Limits.require(
                (long) out.size() + bytes.length, Limits.SHEET_BYTES, "bytes of text in one sheet", "save it as CSV");
        out.writeBytes(bytes);
    }
}
