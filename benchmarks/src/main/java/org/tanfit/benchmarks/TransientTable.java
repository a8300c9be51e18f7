package org.tanfit.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tanfit.Recovery;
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

/** A local fit of two masses, or four states, to a long record under a binary input: beside SciPy, and as it grows. */
final class TransientTable {
    /** k1, k2 and c; the start is a few per cent off, as the record rings. {@code peers/transient.py} has the same. */
    private static final double[] TRUTH = {2000, 800, 3};

    private static final double[] START = {2100, 770, 3.5};
    private static final double INTERVAL = 0.01;

    /** The peers stop at their default tolerance, which leaves them this near to the optimum. */
    private static final double AGREEMENT = 1e-5;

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
        Data textbook = Data.of(record).withNoise(NoiseModel.ABSOLUTE);
        int runs = effort == Effort.ONCE ? 1 : effort == Effort.QUICK ? 7 : 31;
        double seconds = seconds(textbook, runs);
        var table = new MarkdownTable(
                "A local fit of four states to a transient",
                "Fit" + " ".repeat(42),
                "Samples",
                "Time",
                "Over tanfit's");
        table.row("tanfit", samples, MarkdownTable.time(seconds), "1");
        row(table, "tanfit, with the tests of the noise", samples, seconds(Data.of(record), runs / 2 + 1), seconds);
        Path file = write(record);
        double[] theta = fit(textbook).best().theta();
        for (String method : new String[] {"lfilter", "lsim"}) {
            var peer = programs.python("transient.py", file, method, method.equals("lsim") ? 1 : runs / 2 + 1);
            double[] found = peer.numbers("theta");
            if (!IntStream.range(0, theta.length).allMatch(i -> Math.abs(found[i] / theta[i] - 1) < AGREEMENT)) {
                throw new IllegalStateException(
                        method + " ends at " + Arrays.toString(found) + ", and tanfit at " + Arrays.toString(theta));
            }
            row(table, "SciPy, least_squares with " + method, samples, peer.workSeconds(), seconds);
        }
        Data longer = Data.of(record(10 * samples)).withNoise(NoiseModel.ABSOLUTE);
        row(table, "tanfit", 10 * samples, seconds(longer, runs / 3 + 1), seconds);
        System.out.println("\nA fit allocates " + MarkdownTable.memory(allocated(textbook)) + ", and "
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

    /** From the data to the intervals, on one thread. */
    private Result fit(Data data) {
        return Recovery.with(new LocalSolver(), algebra)
                .run(Run.defaults().withThreads(1))
                .recover(model, data);
    }

    /** The median of the later half of twice so many runs; the earlier half warms the compiler up. */
    private double seconds(Data data, int runs) {
        double[] times = new double[2 * runs];
        for (int k = 0; k < times.length; k++) {
            long start = System.nanoTime();
            var unused = fit(data);
            times[k] = (double) (System.nanoTime() - start) * 1e-9;
        }
        return Arrays.stream(times, runs, times.length).sorted().toArray()[runs / 2];
    }

    private double allocated(Data data) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        var unused = fit(data);
        return (double) (threads.getCurrentThreadAllocatedBytes() - before);
    }
}
