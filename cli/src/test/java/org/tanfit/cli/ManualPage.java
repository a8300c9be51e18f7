package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The README or a page of the manual, and its fenced blocks. */
record ManualPage(Path file, String text) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private static final Pattern FENCE = Pattern.compile(
            "^(?:<!-- from (\\S+) -->\\n)?```(\\w*)\\n(.*?)^```$(?:\\n+```text\\n(.*?)^```$)?",
            Pattern.MULTILINE | Pattern.DOTALL);

    /** {@code source} is the file that it is quoted from, and {@code shown} the text block right after it; or empty. */
    record Block(String source, String language, String code, String shown) {}

    static List<ManualPage> all() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted())
                    .filter(file -> file.toString().endsWith(".md"))
                    .map(file -> new ManualPage(file, read(file)))
                    .toList();
        }
    }

    static String read(Path file) {
        try {
            return Files.readString(file).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Block> blocks() {
        return FENCE.matcher(text)
                .results()
                .map(m -> new Block(
                        Objects.toString(m.group(1), ""), m.group(2), m.group(3), Objects.toString(m.group(4), "")))
                .toList();
    }

    /** Those in these languages that are not quoted from a file. */
    List<Block> runnable(String... languages) {
        return blocks().stream()
                .filter(block -> block.source.isEmpty() && List.of(languages).contains(block.language))
                .toList();
    }

    /** Requires that output is what the page shows. There "..." stands for any text. */
    static void requireShown(String shown, String real, String what) {
        String pattern = Arrays.stream(shown.strip().split("\\.\\.\\.", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("(?s:.*)"));
        if (!real.strip().matches(pattern)) {
            assertThat(real.strip()).as(what).isEqualTo(shown.strip());
        }
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }
}
