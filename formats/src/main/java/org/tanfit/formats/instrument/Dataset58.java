package org.tanfit.formats.instrument;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.formats.instrument.NodalFunction.Axis;
import org.tanfit.formats.instrument.NodalFunction.Dof;
import org.tanfit.formats.table.StatedUnits;
import org.tanfit.formats.text.Limits;
import org.tanfit.formats.text.LineCursor;
import org.tanfit.formats.text.Numbers;
import org.tanfit.formats.text.Texts;
import org.tanfit.input.InputException;

/** Parses one dataset 58 or 58b: eleven records of text, and then the numbers as text or in binary. */
final class Dataset58 {
    private static final int TITLE_RECORDS = 5;

    /** Record 6, {@code 2(I5,I10),2(1X,10A1,I10,I4)}. Names may hold spaces and numbers, so columns come first. */
    private static final Pattern FIXED_IDENTIFICATION = Pattern.compile(
            "([ \\d]{4}\\d).{25} (.{10})([- \\d]{9}\\d)([- \\d]{3}\\d) (.{10})([- \\d]{9}\\d)([- \\d]{3}\\d)\\s*+");

    private static final Pattern FREE_IDENTIFICATION = Pattern.compile("\\s*+(\\d{1,5})(?:\\s++-?\\d++){3}"
            + "\\s++(?:([^-\\d\\s].{0,20}?)\\s++)?(\\d{1,10})\\s++(-?\\d)".repeat(2) + "\\s*+");

    /** Records 8 to 11, {@code I10,3I5,2(1X,20A1)}: the unit starts in this column. */
    private static final int UNIT_COLUMN = 46;

    /** A number that fills its field follows the one before it with no space. */
    private static final Pattern BETWEEN_NUMBERS = Pattern.compile("\\s++|(?<=\\d)(?=[-+]\\d*+\\.)");

    private static final Pattern END = Pattern.compile("[\\r\\n]{0,3} {0,4}-1(?:\\s|$)");

    /** Enough for a line's end and the delimiter. */
    private static final int END_BYTES = 12;

    private static final List<Integer> REAL_TYPES = List.of(2, 4);
    private static final List<Integer> COMPLEX_TYPES = List.of(5, 6);
    private static final List<Integer> DOUBLE_TYPES = List.of(4, 6);

    /** In the header of 58b. */
    private static final int IEEE_754 = 2;

    private static final int BIG_ENDIAN = 2;

    private final LineCursor lines;
    private boolean even;
    private int parts;
    private double[] abscissa = {};
    private double[] values = {};

    private Dataset58(LineCursor lines) {
        this.lines = lines;
    }

    /**
     * Reads the dataset whose number the cursor is on, up to its closing delimiter.
     *
     * @param reserve is told how many numbers are about to be held
     */
    static NodalFunction read(LineCursor lines, IntConsumer reserve) {
        return new Dataset58(lines).read(reserve);
    }

    private NodalFunction read(IntConsumer reserve) {
        int line = lines.number();
        String header = Texts.lower(lines.text().strip());
        IntStream.range(0, TITLE_RECORDS).forEach(k -> next());
        Matcher id = identification(next());
        double[] form = numbers(next());
        int type = form.length < 5 ? 0 : (int) form[0];
        if (!REAL_TYPES.contains(type) && !COMPLEX_TYPES.contains(type)) {
            throw new InputException(
                    "this is not record 7 of a dataset 58, with the type 2, 4, 5 or 6; export the file again");
        }
        int count = Numbers.whole(form[1], "the number of values", 0, Limits.NUMBERS);
        even = Numbers.whole(form[2], "the code of the spacing", 0, 1) == 1;
        parts = COMPLEX_TYPES.contains(type) ? 2 : 1;
        Axis axis = axis(next());
        Axis ordinate = axis(next());
        Axis denominator = axis(next());
        next();
        reserve.accept(count * (parts + 1));
        abscissa = new double[count];
        values = new double[parts * count];
        if (header.startsWith("58b")) {
            readBinary(
                    numbers(header.substring("58b".length())),
                    DOUBLE_TYPES.contains(type) ? Double.BYTES : Float.BYTES);
        } else {
            readText();
        }
        if (even && count > 1 && !(form[4] > 0)) {
            throw new InputException("the step of the abscissa is not above 0; export the file again");
        }
        double unit = StatedUnits.toHertzOrSeconds(axis.unit());
        Arrays.setAll(abscissa, i -> unit * (even ? form[3] + i * form[4] : abscissa[i]));
        int function = whole(id.group(1));
        boolean reversed = whole(id.group(4)) < 0
                != (function != NodalFunction.TIME_RESPONSE && parts == 2 && whole(id.group(7)) < 0);
        Arrays.setAll(values, i -> reversed ? -values[i] : values[i]);
        return new NodalFunction(line, function, dof(id, 2), dof(id, 5), axis, ordinate, denominator, abscissa, values);
    }

    private String next() {
        if (!lines.next()) {
            throw new InputException("the file ends within a dataset; it may be cut short");
        }
        return lines.text();
    }

    private static Matcher identification(String line) {
        for (Pattern pattern : List.of(FIXED_IDENTIFICATION, FREE_IDENTIFICATION)) {
            Matcher m = pattern.matcher(line);
            if (m.matches()) {
                return m;
            }
        }
        throw new InputException(
                "this is not record 6 of a dataset 58, with its nodes and directions; export the file again");
    }

    private static Dof dof(Matcher id, int group) {
        int most = Dof.DIRECTIONS.size() - 1;
        int direction = Numbers.whole(whole(id.group(group + 2)), "the direction", -most, most);
        return new Dof(label(id.group(group)), whole(id.group(group + 1)), Math.abs(direction));
    }

    private static int whole(String text) {
        return Numbers.whole(Numbers.finite(text.strip()), "a code", -Integer.MAX_VALUE, Integer.MAX_VALUE);
    }

    private static String label(@Nullable String text) {
        return text == null || text.strip().equalsIgnoreCase("none") ? "" : text.strip();
    }

    private static Axis axis(String line) {
        String[] words = line.strip().split("\\s++", 0);
        boolean fixed = line.length() > UNIT_COLUMN && line.charAt(UNIT_COLUMN) == ' ';
        String unit = fixed ? line.substring(UNIT_COLUMN) : words.length > 5 ? words[words.length - 1] : "";
        return new Axis(whole(words[0]), label(unit));
    }

    private static double[] numbers(String line) {
        return BETWEEN_NUMBERS
                .splitAsStream(line.strip().replace(',', '.'))
                .filter(word -> !word.isEmpty())
                .mapToDouble(Numbers::finite)
                .toArray();
    }

    private int width() {
        return even ? parts : parts + 1;
    }

    private void put(int index, double number) {
        int within = index % width() - (even ? 0 : 1);
        if (within < 0) {
            abscissa[index / width()] = number;
        } else {
            values[index / width() * parts + within] = number;
        }
    }

    /** Some programs fill the last line with zeros. */
    private void readText() {
        int wanted = width() * abscissa.length;
        int index = 0;
        for (String line = next(); !line.strip().equals("-1"); line = next()) {
            boolean begun = index < wanted;
            for (double number : numbers(line)) {
                if (index < wanted) {
                    put(index++, number);
                } else if (number != 0 || !begun) {
                    throw new InputException(
                            "there are more numbers than the dataset announces; export the file again");
                }
            }
        }
        if (index < wanted) {
            throw new InputException(
                    "the dataset has " + index + " of its " + wanted + " numbers; it may be cut short");
        }
    }

    /**
     * Programs differ in whether an uneven abscissa of doubles is single, and some state a wrong count of bytes. So the
     * layout is the one after which the closing delimiter stands.
     */
    private void readBinary(double[] header, int size) {
        if (header.length < 2 || header[1] != IEEE_754) {
            throw new InputException("the binary numbers are not in IEEE 754; export the file as ASCII");
        }
        boolean big = Numbers.whole(header[0], "the code of the byte order", 1, BIG_ENDIAN) == BIG_ENDIAN;
        ByteBuffer in = lines.rest().order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int abscissaSize = IntStream.of(even ? new int[] {0} : new int[] {Float.BYTES, size})
                .filter(bytes -> endsAt(in, abscissa.length * (bytes + parts * size)))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                "the binary numbers do not end where they should; the file may be cut short, or was copied as text"));
        for (int index = 0; index < width() * abscissa.length; index++) {
            int bytes = !even && index % width() == 0 ? abscissaSize : size;
            double number = bytes == Float.BYTES ? in.getFloat() : in.getDouble();
            if (!Double.isFinite(number)) {
                throw new InputException("binary number " + (index + 1) + " is not finite; export the file without it");
            }
            put(index, number);
        }
        lines.skip(in.position());
        String line = next();
        while (line.isBlank()) {
            line = next();
        }
    }

    private static boolean endsAt(ByteBuffer in, int offset) {
        return offset < in.limit()
                && END.matcher(StandardCharsets.ISO_8859_1.decode(
                                in.slice(offset, Math.min(END_BYTES, in.limit() - offset))))
                        .lookingAt();
    }
}
