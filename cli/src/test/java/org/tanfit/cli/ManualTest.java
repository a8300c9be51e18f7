package org.tanfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.module.ModuleDescriptor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tanfit.cli.ManualPage.Block;
import org.tanfit.cli.option.ModelOptions;
import org.tanfit.formats.ModelFiles;

/** Runs what the README and the manual show. A page's Java snippets continue one another, after its commands. */
class ManualTest {
    private static final String NEXT = "\f";

    @TempDir
    Path folder;

    static List<ManualPage> pages() throws IOException {
        return ManualPage.all();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void commandsAndSnippetsGiveWhatIsShown(ManualPage page) throws Exception {
        var shell = new ManualShell(folder);
        for (Block block : page.runnable("", "console", "sh", "bash")) {
            if (block.code().startsWith("$ ")) {
                shell.transcript(block.code());
            } else if (!block.language().isEmpty()) {
                shell.script(block.code(), block.shown());
            }
        }
        List<Block> snippets = page.runnable("java");
        if (!snippets.isEmpty()) {
            String[] outputs = run(snippets).split(NEXT, -1);
            for (int k = 0; k < snippets.size(); k++) {
                if (!snippets.get(k).shown().isEmpty()) {
                    ManualPage.requireShown(snippets.get(k).shown(), outputs[k], page + ", snippet " + (k + 1));
                }
            }
        }
    }

    private String run(List<Block> snippets) throws Exception {
        String body = snippets.stream()
                .map(Block::code)
                .collect(Collectors.joining("System.out.print('\\f');\n"))
                .replace("System.out", "screen")
                .replace("System.err", "screen")
                .replace("Path.of(", "scratch.resolve(");
        String source = imports()
                + "public class Snippets { public static void run(Path scratch, java.io.PrintStream screen) throws Exception {\n"
                + body + "}}";
        URL[] classes = {
            Javac.compile(folder, Map.of("Snippets.java", source)).toUri().toURL()
        };
        var screen = new ByteArrayOutputStream();
        try (var loader = new URLClassLoader(classes)) {
            loader.loadClass("Snippets")
                    .getMethod("run", Path.class, PrintStream.class)
                    .invoke(null, folder, new PrintStream(screen, true, UTF_8));
        }
        return screen.toString(UTF_8).replace("\r\n", "\n");
    }

    /** Only what is exported to everyone. */
    private static String imports() {
        Stream<String> exported = ModuleLayer.boot().modules().stream()
                .filter(module -> module.getName().startsWith("org.tanfit."))
                .flatMap(module -> module.getDescriptor().exports().stream())
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source);
        return Stream.concat(
                        exported,
                        Stream.of(
                                "java.nio.file",
                                "java.time",
                                "java.util",
                                "java.util.concurrent",
                                "java.util.concurrent.atomic"))
                .map(name -> "import " + name + ".*;")
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void quotationsAreExactAndModelsAndConfigsAreValid(ManualPage page) throws IOException {
        for (Block block : page.blocks()) {
            if (!block.source().isEmpty()) {
                assertThat(ManualPage.read(ManualPage.ROOT.resolve(block.source())))
                        .containsIgnoringWhitespaces(block.code());
            } else if (block.code().startsWith("parameters:")) {
                assertThat(ModelFiles.read(Files.writeString(folder.resolve("model.yaml"), block.code()))
                                .parameters())
                        .isNotEmpty();
            } else if (block.code().startsWith("solver:")) {
                assertThat(Call.of(
                                        "plugins",
                                        "--config",
                                        Files.writeString(folder.resolve("config.yaml"), block.code()))
                                .text())
                        .isNotEmpty();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadToFilesAndThePageIsInTheReadme(ManualPage page) {
        Pattern.compile("]\\(([\\w./-]+)[)#]")
                .matcher(page.text())
                .results()
                .forEach(link ->
                        assertThat(page.file().resolveSibling(link.group(1))).exists());
        if (page.file().getParent().endsWith("docs")) {
            assertThat(ManualPage.read(ManualPage.ROOT.resolve("README.md"))).contains("(docs/" + page + ")");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"recover", "compare", "check", "simulate", "estimate", "design", "study", "convert", "plugins"})
    void eachHelpEndsWithExamplesThatParse(String command) {
        String help = Call.of(command, "--help").text();
        String examples = ManualShell.joined(help.substring(help.lastIndexOf("Example:\n") + "Example:\n".length()));
        assertThat(examples.lines()).isNotEmpty().allSatisfy(line -> {
            String[] words = line.strip().split("\\s+");
            assertThat(words).startsWith("tanfit", command);
            var parser = Main.parser(command);
            assertThat(parser.parseArgs(
                                    ModelOptions.withModelArgument(parser, Arrays.copyOfRange(words, 1, words.length)))
                            .errors())
                    .isEmpty();
        });
    }
}
