package org.tanfit.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.tanfit.analysis.Result;
import org.tanfit.benchmarks.Timer.Cost;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.NoResultException;

/** Which backend wins where. Both must give the same values. */
final class BackendTables {
    private static final double SAME_KERNEL = 1e-8;
    private static final double SAME_FIT = 1e-4;

    private BackendTables() {}

    static void kernels(Effort effort) {
        Table table = table("Steps of a recovery", "size");
        Timer timer = new Timer(effort, 1.05);
        for (Kernel kernel : Kernel.values()) {
            for (int size : effort == Effort.FULL ? List.of(4, 20, 100, 500) : List.of(4, 100)) {
                requireSame(kernel, size);
                row(
                        table,
                        kernel.title,
                        size,
                        backend -> timer.time(
                                        KernelBenchmark.class,
                                        "run",
                                        Map.of("kernel", kernel, "size", size, "backend", backend))
                                .per(kernel.operations()));
            }
        }
    }

    /** Compares {@code M M' v}, which does not depend on the basis that a backend chose for the columns of M. */
    private static void requireSame(Kernel kernel, int size) {
        LinearAlgebra judge = Backends.usual();
        List<Matrix> images = Backends.BOTH.stream()
                .map(backend -> kernel.prepare(size, Backends.named(backend)).get())
                .map(m -> judge.multiply(m, judge.multiply(m.transpose(), Kernel.random(m.rows(), 1))))
                .toList();
        double difference =
                images.get(0).minus(images.get(1)).norm() / images.get(0).norm();
        if (!(difference <= SAME_KERNEL)) {
            throw new IllegalStateException(
                    "the backends differ by " + difference + " in '" + kernel.title + "' at size " + size);
        }
    }

    /** Whole recoveries of one problem; false if none of the solvers could take it. */
    static boolean recoveries(Timer timer, Case problem, List<String> solvers) {
        var model = problem.model();
        var data = problem.data();
        Table table = table("Whole recoveries of " + problem.name(), "misfit");
        boolean any = false;
        for (String solver : solvers) {
            try {
                List<Result> results = Backends.BOTH.stream()
                        .map(backend ->
                                RecoveryBenchmark.recovery(solver, backend).recover(model, data))
                        .toList();
                requireSame(solver, results.get(0), results.get(1));
                String misfit = Table.digits(100 * results.get(0).best().relativeRms(), 2) + " %";
                row(
                        table,
                        solver,
                        misfit,
                        backend -> timer.time(
                                RecoveryBenchmark.class, "recoverAndWarn", problem.parameters(solver, backend)));
                any = true;
            } catch (InputException | NoResultException e) {
                System.err.println(solver + ": " + e.getMessage());
            }
        }
        return any;
    }

    /** Fits are judged by their costs, as the parameters need not be unique. */
    private static void requireSame(String solver, Result first, Result second) {
        double a = first.best().cost();
        double b = second.best().cost();
        if (!(Math.abs(a - b) <= SAME_FIT * first.problem().margin(a))) {
            throw new IllegalStateException(
                    "with '" + solver + "' the backends reach different costs, " + a + " and " + b);
        }
    }

    private static Table table(String title, String detail) {
        return new Table(
                title, "work                  ", detail, "ejml", "ojalgo", "faster      ", "ejml heap", "ojalgo heap");
    }

    private static void row(Table table, String work, Object detail, Function<String, Cost> cost) {
        Cost ejml = cost.apply("ejml");
        Cost ojalgo = cost.apply("ojalgo");
        table.row(
                work,
                detail,
                Table.time(ejml.seconds()),
                Table.time(ojalgo.seconds()),
                Table.winner(ejml.seconds(), ojalgo.seconds()),
                Table.memory(ejml.bytes()),
                Table.memory(ojalgo.bytes()));
    }
}
