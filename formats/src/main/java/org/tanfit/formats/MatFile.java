package org.tanfit.formats;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Source;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;
import org.tanfit.linalg.SparseMatrix;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sparse;

/**
 * The real matrices of a MAT file of level 5 (save -v6 or -v7). The library trusts every size in a file, so each
 * variable is unpacked and its sizes are checked here first, and only one that is asked for is decoded.
 */
final class MatFile {
    /** Bytes of the file's header. This and the codes below are from MathWorks' "MAT-File Format". */
    static final int HEADER = 128;

    /** Bytes of the type and the size before each element, which is also the alignment of elements. */
    private static final int TAG = 8;

    /** The data type miMATRIX. */
    private static final int MATRIX = 14;

    /** The data type miCOMPRESSED. */
    private static final int COMPRESSED = 15;

    /** mxSPARSE_CLASS. The classes below it are cells, structs, objects and text. */
    private static final int SPARSE_CLASS = 5;

    /** mxUINT64_CLASS. The classes above it are functions and opaque objects. */
    private static final int LAST_NUMERIC_CLASS = 15;

    /** The bit of an array's flags that marks an imaginary part. */
    private static final int COMPLEX_FLAG = 0x800;

    /** The bit that marks a logical array. */
    private static final int LOGICAL_FLAG = 0x200;

    /** The data types miUINT8 and miDOUBLE. */
    private static final int UINT8 = 2;

    private static final int DOUBLE = 9;

    /** Enough of a variable for its flags, dimensions and name. */
    private static final int START_BYTES = 512;

    /** Each is unpacked in part to list it, so their number bounds the time. */
    private static final int MOST_VARIABLES = 10_000;

    /** Bytes of one unpacked variable, which is held several times over while it is decoded. */
    private static final int MOST_BYTES = 64_000_000;

    /** The byte of an array's flags that holds its class. */
    private static final int CLASS_MASK = 0xff;

    /** An element of up to this size lies in the second half of its tag. */
    private static final int SMALL_ELEMENT_BYTES = 4;

    /** Where the header holds the offset of the subsystem's data. */
    private static final int SUBSYSTEM_OFFSET = HEADER - 12;

    /** Where it holds the version, and then the letters that show the byte order. */
    static final int VERSION_OFFSET = HEADER - 4;

    /** Where a variable is in the file, with its tag; {@code fault} says why it cannot be used, or is empty. */
    private record Variable(int offset, int length, boolean compressed, String fault) {}

    private final String name;
    private final byte[] bytes;
    private final ByteBuffer file;
    private final Map<String, Variable> variables = new LinkedHashMap<>();

    MatFile(Source source) {
        name = source.name();
        bytes = source.bytes();
        file = ByteBuffer.wrap(bytes);
        file.order(file.get(VERSION_OFFSET + Short.BYTES) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        try {
            for (int offset = HEADER, count = 1; offset < file.limit(); count++) {
                Limits.require(count, MOST_VARIABLES, "variables", "save only those that are needed");
                offset += index(offset);
            }
        } catch (InputException e) {
            throw e.at(name);
        } catch (IOException | IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException e) {
            throw damaged();
        }
    }

    /** Notes the variable at an offset, and returns its length. */
    private int index(int offset) throws IOException {
        int type = file.getInt(offset);
        int size = file.getInt(offset + Integer.BYTES);
        if ((type != MATRIX && type != COMPRESSED) || size < 0 || size > file.limit() - offset - TAG) {
            throw damaged();
        }
        ByteBuffer start = unpack(new Variable(offset, TAG + size, type == COMPRESSED, ""), START_BYTES)
                .position(TAG);
        int flags = element(start).getInt();
        int kind = flags & CLASS_MASK;
        if (kind <= LAST_NUMERIC_CLASS) {
            ByteBuffer dimensions = element(start);
            String fault = kind < SPARSE_CLASS
                    ? "is a struct, cell or text; save the matrix as a variable of its own"
                    : (flags & COMPLEX_FLAG) != 0
                            ? "is complex; save a real matrix"
                            : dimensions.remaining() != 2 * Integer.BYTES
                                    ? "has more than two dimensions; save one page of it"
                                    : "";
            String key = Texts.printable(
                    StandardCharsets.UTF_8.decode(element(start)).toString());
            if (!key.isEmpty()) {
                variables.put(key, new Variable(offset, TAG + size, type == COMPRESSED, fault));
            }
        }
        return TAG + size;
    }

    private ByteBuffer unpack(Variable variable, int most) throws IOException {
        int skip = variable.compressed() ? TAG : 0;
        var stored = new ByteArrayInputStream(bytes, variable.offset() + skip, variable.length() - skip);
        try (InputStream in = variable.compressed() ? new InflaterInputStream(stored) : stored) {
            return ByteBuffer.wrap(in.readNBytes(most)).order(file.order());
        }
    }

    /** The content of the next element, which must lie within the buffer. One of up to four bytes shares its tag. */
    private static ByteBuffer element(ByteBuffer in) {
        int small = in.getInt() >>> Short.SIZE;
        int size = small > 0 ? Objects.checkIndex(small, SMALL_ELEMENT_BYTES + 1) : in.getInt();
        ByteBuffer content = in.slice(in.position(), size).order(in.order());
        in.position(
                Math.min(in.limit(), in.position() + (small > 0 ? SMALL_ELEMENT_BYTES : (size + TAG - 1) / TAG * TAG)));
        return content;
    }

    /** The variable with this name, or if that is empty, the only matrix. */
    SparseMatrix choose(String variable) {
        List<String> usable = variables.entrySet().stream()
                .filter(v -> v.getValue().fault().isEmpty())
                .map(Map.Entry::getKey)
                .toList();
        if (variable.isEmpty() && usable.size() == 1) {
            return matrix(usable.get(0));
        }
        if (variable.isEmpty() && variables.size() != 1) {
            throw new InputException(name + " has " + usable.size() + " real matrices; name one with 'variable'"
                    + (usable.isEmpty() ? "" : ", as in 'variable: " + usable.get(0) + "'"));
        }
        return matrix(variable.isEmpty() ? variables.keySet().iterator().next() : variable);
    }

    /** The variable with this name, or else with this name in another letter case, as pi is taken in MATLAB. */
    Optional<SparseMatrix> findIgnoringCase(String key) {
        List<String> found =
                variables.keySet().stream().filter(key::equalsIgnoreCase).toList();
        if (found.size() > 1) {
            throw new InputException(name, "there are both " + String.join(" and ", found) + "; save only one of them");
        }
        return found.stream().findFirst().map(this::matrix);
    }

    private SparseMatrix matrix(String key) {
        Variable variable = variables.get(key);
        if (variable == null) {
            throw InputException.unknown("variable", Texts.printable(key), variables.keySet());
        }
        try {
            if (!variable.fault().isEmpty()) {
                throw new InputException("'" + key + "' " + variable.fault());
            }
            return decode(checkedCopy(unpack(variable, MOST_BYTES + 1)), key);
        } catch (InputException e) {
            throw e.at(name);
        } catch (IOException | RuntimeException e) {
            // The library reports inconsistent content by all kinds of exception.
            throw damaged();
        }
    }

    /** The variable as a file of its own, once its sizes are known to be true. */
    private ByteBuffer checkedCopy(ByteBuffer variable) {
        Limits.require(variable.limit(), MOST_BYTES, "bytes in one variable", "save the matrix as sparse");
        ByteBuffer parts = element(variable);
        mendSparseLogical(parts.duplicate().order(parts.order()));
        while (parts.hasRemaining()) {
            element(parts);
        }
        ByteBuffer alone = ByteBuffer.allocate(HEADER + variable.limit());
        alone.put(bytes, 0, HEADER).put(variable.rewind());
        // The offset of the subsystem's data does not hold in the copy.
        return alone.putLong(SUBSYSTEM_OFFSET, 0).flip();
    }

    /** MATLAB writes one byte for each entry of a sparse logical matrix, and calls their type double all the same. */
    private static void mendSparseLogical(ByteBuffer parts) {
        int flags = element(parts).getInt();
        if ((flags & CLASS_MASK) != SPARSE_CLASS || (flags & LOGICAL_FLAG) == 0) {
            return;
        }
        element(parts); // The dimensions.
        element(parts); // The name.
        element(parts); // The rows of the entries.
        ByteBuffer columnStarts = element(parts);
        int entries = columnStarts.getInt(columnStarts.limit() - Integer.BYTES);
        int at = parts.position();
        int tag = parts.getInt(at);
        if ((char) tag == DOUBLE && element(parts).limit() < (long) Double.BYTES * entries) {
            parts.putInt(at, tag - DOUBLE + UINT8);
        }
    }

    private static SparseMatrix decode(ByteBuffer alone, String key) throws IOException {
        var buffer = new MatBuffer(alone);
        try (var decoded = Mat5.newReader(buffer)
                .setBufferAllocator(buffer)
                .disableSubsystemProcessing()
                .readMat()) {
            var stored = decoded.getMatrix(0);
            int rows = Numbers.whole(stored.getNumRows(), "the number of rows of '" + key + "'", 1, Limits.DIMENSION);
            int columns =
                    Numbers.whole(stored.getNumCols(), "the number of columns of '" + key + "'", 1, Limits.DIMENSION);
            var matrix = SparseMatrix.builder(rows, columns);
            long[] count = {0};
            Sparse.SparseConsumer add = (i, j, value, unused) -> {
                if (!Double.isFinite(value)) {
                    throw new InputException(key + "(" + (i + 1) + ", " + (j + 1) + ") is not finite; give a number");
                }
                count[0] += value == 0 ? 0 : 1;
                Limits.require(count[0], Limits.ENTRIES, "non-zero entries", "reduce the model");
                matrix.add(i, j, value);
            };
            if (stored instanceof Sparse sparse) {
                sparse.forEach(add);
            } else {
                for (int k = 0; k < Math.multiplyExact(rows, columns); k++) {
                    double value = stored.getDouble(k);
                    // The library takes an unsigned long for a signed one.
                    boolean wrapped = value < 0 && stored.getType() == MatlabType.UInt64;
                    add.accept(k % rows, k / rows, wrapped ? value + 0x1p64 : value, 0);
                }
            }
            return matrix.build();
        }
    }

    private InputException damaged() {
        return new InputException(name, "this MAT file is damaged or cut short; save it again with save -v7");
    }
}
