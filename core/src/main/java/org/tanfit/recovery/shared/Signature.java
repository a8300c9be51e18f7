package org.tanfit.recovery.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Model;
import org.tanfit.lft.Probe;
import org.tanfit.lft.shared.SeparateModel;
import org.tanfit.lft.shared.Structured;
import org.tanfit.lft.time.Dynamics;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.Problem;

/**
 * What a symmetry must leave as it is, as complex numbers: H at some probes; and if there is a transient, the outputs'
 * offsets and the transform of the motion from the initial state.
 */
final class Signature implements Evaluator {
    /** An evaluator, and how far apart its numbers stand here: 2 if they are real. */
    private record Piece(Evaluator evaluator, int stride) {}

    private final List<Piece> pieces;

    private Signature(List<Piece> pieces) {
        this.pieces = pieces;
    }

    static Evaluator of(Problem problem, List<Probe> probes) {
        Model model = problem.model();
        Evaluator response = model.prepare(probes, problem.algebra()).get();
        Model base = model instanceof SeparateModel separate ? separate.base() : model;
        if (!(base instanceof Structured structured)
                || problem.data().stream()
                        .allMatch(data -> data.transientRecord().isEmpty())) {
            return response;
        }
        Dynamics dynamics = structured.dynamics();
        List<Probe> starts = probes.stream()
                .flatMap(probe -> IntStream.range(0, base.outputs())
                        .mapToObj(output -> new Probe(probe.s(), 0, output, base.inputs())))
                .distinct()
                .toList();
        List<Piece> own = new ArrayList<>(List.of(new Piece(dynamics.offsets(), 2)));
        if (dynamics.hasInitialState() && !dynamics.paths().isEmpty()) {
            own.add(new Piece(
                    dynamics.paths().get(0).prepare(starts, problem.algebra()).get(), 1));
        }
        List<Piece> pieces = new ArrayList<>(List.of(new Piece(response, 1)));
        if (model instanceof SeparateModel separate) {
            separate.picks()
                    .forEach(pick ->
                            own.forEach(piece -> pieces.add(new Piece(pick.widened(piece.evaluator), piece.stride))));
        } else {
            pieces.addAll(own);
        }
        return new Signature(pieces);
    }

    @Override
    public int size() {
        return pieces.stream()
                .mapToInt(piece -> piece.stride * piece.evaluator.size())
                .sum();
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        Columns.clear(new double[][] {values});
        Columns.clear(jacobian);
        int at = 0;
        for (Piece piece : pieces) {
            double[] part = new double[piece.evaluator.size()];
            double[][] slopes = new double[jacobian == null ? 0 : theta.length][part.length];
            if (!piece.evaluator.evaluate(theta, part, jacobian == null ? null : slopes)) {
                return false;
            }
            for (int k = 0; k < part.length; k++, at += piece.stride) {
                values[at] = part[k];
                for (int q = 0; jacobian != null && q < slopes.length; q++) {
                    jacobian[q][at] = slopes[q][k];
                }
            }
        }
        return true;
    }
}
