package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.shared.Pick;
import org.tanfit.linalg.shared.Columns;

/** The residuals of one block after another: its prediction less its data, whitened. */
public final class Misfit implements Evaluator {
    /**
     * Singular values of the Jacobian, with its columns scaled to unit norm, count as zero below this share of the
     * largest. It is the square root of the machine's precision: the cost cannot show a weaker direction.
     */
    public static final double RANK_TOLERANCE = 1e-8;

    private final Whitening[] whitenings;
    private final Evaluator[] predictors;
    private final double[][] measured;
    private final double[][] errors;
    private final double[][][] jacobians;
    private final int size;

    /** Each block's parameters; empty if all have all. */
    private final List<Pick> picks = new ArrayList<>();

    private final double[] picked;

    /** Whether the only block is a whole transient, which is too long for copies to stay in the processor's cache. */
    private final boolean inPlace;

    Misfit(List<ResidualBlock> blocks) {
        int count = blocks.size();
        whitenings = new Whitening[count];
        predictors = new Evaluator[count];
        measured = new double[count][];
        errors = new double[count][];
        jacobians = new double[count][0][];
        inPlace = count == 1
                && blocks.get(0).data().transientRecord().isPresent()
                && !(blocks.get(0).observation() instanceof PickedObservation)
                && blocks.get(0).size() == blocks.get(0).measuredNumbers();
        int total = 0;
        for (int d = 0; d < count; d++) {
            whitenings[d] = blocks.get(d).whitening();
            Observation observation = blocks.get(d).observation();
            if (observation instanceof PickedObservation separate) {
                picks.add(separate.pick());
                observation = separate.own();
            }
            predictors[d] = observation.predictor(blocks.get(d).deviations());
            measured[d] = blocks.get(d).data().values();
            errors[d] = new double[inPlace ? 0 : measured[d].length];
            total += whitenings[d].size();
        }
        size = total;
        picked = new double[picks.isEmpty() ? 0 : picks.get(0).size()];
    }

    /** Where the Jacobian can differ from zero, for this many parameters. */
    public JacobianPattern pattern(int parameters) {
        if (picks.isEmpty()) {
            return JacobianPattern.dense(size, parameters);
        }
        int[] from = new int[parameters];
        int[] to = new int[parameters];
        for (int d = 0, offset = 0; d < picks.size(); offset += whitenings[d++].size()) {
            for (int i = 0; i < picked.length; i++) {
                int column = picks.get(d).index(i);
                from[column] = to[column] == 0 ? offset : from[column];
                to[column] = offset + whitenings[d].size();
            }
        }
        return new JacobianPattern(size, from, to);
    }

    /** This workspace, but it leaves the Jacobian as it is outside its {@link #pattern}. */
    public Evaluator withinPattern() {
        return picks.isEmpty()
                ? this
                : new Evaluator() {
                    @Override
                    public int size() {
                        return size;
                    }

                    @Override
                    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
                        return evaluateBlocks(theta, values, jacobian);
                    }
                };
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean evaluate(double[] theta, double[] values, double @Nullable [][] jacobian) {
        Columns.clear(picks.isEmpty() ? null : jacobian);
        return evaluateBlocks(theta, values, jacobian);
    }

    private boolean evaluateBlocks(double[] theta, double[] values, double @Nullable [][] jacobian) {
        double[] own = picks.isEmpty() ? theta : picked;
        int offset = 0;
        for (int d = 0; d < predictors.length; d++) {
            double[] error = inPlace ? values : errors[d];
            if (jacobian != null && inPlace) {
                jacobians[d] = jacobian;
            } else if (jacobian != null && jacobians[d].length == 0) {
                jacobians[d] = new double[own.length][error.length];
            }
            if (!picks.isEmpty()) {
                picks.get(d).copy(theta, own);
            }
            if (!predictors[d].evaluate(own, error, jacobian == null ? null : jacobians[d])) {
                return false;
            }
            double[] given = measured[d];
            for (int i = 0; i < given.length; i++) {
                error[i] -= given[i];
            }
            whitenings[d].apply(error, values, offset);
            for (int i = 0; jacobian != null && i < own.length; i++) {
                whitenings[d].apply(
                        jacobians[d][i],
                        jacobian[picks.isEmpty() ? i : picks.get(d).index(i)],
                        offset);
            }
            offset += whitenings[d].size();
        }
        return true;
    }
}
