package org.tanfit.formats.text;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;

/** The bytes of a file. Text is UTF-8, UTF-16, UTF-32 or else Latin-1 (Windows-1252), and is decoded when asked for. */
public final class Source {
    /** The first bytes, which suffice to show the encoding; also the size of the buffers that decode. */
    private static final int SAMPLE_BYTES = 4096;

    /** In UTF-16, half of the bytes of plain text are zero; a third allows for other letters. */
    private static final int WIDE_ZERO_DIVISOR = 3;

    /** One byte in fifty may be a stray zero or control character in a text. */
    private static final int STRAY_BYTE_DIVISOR = 50;

    /** And a short text may have this many. */
    private static final int STRAY_BYTES = 2;

    /** The byte order mark of UTF-8, as Latin-1. */
    private static final String UTF_8_MARK = "\u00ef\u00bb\u00bf";

    private static final String GZIP_MARK = "\u001f\u008b";

    private final String name;
    private byte[] bytes;
    private int start;
    private @Nullable Charset charset;

    private Source(String name, byte[] bytes) {
        this.name = Texts.printable(name);
        this.bytes = bytes;
    }

    /** Reads a file or a pipe. */
    public static Source of(Path file) {
        String name = Texts.printable(file.toString());
        if (Files.isDirectory(file)) {
            throw new InputException(name, "this is a folder; name a file in it");
        }
        try {
            boolean regular = Files.isRegularFile(file) && Files.size(file) > 0;
            try (var in = new PushbackInputStream(Files.newInputStream(file), GZIP_MARK.length())) {
                if (!regular || isCompressed(in)) {
                    return of(in, name);
                }
            }
            requireSmall(Files.size(file), name);
            return new Source(name, Files.readAllBytes(file));
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Reads a stream to its end, and leaves it open. What gzip has packed is unpacked. */
    public static Source of(InputStream stream, String name) {
        try {
            var in = new PushbackInputStream(stream, GZIP_MARK.length()) {
                /** Unless more seems to come, gzip's reader drops a second member that a pipe has yet to deliver. */
                @Override
                public int available() {
                    return 1;
                }

                @Override
                public void close() {
                    // The stream belongs to the caller.
                }
            };
            try (InputStream plain = isCompressed(in) ? new GZIPInputStream(in, SAMPLE_BYTES) : in) {
                byte[] bytes = plain.readNBytes(Limits.FILE_BYTES + 1);
                requireSmall(bytes.length, name);
                return new Source(name, bytes);
            }
        } catch (ZipException | EOFException e) {
            throw new InputException(name, "this compressed file is damaged or cut short; copy it again");
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Text in UTF-8 that was taken from another file. */
    public static Source ofText(byte[] utf8, String name) {
        var source = new Source(name, utf8);
        source.charset = StandardCharsets.UTF_8;
        return source;
    }

    private static boolean isCompressed(PushbackInputStream in) throws IOException {
        byte[] first = in.readNBytes(GZIP_MARK.length());
        in.unread(first);
        return new String(first, StandardCharsets.ISO_8859_1).equals(GZIP_MARK);
    }

    private static InputException unreadable(String name, IOException e) {
        return new InputException(name, "cannot be read (" + Texts.cause(e) + "); check the path");
    }

    private static void requireSmall(long size, String name) {
        try {
            Limits.require(size, Limits.FILE_BYTES, "bytes", "split the file, or save fewer rows or columns");
        } catch (InputException e) {
            throw e.at(name);
        }
    }

    /** What messages call the file. */
    public String name() {
        return name;
    }

    /** The name without the {@code .gz} of a packed file. */
    public String fileName() {
        return name.replaceFirst("(?i)\\.gz$", "");
    }

    /** Whether that name ends with a point and this text, in any letter case. */
    public boolean hasExtension(String extension) {
        return Texts.lower(fileName()).endsWith("." + extension);
    }

    /** Whether this is a zip archive, as a workbook is. */
    public boolean isZip() {
        return startsWith("PK\3\4");
    }

    /** Refuses a format that is known and not read, by its name. */
    public void refuseForeignFormat() {
        ForeignFormats.refusal(bytes, fileName(), isBinary() && !isZip()).ifPresent(reason -> {
            throw new InputException(name, reason);
        });
    }

    /** The place of a line, counted from 1. */
    public String place(int line) {
        return name + ":" + line;
    }

    /** The bytes as they are, for a binary format; not a copy. */
    public byte[] bytes() {
        return bytes;
    }

    /** A big-endian view of the bytes. */
    public ByteBuffer buffer() {
        return ByteBuffer.wrap(bytes);
    }

    /** The number of bytes. */
    public int size() {
        return bytes.length;
    }

    /** Whether the file starts with these bytes, written as Latin-1. */
    public boolean startsWith(String magic) {
        return new String(bytes, 0, Math.min(bytes.length, magic.length()), StandardCharsets.ISO_8859_1).equals(magic);
    }

    /** The whole text. */
    public String text() {
        Charset code = charset();
        return new String(bytes, start, bytes.length - start, code);
    }

    /** A cursor before the first line. */
    public LineCursor lines() {
        Charset code = charset();
        return new LineCursor(name, bytes, code, start);
    }

    /** The text of the first so many bytes, by which a format is known. It may hold binary bytes. */
    public String head(int count) {
        Charset code = decoding();
        return new String(bytes, start, Math.min(count, bytes.length - start), code);
    }

    /** A cursor before the first line of a format that may have binary bytes among its text. */
    public LineCursor mixedLines() {
        Charset code = decoding();
        return new LineCursor(name, bytes, code, start);
    }

    private Charset charset() {
        Charset code = decoding();
        if (isZip() || isBinary()) {
            refuseForeignFormat();
            throw new InputException(
                    name,
                    isZip()
                            ? "this is a workbook or an archive, which is not read here; save the table in it as CSV"
                            : "this is a binary file of an unknown kind; export it as text or CSV");
        }
        return code;
    }

    private Charset decoding() {
        if (charset == null) {
            Charset wide = wideCharset();
            if (wide != null) {
                recodeAsUtf8(wide);
            }
            start = startsWith(UTF_8_MARK) ? UTF_8_MARK.length() : 0;
            charset = isUtf8() ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
        }
        return charset;
    }

    /** UTF-16 or UTF-32, known by its mark or by the zero byte beside each plain letter. */
    private @Nullable Charset wideCharset() {
        if (startsWith("\u00ff\u00fe\0\0") || startsWith("\0\0\u00fe\u00ff")) {
            return Charset.forName("UTF-32");
        }
        if (startsWith("\u00ff\u00fe") || startsWith("\u00fe\u00ff")) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        int n = Math.min(SAMPLE_BYTES, bytes.length);
        for (int i = 0; i < n; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) <= n / WIDE_ZERO_DIVISOR
                || Math.min(zeros[0], zeros[1]) > n / STRAY_BYTE_DIVISOR) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /** Recodes as UTF-8 piece by piece, which takes less memory than one string. */
    private void recodeAsUtf8(Charset wide) {
        var out = new ByteArrayOutputStream(bytes.length / 2 + SAMPLE_BYTES);
        try (Reader reader = new InputStreamReader(new ByteArrayInputStream(bytes), wide);
                Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8)) {
            char[] piece = new char[SAMPLE_BYTES];
            for (int n = reader.read(piece); n >= 0; n = reader.read(piece)) {
                writer.write(piece, 0, n);
                requireSmall(2L * out.size() - 2 * SAMPLE_BYTES, name);
            }
        } catch (IOException e) {
            throw unreadable(name, e);
        }
        bytes = out.toByteArray();
    }

    private boolean isBinary() {
        int controls = 0;
        int n = Math.min(SAMPLE_BYTES, bytes.length);
        for (int i = 0; i < n; i++) {
            controls += bytes[i] >= 0 && bytes[i] < '\t' ? 1 : 0;
        }
        return controls > STRAY_BYTES + n / STRAY_BYTE_DIVISOR && wideCharset() == null;
    }

    private boolean isUtf8() {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = buffer();
        CharBuffer out = CharBuffer.allocate(SAMPLE_BYTES);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}
