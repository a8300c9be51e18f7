package org.tanfit.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tanfit.Models;
import org.tanfit.lft.Formula;
import org.tanfit.lft.FormulaMatrix;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.Simulator;
import org.tanfit.solver.gradient.CccpSolver;
import org.tanfit.solver.gradient.cccp.DenseLft;
import org.tanfit.solver.gradient.cccp.LiftedEquation;

/** The steps of a recovery that lean on a backend, on seeded inputs of a size n. */
public enum Kernel {
    /** {@code (B (x) A) vec X} with the product formed, for A of n x n and B of 4 x 4. */
    KRONECKER("Kronecker, explicit"),
    /** The same as {@code vec(A X B')}. */
    MATRIX_FREE("Kronecker, matrix-free"),
    /** The SVD of an n x n matrix. */
    SVD("SVD"),
    /** The null space of an n/2 x n matrix. */
    NULL_SPACE("Null space"),
    /** Factoring and solving a tridiagonal system of 10 n unknowns. */
    SPARSE_LU("Sparse LU"),
    /** The RTIM of a dense system of n states at a 4 x 4 Xi, from {@code A X + B Pi = X Xi}. */
    SYLVESTER("Sylvester solve"),
    /** The lifted equation of a dense LFT of n/2 states at one complex point. */
    LIFTED("Lifted equation"),
    /** One gradient and one instrument step on the paper's model at n frequencies. */
    CCCP("cccp iteration");

    /** So many that the set-up of a run hardly counts. */
    private static final int CCCP_ITERATIONS = 20_000;

    /** Two undamped tones, at 1 and 3 rad/s. */
    private static final Matrix XI = Matrix.of(
            new double[] {0, 1, 0, 0}, new double[] {-1, 0, 0, 0}, new double[] {0, 0, 0, 3}, new double[] {0, 0, -3, 0
            });

    final String title;

    Kernel(String title) {
        this.title = title;
    }

    /** How often one call of the work does what the title says. */
    int operations() {
        return this == CCCP ? CCCP_ITERATIONS : 1;
    }

    /** Makes the inputs, and gives the work. Its result is the same on any backend, up to a rotation of the columns. */
    Supplier<Matrix> prepare(int n, LinearAlgebra algebra) {
        Matrix a = random(n, n);
        Matrix x = random(n, XI.rows());
        Matrix vector = Matrix.column(x.vec());
        Matrix wide = random(n / 2, n);
        return switch (this) {
            case KRONECKER -> () -> algebra.multiply(algebra.kronecker(XI, a), vector);
            case MATRIX_FREE ->
                () -> Matrix.column(
                        algebra.multiply(algebra.multiply(a, x), XI.transpose()).vec());
            case SVD -> () -> algebra.svd(a).values();
            case NULL_SPACE -> () -> algebra.nullSpace(wide, 1e-12);
            case SPARSE_LU -> sparseLu(10 * n, algebra);
            case SYLVESTER -> sylvester(n, algebra);
            case LIFTED -> lifted(n / 2, algebra);
            case CCCP -> cccp(n, algebra);
        };
    }

    private static Supplier<Matrix> sparseLu(int n, LinearAlgebra algebra) {
        var entries = SparseMatrix.builder(n, n).add(0, 0, 3);
        IntStream.range(1, n)
                .forEach(i -> entries.add(i, i, 3).add(i, i - 1, -1).add(i - 1, i, -1));
        SparseMatrix a = entries.build();
        Matrix b = random(n, 1);
        return () -> algebra.lu(a).orElseThrow().solve(b);
    }

    private static Supplier<Matrix> sylvester(int n, LinearAlgebra algebra) {
        FormulaMatrix a = FormulaMatrix.builder(n, n)
                .add(Formula.of("1"), FormulaMatrix.of(stable(n)))
                .add(0, 0, Formula.of("-k"))
                .build();
        Model model = Models.stateSpace(a, FormulaMatrix.of(random(n, 1)), FormulaMatrix.of(random(1, n)))
                .parameter("k", 0.1, 10)
                .build();
        Rtim experiment = Rtim.of(XI, random(1, XI.rows()));
        return () -> Matrix.column(Simulator.of(model, experiment, algebra).values(new double[] {1}));
    }

    private static Supplier<Matrix> lifted(int states, LinearAlgebra algebra) {
        DenseLft lft = DenseLft.of(
                Models.lft(stable(states), random(states, 1), random(states, 2), random(1, states), random(2, states))
                        .parameter("k", 0.1, 10)
                        .direction("k", FormulaMatrix.of(Matrix.identity(2)))
                        .build()
                        .lft());
        Matrix xi = XI.block(0, 0, 2, 2);
        Matrix pi = random(1, 2);
        return () -> new LiftedEquation(lft, xi, pi, pi.times(0.5), algebra).matrix();
    }

    private static Supplier<Matrix> cccp(int points, LinearAlgebra algebra) {
        FrequencyResponse experiment = FrequencyResponse.of(IntStream.range(0, points)
                .mapToObj(k -> new Probe(new Complex(0, 3 + 4.0 * k / points), 0, 0, 0))
                .toList());
        Model model = CccpBenchmark.MODEL;
        double[] values = Simulator.of(model, experiment, algebra).values(new double[] {0.1, 5});
        Problem problem = Problem.of(model, List.of(Data.of(experiment, values)), algebra);
        Solver solver = new CccpSolver(CccpSolver.defaults()
                .with("step", "1e-4")
                .with("tolerance", "1e-300")
                .with("max_iterations", Integer.toString(CCCP_ITERATIONS)));
        return () -> {
            Outcome outcome = solver.solve(problem, Run.defaults());
            if (outcome.iterations() != CCCP_ITERATIONS) {
                throw new IllegalStateException("cccp ended early: " + outcome.termination());
            }
            return Matrix.column(outcome.candidates().get(0));
        };
    }

    private static Matrix stable(int n) {
        return random(n, n).times(1 / Math.sqrt(n)).minus(Matrix.identity(n).times(2));
    }

    static Matrix random(int rows, int columns) {
        double[] entries = new SplittableRandom(1000L * rows + columns)
                .doubles((long) rows * columns, -1, 1)
                .toArray();
        return Matrix.ofRowMajor(rows, columns, entries);
    }
}
