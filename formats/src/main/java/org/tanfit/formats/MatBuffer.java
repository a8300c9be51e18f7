package org.tanfit.formats;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.types.Source;

/**
 * Gives the MAT File Library the bytes of an uncompressed file, and its memory. The library's own sources and allocator
 * call {@code sun.misc.Unsafe}, of which the JVM warns from JDK 24 on.
 */
final class MatBuffer implements Source, BufferAllocator {
    private final ByteBuffer bytes;

    MatBuffer(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    @Override
    public Source order(ByteOrder order) {
        bytes.order(order);
        return this;
    }

    @Override
    public ByteOrder order() {
        return bytes.order();
    }

    @Override
    public long getPosition() {
        return bytes.position();
    }

    @Override
    public void skip(long count) throws EOFException {
        next(count);
    }

    /** Moves past the next bytes, and returns a view of them. The library finds the end by the exception. */
    private ByteBuffer next(long count) throws EOFException {
        if (count > bytes.remaining()) {
            throw new EOFException();
        }
        ByteBuffer view = bytes.slice(bytes.position(), (int) count).order(bytes.order());
        bytes.position(bytes.position() + view.limit());
        return view;
    }

    @Override
    public void readByteBuffer(ByteBuffer into) throws EOFException {
        into.put(next(into.remaining()));
    }

    @Override
    public byte readByte() throws EOFException {
        return next(Byte.BYTES).get();
    }

    @Override
    public void readBytes(byte[] into, int offset, int count) throws EOFException {
        next(count).get(into, offset, count);
    }

    @Override
    public short readShort() throws EOFException {
        return next(Short.BYTES).getShort();
    }

    @Override
    public void readShorts(short[] into, int offset, int count) throws EOFException {
        next((long) count * Short.BYTES).asShortBuffer().get(into, offset, count);
    }

    @Override
    public int readInt() throws EOFException {
        return next(Integer.BYTES).getInt();
    }

    @Override
    public void readInts(int[] into, int offset, int count) throws EOFException {
        next((long) count * Integer.BYTES).asIntBuffer().get(into, offset, count);
    }

    @Override
    public long readLong() throws EOFException {
        return next(Long.BYTES).getLong();
    }

    @Override
    public void readLongs(long[] into, int offset, int count) throws EOFException {
        next((long) count * Long.BYTES).asLongBuffer().get(into, offset, count);
    }

    @Override
    public float readFloat() throws EOFException {
        return next(Float.BYTES).getFloat();
    }

    @Override
    public void readFloats(float[] into, int offset, int count) throws EOFException {
        next((long) count * Float.BYTES).asFloatBuffer().get(into, offset, count);
    }

    @Override
    public double readDouble() throws EOFException {
        return next(Double.BYTES).getDouble();
    }

    @Override
    public void readDoubles(double[] into, int offset, int count) throws EOFException {
        next((long) count * Double.BYTES).asDoubleBuffer().get(into, offset, count);
    }

    @Override
    public Source readInflated(int count, int bufferSize) throws IOException {
        throw new IOException("a variable is compressed twice");
    }

    @Override
    public boolean isMutatedByChildren() {
        return false;
    }

    @Override
    public ByteBuffer allocate(int count) {
        return ByteBuffer.allocate(count);
    }

    @Override
    public void release(ByteBuffer unused) {}

    @Override
    public void close() {}
}
