package org.tanfit.formats.text;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The formats that are not read, known by their first bytes or their extension, with how to export each. */
final class ForeignFormats {
    /** Enough for the comments that come before a text format's first keyword. */
    private static final int START_BYTES = 8192;

    /** {@code start} matches the first bytes without their zeros; the extension counts only for a binary file. */
    private record Format(String start, String extensions, String refusal) {}

    private static final List<Format> FORMATS = List.of(
            new Format(
                    "BIO-LOGIC MODULAR FILE",
                    "mpr",
                    "a binary BioLogic file (.mpr); in EC-Lab, export it as text (.mpt)"),
            new Format(
                    "(?:\u00ff\u00fe|\u00ef\u00bb\u00bf)?\\s*+\\{\\s*+\"(?i:type)\"\\s*+:\\s*+\"PalmSens",
                    "pssession",
                    "a PalmSens session; in PSTrace, export the impedance data as CSV or to Excel"),
            new Format("(?!)", "ism", "a binary Zahner file (.ism); in Thales or Zahner Analysis, export it as text"),
            new Format("(?!)", "nox", "a binary Autolab NOVA file (.nox); in NOVA, export the data as ASCII"),
            new Format(
                    "PK\3\4.{0,60}mimetypeapplication/vnd\\.oasis\\.opendocument|.{0,500}<office:document",
                    "ods",
                    "an OpenDocument spreadsheet (.ods); save it as .xlsx or CSV"),
            new Format(
                    "\u00d0\u00cf\u0011\u00e0",
                    "xls",
                    "an old Excel workbook (.xls), or one with a password; save it as .xlsx without one, or as CSV"),
            new Format(
                    "(?:\\s*+[!#][^\\n]*+\\n)*+\\s*+CITIFILE\\b",
                    "",
                    "a CITI file; export it as Touchstone (.s1p, .s2p) or CSV"),
            new Format(
                    "(?i)(?:\\s*+(?:!|VAR\\s|REM\\s)[^\\n]*+\\n)*+\\s*+BEGIN[ \\t]++\\S[^\\n]*+\\n(?:\\s*+[!#][^\\n]*+\\n)*+\\s*+%",
                    "", "an MDIF file; export one block of it as Touchstone (.s1p, .s2p) or CSV"),
            new Format(".{0,257}ustar", "tar", "a tar archive; unpack it, and name the files in it"),
            new Format(
                    "BZh\\d1AY&SY|\u00fd7zXZ|7z\u00bc\u00af|\\(\u00b5/\u00fd",
                    "",
                    "packed in another way than with gzip; unpack it first"));

    private ForeignFormats() {}

    /** Why the file is not read, if it is in one of these formats. */
    static Optional<String> refusal(byte[] bytes, String fileName, boolean binary) {
        String start = new String(bytes, 0, Math.min(bytes.length, START_BYTES), StandardCharsets.ISO_8859_1)
                .replace("\0", "");
        String extension = Texts.lower(fileName.substring(fileName.lastIndexOf('.') + 1));
        return FORMATS.stream()
                .filter(format -> (binary || !format.extensions().equals("tar"))
                        && Pattern.compile(format.start(), Pattern.DOTALL)
                                .matcher(start)
                                .lookingAt())
                .findFirst()
                .or(() -> FORMATS.stream()
                        .filter(format -> binary
                                && !extension.isEmpty()
                                && format.extensions().equals(extension))
                        .findFirst())
                .map(format -> "this is " + format.refusal());
    }
}
