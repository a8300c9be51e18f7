package org.tanfit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tanfit.formats.Fixtures.assertRefused;
import static org.tanfit.formats.Fixtures.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.tanfit.formats.results.OutputFile;

@DisabledOnOs(OS.WINDOWS)
class OutputFileTest {
    @TempDir
    Path folder;

    @Test
    void refusesAnInputByAnyName() throws IOException {
        Path input = write(folder, "in.csv", "data");
        for (Path name : List.of(
                input,
                folder.resolve("./in.csv"),
                Files.createSymbolicLink(folder.resolve("soft"), input),
                Files.createLink(folder.resolve("hard"), input))) {
            assertRefused(() -> OutputFile.of(name, List.of(input)), "overwrite the input");
            assertRefused(() -> OutputFile.of(input, List.of(name)), "overwrite the input");
        }
    }

    @Test
    void leavesTheEarlierFileIfWritingFails() {
        Path file = write(folder, "out.csv", "earlier");
        OutputFile output = OutputFile.of(file, List.of());
        assertRefused(
                () -> output.write(out -> {
                    out.write("half".repeat(10_000));
                    throw new IOException("No space left on device");
                }),
                "no space left");
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("out.csv");
    }

    @Test
    void writesThroughALinkAndKeepsThePermissions() throws IOException {
        Path file = write(folder, "out.csv", "earlier");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
        OutputFile.of(link, List.of()).write(out -> out.write("later"));
        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("later");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-r-----");
    }

    @Test
    void refusesABadPlaceEarly() {
        assertRefused(() -> OutputFile.of(folder, List.of()), "folder");
        assertRefused(() -> OutputFile.of(folder.resolve("absent/out.csv"), List.of()), "create it");
    }
}
