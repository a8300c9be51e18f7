package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tanfit.analysis.ClosedLoop.Signals;
import org.tanfit.input.InputException;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Balancing;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.shared.Interpolation;

/** The paper's standing assumptions and its conditions on the states, at one parameter vector. */
final class Conditions {
    /** The largest dense square matrix that is decomposed. */
    static final int MOST_DENSE = 400;

    /** The most entries of any matrix that is formed. */
    static final double MOST_ENTRIES = 4e6;

    private static final double MOST_WORK = 2e8;
    private static final double SINGULAR = 1e-10;
    private static final double SHARED = 1e-7;
    private static final double AGREEMENT = 1e-6;
    private static final String WELL_POSED = "well-posed";
    private static final String APART = "no-shared-eigenvalue";
    private static final String THEOREM_2 = "theorem-2";
    private static final String T1_RANK = "t1-rank";

    private final Model model;
    private final Lft lft;
    private final Experiment experiment;
    private final ClosedLoop closed;
    private final LinearAlgebra algebra;

    Conditions(Model model, Experiment experiment, double[] theta, LinearAlgebra algebra) {
        this.model = model;
        this.experiment = experiment;
        this.algebra = algebra;
        lft = model.lft();
        closed = new ClosedLoop(lft, theta, algebra);
    }

    /** All but Theorem 5, given the exact data if there are any, and why the model is ill-posed if it is somewhere. */
    List<Condition> all(Optional<Data> exact, Optional<String> illPosed) {
        Condition posed = wellPosed();
        Condition apart =
                fails(posed) ? Condition.undecided(APART, "Does not apply, as the LFT is ill-posed.") : apart();
        Condition psi = psiRank();
        List<Condition> all = new ArrayList<>();
        all.add(illPosed.map(reason -> Condition.failed(WELL_POSED, sentence(reason)))
                .orElse(posed));
        all.add(apart);
        all.add(psi);
        all.addAll(
                fails(posed) || fails(apart) || exact.isEmpty()
                        ? undecided("Does not apply, as the equation for X has no single solution.")
                        : guarded(() -> onSignals(exact.get(), !fails(psi))));
        return all;
    }

    /** States may overflow where the transfer matrix does not, which must not cost the verdict. */
    private static List<Condition> guarded(Supplier<List<Condition>> tests) {
        try {
            return tests.get();
        } catch (ArithmeticException e) {
            return undecided("Not tested, as the states could not be computed: " + e.getMessage() + ".");
        }
    }

    private static boolean fails(Condition condition) {
        return !condition.holds().orElse(true);
    }

    private static String sentence(String reason) {
        return Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".";
    }

    static String tooLarge(long rows, long columns) {
        return "Not tested: it needs a matrix of " + rows + " x " + columns + ". The verdict does not.";
    }

    private static List<Condition> undecided(String why) {
        return Stream.concat(Theorems.NAMES.stream(), Stream.of(THEOREM_2, T1_RANK))
                .map(name -> Condition.undecided(name, why))
                .toList();
    }

    /** By the eigenvalues of {@code P Dzv}, which the units of v do not change. */
    private Condition wellPosed() {
        double margin = 1;
        for (int[] block : closed.loop.diagonalBlocks()) {
            if (block.length > MOST_DENSE) {
                return Condition.undecided(WELL_POSED, tooLarge(block.length, block.length));
            }
            Matrix loop =
                    Balancing.of(closed.loop.select(block, block).toDense()).matrix();
            for (Complex value : algebra.eigenvalues(loop)) {
                margin = Math.min(margin, value.minus(Complex.ONE).abs() / Math.max(1, value.abs()));
            }
        }
        return Condition.of(
                WELL_POSED,
                margin > SINGULAR ? margin : 0,
                "I - P Dzv is invertible, so the model is defined.",
                "I - P Dzv is singular, so the model is not defined; change Dzv or the parameters.");
    }

    private Condition apart() {
        List<Complex> points = Readout.of(experiment, model.outputs(), model.inputs()).probes().stream()
                .map(Probe::s)
                .distinct()
                .toList();
        if (points.isEmpty()) {
            return Condition.undecided(APART, "Does not apply, as the experiment excites nothing.");
        }
        if (2.0 * points.size() * closed.pencil.size() > MOST_ENTRIES) {
            return Condition.undecided(APART, tooLarge(closed.pencil.size(), 2L * points.size()));
        }
        // The origin has no size of its own to measure a distance by.
        double least = points.stream()
                .mapToDouble(Complex::abs)
                .filter(size -> size > 0)
                .min()
                .orElse(0);
        double[] margins = points.stream()
                .mapToDouble(s -> {
                    double distance = closed.pencil.distance(s);
                    return distance > 0 ? Math.min(1, distance / Math.max(s.abs(), least)) : 0;
                })
                .toArray();
        int worst = IntStream.range(0, margins.length)
                .reduce((i, j) -> margins[j] < margins[i] ? j : i)
                .orElseThrow();
        String point = String.format(
                Locale.ROOT,
                "s = %.5g%+.5gj",
                points.get(worst).re(),
                points.get(worst).im());
        return Condition.of(
                APART,
                margins[worst] > SHARED ? margins[worst] : 0,
                "No point of the experiment is a pole"
                        + (margins[worst] < 1 ? "; the nearest to one is " + point + "." : "."),
                "The point " + point + " is an eigenvalue of the model; move or remove it.");
    }

    /** Lemma 4, on the entries of P that some parameter touches. */
    private Condition psiRank() {
        int p = lft.directions().size();
        Map<List<Integer>, double[]> rows = new LinkedHashMap<>();
        for (int i = 0; i < p; i++) {
            SparseMatrix direction = lft.directions().get(i);
            for (int k = 0; k < direction.count(); k++) {
                rows.computeIfAbsent(List.of(direction.row(k), direction.column(k)), key -> new double[p])[i] =
                        direction.value(k);
            }
        }
        Ranks psi = new Ranks(
                rows.isEmpty() ? Matrix.zeros(0, p) : Matrix.of(rows.values().toArray(double[][]::new)), algebra);
        return Condition.of(
                "psi-rank",
                psi.margin(),
                "Each parameter changes P in its own way (Lemma 4).",
                "Psi has rank " + psi.rank() + " for " + p + " parameters: some enter only together, and no experiment"
                        + " can part them (Lemma 4).");
    }

    private List<Condition> onSignals(Data exact, boolean psiFull) {
        Interpolation whole;
        try {
            whole = Interpolation.of(List.of(exact), model.outputs(), model.inputs());
        } catch (InputException e) {
            return undecided("Does not apply, as the experiment is no RTIM: it lacks an output or a lower derivative.");
        }
        int width = whole.gamma().columns();
        int height = Math.max(closed.pencil.size(), closed.p.columns());
        if ((double) height * width > MOST_ENTRIES) {
            return undecided(tooLarge(height, width));
        }
        List<Interpolation> blocks = whole.blocks();
        List<Signals> signals = new ArrayList<>();
        for (Interpolation block : blocks) {
            Optional<Signals> found = closed.signals(block.rtim());
            if (found.isEmpty()) {
                return undecided("Does not apply, as the equation for X has no single solution.");
            }
            signals.add(found.get());
        }
        List<Condition> all = new ArrayList<>(
                psiFull
                        ? new Theorems(lft, closed, joined(signals, Signals::z), algebra).all()
                        : Theorems.undecided("Does not apply, as it assumes that Psi has full rank."));
        all.add(consistency(signals, joined(blocks, Interpolation::gamma)));
        all.add(t1Rank(joined(signals, Signals::x)));
        return all;
    }

    private static <T> Matrix joined(List<T> blocks, Function<T, Matrix> part) {
        List<Matrix> parts = blocks.stream().map(part).toList();
        return Matrix.ofColumnMajor(
                parts.get(0).rows(),
                parts.stream().mapToInt(Matrix::columns).sum(),
                parts.stream()
                        .flatMapToDouble(matrix -> Arrays.stream(matrix.vec()))
                        .toArray());
    }

    /** Theorem 2: the states must give the data that the transfer matrix gave, by a T_1 of full rank in each block. */
    private Condition consistency(List<Signals> signals, Matrix simulated) {
        double gap = joined(signals, Signals::gamma).minus(simulated).norm() / simulated.norm();
        if (gap > AGREEMENT) {
            return Condition.failed(
                    THEOREM_2,
                    String.format(
                            Locale.ROOT,
                            "The states give the data only to %.1e of their size: the model's equations lose digits here.",
                            gap));
        }
        List<Matrix> parts =
                signals.stream().flatMap(block -> block.parts().stream()).toList();
        int widest = parts.stream().mapToInt(Matrix::columns).max().orElseThrow();
        if (widest > lft.states()) {
            return Condition.undecided(
                    THEOREM_2,
                    "Does not apply, as a block of Xi has size " + widest + " and x only " + lft.states() + ".");
        }
        double[] margins = parts.stream()
                .mapToDouble(part -> new Ranks(part, algebra).margin())
                .toArray();
        String blocks = parts.size() == 1 ? "Xi's one block" : "each of Xi's " + parts.size() + " blocks";
        return Condition.of(
                THEOREM_2,
                Arrays.stream(margins).min().orElseThrow(),
                "The parameters explain " + blocks + " by a T_1 of full rank.",
                "T_1 lacks full rank in "
                        + Arrays.stream(margins).filter(margin -> margin == 0).count() + " of " + parts.size()
                        + " blocks of Xi, where the input stirs too few states. Recovery does not need it.");
    }

    private Condition t1Rank(Matrix x) {
        String harmless = " Recovery does not need full rank.";
        if ((double) x.rows() * x.columns() * Math.min(x.rows(), x.columns()) > MOST_WORK) {
            return x.rows() < x.columns()
                    ? Condition.failed(
                            T1_RANK, "T_1 has only " + x.rows() + " rows for " + x.columns() + " columns." + harmless)
                    : Condition.undecided(T1_RANK, tooLarge(x.rows(), x.columns()));
        }
        Ranks ranks = new Ranks(x, algebra);
        String rank = "T_1 is " + x.rows() + " x " + x.columns() + " and has rank " + ranks.rank() + ".";
        return Condition.of(T1_RANK, ranks.margin(), rank, rank + harmless);
    }
}
