package org.tanfit.benchmarks;

import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tanfit.linalg.Matrix;

/** One {@link Kernel} at one size. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare().
public class KernelBenchmark {
    @Param
    Kernel kernel;

    @Param({"4", "20", "100", "500"})
    int size;

    @Param({"ejml", "ojalgo"})
    String backend;

    private Supplier<Matrix> work;

    /** Makes the inputs. */
    @Setup
    public void prepare() {
        work = kernel.prepare(size, Backends.named(backend));
    }

    /** Does the work. */
    @Benchmark
    public Matrix run() {
        return work.get();
    }
}
