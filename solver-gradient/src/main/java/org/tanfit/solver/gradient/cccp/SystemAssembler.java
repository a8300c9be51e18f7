package org.tanfit.solver.gradient.cccp;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.lft.Lft;
import org.tanfit.lft.Lft.Block;
import org.tanfit.lft.Parameter;
import org.tanfit.linalg.Matrix;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.Run;
import org.tanfit.rtim.shared.Interpolation;

/** Turns a problem into its lifted equation, and the parameters into and out of that equation's units. */
final class SystemAssembler {
    /** The most rows of one Kronecker matrix: its SVD cannot be interrupted, and takes some seconds at this size. */
    private static final int MAX_ROWS = 1000;

    /** A Kronecker matrix is held several times at once: as a Matrix, in the backend, and as panels. */
    private static final int MATRIX_COPIES = 3;

    /** From one block of an RTIM to its equation. */
    private interface Lifting {
        LiftedEquation equation(Matrix xi, Matrix pi, Matrix gamma);
    }

    private final Problem problem;
    private final boolean balanced;
    private final double[] unit;

    SystemAssembler(Problem problem, boolean balanced) {
        this.problem = problem;
        this.balanced = balanced;
        unit = problem.parameters().stream()
                .mapToDouble(p -> !balanced ? 1 : p.isLogarithmic() ? Math.abs(p.start()) : (p.max() - p.min()) / 2)
                .toArray();
    }

    double[] start() {
        return inUnits(Parameter::start);
    }

    BoxConstraints bounds() {
        return new BoxConstraints(inUnits(Parameter::min), inUnits(Parameter::max));
    }

    private double[] inUnits(ToDoubleFunction<Parameter> value) {
        return IntStream.range(0, unit.length)
                .mapToDouble(i -> value.applyAsDouble(problem.parameters().get(i)) / unit[i])
                .toArray();
    }

    /** The parameters that r holds. One that is at a bound is there exactly. */
    double[] theta(double[] r) {
        double[] theta = new double[unit.length];
        for (int i = 0; i < theta.length; i++) {
            Parameter p = problem.parameters().get(i);
            double value = r[1 + i];
            theta[i] = value == p.min() / unit[i] ? p.min() : value == p.max() / unit[i] ? p.max() : value * unit[i];
        }
        return theta;
    }

    /** Empty if the run was stopped first. */
    Optional<LiftedSystem> system(Run run) {
        List<Interpolation> blocks = blocks();
        Lft sparse = problem.model().lft();
        requireTractable(sparse, blocks);
        DenseLft lft = DenseLft.of(sparse);
        Lifting lifting =
                balanced ? new Equilibration(lft, unit, start(), problem.algebra())::equation : inOwnUnits(lft);
        var equations = new ArrayList<LiftedEquation>();
        for (Interpolation block : blocks) {
            if (run.shouldStop()) {
                return Optional.empty();
            }
            equations.add(
                    lifting.equation(block.rtim().xi().toDense(), block.rtim().pi(), block.gamma()));
        }
        return Optional.of(new LiftedSystem(equations, unit.length));
    }

    private Lifting inOwnUnits(DenseLft lft) {
        var loop = LiftedEquation.Loop.of(lft, problem.algebra());
        return (xi, pi, gamma) -> new LiftedEquation(lft, loop, xi, pi, gamma, problem.algebra());
    }

    private List<Interpolation> blocks() {
        for (int set = 0; set < problem.data().size(); set++) {
            var unused = problem.simulator(set); // Refuses data that are not linear in H.
        }
        try {
            return Interpolation.of(
                            problem.data(),
                            problem.model().outputs(),
                            problem.model().inputs())
                    .blocks();
        } catch (InputException e) {
            throw new InputException(e.place(), e.reason() + ", or use the solver 'search', which needs no RTIM");
        }
    }

    private void requireTractable(Lft lft, List<Interpolation> blocks) {
        long loop = Math.max(lft.sparse(Block.P0).rows(), lft.sparse(Block.P0).columns());
        long rows = 0;
        double bytes = 0;
        for (Interpolation block : blocks) {
            long columns = block.gamma().columns();
            rows = Math.max(rows, columns * (lft.states() + loop + block.gamma().rows()));
            // W'W of a block, which is more than the copies of W that the exact update holds.
            bytes += Double.BYTES * Math.pow((double) (1 + columns * loop) * (1 + unit.length), 2);
        }
        if (rows > MAX_ROWS) {
            throw tooLarge("Kronecker matrices of " + rows + " rows, and takes at most " + MAX_ROWS);
        }
        if (MATRIX_COPIES * bytes > Runtime.getRuntime().maxMemory()) {
            throw tooLarge(String.format(
                    Locale.ROOT, "up to %.1f GB for its Kronecker matrices", MATRIX_COPIES * bytes / 1e9));
        }
    }

    private static InputException tooLarge(String need) {
        return new InputException("the problem is too large for cccp: it would need " + need
                + "; use the solver 'search', which forms none");
    }
}
