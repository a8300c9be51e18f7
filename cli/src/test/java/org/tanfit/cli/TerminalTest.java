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

class TerminalTest extends Workbench {
    @Test
    void controlCharactersAreSpelledOut() {
        String model = LAG.replace("unit: V", "unit: \"\\e[2J\\x9b\\u202e\\nV\"");
        assertThat(Call.of("recover", model(model), lagData()).text())
                .contains("\\u001b[2J\\u009b\\u202e\\u000aV")
                .doesNotContainPattern("[^\\n\\x20-\\x7e]");
        Call json = Call.of("recover", model(model), lagData(), "--json");
        assertThat(json.out()).doesNotContainPattern("[^\\n\\x20-\\x7e]");
        assertThat(json.json().at("/units/g").asText()).isEqualTo("\u001b[2J\u009b\u202e\nV");
        Call batch = Call.of("recover", "--each", model(LAG), "a\u001b]0;b\u0007\r");
        assertThat(batch.out() + batch.err()).contains("a\\u001b").doesNotContainPattern("[^\\n\\x20-\\x7e]");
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
