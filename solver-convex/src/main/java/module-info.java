import org.jspecify.annotations.NullMarked;

/** The solver that proves its answer, by branch and bound on a convex relaxation. */
@NullMarked
module org.tanfit.solver.convex {
    requires transitive org.tanfit.core;
    requires ojalgo;

    exports org.tanfit.solver.convex;

    provides org.tanfit.recovery.SolverPlugin with
            org.tanfit.solver.convex.internal.ConvexPlugin;
}
