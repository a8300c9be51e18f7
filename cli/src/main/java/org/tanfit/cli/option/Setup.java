package org.tanfit.cli.option;

import com.google.inject.Guice;
import com.google.inject.Injector;
import org.jspecify.annotations.Nullable;
import org.tanfit.Recovery;
import org.tanfit.cli.output.Terminal;
import org.tanfit.formats.fitting.FitSettings;
import org.tanfit.inject.Configuration;
import org.tanfit.inject.TanfitModule;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;

/**
 * What the config file and the options settle, and the solver and backend. Guice binds those that they name;
 * the defaults need no injector, which saves its start-up.
 */
public final class Setup extends FitSettings {
    private final Terminal terminal;
    private final Configuration installed;
    private @Nullable Injector injector;

    Setup(Terminal terminal, Configuration installed) {
        super(installed);
        this.terminal = terminal;
        this.installed = installed;
    }

    /** The run, which Ctrl-C stops from now on. Ask for it after reading, which Ctrl-C should end at once. */
    @Override
    public Run run() {
        return super.run().withCancellation(terminal.interruption().signal());
    }

    @Override
    public Solver solver() {
        return usesDefaults() ? super.solver() : injector().getInstance(Solver.class);
    }

    @Override
    public LinearAlgebra algebra() {
        return usesDefaults() ? super.algebra() : injector().getInstance(LinearAlgebra.class);
    }

    @Override
    public Recovery recovery() {
        return usesDefaults() ? super.recovery() : injector().getInstance(Recovery.class);
    }

    private boolean usesDefaults() {
        return configuration().equals(installed);
    }

    /** Makes the injector on another thread, while the files are read. A fault shows again when it is asked for. */
    public void startInjector() {
        if (usesDefaults()) {
            return;
        }
        Thread thread = new Thread(this::injector, "wiring");
        thread.setUncaughtExceptionHandler((unusedThread, unusedFault) -> {});
        thread.setDaemon(true);
        thread.start();
    }

    private synchronized Injector injector() {
        if (injector == null) {
            injector = Guice.createInjector(new TanfitModule(configuration()));
        }
        return injector;
    }
}
