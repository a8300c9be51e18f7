package org.tanfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tanfit.cli.output.Terminal;

/** Runs a page's commands in this process, as if a scratch folder with the examples were the working directory. */
final class ManualShell {
    private final Path folder;

    ManualShell(Path folder) throws IOException {
        this.folder = folder;
        try (Stream<Path> files = Files.walk(ManualPage.ROOT.resolve("examples"), 2)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(ManualPage.ROOT.relativize(file)));
            }
        }
    }

    /** Lines that start with "$ " are commands, and the others their output. "cat" shows a file, or makes it. */
    void transcript(String block) throws IOException {
        for (String step : joined(block).substring(2).split("(?m)^\\$ ", -1)) {
            String command = step.lines().findFirst().orElseThrow();
            String shown = step.substring(command.length() + 1);
            if (isBenchmark(command)) {
                continue;
            }
            if (!command.startsWith("cat ")) {
                ManualPage.requireShown(shown, run(command, shown.startsWith("tanfit: ") ? 2 : 0), command);
            } else if (Files.exists(folder.resolve(command.substring(4)))) {
                ManualPage.requireShown(shown, ManualPage.read(folder.resolve(command.substring(4))), command);
            } else {
                Files.writeString(folder.resolve(command.substring(4)), shown);
            }
        }
    }

    /** Each line is a command. One that needs a process of its own must stand, word for word, in a script of the CI. */
    void script(String block, String shown) throws IOException {
        StringBuilder output = new StringBuilder();
        for (String line : joined(block).lines().toList()) {
            String command = line.replaceFirst("(^|\\s+)#.*", "");
            if (command.matches("(\\./)?tanfit .*") && !command.contains("--plugin-path")) {
                output.append(run(command, 0));
            } else if (!isBenchmark(command)) {
                String ci = ManualPage.read(ManualPage.ROOT.resolve(".ci/run"))
                        + ManualPage.read(ManualPage.ROOT.resolve(".ci/newcomer"))
                        + ManualPage.read(ManualPage.ROOT.resolve(".ci/spark/build"));
                assertThat(joined(ci).contains(command))
                        .as("the CI runs: %s", command)
                        .isTrue();
            }
        }
        if (!shown.isEmpty() && !output.isEmpty()) {
            ManualPage.requireShown(shown, output.toString(), block);
        }
    }

    /** A benchmark is too slow to run here, and its figures vary. Its script must exist. */
    private static boolean isBenchmark(String command) {
        var script = Pattern.compile("(?:^|\\s)(benchmarks/\\S+)").matcher(command);
        return script.find() && Files.exists(ManualPage.ROOT.resolve(script.group(1)));
    }

    static String joined(String lines) {
        return lines.replaceAll("\\s*\\\\\\n\\s*", " ");
    }

    private String run(String command, int status) {
        assertThat(command).matches("(\\./)?tanfit .*");
        String[] arguments = Arrays.stream(command.split("\\s+"))
                .skip(1)
                .map(word -> word.replaceFirst("^'(.*)'$", "$1"))
                .map(word -> word.matches("examples/.*|[\\w/-]+\\.[a-z]{3,4}")
                        ? folder.resolve(word).toString()
                        : word)
                .toArray(String[]::new);
        var screen = new ByteArrayOutputStream();
        int real =
                Main.run(new Terminal(InputStream.nullInputStream(), screen, screen, descriptor -> false), arguments);
        String output = screen.toString(UTF_8).replace(folder + File.separator, "");
        assertThat(real).as("%s%n%s", command, output).isEqualTo(status);
        return output;
    }
}
