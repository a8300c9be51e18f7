package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Probe;
import org.tanfit.rtim.FrequencyResponse;

/** Reads texts as files, and shows what was read as plain numbers. */
final class Fixtures {
    private Fixtures() {}

    static DataFile read(String text) {
        return read(text, "");
    }

    static DataFile read(String text, String columns) {
        return read(
                text.getBytes(StandardCharsets.UTF_8), ReadOptions.defaults().withColumns(columns));
    }

    static DataFile read(byte[] bytes, ReadOptions options) {
        return DataFiles.read(new ByteArrayInputStream(bytes), "data", options);
    }

    /** Hertz, real part and imaginary part of each row in turn. */
    static double[] rows(DataFile file) {
        List<Probe> probes = probes(file);
        double[] values = file.data().values();
        return IntStream.range(0, probes.size())
                .boxed()
                .flatMapToDouble(
                        k -> DoubleStream.of(probes.get(k).s().im() / (2 * Math.PI), values[2 * k], values[2 * k + 1]))
                .toArray();
    }

    static List<Probe> probes(DataFile file) {
        return ((FrequencyResponse) file.experiment()).rows();
    }

    static void assertRows(DataFile file, double... expected) {
        double[] found = rows(file);
        assertThat(found).hasSameSizeAs(expected);
        for (int k = 0; k < found.length; k++) {
            int row = k - k % 3;
            double size = k == row ? expected[k] : Math.hypot(expected[row + 1], expected[row + 2]);
            assertThat(found[k]).as("number %d", k).isCloseTo(expected[k], within(1e-13 * size));
        }
    }

    static void assertRefused(Runnable reading, String... parts) {
        assertThatThrownBy(reading::run).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
    }

    static Path write(Path folder, String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A file that SciPy's savemat wrote. */
    static byte[] mat(String name) {
        try {
            return Files.readAllBytes(Path.of("src/test/resources/mat", name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
