package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.rtim.TimeRecord;

/** Dataset 58 in each of its layouts, written here with the formats of its definition. */
class UniversalFileTest {
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** Records 1 to 11, for two values from 10 in steps of 2. {@code dofs} are node and direction, twice. */
    private static String records(int function, int type, boolean even, int quantity, int... dofs) {
        String axis = "%10d    0    0    0 %-20s %-20s\n";
        return "title\n    -1\nNONE\n\nNONE\n"
                + format(
                        "%5d%10d%5d%10d %-10s%10d%4d %-10s%10d%4d\n",
                        function, 1, 0, 0, "Plate 2", dofs[0], dofs[1], "NONE", dofs[2], dofs[3])
                + format("%10d%10d%10d%13.5E%13.5E%13.5E\n", type, 2, even ? 1 : 0, 10.0, 2.0, 0.0)
                + format(axis, function == 1 ? 17 : 18, "NONE", function == 1 ? "s" : "Hz")
                + format(axis, quantity, "NONE", "NONE")
                + format(axis, 13, "NONE", "N")
                + format(axis, 0, "NONE", "NONE");
    }

    private static String text(String records, String numbers) {
        return "    -1\n    58\n" + records + numbers + "\n    -1\n";
    }

    static String response(int... dofs) {
        return text(
                records(4, 5, true, 8, dofs),
                "  1.00000E+00-2.00000E+000  3.00000E+00  4.00000E+00  0.00000E+00  0.00000E+00");
    }

    private static String record(int quantity, int node, int direction, String numbers) {
        return text(records(1, 2, true, quantity, node, direction, 1, -3), numbers);
    }

    /** The bits of {@code layout} are: uneven, double, big-endian, and an abscissa as wide as the values. */
    static byte[] binary(int layout) {
        boolean even = (layout & 1) == 0;
        boolean wide = (layout & 2) != 0;
        ByteBuffer numbers =
                ByteBuffer.allocate(48).order((layout & 4) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        double[] all = {10, 1, -2, 12, 3, 4};
        for (int k = 0; k < all.length; k++) {
            if (k % 3 > 0 || !even) {
                boolean asDouble = wide && (k % 3 > 0 || (layout & 8) != 0);
                var unused = asDouble ? numbers.putDouble(all[k]) : numbers.putFloat((float) all[k]);
            }
        }
        return (format(
                                "    -1\r\n    58b%6d     2          11%12d     0     0           0           0\r\n",
                                (layout & 4) == 0 ? 1 : 2, numbers.position())
                        + records(4, wide ? 6 : 5, even, 8, 1, 3, 1, 3).replace("\n", "\r\n")
                        + new String(numbers.array(), 0, numbers.position(), StandardCharsets.ISO_8859_1)
                        + "    -1\r\n")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    @Test
    void readsText() {
        assertRows(read(response(1, 3, 1, 3)), 10, 1, -2, 12, 3, 4);
        String uneven =
                "  1.50000E+01  1.000000000000D+00 -2.000000000000D+00\n  1.90000E+01  3.000000000000D+00  4.000000000000D+00";
        assertRows(read(text(records(4, 6, false, 8, 1, 3, 1, 3), uneven)), 15, 1, -2, 19, 3, 4);
        assertRows(read(response(1, 3, 1, 3).replace("Hz ", "kHz")), 1e4, 1, -2, 12e3, 3, 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 11})
    void readsBinary(int layout) {
        byte[] one = binary(layout);
        byte[] two = ByteBuffer.allocate(2 * one.length).put(one).put(one).array();
        assertRows(read(two, ReadOptions.defaults()).sweep(2), 10, 1, -2, 12, 3, 4);
        assertRefused(() -> read(Arrays.copyOf(one, one.length - 12), ReadOptions.defaults()), "cut short");
    }

    @Test
    void numbersSignalsByNodeAndDirectionAndAppliesTheirSigns() {
        String coherence = text(records(6, 2, true, 0, 1, 3, 1, 3), "  1.0  0.9");
        DataFile file = read("    -1\n   151\nmodel\n    -1\n" + response(7, -3, 2, 1) + coherence
                + response(7, 1, 2, -1) + response(5, -2, 1, -3));
        assertThat(Fixtures.probes(file))
                .extracting(p -> p.output() + "" + p.input())
                .containsExactly("21", "21", "11", "11", "00", "00");
        assertThat(file.data().values()).containsExactly(-1, 2, -3, -4, -1, 2, -3, -4, 1, -2, 3, 4);
        assertThat(file.notes()).anyMatch(note -> note.startsWith("output 3: node 7 +Z"));
        assertThat(file.remarks()).singleElement().asString().contains("3 of the 4");
    }

    @Test
    void readsTimeRecords() {
        TimeRecord record = read(record(12, 2, -3, " 5.0 6.0") + record(13, 1, 3, " 1.0 2.0"))
                .record()
                .orElseThrow();
        assertThat(record.times()).containsExactly(10, 12);
        assertThat(record.input(0)).containsExactly(1, 2);
        assertThat(record.output(0)).containsExactly(-5, -6);
        String unnamed = record(12, 2, 3, " 5.0 6.0") + record(12, 1, 3, " 1.0 2.0");
        assertRefused(() -> read(unnamed), "u=N,y=N", "2 (node 1 +Z");
        assertThat(read(unnamed, "u=2").record().orElseThrow().output(0)).containsExactly(5, 6);
    }

    @Test
    void refusesOrWarnsOfWhatItCannotVouchFor() {
        assertRefused(() -> read(text(records(4, 5, true, 8, 1, 3, 1, 3), " 1.0 2.0 3.0")), "3 of its 4");
        assertRefused(() -> read(text(records(4, 5, true, 8, 1, 3, 1, 3), " 1.0 2.0 3.0 4.0 5.0")), "more numbers");
        assertRefused(
                () -> read(text(records(2, 2, true, 8, 1, 3, 1, 3), " 1.0 2.0")), "no complex frequency response");
        assertThat(read("    -1\n   164\n         7Inch (pound f)\n    -1\n" + response(1, 3, 1, 3))
                        .warnings())
                .singleElement()
                .asString()
                .contains("SI");
    }
}
