package org.tanfit.lft.shared;

import java.util.Optional;
import org.tanfit.lft.Model;

/** A model that was built from expressions, and can show them. Whatever uses this must also work without it. */
public interface Structured {
    /** The terms of its equations. */
    Terms terms();

    /** Its circuit, if it is one. */
    Optional<CircuitPart> circuit();

    /** The terms of a model; empty if it is another's implementation. */
    static Optional<Terms> termsOf(Model model) {
        return model instanceof Structured structured ? Optional.of(structured.terms()) : Optional.empty();
    }
}
