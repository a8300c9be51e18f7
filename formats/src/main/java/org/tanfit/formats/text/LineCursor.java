package org.tanfit.formats.text;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.tanfit.input.InputException;

/** A cursor over the lines of a text, which end with LF, CR LF, CR, or CR CR LF. */
public final class LineCursor {
    /** Ctrl-Z, with which DOS programs end a file. */
    private static final byte DOS_END = 0x1a;

    private final String name;
    private final byte[] bytes;
    private final Charset charset;
    private int position;
    private int number;
    private String text = "";
    private @Nullable BitSet visible;

    LineCursor(String name, byte[] bytes, Charset charset, int position) {
        this.name = name;
        this.bytes = bytes;
        this.charset = charset;
        this.position = position;
    }

    /** Another cursor at the same line. */
    public LineCursor copy() {
        LineCursor copy = new LineCursor(name, bytes, charset, position);
        copy.number = number;
        copy.text = text;
        copy.visible = visible;
        return copy;
    }

    /** A copy to which all lines are empty but those with these numbers. */
    public LineCursor only(BitSet numbers) {
        LineCursor copy = copy();
        copy.visible = numbers;
        return copy;
    }

    /** The bytes after this line, for a format that mixes text and binary numbers. */
    public ByteBuffer rest() {
        int from = Math.min(position, bytes.length);
        return ByteBuffer.wrap(bytes, from, bytes.length - from).slice();
    }

    /** Moves past so many bytes of the {@link #rest}. */
    public void skip(int count) {
        position += count;
    }

    /** Moves to the next line, if there is one. */
    public boolean next() {
        if (position >= bytes.length || (position == bytes.length - 1 && bytes[position] == DOS_END)) {
            return false;
        }
        int end = position;
        while (end < bytes.length && bytes[end] != '\n' && bytes[end] != '\r') {
            end++;
        }
        number++;
        try {
            Limits.require(end - position, Limits.LINE_BYTES, "bytes in one line", "put each row on its own line");
        } catch (InputException e) {
            throw e.at(place());
        }
        text = visible != null && !visible.get(number) ? "" : new String(bytes, position, end - position, charset);
        position = end
                + (is(end, '\r') && is(end + 1, '\n')
                        ? 2
                        : is(end + 1, '\r') && is(end, '\r') && is(end + 2, '\n') ? 3 : 1);
        return true;
    }

    private boolean is(int index, char c) {
        return index < bytes.length && bytes[index] == c;
    }

    /** The line, without its ending. */
    public String text() {
        return text;
    }

    /** The line's number, counted from 1. */
    public int number() {
        return number;
    }

    /** The file and the line. */
    public String place() {
        return number == 0 ? name : name + ":" + number;
    }

    /** A fault in this line. */
    public InputException fault(String reason) {
        return new InputException(place(), reason);
    }
}
