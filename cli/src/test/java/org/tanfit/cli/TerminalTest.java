package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.tanfit.cli.output.Progress;
import org.tanfit.cli.output.Terminal;

class TerminalTest extends Workbench {
    private static final String NOT_PLAIN = "[^\\n\\x20-\\x7e]";

    @Test
    void controlCharactersAreSpelledOut() {
        String model = LAG.replace("unit: V", "unit: \"\\e[2J\\x9b\\u202e\\nV\"");
        assertThat(Call.of("recover", model(model), lagData()).text())
                .contains("[2J")
                .doesNotContainPattern(NOT_PLAIN);
        String name = "a\u001b]0;b\u0007\r\u007f";
        Call csv = Call.of("recover", "--each", model(LAG), name);
        assertThat(csv.out() + csv.err()).contains("a\\u001b").doesNotContainPattern(NOT_PLAIN);
        Call json = Call.of("recover", "--each", "--json", model(LAG), name + "\u009b\u202e");
        assertThat(json.out()).doesNotContainPattern(NOT_PLAIN);
        assertThat(Call.parse(json.out()).get("file").asText()).isEqualTo(name + "\u009b\u202e");
        Call.of("recover", model(LAG), lagData(), "--solver", "a\nb").fails(2, "a\\u000ab");
    }

    private Call writingFails(Runnable fault, String... arguments) {
        OutputStream broken = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                fault.run();
                throw new IOException("Broken pipe");
            }
        };
        var err = new ByteArrayOutputStream();
        int status = Main.run(new Terminal(InputStream.nullInputStream(), broken, err, descriptor -> false), arguments);
        return new Call(status, "", err.toString(StandardCharsets.UTF_8));
    }

    @Test
    void aClosedPipeAndLackOfMemoryAreOneMessageEach() {
        writingFails(() -> {}, "recover", model(LAG).toString(), lagData().toString())
                .fails(1, "standard output (Broken pipe)");
        writingFails(
                        () -> {},
                        "recover",
                        "--each",
                        model(LAG).toString(),
                        lagData().toString())
                .fails(1, "standard output (Broken pipe)");
        writingFails(
                        () -> {
                            throw new OutOfMemoryError();
                        },
                        "plugins")
                .fails(1, "out of memory", "-Xmx");
    }

    @Test
    void progressShowsOnATerminalOnlyAndIsCleared() {
        for (boolean interactive : List.of(false, true)) {
            var err = new ByteArrayOutputStream();
            var terminal = new Terminal(
                    InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, descriptor -> interactive);
            try (Progress progress = new Progress(terminal, "files", Duration.ZERO)) {
                progress.progress(3, 10, "");
            }
            assertThat(err.toString(StandardCharsets.UTF_8))
                    .matches(interactive ? "\rfiles \\[#{6}-{14}] 3/10, \\d+ s +\r\r +\r" : "");
        }
    }

    @Test
    void everyHelpEndsWithAnExample() {
        List<String> commands = Pattern.compile("(?m)^  ([a-z]+)  ")
                .matcher(Call.of("--help").text())
                .results()
                .map(m -> m.group(1))
                .toList();
        assertThat(commands).contains("recover", "simulate", "convert", "plugins");
        commands.forEach(command -> assertThat(Call.of(command, "--help").text())
                .matches("(?s)Usage: tanfit " + command + " .*\nExample:\n  tanfit " + command
                        + "[^\n]*\n(  [^\n]*\n)*"));
        assertThat(Call.of("--version").text()).startsWith("tanfit ");
    }
}
