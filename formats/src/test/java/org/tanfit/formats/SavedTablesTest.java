package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.TimeRecord;

/** Each way of saving a table gives the clean table's numbers. */
class SavedTablesTest {
    private static final String CLEAN = "freq_hz,re,im\n0.5,1250.5,-2.25\n20,3.5,-0.004\n1000,-4,5\n";
    private static final double[] ROWS = {0.5, 1250.5, -2.25, 20, 3.5, -0.004, 1000, -4, 5};

    static Stream<String> harmless() {
        String european = CLEAN.replace(',', ';').replace('.', ',');
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", "\t\t"),
                CLEAN.replace(",", "   ").indent(2),
                CLEAN.replace(",", " , "),
                CLEAN.replace(",", ",\u00a0"),
                european,
                european.replace(';', '\t'),
                european.replace(';', ' '),
                european.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','),
                european.replace("1250,5", "1.250,5"),
                european.replace("1250,5", "1 250,5"),
                CLEAN.replace("1250.5", "\"1,250.5\""),
                CLEAN.replaceAll("(?m)^.+$", "\"$0\""),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", "\r\r\n"),
                CLEAN + "\u001a",
                CLEAN.toUpperCase(Locale.ROOT),
                "sep=;\n" + european,
                "Run 7, cell B, 25 C\n12,5\n\n" + CLEAN,
                "Samples: 3\nGamma: 2\n" + CLEAN,
                "# " + CLEAN,
                "# " + CLEAN.replace(',', ' '),
                "#\t" + CLEAN.replace(',', '\t'),
                "# freq_hz re im\n" + CLEAN.substring(CLEAN.indexOf('\n') + 1),
                CLEAN.replace("\n", "\n\n,,\n"),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace("\n20", "\n# cable changed\n20"),
                CLEAN.replace("-2.25", "-2.25 # first"),
                CLEAN + "\nEnd of data\nExported by, the lab\n",
                CLEAN.replaceAll("(?m)^(?=\\d)", "2024-01-02 10:00,ok fine,7,")
                        .replace("freq_hz", "date,state,n,freq_hz"),
                CLEAN.replaceAll("(?m)^(?=\\d)", "0,").replace("freq_hz", ",freq_hz"),
                CLEAN.replace("im\n", "im,note\n").replace("-2.25", "-2.25,\"two\nlines, 3\""),
                CLEAN.replace("freq_hz", "\"Frequency\n(Hz)\""),
                "| freq_hz | re | im |\n|---|---|---|\n| 0.5 | 1250.5 | -2.25 |\n| 20 | 3.5 | -0.004 |\n| 1000 | -4 | 5 |\n",
                CLEAN.replace("-0.004", "-4.0D-03").replace("20", "+2d1").replace("0.5,1", ".5,1"),
                CLEAN.replace('-', '\u2212'),
                "im,re,freq_hz\n-2.25,1250.5,0.5\n-0.004,3.5,20\n5,-4,1000\n");
    }

    @ParameterizedTest
    @MethodSource("harmless")
    void givesTheCleanResultWithoutAWarning(String text) {
        DataFile file = read(text);
        assertRows(file, ROWS);
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsUnicodeWithAMark(String code) {
        assertRows(read(("\ufeff" + CLEAN).getBytes(Charset.forName(code)), ReadOptions.defaults()), ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsUnitsInAnEncodingWithNoMark(String code) {
        byte[] bytes = "f/\u00b5Hz;mag;Phase/\u00b0\n2;3;90\n".getBytes(Charset.forName(code));
        assertRows(read(bytes, ReadOptions.defaults()), 2e-6, 0, 3);
    }

    @Test
    void keepsTheOrderOfTheRows() {
        assertRows(read("freq_hz,re,im\n9,1,2\n1,3,4\n5,5,6\n"), 9, 1, 2, 1, 3, 4, 5, 5, 6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"7,,1", "7,n/a,1", "7,1", "7,1,5,2", "#N/A,#N/A,#N/A", "overload", "7,1.2.3,4"})
    void reportsASkippedRow(String row) {
        DataFile file = read(CLEAN.replace("\n20", "\n" + row + "\n20"));
        assertRows(file, ROWS);
        assertThat(file.warnings()).singleElement().asString().startsWith("data:3: skipped this row");
    }

    @ParameterizedTest
    @ValueSource(strings = {"7,,1", "7,1", "-,-,-", "7,1,5,2", "N/A,N/A,N/A"})
    void reportsASkippedFirstOrLastRow(String row) {
        for (String text : List.of(CLEAN.replace("im\n", "im\n" + row + "\n"), CLEAN + row)) {
            assertRows(read(text), ROWS);
            assertThat(read(text).warnings()).singleElement().asString().contains("skipped this row");
        }
    }

    @Test
    void losesNoRowsOfATableWithNoHeader() {
        for (String text :
                List.of("1,2,3\noops\n4,5,6\n7,8,9\n", "0,1\n1,2,3\n4,5,6\n7,8,9\n", "0,x,y\n1,2,3\n4,5,6\n7,8,9\n")) {
            DataFile file = read(text, "freq_hz=1,re=2,im=3");
            assertRows(file, 1, 2, 3, 4, 5, 6, 7, 8, 9);
            assertThat(file.warnings()).hasSize(1);
        }
    }

    @Test
    void stopsAtATableWithOtherUnits() {
        for (String header : List.of("freq_khz,re,im", "# freq_khz,re,im", "a,b,c")) {
            DataFile file = read(CLEAN + "\n" + header + "\n1,2,3\n");
            assertRows(file, ROWS);
            assertThat(file.warnings()).singleElement().asString().startsWith("data:6: another table");
        }
        DataFile units = read("f,re,im\nHz,ohm,ohm\n1,2,3\nf,re,im\nkHz,ohm,ohm\n1,2,3\n");
        assertRows(units, 1, 2, 3);
        assertThat(units.warnings()).hasSize(1);
    }

    @Test
    void joinsFilesWithOneHeader() {
        DataFile file = read("freq_hz,re,im\n1,2,3\n\ufefffreq_hz,re,im\n4,5,6\n");
        assertRows(file, 1, 2, 3, 4, 5, 6);
        assertThat(file.warnings()).singleElement().asString().contains("2 sweeps");
    }

    @Test
    void settlesThousandsByTheOtherNumbers() {
        DataFile file = read("freq_hz;re;im\n1.000;2,5;3\n");
        assertRows(file, 1000, 2.5, 3);
        assertThat(file.warnings()).singleElement().asString().contains("'1.000' is read as 1000");
        assertRefused(() -> read("freq_hz\tre\tim\n1,000\t2\t3\n"), "data:2", "'1,000' may be decimal");
        assertRefused(() -> read("freq_hz;re;im\n1;2,5;3\n2;2.5;3\n"), "data:3", "write all alike");
    }

    @Test
    void refusesWhatCannotBeRead() {
        assertRefused(() -> read(CLEAN.replace("3.5", "NaN")), "data:3", "not finite");
        assertRefused(() -> read(CLEAN.replace("3.5", "1e999")), "data:3", "not finite");
        assertRefused(() -> read("freq_hz,re,im\n1,5,2,5,3,5\n"), "data:1", "decimal commas");
        assertRefused(() -> read("freq_hz re im\n1 10 2 3\n2 20 2 3\n"), "3 names", "4 columns");
        assertRefused(() -> read(""), "data: the file is empty");
        assertRefused(() -> read("freq_hz,re,im\n"), "no rows");
        assertRefused(() -> read("PK\3\4abc"), "workbook");
    }

    @Test
    void keepsControlCharactersOutOfMessages() {
        DataFile file = read(CLEAN.replace("im\n", "im,\u001b[2J\n") + "1,\u001b[31m,2\n");
        assertThat(file.notes() + "" + file.warnings())
                .contains("?[2J", "?[31m")
                .doesNotContain("\u001b");
    }

    @Test
    void readsARecordAndKeepsTheTimeOfASkippedRow() {
        TimeRecord record =
                read("y2,Time (ms),u/mV,y1\n1,2,3,4\n5,6,7,8\n").record().orElseThrow();
        assertThat(record.times()).containsExactly(0.002, 0.006);
        assertThat(record.input(0)).containsExactly(0.003, 0.007);
        assertThat(record.output(1)).containsExactly(1, 5);

        byte[] gap = "\"V1\",\"V2\",\n1,2,\n,3,\n4,5,\n".getBytes(StandardCharsets.UTF_8);
        ReadOptions options = ReadOptions.defaults().withColumns("u=V1,y=V2");
        assertThat(read(gap, options.withRateHertz(4)).record().orElseThrow().times())
                .containsExactly(0, 0.5);
        assertRefused(() -> read(gap, options), "--rate-hz");
        assertRefused(() -> read("t,u1,u3,y\n1,2,3,4\n"), "gap");
    }

    @Test
    void readsPlainNumbersStrictly(@TempDir Path folder) {
        Function<String, Matrix> numbers = text -> DataFiles.readNumbers(Fixtures.write(folder, "n.csv", text));
        for (String text : List.of("1,2\n3,4.5\n", "e1,e2\n1,2\n3,4.5\n", "1;2;\r\n3;4,5;\r\n", " 1 2\n 3 4.5")) {
            assertThat(numbers.apply(text).toArray()).isEqualTo(new double[][] {{1, 2}, {3, 4.5}});
        }
        for (String text : List.of(
                "1,2\n3,4\n5\n",
                "1,2\n3,x\n",
                "x,2\n3,4\n5,6\n",
                "1,2\n3,4,5\n",
                "1\n3,4\n5,6\n",
                ",0,1\n0,1,2\n1,3,4\n")) {
            assertRefused(() -> DataFiles.readNumbers(Fixtures.write(folder, "n.csv", text)), "n.csv");
        }
    }
}
