package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.assertRows;
import static org.tanfit.formats.Fixtures.read;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workbooks and packed files go through the same readers as text. */
class WorkbookTest {
    static final String SHEET = """
            <x:worksheet xmlns:x="urn:sheet"><x:sheetData>
            <x:row r="2"><x:c r="B2" t="s"><x:v>0</x:v></x:c><x:c r="C2" t="s"><x:v>1</x:v></x:c>
              <x:c r="E2" t="inlineStr"><x:is><x:t>-Z"/Ohm</x:t></x:is></x:c><x:c r="F2" t="str"><x:v>Remark</x:v></x:c></x:row>
            <x:row r="3"><x:c r="B3" s="2"><x:v>1.234</x:v></x:c><x:c r="C3"><x:f>1+2</x:f><x:v>3</x:v></x:c>
              <x:c r="E3"><x:v>4E-1</x:v></x:c><x:c r="F3" t="str"><x:v>cell 7; 25, &amp; more</x:v></x:c></x:row>
            <x:row r="5"><x:c r="B5"><x:v>2</x:v></x:c><x:c><x:v>5</x:v></x:c><x:c s="1"/><x:c><x:v>6</x:v></x:c></x:row>
            </x:sheetData></x:worksheet>
            """;

    private static final String SETTINGS =
            "<worksheet><row><c t='str'><v>Points</v></c><c><v>2</v></c><c><v>3</v></c></row></worksheet>";

    static byte[] workbook(String sheet) {
        return zip(Map.of(
                "xl/workbook.xml",
                "<workbook xmlns:r='urn:r'><sheet name='Settings' r:id='a'/><sheet name='Cell 7' r:id='b'/><sheet name='Again' r:id='c'/></workbook>",
                "xl/_rels/workbook.xml.rels",
                """
                <Relationships><Relationship Id="a" Type="t/worksheet" Target="s1.xml"/>
                <Relationship Id="b" Type="t/worksheet" Target="/xl/s2.xml"/><Relationship Id="c" Type="t/worksheet" Target="s3.xml"/>
                <Relationship Id="d" Type="t/sharedStrings" Target="strings.xml"/><Relationship Id="e" Type="t/styles" Target="styles.xml"/>
                </Relationships>""",
                "xl/strings.xml",
                "<sst><si><t>Frequency\n(kHz)</t></si><si><r><t>Z' </t></r><r><t>(kΩ)</t></r><rPh><t>log</t></rPh></si></sst>",
                "xl/styles.xml",
                "<styleSheet><numFmt numFmtId='164' formatCode='[Red]0.0E+00 \"ms\"'/><cellXfs><xf numFmtId='0'/><xf numFmtId='21'/><xf numFmtId='164'/></cellXfs></styleSheet>",
                "xl/s1.xml",
                SETTINGS,
                "xl/s2.xml",
                sheet,
                "xl/s3.xml",
                SHEET.replace(">5<", ">50<")));
    }

    private static byte[] zip(Map<String, String> parts) {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            for (var part : new TreeMap<>(parts).entrySet()) {
                var entry = new ZipEntry(part.getKey());
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static byte[] gzip(String text, int times) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toString(StandardCharsets.ISO_8859_1).repeat(times).getBytes(StandardCharsets.ISO_8859_1);
    }

    private static DataFile open(String sheet) {
        return read(workbook(sheet), ReadOptions.defaults());
    }

    @Test
    void readsTheFirstSheetWithATableOrTheOneNamed() {
        DataFile file = open(SHEET);
        assertRows(file, 1234, 3000, -0.4, 2000, 5000, -6);
        assertThat(file.warnings()).isEmpty();
        assertThat(file.data().row(2)).isEqualTo(5);
        assertThat(file.remarks()).singleElement().asString().contains("'Cell 7' is read", "'Settings', 'Again'");
        assertRows(read(workbook(SHEET), ReadOptions.defaults().withSheet("again")), 1234, 3000, -0.4, 2000, 50000, -6);
        assertRefused(
                () -> read(workbook(SHEET), ReadOptions.defaults().withSheet("x")), "'Settings', 'Cell 7', 'Again'");
    }

    @Test
    void takesNoClockTimeOrMissingResultForANumber() {
        assertThat(open(SHEET.replace("r=\"B5\"", "r=\"B5\" s=\"1\"")).warnings())
                .singleElement()
                .asString()
                .contains("data[Cell 7]:5", "date or clock time");
        assertThat(open(SHEET.replace("<x:v>5</x:v>", "<x:f>A1</x:f>")).warnings())
                .singleElement()
                .asString()
                .contains("never calculated");
        assertThat(open(SHEET.replace("r=\"5\"", "r=\"5\" hidden=\"1\"")).warnings())
                .singleElement()
                .asString()
                .contains("1 hidden row");
    }

    @Test
    void refusesWhatIsDamagedOrTooLarge() {
        byte[] whole = workbook(SHEET);
        assertRefused(() -> read(Arrays.copyOf(whole, whole.length / 2), ReadOptions.defaults()), "cut short");
        assertRefused(() -> read(zip(Map.of("a.csv", "1")), ReadOptions.defaults()), "no workbook");
        assertRefused(() -> open("<!DOCTYPE x [<!ENTITY e '1'>]>" + SHEET), "damaged");
        assertRefused(() -> open("<a b='" + "x".repeat(2_000_000) + "'/>"), "bytes in one tag");
        assertRefused(() -> open("<a>".repeat(100)), "levels");
        assertRefused(
                () -> open("<a>" + "<row><c r='XFD1'><v>1</v></c></row>".repeat(5000) + "</a>"),
                "bytes of text in one sheet");
    }

    @Test
    void unpacksGzip(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a.s1p.gz"), gzip("#\n2 3 90\n", 1));
        assertRows(DataFiles.read(file, ReadOptions.defaults()), 2e9, 0, 3);
        assertThat(read(gzip("freq_hz,re,im\n1,2,3\n", 2), ReadOptions.defaults())
                        .sweeps())
                .isEqualTo(2);
        assertRefused(
                () -> read(Arrays.copyOf(gzip("freq_hz,re,im\n1,2,3\n", 1), 25), ReadOptions.defaults()), "cut short");
        var endless = new ByteArrayInputStream(gzip("1".repeat(1_000_000), 129));
        assertRefused(() -> DataFiles.read(endless, "a.gz", ReadOptions.defaults()), "more than 128,000,000 bytes");
    }
}
