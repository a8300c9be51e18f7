package org.tanfit.recovery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.shared.Columns;
import org.tanfit.recovery.shared.Sensitivity;

/** Estimates the noise from a fit: each number's share under entrywise noise, and each data set's level. */
final class Reweighting {

    private Reweighting() {}

    static Problem of(Problem problem, List<Term> terms, double[] theta) {
        List<Term> shaped = terms.stream()
                .map(term -> term.entrywise() ? shaped(term, theta, terms.size() > 1) : term)
                .toList();
        Problem single = new Problem(problem.model(), problem.algebra(), shaped, Double.NaN);
        return terms.size() == 1 ? single : levelled(single, shaped, theta);
    }

    private static Term shaped(Term term, double[] theta, boolean keepLevel) {
        double[] fitted = new double[term.simulator().readout().size()];
        term.simulator().evaluator().evaluate(theta, fitted, null);
        Term shaped = term.with(Whitening.entrywise(fitted, term.simulator().readout()));
        return keepLevel && term.rms() > 0 ? shaped.with(shaped.whitening().scaled(shaped.rms() / term.rms())) : shaped;
    }

    /**
     * A set's variance is its cost over its residuals less its leverage, the number of parameters that it pays for. A
     * set that could be fitted exactly shows no level of its own, and takes the pooled one. The degrees of freedom are
     * Satterthwaite's.
     */
    private static Problem levelled(Problem problem, List<Term> terms, double[] theta) {
        int p = theta.length;
        int n = problem.size();
        if (n <= p) {
            return problem;
        }
        double[] residual = new double[n];
        double[][] jacobian = new double[p][n];
        problem.misfit().evaluate(theta, residual, jacobian);
        double[] leverages = leverages(jacobian, problem.algebra());
        double pooled = Math.sqrt(Columns.dot(residual, residual, n) / (n - p));
        List<Term> levelled = new ArrayList<>();
        double total = 0;
        double spread = 0;
        int from = 0;
        for (Term term : terms) {
            int to = from + term.whitening().size();
            double leverage = Arrays.stream(leverages, from, to).sum();
            double freedom = to - from > p ? to - from - leverage : n - p;
            double level = to - from > p
                    ? Math.sqrt(
                            Arrays.stream(residual, from, to).map(r -> r * r).sum() / freedom)
                    : pooled;
            level = Math.max(level, Problem.NOISE_FLOOR * term.rms());
            levelled.add(
                    term.noiseKnown() || level == 0
                            ? term
                            : term.with(term.whitening().scaled(level)));
            total += leverage;
            spread += term.noiseKnown() ? 0 : leverage * leverage / freedom;
            from = to;
        }
        return new Problem(
                problem.model(),
                problem.algebra(),
                levelled,
                spread > 0 ? Math.min(n - p, total * total / spread) : n - p);
    }

    private static double[] leverages(double[][] jacobian, LinearAlgebra algebra) {
        int n = jacobian[0].length;
        double[] norms = Arrays.stream(jacobian)
                .mapToDouble(column -> Math.sqrt(Columns.dot(column, column, n)))
                .toArray();
        var svd = algebra.svd(Matrix.of(n, norms.length, (i, j) -> norms[j] > 0 ? jacobian[j][i] / norms[j] : 0));
        int rank = svd.rank(Sensitivity.RANK_TOLERANCE);
        return IntStream.range(0, n)
                .mapToDouble(i -> Math.pow(svd.u().block(i, 0, 1, rank).norm(), 2))
                .toArray();
    }
}
