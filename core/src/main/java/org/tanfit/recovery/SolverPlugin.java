package org.tanfit.recovery;

import org.tanfit.plugin.Plugin;

/** The service that a solver's module provides. */
public interface SolverPlugin extends Plugin<Solver> {}
