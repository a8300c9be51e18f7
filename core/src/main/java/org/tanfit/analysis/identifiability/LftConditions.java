package org.tanfit.analysis.identifiability;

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
import org.tanfit.analysis.identifiability.ClosedLoop.Signals;
import org.tanfit.input.InputException;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.shared.Terms;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.linalg.shared.Balancing;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.shared.Interpolation;

/**
 * The standing assumptions of Zhou and Li (arXiv 2511.06011) and their conditions on the states, at one parameter
 * vector. The symbols and the numbers of theorems in this package are the paper's.
 */
final class LftConditions {
    /** An eigenvalue of {@code P Dzv} this near to 1 is 1: the inverse would keep six digits at most. */
    private static final double SINGULAR = 1e-10;

    /** A point this near to a pole, relatively, is on it: rounding moves a double pole by about 1e-8. */
    private static final double COINCIDENT = 1e-7;

    /** The two routes to Gamma must agree to this share of its norm, which leaves ten digits to ill conditioning. */
    private static final double AGREEMENT = 1e-6;

    private static final String WELL_POSED = "well-posed";
    private static final String NO_SHARED_EIGENVALUE = "no-shared-eigenvalue";
    private static final String PSI_RANK = "psi-rank";
    private static final String THEOREM_2 = "theorem-2";
    private static final String T1_RANK = "t1-rank";

    private final Model model;
    private final Lft lft;
    private final Experiment experiment;
    private final ClosedLoop closed;
    private final LinearAlgebra algebra;

    LftConditions(Model model, Experiment experiment, double[] theta, LinearAlgebra algebra) {
        this.model = model;
        this.experiment = experiment;
        this.algebra = algebra;
        lft = model.lft();
        closed = new ClosedLoop(lft, theta, algebra);
    }

    /** All but Theorem 5 for any model. None applies to one that has no LFT. */
    static List<ConditionResult> of(
            Model model,
            Experiment experiment,
            double[] theta,
            LinearAlgebra algebra,
            Optional<Data> exact,
            Optional<String> illPosed) {
        if (model.isRational()) {
            return new LftConditions(model, experiment, theta, algebra).all(exact, illPosed);
        }
        String cause = Structured.termsOf(model).flatMap(Terms::obstacleToLft).orElse("the model is not rational");
        List<ConditionResult> all = new ArrayList<>();
        all.add(illPosed.map(reason -> ConditionResult.failed(WELL_POSED, sentence(reason)))
                .orElse(ConditionResult.undecided(
                        WELL_POSED, "Does not apply, as " + cause + ", so there is no LFT.")));
        String why = "Does not apply without an LFT.";
        Stream.of(NO_SHARED_EIGENVALUE, PSI_RANK).forEach(name -> all.add(ConditionResult.undecided(name, why)));
        all.addAll(undecided(why));
        return all;
    }

    /** All but Theorem 5 for a transient. They are about values of H, so none applies. */
    static List<ConditionResult> ofTransient() {
        String why = "Does not apply to a transient.";
        return Stream.concat(
                        Stream.of(WELL_POSED, NO_SHARED_EIGENVALUE, PSI_RANK)
                                .map(name -> ConditionResult.undecided(name, why)),
                        undecided(why).stream())
                .toList();
    }

    /** All but Theorem 5, given the exact data if there are any, and why the model is ill-posed if it is somewhere. */
    List<ConditionResult> all(Optional<Data> exact, Optional<String> illPosed) {
        ConditionResult posed = wellPosed();
        ConditionResult disjoint = posed.fails()
                ? ConditionResult.undecided(NO_SHARED_EIGENVALUE, "Does not apply, as the LFT is ill-posed.")
                : noSharedEigenvalue();
        ConditionResult psi = psiRank();
        List<ConditionResult> all = new ArrayList<>();
        all.add(illPosed.map(reason -> ConditionResult.failed(WELL_POSED, sentence(reason)))
                .orElse(posed));
        all.add(disjoint);
        all.add(psi);
        all.addAll(
                posed.fails() || disjoint.fails() || exact.isEmpty()
                        ? undecided("Does not apply, as the equation for X has no single solution.")
                        : undecidedOnOverflow(() -> conditionsOnStates(exact.get(), !psi.fails())));
        return all;
    }

    /** The tests, or all of them undecided if the states overflow. H may still be finite, so the verdict goes on. */
    private static List<ConditionResult> undecidedOnOverflow(Supplier<List<ConditionResult>> tests) {
        try {
            return tests.get();
        } catch (ArithmeticException e) {
            return undecided("Not tested, as the states could not be computed: " + e.getMessage() + ".");
        }
    }

    private static String sentence(String reason) {
        return Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".";
    }

    private static List<ConditionResult> undecided(String why) {
        return Stream.concat(UniquenessConditions.NAMES.stream(), Stream.of(THEOREM_2, T1_RANK))
                .map(name -> ConditionResult.undecided(name, why))
                .toList();
    }

    /** Whether {@code I - P Dzv} is invertible, judged by the eigenvalues of {@code P Dzv}, as they have no units. */
    private ConditionResult wellPosed() {
        double margin = 1;
        for (int[] block : closed.loop.diagonalBlocks()) {
            if (block.length > SizeLimits.MOST_DENSE) {
                return ConditionResult.undecided(WELL_POSED, SizeLimits.tooLarge(block.length, block.length));
            }
            Matrix loop =
                    Balancing.of(closed.loop.select(block, block).toDense()).matrix();
            for (Complex value : algebra.eigenvalues(loop)) {
                margin = Math.min(margin, value.minus(Complex.ONE).abs() / Math.max(1, value.abs()));
            }
        }
        return ConditionResult.of(
                WELL_POSED,
                margin > SINGULAR ? margin : 0,
                "I - P Dzv is invertible, so the model is defined.",
                "I - P Dzv is singular, so the model is not defined; change Dzv or the parameters.");
    }

    /** The equation for X has one solution only if no eigenvalue of Xi is one of the model. */
    private ConditionResult noSharedEigenvalue() {
        List<Complex> points = Readout.of(experiment, model.outputs(), model.inputs()).probes().stream()
                .map(Probe::s)
                .distinct()
                .toList();
        if (points.isEmpty()) {
            return ConditionResult.undecided(
                    NO_SHARED_EIGENVALUE, "Does not apply, as the experiment excites nothing.");
        }
        if (2.0 * points.size() * closed.pencil.size() > SizeLimits.MOST_ENTRIES) {
            return ConditionResult.undecided(
                    NO_SHARED_EIGENVALUE, SizeLimits.tooLarge(closed.pencil.size(), 2L * points.size()));
        }
        // A distance is relative to |s|, and at s = 0 to the smallest other |s|.
        double least = points.stream()
                .mapToDouble(Complex::abs)
                .filter(size -> size > 0)
                .min()
                .orElse(0);
        double[] margins = points.stream()
                .mapToDouble(s -> {
                    double distance = closed.pencil.distanceToSpectrum(s);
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
        return ConditionResult.of(
                NO_SHARED_EIGENVALUE,
                margins[worst] > COINCIDENT ? margins[worst] : 0,
                "No point of the experiment is a pole"
                        + (margins[worst] < 1 ? "; the nearest to one is " + point + "." : "."),
                "The point " + point + " is an eigenvalue of the model; move or remove it.");
    }

    /** Lemma 4: {@code Psi = [vec P_1, ..., vec P_p]} has full column rank. Its rows of zeros are left out. */
    private ConditionResult psiRank() {
        int p = lft.directions().size();
        Map<List<Integer>, double[]> rows = new LinkedHashMap<>();
        for (int i = 0; i < p; i++) {
            SparseMatrix direction = lft.directions().get(i);
            for (int k = 0; k < direction.count(); k++) {
                rows.computeIfAbsent(List.of(direction.row(k), direction.column(k)), key -> new double[p])[i] =
                        direction.value(k);
            }
        }
        NumericalRank psi = new NumericalRank(
                rows.isEmpty() ? Matrix.zeros(0, p) : Matrix.of(rows.values().toArray(double[][]::new)), algebra);
        return ConditionResult.of(
                PSI_RANK,
                psi.margin(),
                "Each parameter changes P in its own way (Lemma 4).",
                "Psi has rank " + psi.rank() + " for " + p + " parameters: some enter only together, and no experiment"
                        + " can part them (Lemma 4).");
    }

    /** The conditions that need the states X, which are solved for one diagonal block of Xi at a time. */
    private List<ConditionResult> conditionsOnStates(Data exact, boolean psiFull) {
        if (experiment instanceof FrequencyResponse response && !response.hasPhase()) {
            return undecided("Does not apply, as magnitudes without phase are no RTIM.");
        }
        Interpolation whole;
        try {
            whole = Interpolation.of(List.of(exact), model.outputs(), model.inputs());
        } catch (InputException e) {
            return undecided("Does not apply, as the experiment is no RTIM: it lacks an output or a lower derivative.");
        }
        int width = whole.gamma().columns();
        int height = Math.max(closed.pencil.size(), closed.p.columns());
        if ((double) height * width > SizeLimits.MOST_ENTRIES) {
            return undecided(SizeLimits.tooLarge(height, width));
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
        List<ConditionResult> all = new ArrayList<>(
                psiFull
                        ? new UniquenessConditions(lft, closed, joined(signals, Signals::z), algebra).all()
                        : UniquenessConditions.undecided("Does not apply, as it assumes that Psi has full rank."));
        all.add(theorem2(signals, joined(blocks, Interpolation::gamma)));
        all.add(t1Rank(joined(signals, Signals::x)));
        return all;
    }

    /** One matrix of each block, side by side. */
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
    private ConditionResult theorem2(List<Signals> signals, Matrix simulated) {
        double gap = joined(signals, Signals::gamma).minus(simulated).norm() / simulated.norm();
        if (gap > AGREEMENT) {
            return ConditionResult.failed(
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
            return ConditionResult.undecided(
                    THEOREM_2,
                    "Does not apply, as a block of Xi has size " + widest + " and x only " + lft.states() + ".");
        }
        double[] margins = parts.stream()
                .mapToDouble(part -> new NumericalRank(part, algebra).margin())
                .toArray();
        String blocks = parts.size() == 1 ? "Xi's one block" : "each of Xi's " + parts.size() + " blocks";
        return ConditionResult.of(
                THEOREM_2,
                Arrays.stream(margins).min().orElseThrow(),
                "The parameters explain " + blocks + " by a T_1 of full rank.",
                "T_1 lacks full rank in "
                        + Arrays.stream(margins).filter(margin -> margin == 0).count() + " of " + parts.size()
                        + " blocks of Xi, where the input stirs too few states. Recovery does not need it.");
    }

    /** Whether the whole T_1 has full column rank, which the paper assumes. */
    private ConditionResult t1Rank(Matrix x) {
        String harmless = " Recovery does not need full rank.";
        if ((double) x.rows() * x.columns() * Math.min(x.rows(), x.columns()) > SizeLimits.MOST_SVD_WORK) {
            return x.rows() < x.columns()
                    ? ConditionResult.failed(
                            T1_RANK, "T_1 has only " + x.rows() + " rows for " + x.columns() + " columns." + harmless)
                    : ConditionResult.undecided(T1_RANK, SizeLimits.tooLarge(x.rows(), x.columns()));
        }
        NumericalRank ranks = new NumericalRank(x, algebra);
        String rank = "T_1 is " + x.rows() + " x " + x.columns() + " and has rank " + ranks.rank() + ".";
        return ConditionResult.of(T1_RANK, ranks.margin(), rank, rank + harmless);
    }
}
