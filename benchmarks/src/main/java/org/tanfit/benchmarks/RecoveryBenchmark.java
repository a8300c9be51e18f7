package org.tanfit.benchmarks;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.inject.Configuration;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.Data;

/** A whole recovery on one thread, from a model and data in memory to the verdict and the standard errors. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare().
public class RecoveryBenchmark {
    @Param("examples/motor/model.yaml")
    String model;

    @Param("examples/motor/response.csv")
    String data;

    @Param(BenchmarkCase.DEFAULT_NOISE)
    String noise;

    @Param({"local", "search"})
    String solver;

    @Param({"ejml", "ojalgo"})
    String backend;

    private Recovery recovery;
    private Model system;
    private List<Data> sets;

    static Recovery recovery(String solver, String backend) {
        return Recovery.with(Configuration.installed().withSolver(solver).solver(), Backends.named(backend))
                .run(Run.defaults().withThreads(1));
    }

    /** Reads the files. */
    @Setup
    public void prepare() {
        BenchmarkCase files = BenchmarkCase.of(model, data, noise);
        recovery = recovery(solver, backend);
        system = files.model();
        sets = files.data();
    }

    /** The result, whose warnings are not worked out until they are asked for. */
    @Benchmark
    public Result recover() {
        return recovery.recover(system, sets);
    }

    /** The result and its warnings, as the command needs them. */
    @Benchmark
    public List<String> recoverAndWarn() {
        return recover().warnings();
    }
}
