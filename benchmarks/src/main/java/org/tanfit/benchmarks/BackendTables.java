package org.tanfit.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.tanfit.analysis.Result;
import org.tanfit.benchmarks.JmhTimer.Cost;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.NoResultException;

/** Which backend wins where. Both must give the same values. */
final class BackendTables {
    /** The relative difference allowed between the backends: rounding, times the condition of the largest inputs. */
    private static final double KERNEL_TOLERANCE = 1e-8;

    /** Costs agree within this share of the confidence margin, which no user could tell apart. */
    private static final double COST_TOLERANCE = 1e-4;

    /** Short, as there are dozens of kernels to time and each is warm at once. */
    private static final double KERNEL_SECONDS = 1.05;

    private BackendTables() {}

    static void kernels(Effort effort) {
        MarkdownTable table = table("Steps of a recovery", "size");
        JmhTimer timer = new JmhTimer(effort, KERNEL_SECONDS);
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
        LinearAlgebra reference = Backends.byDefault();
        List<Matrix> images = Backends.BOTH.stream()
                .map(backend -> kernel.prepare(size, Backends.named(backend)).get())
                .map(m -> reference.multiply(m, reference.multiply(m.transpose(), Kernel.random(m.rows(), 1))))
                .toList();
        double difference =
                images.get(0).minus(images.get(1)).norm() / images.get(0).norm();
        if (!(difference <= KERNEL_TOLERANCE)) {
            throw new IllegalStateException(
                    "the backends differ by " + difference + " in '" + kernel.title + "' at size " + size);
        }
    }

    /** Whole recoveries of one problem; false if none of the solvers could take it. */
    static boolean recoveries(JmhTimer timer, BenchmarkCase problem, List<String> solvers) {
        var model = problem.model();
        var data = problem.data();
        MarkdownTable table = table("Whole recoveries of " + problem.name(), "misfit");
        boolean any = false;
        for (String solver : solvers) {
            try {
                List<Result> results = Backends.BOTH.stream()
                        .map(backend ->
                                RecoveryBenchmark.recovery(solver, backend).recover(model, data))
                        .toList();
                requireSame(solver, results.get(0), results.get(1));
                String misfit = MarkdownTable.digits(100 * results.get(0).best().relativeRms(), 2) + " %";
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
        if (!(Math.abs(a - b) <= COST_TOLERANCE * first.problem().margin(a))) {
            throw new IllegalStateException(
                    "with '" + solver + "' the backends reach different costs, " + a + " and " + b);
        }
    }

    private static MarkdownTable table(String title, String detail) {
        return new MarkdownTable(
                title, "work                  ", detail, "ejml", "ojalgo", "faster      ", "ejml heap", "ojalgo heap");
    }

    private static void row(MarkdownTable table, String work, Object detail, Function<String, Cost> cost) {
        Cost ejml = cost.apply("ejml");
        Cost ojalgo = cost.apply("ojalgo");
        table.row(
                work,
                detail,
                MarkdownTable.time(ejml.seconds()),
                MarkdownTable.time(ojalgo.seconds()),
                MarkdownTable.winner(ejml.seconds(), ojalgo.seconds()),
                MarkdownTable.memory(ejml.bytes()),
                MarkdownTable.memory(ojalgo.bytes()));
    }
}
