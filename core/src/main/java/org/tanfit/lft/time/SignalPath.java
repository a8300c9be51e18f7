package org.tanfit.lft.time;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.Expr;
import org.tanfit.input.InputException;
import org.tanfit.lft.Evaluator;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.Probe;
import org.tanfit.lft.system.DescriptorSystem;
import org.tanfit.lft.system.EvaluatorFactory;
import org.tanfit.lft.system.ExplicitProgram;
import org.tanfit.lft.system.SystemMatrix;
import org.tanfit.linalg.LinearAlgebra;

/**
 * The part of a model that has one delay, without that delay. After the model's inputs it has one more, on which an
 * impulse gives the motion from the initial state. Safe to share between threads.
 */
public final class SignalPath {
    /** A simulation works on dense matrices, at a cost that is cubic in their size. */
    private static final int MOST_VARIABLES = 1000;

    private final SystemMatrix system;
    private final EvaluatorFactory evaluators;
    private final double[] generic;
    private final Optional<Expr.Source> irrational;

    /** Made on first use. Threads that race make equal values. */
    private volatile @Nullable ExplicitProgram program;

    SignalPath(SystemMatrix system, List<Parameter> parameters, double[] generic) {
        this.system = system;
        this.generic = generic;
        evaluators = new EvaluatorFactory(system, parameters);
        irrational = Expr.nodes(system.coefficients()).stream()
                .filter(node -> node.isIrrational() && node.hasS())
                .reduce((inner, outer) -> outer)
                .map(Expr::source);
    }

    /** A term that is not rational in s; empty if the path has finitely many poles. */
    public Optional<Expr.Source> irrationalTerm() {
        return irrational;
    }

    /** As {@link org.tanfit.lft.Model#prepare}. */
    public Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra) {
        return evaluators.prepare(probes, algebra);
    }

    /**
     * The matrices of a rational path, for all parameters but those at which its order drops.
     *
     * @throws InputException if it is too large, or its equations are singular
     */
    public ExplicitProgram program() {
        ExplicitProgram known = program;
        if (known == null) {
            known = programAt(generic);
            program = known;
        }
        return known;
    }

    /** The same for these parameters alone, whatever the order is there. */
    public ExplicitProgram programAt(double[] theta) {
        try {
            DescriptorSystem descriptor = DescriptorSystem.traced(system, theta);
            if (descriptor.size() > MOST_VARIABLES) {
                throw new InputException(
                        "the model has " + descriptor.size() + " variables, and a transient is simulated"
                                + " for up to " + MOST_VARIABLES + "; reduce the model, or fit a frequency response");
            }
            return new ExplicitProgram(descriptor, system.inputs() - 1);
        } catch (ArithmeticException e) {
            throw new InputException("the model has no real response in time (" + e.getMessage()
                    + "); check its equations and the values of its parameters");
        }
    }
}
