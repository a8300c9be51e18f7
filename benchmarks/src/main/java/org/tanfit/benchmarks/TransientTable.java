package org.tanfit.benchmarks;

import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.Recovery;
import org.tanfit.analysis.Hints;
import org.tanfit.analysis.Result;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.TransientResponse;
import org.tanfit.solver.gradient.LocalSolver;
import org.tanfit.solver.gradient.SearchSolver;

/** A local fit of two masses, or four states, to a long record under a binary input: beside SciPy, and as it grows. */
final class TransientTable {
    /** k1, k2 and c; the start is a few per cent off, as the record rings. {@code peers/transient.py} has the same. */
    private static final double[] TRUTH = {2000, 800, 3};

    private static final double[] START = {2100, 770, 3.5};
    private static final double INTERVAL = 0.01;

    /** The peers stop at their default tolerance, which leaves them this near to the optimum. */
    private static final double AGREEMENT = 1e-5;

    private static final Run ONE_THREAD = Run.defaults().withThreads(1);

    private final Effort effort;
    private final ExternalPrograms programs;
    private final LinearAlgebra algebra = Backends.named("ejml");
    private final Model model = RandomTransient.chainModel(2)
            .parameter(Parameter.of("k1", 50, 5000).withStart(START[0]))
            .parameter(Parameter.of("k2", 50, 5000).withStart(START[1]))
            .parameter(Parameter.of("c", 0.1, 100).withStart(START[2]))
            .build();

    TransientTable(Effort effort, ExternalPrograms programs) {
        this.effort = effort;
        this.programs = programs;
    }

    void print() throws IOException {
        int samples = effort == Effort.ONCE ? 2000 : 100_000;
        Transient record = record(samples);
        Data data = Data.of(record);
        int runs = effort == Effort.ONCE ? 1 : effort == Effort.QUICK ? 15 : 61;
        double seconds = seconds(() -> fit(data), runs);
        var table = new MarkdownTable(
                "A local fit of four states to a transient",
                "Fit" + " ".repeat(42),
                "Samples",
                "Time",
                "Over tanfit's");
        table.row("tanfit", samples, MarkdownTable.time(seconds), "1");
        Data textbook = data.withNoise(NoiseModel.ABSOLUTE);
        row(
                table,
                "tanfit, --noise absolute and no warnings",
                samples,
                seconds(() -> recover(textbook), runs),
                seconds);
        double hinted = seconds(() -> Hints.of(fit(data), new SearchSolver(), ONE_THREAD), runs / 6 + 1);
        row(table, "tanfit, with the further fits for hints", samples, hinted, seconds);
        Path file = write(record);
        double[] theta = fit(data).best().theta();
        for (String method : new String[] {"lfilter", "lsim"}) {
            var peer = programs.python("transient.py", file, method, method.equals("lsim") ? 1 : runs / 2 + 1);
            double[] found = peer.numbers("theta");
            if (!IntStream.range(0, theta.length).allMatch(i -> Math.abs(found[i] / theta[i] - 1) < AGREEMENT)) {
                throw new IllegalStateException(
                        method + " ends at " + Arrays.toString(found) + ", and tanfit at " + Arrays.toString(theta));
            }
            row(table, "SciPy, least_squares with " + method, samples, peer.workSeconds(), seconds);
        }
        Data longer = Data.of(record(10 * samples));
        row(table, "tanfit", 10 * samples, seconds(() -> fit(longer), runs / 10 + 1), seconds);
        System.out.println("\nA fit allocates " + MarkdownTable.memory(allocated(data)) + ", and "
                + MarkdownTable.memory(allocated(longer)) + " for ten times the samples, in a heap of "
                + MarkdownTable.memory((double) Runtime.getRuntime().maxMemory()) + ".");
    }

    private static void row(MarkdownTable table, String name, int samples, double seconds, double reference) {
        table.row(name, samples, MarkdownTable.time(seconds), MarkdownTable.digits(seconds / reference, 3));
    }

    private Transient record(int samples) {
        SplittableRandom random = new SplittableRandom(1);
        Transient driven = Transient.at(IntStream.range(0, samples)
                        .mapToDouble(k -> INTERVAL * k)
                        .toArray())
                .withInputs(random.ints(samples, 0, 2)
                        .mapToDouble(bit -> 2 * bit - 1)
                        .toArray())
                .withHold(Transient.Hold.ZERO);
        return driven.withOutputs(Arrays.stream(
                        TransientResponse.of(model, driven, TRUTH, algebra).output(0))
                .map(y -> y + 2e-5 * random.nextGaussian())
                .toArray());
    }

    private Path write(Transient record) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(3 * Double.BYTES * record.size());
        bytes.asDoubleBuffer().put(record.times()).put(record.input(0)).put(record.output(0));
        return Files.write(programs.scratch().resolve("transient.bin"), bytes.array());
    }

    /** From the data to the intervals, the tests of the noise and the warnings. */
    private Result fit(Data data) {
        Result result = recover(data);
        if (result.poorFit()) {
            throw new IllegalStateException("the fit is poor: " + result.warnings());
        }
        return result;
    }

    private Result recover(Data data) {
        return Recovery.with(new LocalSolver(), algebra).run(ONE_THREAD).recover(model, data);
    }

    /** The median processor time, with the collector's, of the later half of twice so many runs. The earlier half warms up. */
    private static double seconds(Supplier<?> work, int runs) {
        double[] times = new double[2 * runs];
        for (int k = 0; k < times.length; k++) {
            double start = spent();
            var unused = work.get();
            times[k] = spent() - start;
        }
        return Arrays.stream(times, runs, times.length).sorted().toArray()[runs / 2];
    }

    private static double spent() {
        return 1e-9 * (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime()
                + 1e-3
                        * (double) ManagementFactory.getGarbageCollectorMXBeans().stream()
                                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                                .sum();
    }

    private double allocated(Data data) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        var unused = fit(data);
        return (double) (threads.getCurrentThreadAllocatedBytes() - before);
    }
}
