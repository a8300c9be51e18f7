package org.tanfit.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Runs the Python peers and the {@code tanfit} command as processes.
 *
 * @param root the checkout
 * @param scratch a folder for their messages
 */
record ExternalPrograms(Path root, Path scratch) {
    /**
     * What a process printed.
     *
     * @param lines its standard output
     * @param arrivals when each line came, in seconds from the start
     * @param seconds when it ended
     */
    record Output(List<String> lines, List<Double> arrivals, double seconds) {
        /** The numbers that a peer printed after this key. */
        double[] numbers(String key) {
            return lines.stream()
                    .filter(line -> line.startsWith(key + " "))
                    .flatMap(line -> Arrays.stream(line.split(" ", -1)).skip(1))
                    .mapToDouble(word ->
                            Double.parseDouble(word.replace("inf", "Infinity").replace("nan", "NaN")))
                    .toArray();
        }

        /** The median time of a peer's work. */
        double workSeconds() {
            return numbers("seconds")[0];
        }
    }

    Output python(String script, Object... arguments) {
        return run(
                Stream.of(python(), root.resolve("benchmarks/peers").resolve(script)),
                arguments,
                Double.POSITIVE_INFINITY,
                "set PYTHON to an interpreter that has NumPy and SciPy, or run 'benchmarks/run backends scaling'");
    }

    /** Builds a part of the release or of the working tree, and tells where it is. */
    String install(Object... what) {
        List<String> lines = run(
                        Stream.of(python(), root.resolve(".ci/guard/install.py")),
                        what,
                        Double.POSITIVE_INFINITY,
                        "run it by itself to see why")
                .lines();
        return lines.get(lines.size() - 1);
    }

    Output tanfit(Object... arguments) {
        return launch(root.resolve("tanfit"), arguments);
    }

    Output launch(Path launcher, Object... arguments) {
        return launchFor(Double.POSITIVE_INFINITY, launcher, arguments);
    }

    /** Stops the command at its first line after this time. */
    Output launchFor(double seconds, Path launcher, Object... arguments) {
        return run(Stream.of(launcher), arguments, seconds, "run it by itself to see why");
    }

    private static String python() {
        return Objects.requireNonNullElse(System.getenv("PYTHON"), "python3");
    }

    private Output run(Stream<?> program, Object[] arguments, double limit, String cure) {
        List<String> command = Stream.concat(program, Arrays.stream(arguments))
                .map(Object::toString)
                .toList();
        Path messages = scratch.resolve("messages.txt");
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(messages.toFile());
        builder.environment().put("OPENBLAS_NUM_THREADS", "1");
        builder.environment().put("PYTHONDONTWRITEBYTECODE", "1");
        builder.environment().put("TANFIT_CACHE", scratch.resolve("cache").toString());
        builder.environment().put("TANFIT_ARCHIVE", "wait"); // In the background it would disturb the next turn.
        List<String> lines = new ArrayList<>();
        List<Double> arrivals = new ArrayList<>();
        long start = System.nanoTime();
        try {
            Process process = builder.start();
            try (BufferedReader reader = process.inputReader(UTF_8)) {
                for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                    lines.add(line);
                    arrivals.add(secondsSince(start));
                    if (secondsSince(start) > limit) {
                        process.destroyForcibly().onExit().join();
                        return new Output(lines, arrivals, secondsSince(start));
                    }
                }
            }
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(Files.readString(messages).strip());
            }
            return new Output(lines, arrivals, secondsSince(start));
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage() + "\n'" + String.join(" ", command) + "' failed; " + cure, e);
        }
    }

    private static double secondsSince(long start) {
        return (double) (System.nanoTime() - start) * 1e-9;
    }
}
