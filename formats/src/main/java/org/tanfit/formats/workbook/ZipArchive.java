package org.tanfit.formats.workbook;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.tanfit.formats.text.Texts;

/**
 * The entries of a zip archive in memory, by its central directory (PKWARE's APPNOTE, 4.3). {@code ZipFile} needs a
 * file, which standard input is not, and {@code ZipInputStream} trusts the local headers, which streaming writers of
 * workbooks leave open.
 */
final class ZipArchive {
    private static final int END_SIGNATURE = 0x06054b50;
    private static final int END_BYTES = 22;
    private static final int END_DIRECTORY_OFFSET = 16;
    private static final int ENTRY_SIGNATURE = 0x02014b50;
    private static final int ENTRY_BYTES = 46;
    private static final int ENTRY_METHOD = 10;
    private static final int ENTRY_CHECKSUM = 16;
    private static final int ENTRY_PACKED_SIZE = 20;

    /** Where the lengths of the name, the extra field and the comment stand. */
    private static final int ENTRY_LENGTHS = 28;

    private static final int ENTRY_LOCAL_OFFSET = 42;
    private static final int LOCAL_BYTES = 30;
    private static final int LOCAL_LENGTHS = 26;
    private static final int STORED = 0;

    /** The format's own limit without its 64-bit extension, which no workbook of the allowed size needs. */
    private static final int MOST_ENTRIES = 0xffff;

    private final ByteBuffer zip;

    /** Where each entry stands in the directory, by its name in lower case. */
    private final Map<String, Integer> entries = new HashMap<>();

    ZipArchive(byte[] bytes) throws ZipException {
        zip = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int end = bytes.length - END_BYTES;
        while (end >= 0 && zip.getInt(end) != END_SIGNATURE) {
            end--;
        }
        if (end < 0) {
            throw new ZipException("no directory");
        }
        for (int at = zip.getInt(end + END_DIRECTORY_OFFSET);
                zip.getInt(at) == ENTRY_SIGNATURE && entries.size() < MOST_ENTRIES;
                at += ENTRY_BYTES + lengths(at + ENTRY_LENGTHS, 3)) {
            String name = new String(bytes, at + ENTRY_BYTES, lengths(at + ENTRY_LENGTHS, 1), StandardCharsets.UTF_8);
            entries.put(Texts.lower(name).replace('\\', '/'), at);
        }
    }

    /** The sum of so many lengths of two bytes each. */
    private int lengths(int at, int count) {
        return count == 0 ? 0 : zip.getChar(at) + lengths(at + Short.BYTES, count - 1);
    }

    boolean has(String name) {
        return entries.containsKey(Texts.lower(name));
    }

    /** The entry's content. Reading it to its end checks its checksum. */
    InputStream open(String name) throws ZipException {
        Integer at = entries.get(Texts.lower(name));
        if (at == null) {
            throw new ZipException("no such entry");
        }
        int local = zip.getInt(at + ENTRY_LOCAL_OFFSET);
        int start = local + LOCAL_BYTES + lengths(local + LOCAL_LENGTHS, 2);
        boolean stored = zip.getChar(at + ENTRY_METHOD) == STORED;
        var packed = new ByteArrayInputStream(
                zip.array(), start, stored ? zip.getInt(at + ENTRY_PACKED_SIZE) : zip.limit() - start);
        var inflater = new Inflater(true);
        int expected = zip.getInt(at + ENTRY_CHECKSUM);
        return new CheckedInputStream(stored ? packed : new InflaterInputStream(packed, inflater), new CRC32()) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                if (count < 0 && (int) getChecksum().getValue() != expected) {
                    throw new ZipException("wrong checksum");
                }
                return count;
            }

            @Override
            public void close() {
                inflater.end();
            }
        };
    }
}
