import org.jspecify.annotations.NullMarked;

/** The vocabulary of tanfit, its service interfaces, and the mathematics that solvers share. */
@NullMarked
@SuppressWarnings("module") // Qualified exports name modules that are built later.
module org.tanfit.core {
    requires static transitive org.jspecify;
    requires static com.google.guice;
    requires hipparchus.core;

    exports org.tanfit.input;
    exports org.tanfit.plugin;
    exports org.tanfit.linalg;
    exports org.tanfit.lft;
    exports org.tanfit.rtim;
    exports org.tanfit.recovery;
    exports org.tanfit.analysis;
    exports org.tanfit;
    exports org.tanfit.inject;
    exports org.tanfit.recovery.shared to
            org.tanfit.solver.gradient,
            org.tanfit.solver.convex,
            org.tanfit.cli,
            org.tanfit.benchmarks;
    exports org.tanfit.recovery.residual to
            org.tanfit.solver.gradient,
            org.tanfit.solver.convex,
            org.tanfit.cli;
    exports org.tanfit.rtim.shared to
            org.tanfit.solver.gradient;
    exports org.tanfit.lft.shared to
            org.tanfit.cli,
            org.tanfit.solver.gradient;
    exports org.tanfit.expression to
            org.tanfit.solver.gradient;
    exports org.tanfit.lft.time to
            org.tanfit.solver.gradient;
    exports org.tanfit.lft.system to
            org.tanfit.solver.convex;
    exports org.tanfit.linalg.shared to
            org.tanfit.backend.ejml,
            org.tanfit.backend.ojalgo,
            org.tanfit.solver.gradient,
            org.tanfit.solver.convex;
    exports org.tanfit.statistics to
            org.tanfit.solver.convex;

    uses org.tanfit.linalg.BackendPlugin;
    uses org.tanfit.recovery.SolverPlugin;
}
