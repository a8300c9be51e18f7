package org.tanfit.lft.shared;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.tanfit.expression.Expr;
import org.tanfit.expression.MathFunction;
import org.tanfit.expression.Tape;
import org.tanfit.input.InputException;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.StateSpace;
import org.tanfit.lft.system.DescriptorSystem;
import org.tanfit.lft.system.Realisation;
import org.tanfit.lft.system.SystemMatrix;
import org.tanfit.linalg.Complex;

/** The terms of a model's equations that are not rational, and what follows from them. Immutable. */
public final class Terms {
    /** Enough that a condition on two parameters, such as {@code k < m}, is met at some corner of the bounds. */
    private static final int SAMPLED_CORNERS = 24;

    /** Two values are equal if they differ by this share: the terms of a sum may cancel to half their digits. */
    private static final double CANCELLATION = 1e-8;

    /** Off both axes, so that it is on no branch cut and at no pole. */
    private static final Complex GENERIC_POINT = new Complex(1 / Math.PI, Math.sqrt(0.9));

    private final SystemMatrix system;
    private final List<Parameter> parameters;

    /** The outermost come first, as they are what the user sees. */
    private final List<Expr> irrational;

    private final boolean real;

    /** Looks through a system with these parameters. */
    public Terms(SystemMatrix system, List<Parameter> parameters) {
        this.system = system;
        this.parameters = parameters;
        irrational = irrationalIn(system.coefficients());
        real = irrational.stream().noneMatch(this::makesComplex);
    }

    private static List<Expr> irrationalIn(List<Expr> expressions) {
        List<Expr> all =
                Expr.nodes(expressions).stream().filter(Expr::isIrrational).toList();
        Set<Expr> nested = Set.copyOf(Expr.nodes(all.stream()
                .flatMap(term -> term.parts().stream())
                .map(Expr.Part::operand)
                .toList()));
        return all.stream().sorted(Comparator.comparing(nested::contains)).toList();
    }

    /** Whether all are rational and real, so that the system has an LFT. */
    public boolean isRational() {
        return irrational.isEmpty();
    }

    /** Whether s is in no function or power, so that the system has finitely many poles. */
    public boolean isRationalInS() {
        return irrational.stream().noneMatch(Expr::hasS);
    }

    /** Whether {@code H(conj s) = conj H(s)} within the bounds, as far as samples can show. */
    public boolean isReal() {
        return real;
    }

    /** Why the system has no LFT, as a clause that names the term; empty if it has one. */
    public Optional<String> obstacleToLft() {
        return leading().map(Terms::cause);
    }

    /** Throws an {@link InputException} that names the term, unless the system has an LFT. */
    public void requireLft() {
        refuse(leading(), "no LFT, which the solvers 'cccp' and 'convex' need; use the solver 'search'");
    }

    /** Throws an {@link InputException} that names the term, unless the system has real state-space matrices. */
    public void requireStateSpace() {
        refuse(
                first(Expr::hasS).or(() -> first(term -> term.kind() == Expr.Kind.J)),
                "no state-space matrices or list of poles; use its response instead");
    }

    private Optional<Expr> leading() {
        return first(Expr::hasS).or(() -> first(term -> true));
    }

    private Optional<Expr> first(Predicate<Expr> test) {
        return irrational.stream().filter(test).findFirst();
    }

    private static void refuse(Optional<Expr> obstacle, String lack) {
        obstacle.ifPresent(term -> {
            throw new InputException(term.source().place(), cause(term) + ", so the model has " + lack);
        });
    }

    private static String cause(Expr term) {
        return "'" + term.source().text() + "' is not "
                + (term.hasS() ? "rational in s" : term.hasParameter() ? "rational in the parameters" : "real");
    }

    /** True of j, and of a root or logarithm of parameters that makes a coefficient complex within the bounds. */
    private boolean makesComplex(Expr term) {
        if (!term.hasBranchCut() || term.argument().hasS()) {
            return term.kind() == Expr.Kind.J;
        }
        return samples().stream()
                .anyMatch(theta ->
                        Tape.value(term.argument(), theta, Complex.ZERO).re() < 0 && !isSymmetric(theta));
    }

    /** Complex terms may come in pairs, as the poles {@code -a + sqrt(a^2 - b)} and {@code -a - sqrt(a^2 - b)} do. */
    private boolean isSymmetric(double[] theta) {
        Tape tape = Tape.of(system.coefficients(), 0);
        Tape.Machine machine = tape.machine(2);
        double re = GENERIC_POINT.re();
        double im = GENERIC_POINT.im();
        machine.run(theta, new double[] {re, re}, new double[] {im, -im}, 0, 2, false);
        for (int t = 0; t < system.coefficients().size(); t++) {
            double[] x = machine.re(tape.register(t, 0));
            double[] y = machine.im(tape.register(t, 0));
            if (Math.hypot(x[0] - x[1], y[0] + y[1]) > CANCELLATION * Math.hypot(x[0], y[0])) {
                return false;
            }
        }
        return true;
    }

    /** A generic point, and then corners of the bounds, where terms are at their largest and least. */
    public List<double[]> samples() {
        List<double[]> samples = new ArrayList<>(List.of(Parameter.generic(parameters)));
        SplittableRandom random = new SplittableRandom(0);
        for (int k = 0; k < SAMPLED_CORNERS; k++) {
            int corner = k;
            samples.add(parameters.stream()
                    .mapToDouble(p -> (corner < 2 ? corner == 0 : random.nextBoolean()) ? p.min() : p.max())
                    .toArray());
        }
        return samples;
    }

    /** The term that leaves a coefficient without a finite value or derivative of this order at a point. */
    public Optional<Expr.Source> singularAt(Complex s, int order, double[] theta) {
        Predicate<Expr> singular = expr -> !isFinite(expr, s, order, theta);
        List<Expr> suspects =
                Expr.nodes(system.coefficients().stream().filter(singular).toList());
        // Either a term is infinite itself, or something divides by one that vanishes.
        return first(singular.and(suspects::contains))
                .or(() -> suspects.stream()
                        .filter(singular)
                        .flatMap(expr -> irrationalIn(List.of(expr)).stream().filter(Expr::hasS))
                        .filter(term -> Tape.value(term, theta, s).abs() == 0)
                        .findFirst())
                .map(Expr::source);
    }

    private static boolean isFinite(Expr expr, Complex s, int order, double[] theta) {
        Tape tape = Tape.of(List.of(expr), order);
        Tape.Machine machine = tape.machine(1);
        machine.run(theta, new double[] {s.re()}, new double[] {s.im()}, 0, 1, false);
        int register = tape.register(0, order);
        return Double.isFinite(machine.re(register)[0] + machine.im(register)[0]);
    }

    /**
     * A point at which a root, power or logarithm has a negative real argument.
     *
     * @param term that term
     * @param s the point
     * @param theta the parameters
     */
    @SuppressWarnings("ArrayRecordComponent") // Read once by the caller.
    public record CutPoint(Expr.Source term, Complex s, double[] theta) {}

    /** For each term and each of the {@link #samples}, the first of these points that lies on its branch cut. */
    public List<CutPoint> cutPoints(List<Complex> points) {
        List<Expr> terms = irrational.stream()
                .filter(term -> term.hasBranchCut() && term.argument().hasS())
                .toList();
        List<CutPoint> found = new ArrayList<>();
        if (terms.isEmpty()) {
            return found;
        }
        Tape tape = Tape.of(terms.stream().map(Expr::argument).toList(), 0);
        Tape.Machine machine = tape.machine(points.size());
        double[] re = points.stream().mapToDouble(Complex::re).toArray();
        double[] im = points.stream().mapToDouble(Complex::im).toArray();
        for (double[] theta : samples()) {
            boolean[] seen = new boolean[terms.size()];
            for (int from = 0; from < re.length; from += machine.capacity()) {
                int count = Math.min(machine.capacity(), re.length - from);
                machine.run(theta, re, im, from, count, false);
                for (int t = 0; t < terms.size(); t++) {
                    double[] x = machine.re(tape.register(t, 0));
                    double[] y = machine.im(tape.register(t, 0));
                    for (int k = 0; k < count && !seen[t]; k++) {
                        if (x[k] < 0 && y[k] == 0) {
                            seen[t] = true;
                            found.add(new CutPoint(terms.get(t).source(), points.get(from + k), theta));
                        }
                    }
                }
            }
        }
        return found;
    }

    /** The unknown angles at this point of the terms that turn like a delay somewhere within the bounds. */
    public List<Phase> phases(Complex s) {
        Map<Expr, Phase> phases = new LinkedHashMap<>();
        for (Expr term : irrational) {
            if (term.kind() == Expr.Kind.FUNCTION && !term.hasBranchCut() && term.hasS() && term.hasParameter()) {
                boolean circular = EnumSet.of(MathFunction.SIN, MathFunction.COS, MathFunction.TAN)
                        .contains(term.function());
                phases.putIfAbsent(term.argument(), new Phase(term.argument(), circular, s));
            }
        }
        return phases.values().stream()
                .filter(phase -> samples().stream().anyMatch(phase::oscillates))
                .toList();
    }

    /** An upper bound on the number of poles if the functions of s were constants. */
    public int rationalOrder() {
        return Realisation.order(system);
    }

    /**
     * The system with 1 for each function of s. It has the model's poles where those functions are only factors, as a
     * delay of the input is. Empty if it has more variables than this, or its numbers are not real and finite.
     */
    public Optional<StateSpace> rationalPart(double[] theta, int mostVariables) {
        if (system.unknowns() > mostVariables) {
            return Optional.empty();
        }
        try {
            return Optional.of(DescriptorSystem.ofRationalPart(system, theta))
                    .filter(descriptor -> descriptor.size() <= mostVariables)
                    .flatMap(DescriptorSystem::matrices);
        } catch (ArithmeticException complexOrInfinite) {
            return Optional.empty();
        }
    }
}
