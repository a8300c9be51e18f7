package org.tanfit.cli.option;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that runs a solver. It takes these in place of {@link SetupOptions}. */
public final class SolverOptions extends SetupOptions {
    @Option(
            names = "--solver",
            paramLabel = "ID",
            description = "search (default), local, cccp or convex; see 'tanfit plugins'.")
    @Nullable
    public String solver;

    @Option(
            names = "--noise",
            paramLabel = "MODEL",
            description = "absolute, relative or entrywise, for data that do not state their noise."
                    + " Default: recover finds the noise from the residuals.")
    @Nullable
    String noise;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: all cores. The result does not depend on it.")
    @Nullable
    String threads;

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "Then, as on Ctrl-C, give the best result so far.")
    @Nullable
    String timeLimit;

    @Override
    protected void applyFlags(Setup setup) {
        super.applyFlags(setup);
        setup.flag("solver", solver);
        setup.flag("noise", noise);
        setup.flag("threads", threads);
        setup.flag("time_limit", timeLimit);
    }
}
