package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tanfit.formats.text.Source;
import org.tanfit.input.InputException;

/** Whatever happens to a valid file, reading it gives data or a clear input error. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
    private static final int TRIES = Integer.getInteger("mutations", 100);
    private static final List<String> PIECES = List.of(
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\"",
            "'",
            "-",
            ".",
            "#",
            "!",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "/",
            ":",
            ": ",
            "&a ",
            "*a",
            "\\",
            "0",
            "1e308",
            "1e-320",
            "99999999999",
            "nan",
            "\0",
            "\u001b",
            "\ud83d\ude00",
            "k",
            "|",
            "null",
            "(dB)",
            "u",
            "y1",
            "std",
            "[]");

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static Stream<byte[]> dataFiles() {
        return Stream.concat(
                Stream.of(
                                "# frequency in kHz\nf;|Z|;-Phase;std;output\n;kOhm;deg;;\n1,5;2;30;0,1;1\n2,5;3;40;0,1;2\n",
                                "freq_hz,re,im\n1,2,3\n4,5,6\n",
                                "Time (ms) u y1 y2\n0 1 2 3\n1 4 5 6\n",
                                "{\"freq_hz\": [1], \"re\": [2], \"im\": [3], \"covariance\": {\"size\": [2, 2], \"entries\": [[1, 1, 1]]}}",
                                InstrumentsTest.ZPLOT,
                                InstrumentsTest.GAMRY,
                                InstrumentsTest.BIOLOGIC,
                                InstrumentsTest.TOUCHSTONE_1,
                                InstrumentsTest.TOUCHSTONE_2,
                                InstrumentsTest.LTSPICE,
                                ExportsTest.IVIUM,
                                ExportsTest.TWO_TRACES,
                                NetworkFilesTest.FIELD_SOLVER,
                                SweepsTest.CYCLES,
                                UniversalFileTest.response(1, 3, 2, -1),
                                "f/Hz;Gain (dB re 20 uPa);Phase/pi;log(f/10^3 Hz);1/|Z|^2 x1000;s_ref_re\n1;2;3;4;5;6\n",
                                DataFilesTest.RTIM,
                                DataFilesTest.SAMPLES)
                        .map(MutationTest::bytes),
                Stream.of(
                        Fixtures.mat("rtim.mat"),
                        UniversalFileTest.binary(3),
                        WorkbookTest.workbook(WorkbookTest.SHEET),
                        WorkbookTest.gzip("freq_hz,re,im\n1,2,3\n", 1),
                        "omega\tre\tim\r\n1\t2\t3\r\n".getBytes(StandardCharsets.UTF_16)));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("dataFiles")
    void ofData(byte[] valid) {
        survives(valid, bytes -> Fixtures.read(bytes, ReadOptions.defaults()));
    }

    @Test
    void ofASheet() {
        survives(
                bytes(WorkbookTest.SHEET),
                bytes -> Fixtures.read(
                        WorkbookTest.workbook(new String(bytes, StandardCharsets.UTF_8)),
                        ReadOptions.defaults().withSheet("Cell 7")));
    }

    @Test
    void ofColumns() {
        survives(
                bytes("freq_hz=1*1e3,re=A,im=-inv(3),std=none,entry=11,reference=75"),
                bytes -> Fixtures.read("f,A,B\n1,2,3\n", new String(bytes, StandardCharsets.UTF_8)));
    }

    @Test
    void ofMatrices() {
        for (byte[] valid :
                List.of(bytes(MatrixFilesTest.MARKET), bytes("a,b\n1,2\n3,4\n"), Fixtures.mat("system.mat"))) {
            String variable = valid[0] == 'M' ? "K" : "";
            survives(valid, bytes -> MatrixFiles.read(Source.of(new ByteArrayInputStream(bytes), "m"), variable));
        }
    }

    @Test
    void ofModelsAndConfigurations(@TempDir Path folder) {
        Function<byte[], Path> file = bytes -> Fixtures.write(folder, "f", new String(bytes, StandardCharsets.UTF_8));
        for (String text : List.of(
                ModelFilesTest.HEAD
                        + "constants: {c: 2}\nstate_space:\n  A: {sum: [{times: -k^2, matrix: {size: [1, 1], entries: [[1, 1, c]]}}]}\n  B: &b [[1]]\n  C: *b\n",
                "{\"parameters\": {\"R1\": [1, 2], \"C1\": [1, 2]}, \"circuit\": \"p(R1,C1)\"}")) {
            survives(bytes(text), bytes -> ModelFiles.read(file.apply(bytes)));
        }
        survives(
                bytes("solver: cccp\ncccp: {step: 0.05, project: false}\n"),
                bytes -> ConfigFile.read(file.apply(bytes)));
    }

    @Test
    void ofNetlists(@TempDir Path folder) {
        Path model = Fixtures.write(folder, "m.yaml", NetlistFilesTest.MODEL_OF_FILE);
        for (String text : List.of(NetlistFilesTest.LTSPICE, NetlistFilesTest.NGSPICE)) {
            survives(bytes(text), bytes -> {
                Fixtures.write(folder, "filter.cir", new String(bytes, StandardCharsets.UTF_8));
                return ModelFiles.read(model);
            });
        }
        survives(
                bytes(NetlistFilesTest.TWO_PORT),
                bytes -> ModelFiles.read(Fixtures.write(folder, "f", new String(bytes, StandardCharsets.UTF_8))));
    }

    private static void survives(byte[] valid, Function<byte[], Object> reader) {
        assertThat(reader.apply(valid)).isNotNull();
        var random = new Random(Arrays.hashCode(valid));
        for (int k = 0; k < TRIES; k++) {
            byte[] bytes = valid;
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                bytes = mutate(bytes, random);
            }
            try {
                assertThat(reader.apply(bytes)).isNotNull();
            } catch (InputException e) {
                assertThat(e.getMessage()).doesNotContain("Exception", "\n", "\u001b", "\0");
            } catch (RuntimeException e) {
                fail("reading " + new String(bytes, StandardCharsets.ISO_8859_1), e);
            }
        }
    }

    private static byte[] mutate(byte[] bytes, Random random) {
        int at = random.nextInt(bytes.length + 1);
        int end = Math.min(bytes.length, at + random.nextInt(random.nextBoolean() ? 3 : 30));
        return switch (random.nextInt(6)) {
            case 0 -> Arrays.copyOf(bytes, at);
            case 1 -> splice(bytes, at, end, new byte[0]);
            case 2 -> splice(bytes, at, at, Arrays.copyOfRange(bytes, at, end));
            case 3 -> splice(bytes, at, Math.min(bytes.length, at + 1), new byte[] {(byte) random.nextInt()});
            default -> splice(bytes, at, Math.min(end, at + 1), bytes(PIECES.get(random.nextInt(PIECES.size()))));
        };
    }

    private static byte[] splice(byte[] bytes, int from, int to, byte[] middle) {
        return ByteBuffer.allocate(bytes.length - to + from + middle.length)
                .put(bytes, 0, from)
                .put(middle)
                .put(bytes, to, bytes.length - to)
                .array();
    }
}
