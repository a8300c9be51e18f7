package org.tanfit.formats.workbook;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/**
 * The sheets of an Office Open XML workbook (ECMA-376), read with the JDK's StAX. The libraries for workbooks each bring
 * an XML parser, an archiver and their dependencies, and every jar on the module path is opened at each start of the
 * command, whatever it reads.
 */
public final class Workbook {
    /** Sheets, relationships and number formats: far more of each than a person makes. */
    private static final int MOST_ITEMS = 65_000;

    /** Each is an object. */
    private static final int MOST_STRINGS = 1_000_000;

    /** The characters of all shared strings, names and formats, which are held while a sheet is read. */
    private static final int MOST_CHARACTERS = 16_000_000;

    /** The built-in formats of dates and times. */
    private static final Pattern DATE_FORMAT_ID = Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");

    /** The parts of a format that hold no letters of a date: literals, colours and the word General. */
    private static final Pattern NOT_DATE = Pattern.compile("(?i)\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]++])[^]]*+]|general");

    /** A sheet, with the name of its part in the archive. */
    public record Sheet(String name, String part, boolean hidden) {}

    /** A sheet as text. */
    public record Content(Source text, int hiddenRows) {}

    private record Relationship(String type, String target) {}

    private interface Reading<T> {
        T get() throws IOException, XMLStreamException;
    }

    private final String name;
    private final ZipArchive zip;
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final BitSet dateStyles = new BitSet();
    private long unpacked;
    private long characters;

    private Workbook(Source source) throws IOException, XMLStreamException {
        name = source.name();
        zip = new ZipArchive(source.bytes());
        String main = relationships("").values().stream()
                .filter(link -> link.type().equals("officeDocument"))
                .map(Relationship::target)
                .findFirst()
                .orElse("xl/workbook.xml");
        if (main.endsWith(".bin")) {
            throw new InputException("this is a binary Excel workbook (.xlsb); save it as .xlsx or CSV");
        }
        if (!zip.has(main) || !Texts.lower(main).contains("workbook")) {
            throw new InputException("this is a zip archive and no workbook; unpack it, and name the data files in it");
        }
        Map<String, Relationship> links = relationships(main);
        readSheets(main, links);
        for (Relationship link : links.values()) {
            if (link.type().equals("sharedStrings") && zip.has(link.target())) {
                readStrings(link.target());
            } else if (link.type().equals("styles") && zip.has(link.target())) {
                readStyles(link.target());
            }
        }
    }

    /** Opens a workbook. */
    public static Workbook of(Source source) {
        return guarded(() -> new Workbook(source));
    }

    /** Its worksheets, in their order. */
    public List<Sheet> sheets() {
        return List.copyOf(sheets);
    }

    /** Unpacks a sheet. Messages call it {@code file[sheet]}. */
    public Content read(Sheet sheet) {
        return guarded(() -> {
            try (XmlPart part = open(sheet.part())) {
                var text = new SheetText(strings, dateStyles);
                return new Content(Source.ofText(text.read(part), name + "[" + sheet.name() + "]"), text.hiddenRows());
            }
        });
    }

    private static <T> T guarded(Reading<T> reading) {
        try {
            return reading.get();
        } catch (InputException e) {
            throw e;
        } catch (IOException | XMLStreamException | RuntimeException e) {
            // Offsets and numbers in the file that lead nowhere show as all kinds of exception, in the parser too.
            throw new InputException("this workbook or archive is damaged or cut short; save it again as .xlsx or CSV");
        }
    }

    private XmlPart open(String part) throws IOException, XMLStreamException {
        return new XmlPart(zip.open(part), count -> {
            unpacked += count;
            Limits.require(
                    unpacked, Limits.UNPACKED_BYTES, "bytes once the workbook is unpacked", "save the sheet as CSV");
        });
    }

    /** Counts a text that is to be kept, as the last of so many. */
    private String kept(String text, int count, int most) {
        characters += text.length();
        Limits.require(characters, MOST_CHARACTERS, "characters of text in the workbook", "save the sheet as CSV");
        Limits.require(count, most, "texts, sheets or formats in the workbook", "save the sheet as CSV");
        return text;
    }

    private Map<String, Relationship> relationships(String owner) throws IOException, XMLStreamException {
        String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + owner.substring(folder.length()) + ".rels";
        Map<String, Relationship> links = new HashMap<>();
        if (zip.has(list)) {
            try (XmlPart part = open(list)) {
                while (part.nextElement()) {
                    String type = kept(part.attribute("Type"), links.size(), MOST_ITEMS);
                    String target = kept(part.attribute("Target"), links.size(), MOST_ITEMS);
                    links.put(
                            kept(part.attribute("Id"), links.size(), MOST_ITEMS),
                            new Relationship(
                                    type.substring(type.lastIndexOf('/') + 1),
                                    target.startsWith("/") ? target.substring(1) : folder + target));
                }
            }
        }
        return links;
    }

    private void readSheets(String main, Map<String, Relationship> links) throws IOException, XMLStreamException {
        try (XmlPart part = open(main)) {
            while (part.nextElement()) {
                Relationship link = part.name().equals("sheet") ? links.get(part.attribute("id")) : null;
                if (link != null && link.type().equals("worksheet")) {
                    String title = kept(part.attribute("name"), sheets.size(), MOST_ITEMS);
                    sheets.add(new Sheet(
                            Texts.printable(title),
                            link.target(),
                            part.attribute("state").endsWith("idden")));
                }
            }
        }
    }

    private void readStrings(String target) throws IOException, XMLStreamException {
        try (XmlPart part = open(target)) {
            while (part.nextElement()) {
                if (part.name().equals("si")) {
                    strings.add(kept(part.text(), strings.size(), MOST_STRINGS));
                }
            }
        }
    }

    private void readStyles(String target) throws IOException, XMLStreamException {
        Map<String, Boolean> isDate = new HashMap<>();
        try (XmlPart part = open(target)) {
            while (part.nextElement()) {
                if (part.name().equals("numFmt")) {
                    String letters =
                            NOT_DATE.matcher(part.attribute("formatCode")).replaceAll("");
                    isDate.put(
                            kept(part.attribute("numFmtId"), isDate.size(), MOST_ITEMS),
                            letters.matches("(?is).*[ymdhs].*"));
                } else if (part.name().equals("cellXfs")) {
                    for (int style = 0, depth = part.depth(); part.nextWithin(depth); ) {
                        if (part.name().equals("xf")) {
                            String id = part.attribute("numFmtId");
                            dateStyles.set(
                                    style++,
                                    isDate.getOrDefault(
                                            id, DATE_FORMAT_ID.matcher(id).matches()));
                        }
                    }
                }
            }
        }
    }
}
