package org.tanfit.lft.system;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tanfit.expression.Expr;
import org.tanfit.expression.Tape;
import org.tanfit.lft.StateSpace;
import org.tanfit.lft.system.LinearCombination.Signal;
import org.tanfit.linalg.Complex;
import org.tanfit.linalg.SparseMatrix;

/** A system at given parameters, as first-order differential and algebraic equations. It is not changed once made. */
public final class DescriptorSystem {
    /** Each must vanish. There is one for each variable. */
    private final List<LinearCombination> equations = new ArrayList<>();

    private final List<LinearCombination> outputs = new ArrayList<>();
    private final int inputs;

    private DescriptorSystem(SystemMatrix system, Function<Expr, Weight> leaves) {
        inputs = system.inputs();
        int n = system.unknowns();
        Stream.generate(LinearCombination::new).limit(n).forEach(equations::add);
        Stream.generate(LinearCombination::new).limit(system.outputs()).forEach(outputs::add);
        for (int t = 0; t < system.matrices().size(); t++) {
            Expr coefficient = system.coefficients().get(t);
            Weight factor = value(coefficient, leaves);
            int order = coefficient.isIrrational() ? 0 : powerOfS(coefficient);
            SparseMatrix matrix = system.matrices().get(t);
            for (int k = 0; k < matrix.count(); k++) {
                int row = matrix.row(k);
                int column = matrix.column(k);
                (row < n ? equations.get(row) : outputs.get(row - n))
                        .add(signal(n, column, order), factor.times(Weight.of(matrix.value(k))));
            }
        }
        if (system.coefficients().stream().anyMatch(coefficient -> powerOfS(coefficient) == 2)) {
            addVelocities(n);
        }
    }

    /**
     * Keeps the system's own unknowns where it is a polynomial in s of degree 2 at most, and realises it otherwise.
     *
     * @throws ArithmeticException if it divides by zero at these parameters
     */
    public static DescriptorSystem of(SystemMatrix system, double[] theta) {
        return of(system, leaf -> Weight.of(leafValue(leaf, theta)));
    }

    /** The same, with numbers that remember how they depend on the parameters. */
    public static DescriptorSystem traced(SystemMatrix system, double[] theta) {
        return of(system, leaf -> Weight.variable(leaf, leafValue(leaf, theta)));
    }

    private static DescriptorSystem of(SystemMatrix system, Function<Expr, Weight> leaves) {
        boolean polynomial = system.coefficients().stream().allMatch(coefficient -> powerOfS(coefficient) >= 0);
        return new DescriptorSystem(polynomial ? system : Realisation.affine(system), leaves);
    }

    /** The realised system with 1 for each function of s. It always has {@link #matrices}. */
    public static DescriptorSystem ofRationalPart(SystemMatrix system, double[] theta) {
        return new DescriptorSystem(Realisation.affine(system), leaf -> Weight.of(leafValue(leaf, theta)));
    }

    /** A second derivative is the first one of a velocity. */
    private static Signal signal(int n, int column, int order) {
        return column >= n
                ? Signal.ofInput(column - n, order)
                : order == 2 ? new Signal(n + column, 1) : new Signal(column, order);
    }

    private void addVelocities(int n) {
        for (int i = 0; i < n; i++) {
            LinearCombination definition = new LinearCombination();
            definition.add(new Signal(i, 1), Weight.ONE.negate());
            definition.add(new Signal(n + i, 0), Weight.ONE);
            equations.add(i, definition);
        }
    }

    /** The k of {@code f(theta) s^k} if it is 0, 1 or 2, and otherwise -1. */
    private static int powerOfS(Expr coefficient) {
        int power = 0;
        for (Expr.Part part : coefficient.factors()) {
            if (part.operand().kind() == Expr.Kind.S && part.weight() > 0 && part.weight() <= 2) {
                power = (int) part.weight();
            } else if (part.operand().hasS()) {
                return -1;
            }
        }
        return power;
    }

    /** The value at s = 1, which is the factor {@code f(theta)} of {@code f(theta) s^k}. */
    private static Weight value(Expr expr, Function<Expr, Weight> leaves) {
        return switch (expr.kind()) {
            case S, J, FUNCTION, POWER, PARAMETER -> expr.hasS() ? Weight.ONE : leaves.apply(expr);
            case SUM ->
                expr.parts().stream()
                        .map(part -> value(part.operand(), leaves).times(Weight.of(part.weight())))
                        .reduce(Weight.of(expr.offset()), Weight::plus);
            case PRODUCT ->
                expr.parts().stream()
                        .map(part -> value(part.operand(), leaves).power((int) part.weight()))
                        .reduce(Weight.ONE, Weight::times);
        };
    }

    private static double leafValue(Expr term, double[] theta) {
        if (term.kind() == Expr.Kind.PARAMETER) {
            return theta[term.index()];
        }
        Complex value = Tape.value(term, theta, Complex.ZERO);
        if (value.im() != 0 || !Double.isFinite(value.re())) {
            throw new ArithmeticException("'" + term.source().text() + "' is not a finite real number");
        }
        return value.re();
    }

    /** The number of variables. */
    public int size() {
        return equations.size();
    }

    /** The matrices as they stand; empty if an output holds a derivative, or an equation one of an input. */
    public Optional<StateSpace> matrices() {
        boolean fits = outputs.stream().flatMap(row -> row.signals().stream()).allMatch(signal -> signal.order() == 0)
                && equations.stream()
                        .flatMap(row -> row.signals().stream())
                        .noneMatch(signal -> signal.isInput() && signal.order() > 0);
        return fits ? Optional.of(LinearCombination.matrices(equations, outputs, inputs)) : Optional.empty();
    }

    /**
     * The same system without algebraic variables.
     *
     * @throws ArithmeticException if the equations do not determine the variables
     */
    public ExplicitSystem explicit() {
        return new IndexReduction(equations, outputs).explicit(inputs);
    }
}
