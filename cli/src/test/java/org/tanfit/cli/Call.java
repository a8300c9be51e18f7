package org.tanfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import org.tanfit.cli.output.Terminal;

/** One run of the command in this process. */
record Call(int status, String out, String err) {
    /** Each argument is turned into text, so paths can be given as they are. */
    static Call of(Object... arguments) {
        return with("", terminal -> {}, arguments);
    }

    /** With this standard input, and a step that comes before the command. */
    static Call with(String input, Consumer<Terminal> before, Object... arguments) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        var terminal = new Terminal(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), out, err, descriptor -> false);
        before.accept(terminal);
        int status =
                Main.run(terminal, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Call(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The output of a run that succeeded. */
    String text() {
        assertThat(status).as(err).isZero();
        return out;
    }

    /** The output of a run that succeeded, as JSON. */
    JsonNode json() {
        return parse(text());
    }

    static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Asserts this status, no output, and one line of error that holds all these parts. */
    void fails(int expected, String... parts) {
        assertThat(err).startsWith("tanfit: ").hasLineCount(1).contains(parts).doesNotContain("Exception");
        assertThat(status).as(err).isEqualTo(expected);
        assertThat(out).isEmpty();
    }
}
