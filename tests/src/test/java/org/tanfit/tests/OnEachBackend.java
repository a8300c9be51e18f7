package org.tanfit.tests;

import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.tanfit.Recovery;
import org.tanfit.analysis.Result;
import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.backend.ojalgo.OjalgoBackend;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.solver.gradient.SearchSolver;

/** Every test of a subclass runs once on each backend. */
@ParameterizedClass(name = "{0}")
@MethodSource("backends")
public abstract class OnEachBackend {
    @Parameter
    private LinearAlgebra backend;

    static Stream<Named<LinearAlgebra>> backends() {
        return Stream.of(Named.of("ejml", new EjmlBackend()), Named.of("ojalgo", new OjalgoBackend()));
    }

    /** The backend of this run. JUnit sets it after the fields of the subclass. */
    protected final LinearAlgebra backend() {
        return backend;
    }

    /** A recovery with the default solver. */
    protected final Result search(Model model, Data... data) {
        return Recovery.with(new SearchSolver(), backend).recover(model, data);
    }
}
