package org.tanfit.benchmarks;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times JMH benchmarks, each in a JVM of its own.
 *
 * @param effort the share of {@code seconds} to spend
 * @param seconds the time for one benchmark in a full run, of which the first two thirds warm up
 * @param heap the JVM's option for the size of its heap
 */
record JmhTimer(Effort effort, double seconds, String heap) {
    /** Enough for a median that one or two disturbed iterations do not move. */
    private static final int ITERATIONS = 5;

    /**
     * What one call takes.
     *
     * @param seconds the median over JMH's iterations
     * @param bytes the memory that it allocates
     */
    record Cost(double seconds, double bytes) {
        Cost per(int operations) {
            return new Cost(seconds / operations, bytes / operations);
        }
    }

    JmhTimer(Effort effort, double seconds) {
        this(effort, seconds, "-Xmx1g");
    }

    /** Runs one benchmark with one value for each of its parameters. */
    Cost time(Class<?> benchmarks, String method, Map<String, ?> parameters) {
        boolean once = effort == Effort.ONCE;
        long third = Math.max(ITERATIONS, Math.round(1000 * effort.seconds(seconds) / 3));
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmarks.getName() + "." + method) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .warmupIterations(once ? 0 : 2)
                .warmupTime(TimeValue.milliseconds(third))
                .measurementIterations(effort.count(ITERATIONS))
                .measurementTime(TimeValue.milliseconds(third / effort.count(ITERATIONS)))
                .forks(once ? 0 : 1)
                .jvmArgs("-XX:+UseSerialGC", heap)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((key, value) -> options.param(key, value.toString()));
        try {
            RunResult result = new Runner(options.build()).runSingle();
            var allocation = result.getSecondaryResults().get("gc.alloc.rate.norm");
            return new Cost(
                    result.getPrimaryResult().getStatistics().getPercentile(50),
                    allocation == null ? 0 : allocation.getStatistics().getPercentile(50));
        } catch (RunnerException e) {
            throw new IllegalStateException(benchmarks.getSimpleName() + " failed with " + parameters, e);
        }
    }
}
