package org.tanfit.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tanfit.analysis.Perturbation;
import org.tanfit.analysis.Study;
import org.tanfit.analysis.StudyResult;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.NoiseModel;
import org.tanfit.solver.gradient.SearchSolver;

/** A Monte Carlo study of the dummy cell with the default solver. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare().
public class StudyBenchmark {
    static final int TRIALS = 200;

    @Param("")
    String model;

    @Param("")
    String data;

    @Param({"1", "2"})
    int threads;

    private Study study;
    private LinearAlgebra algebra;

    /** Reads the files. */
    @Setup
    public void prepare() {
        Case cell = Case.of(model, data, Case.USUAL_NOISE);
        study = Study.of(cell.model(), Cases.array(Cases.CELL), Perturbation.of(NoiseModel.RELATIVE, 0.01), TRIALS)
                .withExperiment(data, cell.data().get(0).experiment());
        algebra = Backends.usual();
    }

    /** Runs all trials. */
    @Benchmark
    public StudyResult run() {
        return study.run(new SearchSolver(), algebra, Run.defaults().withThreads(threads));
    }
}
