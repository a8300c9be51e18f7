package org.tanfit.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times a JMH benchmark or a Python peer, warm and on one thread.
 *
 * @param peers the folder of the Python scripts
 * @param seconds how long each is measured; JMH warms up for as long again
 */
record Timer(Path peers, int seconds) {
    /** Runs every benchmark of a class, with every value of its parameters. */
    Collection<RunResult> jmh(Class<?> benchmarks) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(benchmarks.getName())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.MICROSECONDS)
                        .warmupIterations(seconds)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(5 * seconds)
                        .measurementTime(TimeValue.milliseconds(200))
                        .forks(1)
                        .jvmArgsAppend("-XX:+UseSerialGC")
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
    }

    /** The median time of a call in microseconds. The peers report medians too. */
    static double microseconds(RunResult result) {
        return result.getPrimaryResult().getStatistics().getPercentile(50);
    }

    /** The numbers that a peer prints: its median time in microseconds, then its answer. */
    double[] python(String script) throws IOException, InterruptedException {
        String python = Objects.requireNonNullElse(System.getenv("PYTHON"), "python3");
        Process process = new ProcessBuilder(python, peers.resolve(script).toString(), String.valueOf(seconds))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(script + " failed; set PYTHON to an interpreter that has NumPy and SciPy");
        }
        return Arrays.stream(output.strip().split("\\s+", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
