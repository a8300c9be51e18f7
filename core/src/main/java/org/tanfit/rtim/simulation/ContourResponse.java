package org.tanfit.rtim.simulation;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.lft.Evaluator;
import org.tanfit.linalg.Complex;

/**
 * The response of a fractional or diffusive path, on the first {@link Contour} that has all its singularities to the
 * left. Two contours can miss the same pole and agree, so each is checked against H itself: Cauchy's integral gives H
 * to the right of the contour only if no pole lies there.
 */
final class ContourResponse implements PathResponse {
    /** The share of H that the sum may miss: far above its rounding, and far below any measurement's noise. */
    private static final double TOLERANCE = 1e-7;

    private final List<Contour> contours;
    private final @Nullable Evaluator[] evaluators;
    private final int inputs;
    private final int outputs;
    private final double[] earlierInput;
    private final ModalSum sum;

    ContourResponse(List<Contour> contours, Stimulus stimulus, int outputs) {
        this.contours = contours;
        evaluators = new Evaluator[contours.size()];
        inputs = stimulus.values.length;
        this.outputs = outputs;
        earlierInput = stimulus.earlier;
        sum = new ModalSum(stimulus, outputs);
    }

    @Override
    public boolean load(double[] theta, boolean withDerivatives) {
        for (int c = 0; c < contours.size(); c++) {
            Contour contour = contours.get(c);
            Evaluator evaluator = evaluators[c];
            if (evaluator == null) {
                evaluator = contour.evaluator();
                evaluators[c] = evaluator;
            }
            double[] values = new double[evaluator.size()];
            double[][] slopes = new double[withDerivatives ? theta.length : 0][values.length];
            if (evaluator.evaluate(theta, values, withDerivatives ? slopes : null) && encloses(contour, values)) {
                Complex[] poles = Arrays.copyOf(contour.nodes, contour.nodes.length + 1);
                poles[contour.nodes.length] = new Complex(contour.lastPole, 0);
                sum.reset(poles, 1 + slopes.length);
                for (int q = 0; q <= slopes.length; q++) {
                    addColumn(contour, q, q == 0 ? values : slopes[q - 1]);
                }
                return true;
            }
        }
        return false;
    }

    /** Those of {@code H - H(infinity)} at the nodes. The last makes the integral of that over z vanish, as it must. */
    private static Complex[] residues(Contour contour, double[] values, int entry) {
        Complex limit = contour.read(values, entry, 0);
        Complex[] residues = new Complex[contour.nodes.length + 1];
        double integral = 0;
        for (int k = 0; k < contour.nodes.length; k++) {
            residues[k] = contour.read(values, entry, 1 + k).minus(limit).times(contour.weights[k]);
            integral += pair(residues[k], contour.nodes[k]);
        }
        residues[contour.nodes.length] = new Complex(-integral * contour.lastPole, 0);
        return residues;
    }

    /** {@code a / b} plus its conjugate. */
    private static double pair(Complex a, Complex b) {
        return 2 * (a.re() * b.re() + a.im() * b.im()) / (b.re() * b.re() + b.im() * b.im());
    }

    private boolean encloses(Contour contour, double[] values) {
        int count = contour.nodes.length;
        for (int entry = 0; entry < outputs * inputs; entry++) {
            Complex[] residues = residues(contour, values, entry);
            double error = 0;
            double size = 0;
            for (int c = 0; c < contour.checks.length; c++) {
                double s = contour.checks[c];
                double total = contour.read(values, entry, 0).re() + residues[count].re() / (s - contour.lastPole);
                for (int k = 0; k < count; k++) {
                    total += pair(residues[k], new Complex(s, 0).minus(contour.nodes[k]));
                }
                double exact = contour.read(values, entry, 1 + count + c).re();
                error = Math.max(error, Math.abs(total - exact));
                size = Math.max(size, Math.abs(exact));
            }
            if (!(error <= TOLERANCE * size)) {
                return false;
            }
        }
        return true;
    }

    private void addColumn(Contour contour, int column, double[] values) {
        for (int entry = 0; entry < outputs * inputs; entry++) {
            Complex[] residues = residues(contour, values, entry);
            sum.addDirect(
                    column,
                    entry / inputs,
                    entry % inputs,
                    0,
                    contour.read(values, entry, 0).re());
            for (int k = 0; k < residues.length; k++) {
                sum.addPole(column, entry / inputs, entry % inputs, k, 1, residues[k]);
            }
        }
    }

    @Override
    public void add(Timeline line, double[] delayRates, Readings readings) {
        for (int q = 0; q < delayRates.length; q++) {
            sum.addDelay(q + 1, delayRates[q], earlierInput);
        }
        sum.run(line, readings);
    }
}
