package org.tanfit.lft.shared;

import java.util.Optional;
import org.tanfit.lft.Model;
import org.tanfit.lft.Parameter;
import org.tanfit.lft.time.Dynamics;

/** A model that was built from expressions, and can show them. Whatever uses this must also work without it. */
public interface Structured {
    /** The terms of its equations. */
    Terms terms();

    /** Its circuit, if it is one. */
    Optional<CircuitPart> circuit();

    /**
     * Its parts as a response in time needs them.
     *
     * @throws org.tanfit.input.InputException if it has a delay inside a loop
     */
    Dynamics dynamics();

    /** This model, which has no delay, with one of all its inputs as its last parameter. */
    Model withDeadTime(Parameter delay);

    /** A model with one more parameter, which delays all inputs by up to so many seconds; empty if it has a delay already, or cannot take one. */
    static Optional<Model> withDeadTime(Model model, String name, double longest) {
        return model instanceof Structured structured
                        && !model.isLft()
                        && !model.names().contains(name)
                        && structured.dynamics().hasInput()
                        && !structured.dynamics().hasDelay()
                ? Optional.of(structured.withDeadTime(Parameter.of(name, 0, longest)))
                : Optional.empty();
    }

    /** The terms of a model; empty if it is another's implementation. */
    static Optional<Terms> termsOf(Model model) {
        return model instanceof Structured structured ? Optional.of(structured.terms()) : Optional.empty();
    }
}
