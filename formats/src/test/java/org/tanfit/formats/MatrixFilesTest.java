package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tanfit.formats.text.Source;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Rtim;

class MatrixFilesTest {
    static final String MARKET =
            "%%MatrixMarket matrix coordinate real symmetric\n% a spring\n2 2 3\n1 1 2.5\n2 1 -1\n2 2 1D0\n";

    private static double[][] market(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8), "m", "");
    }

    private static double[][] mat(String file, String variable) {
        return read(Fixtures.mat(file), file, variable);
    }

    private static double[][] read(byte[] bytes, String name, String variable) {
        return MatrixFiles.read(Source.of(new ByteArrayInputStream(bytes), name), variable)
                .toDense()
                .toArray();
    }

    @Test
    void readsMatrixMarket() {
        String array = "%%MatrixMarket matrix array real ";
        assertThat(market(MARKET)).isEqualTo(new double[][] {{2.5, -1}, {-1, 1}});
        assertThat(market(array + "general\n2 3\n1\n2\n3\n4\n5\n6\n")).isEqualTo(new double[][] {{1, 3, 5}, {2, 4, 6}});
        assertThat(market(array + "symmetric\n2 2\n1\n2\n3\n")).isEqualTo(new double[][] {{1, 2}, {2, 3}});
        assertThat(market(array + "skew-symmetric\n2 2\n7\n")).isEqualTo(new double[][] {{0, -7}, {7, 0}});
        assertThat(market("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n"))
                .isEqualTo(new double[][] {{0, 1}});
    }

    @Test
    void refusesBadMatrixMarket() {
        assertRefused(() -> market(MARKET.replace("2 2 3", "2 2 4")), "cut short");
        assertRefused(() -> market(MARKET.replace("2 2 3", "2 2 2")), "m:6", "more entries");
        assertRefused(() -> market(MARKET.replace("2 2 1D0", "1 2 -1")), "m:6", "count twice");
        assertRefused(() -> market(MARKET.replace("2 1 -1", "3 1 -1")), "m:5", "from 1 to 2");
        assertRefused(() -> market(MARKET.replace("real", "complex")), "m:1", "complex");
        assertRefused(() -> market("%%MatrixMarket matrix array real general\n900000 900000\n"), "more than");
    }

    @Test
    void readsUnsignedNumbersAndNoSkewDiagonal() {
        assertThat(market(MARKET.replace("real", "unsigned-integer"))).isEqualTo(new double[][] {{2.5, -1}, {-1, 1}});
        assertRefused(() -> market(MARKET.replace("symmetric", "skew-symmetric")), "m:4", "diagonal");
        assertThat(mat("integers.mat", "big")).isEqualTo(new double[][] {{0x1p64 - 2048, 3}});
        assertThat(mat("integers.mat", "u32")).isEqualTo(new double[][] {{0x1p32 - 1}});
    }

    @Test
    void readsASparseLogicalMatrixAsSciPyAndAsMatlabWriteIt() {
        double[][] mask = {{1, 0, 1}, {0, 1, 1}, {0, 0, 1}};
        assertThat(mat("integers.mat", "mask")).isEqualTo(mask);
        byte[] matlab = Fixtures.mat("integers.mat");
        matlab[matlab.length - 16] = 9; // The type of the five bytes at the end becomes double.
        assertThat(read(matlab, "m", "mask")).isEqualTo(mask);
    }

    @Test
    void readsMatVariables() {
        assertThat(mat("system.mat", "K")).isEqualTo(new double[][] {{2, -1, 0}, {0, 0, 4.5}});
        assertThat(mat("system.mat", "M")).isEqualTo(new double[][] {{1.5, 2, 3}, {4, 5, 6}});
        assertThat(mat("system.mat", "N")).isEqualTo(new double[][] {{1, -2}, {3, 4}});
        Map.of(
                        "Z",
                        "complex",
                        "info",
                        "struct",
                        "cube",
                        "dimensions",
                        "bad",
                        "bad(1, 2) is not finite",
                        "",
                        "'variable'",
                        "k",
                        "did you mean 'K'")
                .forEach((variable, cause) -> assertRefused(() -> mat("system.mat", variable), cause));
        assertRefused(() -> mat("level4.mat", "K"), "save -v7");
        assertRefused(() -> market("MATLAB 7.3 MAT-file"), "save -v7");
    }

    @Test
    void readsAnRtimFromMat() {
        Data data =
                Fixtures.read(Fixtures.mat("rtim.mat"), ReadOptions.defaults()).data();
        assertThat(((Rtim) data.experiment()).xi().toDense().toArray()).isEqualTo(new double[][] {{0, 2}, {-2, 0}});
        assertThat(data.values()).containsExactly(0.25, 3, -0.5, 4);
        assertThat(data.covariance().orElseThrow().get(2, 2)).isEqualTo(3);
    }

    @Test
    void readsAGeneratorFromAnyKindOfFile(@TempDir Path folder) throws IOException {
        for (Path file : List.of(
                Files.write(folder.resolve("g.mat"), Fixtures.mat("rtim.mat")),
                Fixtures.write(folder, "g.txt", "xi:\n- [0, 2]\n- [-2, 0]\n"),
                Fixtures.write(folder, "g.json", "[[0, 2], [-2, 0]]"),
                Fixtures.write(folder, "g.csv", "0,2\n-2,0\n"))) {
            assertThat(DataFiles.readGenerator(file).toDense().toArray()).isEqualTo(new double[][] {{0, 2}, {-2, 0}});
        }
        assertRefused(() -> DataFiles.readGenerator(Fixtures.write(folder, "g.csv", "0,2\n")), "square");
    }
}
