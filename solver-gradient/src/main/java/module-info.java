import org.jspecify.annotations.NullMarked;

/** The solvers {@code search}, {@code local} and {@code cccp}. */
@NullMarked
module org.tanfit.solver.gradient {
    requires transitive org.tanfit.core;
    requires hipparchus.core;

    exports org.tanfit.solver.gradient;
    exports org.tanfit.solver.gradient.cccp to
            org.tanfit.benchmarks;

    provides org.tanfit.recovery.SolverPlugin with
            org.tanfit.solver.gradient.internal.SearchPlugin,
            org.tanfit.solver.gradient.internal.LocalPlugin,
            org.tanfit.solver.gradient.internal.CccpPlugin;
}
