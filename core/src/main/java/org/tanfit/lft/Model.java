package org.tanfit.lft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.LinearAlgebra;

/** A linear system whose transfer matrix H(s, theta) depends on bounded parameters. Immutable. */
public interface Model {
    /** The unknown parameters, in the order of every {@code theta}. */
    List<Parameter> parameters();

    /** The parameters that are held at a value; the bounds of each equal that value. */
    List<Parameter> fixed();

    /** The names of the unknown and the fixed parameters, in the order in which they were declared. */
    List<String> names();

    /** The number of columns of H. */
    int inputs();

    /** The number of rows of H. */
    int outputs();

    /** An upper bound on the number of poles; {@link Integer#MAX_VALUE} if H is not rational in s. */
    int order();

    /** Whether H is the impedance of a circuit. */
    boolean isImpedance();

    /**
     * This model with one parameter held at a value, which may be outside its bounds.
     *
     * @throws InputException if there is no such parameter
     */
    Model fix(String name, double value);

    /**
     * This model as an LFT. One that was given as an LFT is returned as it was written.
     *
     * @throws InputException if it has none, naming the term that is not rational
     */
    Lft lft();

    /** Whether H is rational in s and in the parameters, so that it has an {@link #lft}. The default tries to make one. */
    default boolean isRational() {
        try {
            var unused = lft();
            return true;
        } catch (InputException | UnsupportedOperationException | IllegalStateException none) {
            return false;
        }
    }

    /** Whether {@code H(conj s) = conj H(s)}, as for any system whose equations have real coefficients. */
    default boolean isReal() {
        return true;
    }

    /** Whether it was given as an LFT, so that the realisation is the user's own. */
    default boolean isLft() {
        return false;
    }

    /**
     * The named functions of the parameters that are reported beside them, in the order in which they were declared.
     * Each is a new workspace of size 1.
     */
    default Map<String, Evaluator> derived() {
        return Map.of();
    }

    /**
     * The lists of functions of the parameters that must rise, which picks one labelling of parts that can exchange
     * their roles. Each is a new workspace that gives the values of one list.
     */
    default List<Evaluator> ordered() {
        return List.of();
    }

    /** What in the model's description may not mean what its author thinks. */
    default List<String> warnings() {
        return List.of();
    }

    /** How its description was understood, where that is worth saying. */
    default List<String> notes() {
        return List.of();
    }

    /**
     * Checks that the model is defined for all parameters within the bounds, as far as samples can show.
     *
     * @throws InputException if it is an LFT whose {@code I - P Dzv} is singular somewhere
     */
    void requireWellPosed();

    /**
     * Prepares to evaluate these probes, doing once all that does not depend on the parameters. The supplier is safe
     * to share. Each of its evaluators gives the real and the imaginary part of one probe after another.
     */
    Supplier<Evaluator> prepare(List<Probe> probes, LinearAlgebra algebra);

    /**
     * The vector {@code theta} with these values.
     *
     * @throws InputException if a name is unknown or missing, or a value is not finite
     */
    default double[] theta(Map<String, Double> given) {
        Map<String, Double> values = new HashMap<>();
        given.forEach((written, value) -> {
            String name = Words.asDeclared(written, names());
            values.put(name, value);
            if (!names().contains(name)) {
                throw InputException.unknown("parameter", name, names());
            }
            if (!Double.isFinite(value)) {
                throw new InputException("the value of '" + name + "' is not finite; give a number");
            }
        });
        List<String> missing = parameters().stream()
                .map(Parameter::name)
                .filter(n -> !values.containsKey(n))
                .toList();
        if (!missing.isEmpty()) {
            throw new InputException("no value for " + String.join(", ", missing) + "; give one for every parameter");
        }
        return parameters().stream()
                .mapToDouble(p -> Objects.requireNonNull(values.get(p.name())))
                .toArray();
    }
}
