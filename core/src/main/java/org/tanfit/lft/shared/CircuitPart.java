package org.tanfit.lft.shared;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.expression.CircuitElement;

/**
 * A circuit or a part of it, with the places of its elements' parameters in {@code theta}.
 *
 * @param element null for a connection, and for an impedance that the model defines
 * @param parameters for each of the element's quantities, the number of its parameter, or {@link #GIVEN}
 * @param parallel whether the branches are in parallel
 * @param branches empty for an element
 */
public record CircuitPart(
        @Nullable CircuitElement element, List<Integer> parameters, boolean parallel, List<CircuitPart> branches) {
    /** A value that is fixed, or that follows from other parameters. */
    public static final int GIVEN = -1;
}
