package org.tanfit.inject;

import com.google.inject.Binder;
import com.google.inject.Module;
import com.google.inject.Provider;
import org.tanfit.Recovery;
import org.tanfit.input.InputException;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Solver;

/**
 * Binds {@link Solver}, {@link LinearAlgebra} and {@link Recovery} as a configuration names them. It binds nothing
 * else and sets no option of the binder, so an application can install it in its own injector. Such an application
 * brings Guice itself.
 *
 * <pre>{@code
 * install(new TanfitModule(Configuration.installed().withBackend("ojalgo")));
 * }</pre>
 */
@SuppressWarnings("exports") // Guice is optional, so it cannot be required transitively.
public final class TanfitModule implements Module {
    private final Solver solver;
    private final LinearAlgebra algebra;

    /**
     * Makes the solver and the backend here, so that a fault is not wrapped in one of Guice's exceptions.
     *
     * @throws InputException if either cannot be made
     */
    public TanfitModule(Configuration configuration) {
        solver = configuration.solver();
        algebra = configuration.backend();
    }

    /** The recovery takes its parts from the injector, so it follows an application that overrides one. */
    @Override
    public void configure(Binder binder) {
        binder.bind(Solver.class).toInstance(solver);
        binder.bind(LinearAlgebra.class).toInstance(algebra);
        Provider<Solver> boundSolver = binder.getProvider(Solver.class);
        Provider<LinearAlgebra> boundAlgebra = binder.getProvider(LinearAlgebra.class);
        Provider<Recovery> recovery = () -> Recovery.with(boundSolver.get(), boundAlgebra.get());
        binder.bind(Recovery.class).toProvider(recovery);
    }
}
