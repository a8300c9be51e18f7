package org.tanfit.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.benchmarks.ExternalPrograms.Output;
import org.tanfit.lft.Parameter;

/** Times the same work in the newest release and in the working tree, in turns. Their answers must agree. */
final class ReleaseTimer {
    /** The relative difference in the best cost that two stopping rules may leave. */
    private static final double COST_TOLERANCE = 1e-6;

    /** At a minimum, the parameters differ by about the square root of what the cost does. */
    private static final double VALUE_TOLERANCE = 1e-3;

    /** Enough for a median that one or two disturbed turns do not move. */
    private static final int TURNS = 5;

    /** The seconds of one piece of work in each build. */
    record Times(double release, double tree) {
        /** How many times as fast the working tree is. */
        double ratio() {
            return release / tree;
        }
    }

    /** The commands of the two builds, installed in the same way. */
    record Launchers(Path release, Path tree) {}

    /** The seconds of one turn, and the best fit that it found. A command's table gives no cost. */
    private record Turn(double seconds, List<Double> cost, List<Double> theta) {}

    private final Effort effort;
    private final ExternalPrograms programs;

    ReleaseTimer(Effort effort, ExternalPrograms programs) {
        this.effort = effort;
        this.programs = programs;
    }

    /**
     * A default recovery with its warnings, warm and on one thread. Each build has a JVM of its own, which waits while
     * the other works.
     *
     * @param seconds what each build gets in a full run, half of it to warm up. A fit is never cut short, so a slow one
     *     gets fewer turns
     */
    Times fit(BenchmarkCase problem, double seconds) {
        double half = effort.seconds(seconds) / 2;
        try (var release = new Worker(programs.install("jars") + File.pathSeparator + ownClasses(), problem);
                var tree = new Worker(System.getProperty("java.class.path"), problem)) {
            int turns = 1;
            if (effort != Effort.ONCE) {
                double slowest = Math.max(release.fitFor(half).seconds, tree.fitFor(half).seconds);
                turns = (int) Math.max(1, Math.min(TURNS, half / slowest));
            }
            double turn = half / turns;
            return inTurns(problem.name(), turns, () -> release.fitFor(turn), () -> tree.fitFor(turn));
        }
    }

    /** The whole process of {@code recover}, after a turn each that builds the command and fills the caches. */
    Times process(Launchers launchers, BenchmarkCase problem, int turns) {
        Supplier<Turn> release = () -> recover(launchers.release, problem);
        Supplier<Turn> tree = () -> recover(launchers.tree, problem);
        Times first = inTurns(problem.name(), 1, release, tree);
        return effort == Effort.ONCE ? first : inTurns(problem.name(), effort.count(turns), release, tree);
    }

    /**
     * A file of {@code recover --each} on one thread. Each command goes round the files until it is stopped, and the
     * first half of its time warms it up.
     *
     * @param list a file of the data files' names, long enough to outlast the time
     */
    Times each(Launchers launchers, BenchmarkCase problem, Path list, double seconds) {
        Object[] arguments = {
            "recover", "--each", problem.modelFile(), "@" + list, "--noise", problem.noise(), "--threads", 1
        };
        double limit = effort == Effort.ONCE ? Double.POSITIVE_INFINITY : effort.seconds(seconds);
        Output release = programs.launchFor(limit, launchers.release, arguments);
        Output tree = programs.launchFor(limit, launchers.tree, arguments);
        List<Turn> before = rows(release, names(problem));
        List<Turn> after = rows(tree, names(problem));
        for (int k = 0; k < Math.min(before.size(), after.size()); k++) {
            requireSame(problem.name() + ", file " + (k + 1), before.get(k), after.get(k));
        }
        return new Times(perRow(release), perRow(tree));
    }

    /** The launchers in the sources, built. */
    Launchers checkouts() {
        var launchers = new Launchers(
                Path.of(programs.install("checkout")), programs.root().resolve("tanfit"));
        programs.launch(launchers.release, "--version");
        programs.launch(launchers.tree, "--version");
        return launchers;
    }

    /** The launchers in the unpacked zips. */
    Launchers zips() {
        return new Launchers(Path.of(programs.install("zip", "release")), Path.of(programs.install("zip", "tree")));
    }

    private static Times inTurns(String name, int turns, Supplier<Turn> release, Supplier<Turn> tree) {
        double[] before = new double[turns];
        double[] after = new double[turns];
        for (int k = 0; k < turns; k++) {
            Turn old = release.get();
            Turn current = tree.get();
            requireSame(name, old, current);
            before[k] = old.seconds;
            after[k] = current.seconds;
        }
        Arrays.sort(before);
        Arrays.sort(after);
        return new Times(before[turns / 2], after[turns / 2]);
    }

    /** The values are compared in order of size, as two builds may give like parts of a model in another order. */
    private static void requireSame(String name, Turn release, Turn tree) {
        String whose = " of the release and the working tree for " + name;
        Agreement.require("the costs" + whose, sorted(release.cost), sorted(tree.cost), COST_TOLERANCE);
        Agreement.require("the parameters" + whose, sorted(release.theta), sorted(tree.theta), VALUE_TOLERANCE);
    }

    private static double[] sorted(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    }

    private Turn recover(Path launcher, BenchmarkCase problem) {
        Output output = programs.launch(
                launcher, "recover", problem.modelFile(), problem.dataFile(), "--noise", problem.noise());
        List<String> names = names(problem);
        List<Double> theta = output.lines().stream()
                .map(line -> line.split(" +", -1))
                .filter(words -> names.contains(words[0]))
                .map(words -> Double.valueOf(words[1]))
                .toList();
        if (theta.size() != names.size()) {
            throw new IllegalStateException(launcher + " did not print one value of each of " + names);
        }
        return new Turn(output.seconds(), List.of(), theta);
    }

    private static List<String> names(BenchmarkCase problem) {
        return problem.model().parameters().stream().map(Parameter::name).toList();
    }

    private static List<Turn> rows(Output table, List<String> names) {
        return CsvReader.builder().ofNamedCsvRecord(String.join("\n", table.lines())).stream()
                .map(row -> new Turn(
                        0,
                        List.of(),
                        names.stream().map(row::getField).map(Double::valueOf).toList()))
                .toList();
    }

    /** The mean time between the rows of the second half of the time. */
    private static double perRow(Output table) {
        List<Double> times = table.arrivals();
        int last = times.size() - 1;
        int first = IntStream.range(0, last)
                .filter(k -> times.get(k) >= times.get(last) / 2)
                .findFirst()
                .orElse(0);
        return (times.get(last) - times.get(first)) / (last - first);
    }

    private static String ownClasses() {
        try {
            return Path.of(WarmFit.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A {@link WarmFit} in its JVM. */
    private static final class Worker implements AutoCloseable {
        private final Process process;

        Worker(String classPath, BenchmarkCase problem) {
            List<String> command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:+UseSerialGC",
                    "-XX:MaxRAMPercentage=40",
                    "-cp",
                    classPath,
                    WarmFit.class.getName()));
            command.addAll(problem.arguments());
            try {
                process = new ProcessBuilder(command)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        Turn fitFor(double seconds) {
            try {
                process.outputWriter(UTF_8).append(seconds + "\n").flush();
                String answer = process.inputReader(UTF_8).readLine();
                if (answer == null) {
                    throw new IOException("a fit failed; see the message above");
                }
                List<Double> numbers = Arrays.stream(answer.split(" ", -1))
                        .map(Double::valueOf)
                        .toList();
                return new Turn(numbers.get(0), numbers.subList(1, 2), numbers.subList(2, numbers.size()));
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
        }

        @Override
        public void close() {
            process.destroy();
        }
    }
}
