package org.tanfit.linalg;

import org.tanfit.plugin.Plugin;

/** The service that a backend's module provides. */
public interface BackendPlugin extends Plugin<LinearAlgebra> {}
