package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.rtim.TimeRecord;

/** Files of each kind that a release wrote, by {@code convert} or {@code design}, open whole. Never edit the files. */
class ReleasedFilesTest {
    private static final double[][] CORRELATED = {{4, 1}, {1, 9}};

    static List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(Path.of("src/test/resources/released"))) {
            return all.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void opensWhole(Path path) {
        DataFile file = DataFiles.read(path, ReadOptions.defaults());
        assertThat(file.warnings()).isEmpty();
        switch (path.getFileName().toString().replaceFirst("\\..*", "")) {
            case "frequencies" -> hasRows(file, hertz(0.5), hertz(2));
            case "sweep" -> {
                hasRows(file, hertz(0.5), hertz(2e9));
                hasValues(file, diagonal(0.25, 0.25, 0.0625, 0.0625), 1.5, -2.5e-15, 1e12, 0.1);
            }
            case "channels" -> {
                hasRows(file, new Probe(hertz(0.5).s(), 0, 0, 1), new Probe(new Complex(-0.25, 4 * Math.PI), 1, 1, 0));
                hasValues(file, diagonal(0.25, 4, 9, 16), 1.5, -2.5, 3, 0.1);
            }
            case "correlated" -> {
                hasRows(file, hertz(0.5));
                hasValues(file, CORRELATED, 1.5, -2.5);
            }
            case "samples" -> {
                assertThat(((TangentialSamples) file.experiment()).samples())
                        .containsExactly(
                                new Sample(new Complex(0, 2), 0, List.of(Complex.ONE), false),
                                new Sample(new Complex(-1, 3), 1, List.of(new Complex(0.5, 1)), true));
                hasValues(file, diagonal(4, 4, 9, 9), 1.5, -2.5, 3, 0.1);
            }
            case "rtim" -> {
                hasOneTone(file, 2, Matrix.of(new double[] {1, 0}));
                hasValues(file, CORRELATED, 1.5, -2.5);
            }
            case "plan" -> hasOneTone(file, 2, Matrix.of(new double[] {1, 1}));
            case "sparse" -> hasOneTone(file, 201, Matrix.of(1, 201, (i, j) -> j == 0 ? 1 : 0));
            case "record" -> {
                TimeRecord record = file.record().orElseThrow();
                assertThat(new double[][] {record.times(), record.input(0), record.output(0), record.output(1)})
                        .isDeepEqualTo(new double[][] {{0, 0.5, 1}, {1, -1, 0.25}, {2, 3, 4}, {5, 6, 7}});
            }
            default -> throw new AssertionError("say here what " + path + " holds");
        }
    }

    private static Probe hertz(double frequency) {
        return new Probe(new Complex(0, 2 * Math.PI * frequency), 0, 0, 0);
    }

    private static double[][] diagonal(double... entries) {
        return Matrix.of(entries.length, entries.length, (i, j) -> i == j ? entries[i] : 0)
                .toArray();
    }

    private static void hasRows(DataFile file, Probe... rows) {
        assertThat(((FrequencyResponse) file.experiment()).rows()).containsExactly(rows);
    }

    private static void hasValues(DataFile file, double[][] covariance, double... values) {
        assertThat(file.data().values()).containsExactly(values);
        assertThat(file.data().covariance().orElseThrow().toDense().toArray()).isDeepEqualTo(covariance);
    }

    /** Xi couples its first and last state, at 2 rad/s. */
    private static void hasOneTone(DataFile file, int size, Matrix pi) {
        Rtim rtim = (Rtim) file.experiment();
        assertThat(rtim.xi().toDense())
                .isEqualTo(
                        Matrix.of(size, size, (i, j) -> Math.abs(j - i) == size - 1 ? 2 * Integer.signum(j - i) : 0));
        assertThat(rtim.pi()).isEqualTo(pi);
    }
}
