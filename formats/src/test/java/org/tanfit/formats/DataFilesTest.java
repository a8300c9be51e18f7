package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.read;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;
import org.tanfit.rtim.TangentialSamples.Sample;
import org.tanfit.rtim.TimeRecord;

/** RTIMs and samples, and writing so that the same doubles are read back. */
class DataFilesTest {
    static final String RTIM = "xi:\n- [0, 2]\n- [-2, 0]\npi: [[1, 0]]\ngamma: [[1, 2], [3, 4]]\nstd: 0.5\n";
    static final String SAMPLES = """
            samples:
            - {s: [0, 2], direction: [1, [0, 1]], value: [[3, 4]]}
            - {s: 1, order: 2, side: left, direction: [2], value: [5, [6, 7]]}
            """;

    @Test
    void readsAnRtimColumnByColumn() {
        Data data = read(RTIM).data();
        assertThat(data.name()).isEqualTo("data");
        assertThat(data.values()).containsExactly(1, 3, 2, 4);
        assertThat(data.covariance().orElseThrow().toDense())
                .isEqualTo(Matrix.identity(4).times(0.25));
        assertThat(read("{\"xi\": [[1]], \"pi\": [[1]], \"criterion\": 2}").hasValues())
                .isFalse();
    }

    @Test
    void readsJsonOnOneLongLine() {
        String text = "{\"xi\": [[1]]," + " ".repeat(1_100_000) + "\"pi\": [[1]], \"gamma\": [[2]]}";
        assertThat(read(text).data().values()).containsExactly(2);
    }

    @Test
    void readsSamplesFromBothSides() {
        Data data = read(SAMPLES).data();
        assertThat(((TangentialSamples) data.experiment()).samples())
                .containsExactly(
                        new Sample(new Complex(0, 2), 0, List.of(Complex.ONE, new Complex(0, 1)), false),
                        new Sample(Complex.ONE, 2, List.of(new Complex(2, 0)), true));
        assertThat(data.values()).containsExactly(3, 4, 5, 0, 6, 7);
    }

    @Test
    void namesTheLineOfAFault() {
        assertRefused(() -> read(RTIM.replace("[[1, 0]]", "[[1]]")), "data:4", "2 columns");
        assertRefused(() -> read(RTIM.replace("[[1, 2], [3, 4]]", "[[1]]")), "data:5", "2 columns");
        assertRefused(() -> read(RTIM.replace("-2", ".nan")), "data:3", "not finite");
        assertRefused(() -> read(RTIM.replace("gamma", "gama")), "data:5", "did you mean 'gamma'");
        assertRefused(() -> read(RTIM.replace("std: 0.5", "covariance: [[1]]")), "data:6", "each of the 4");
        assertRefused(() -> read(SAMPLES.replace("[[3, 4]]", "[3, 4]")), "data:3", "[[re, im]]");
        assertRefused(() -> read(SAMPLES.replace(", value: [[3, 4]]", "")), "data:3", "all or to none");
        assertRefused(() -> read(ModelFilesTest.HEAD), "model file");
    }

    static Stream<Data> specimens() {
        var random = new Random(5);
        IntFunction<double[]> numbers = n -> random.doubles(n)
                .map(x -> x * Math.pow(10, random.nextInt(30) - 15))
                .toArray();
        Data response = FrequencyResponse.ofHertz(numbers.apply(200), numbers.apply(200), numbers.apply(200));
        Data rich = Data.of(
                FrequencyResponse.of(List.of(new Probe(new Complex(-0.1, 2 * Math.PI), 2, 1, 0))), numbers.apply(2));
        SparseMatrix correlated = SparseMatrix.of(Matrix.of(2, 2, (i, j) -> i == j ? 2 : 0.1));
        Data large = Rtim.of(SparseMatrix.identity(300), Matrix.ofRowMajor(1, 300, numbers.apply(300)))
                .measured(Matrix.ofRowMajor(2, 300, numbers.apply(600)));
        return Stream.of(
                response,
                response.withStd(numbers.apply(400)),
                rich.withStd(new double[] {0.3, 0.3}),
                rich.withCovariance(correlated),
                read(RTIM).data(),
                read(SAMPLES).data().withStd(numbers.apply(6)),
                large.withStd(numbers.apply(600)));
    }

    @ParameterizedTest
    @MethodSource("specimens")
    void readsBackWhatItWrites(Data data) throws IOException {
        var plain = new StringBuilder();
        var json = new StringBuilder();
        var bare = new StringBuilder();
        DataFiles.write(data, plain);
        DataFiles.writeJson(data, json);
        DataFiles.write(data.experiment(), bare);
        for (StringBuilder text : List.of(plain, json)) {
            Data back = read(text.toString()).data();
            assertThat(back.values()).isEqualTo(data.values());
            assertThat(content(back.experiment())).isEqualTo(content(data.experiment()));
            assertThat(back.covariance().map(SparseMatrix::toDense))
                    .isEqualTo(data.covariance().map(SparseMatrix::toDense));
        }
        assertThat(content(read(bare.toString()).experiment())).isEqualTo(content(data.experiment()));
    }

    private static Object content(Experiment experiment) {
        if (experiment instanceof Rtim rtim) {
            return List.of(rtim.xi().toDense(), rtim.pi());
        }
        return experiment instanceof FrequencyResponse f ? f.rows() : ((TangentialSamples) experiment).samples();
    }

    @Test
    void passesOnTheFaultOfAClosedWriter() throws IOException {
        Data data = read("xi: [[-1]]\npi: [[1]]\ngamma: [[2]]\n").data();
        var closed = new BufferedWriter(new StringWriter());
        closed.close();
        assertThatIOException().isThrownBy(() -> DataFiles.write(data, closed));
        assertThatIOException().isThrownBy(() -> DataFiles.writeJson(data, closed));
    }

    @Test
    void writesPlainTables() throws IOException {
        var text = new StringBuilder();
        DataFiles.write(read("f/GHz;re;-im\n1,1;2,5;1e-7\n").data(), text);
        TimeRecord record = read("t,u,y2,y1\n0.5,1,3,2\n").record().orElseThrow();
        DataFiles.write(record, text);
        assertThat(text).hasToString("freq_hz,re,im\n1100000000,2.5,-1.0e-7\nt,u,y1,y2\n0.5,1,2,3\n");

        var json = new StringBuilder();
        DataFiles.writeJson(record, json);
        assertThat(read(json.toString()).record().orElseThrow().output(1)).containsExactly(3);
    }
}
