package org.tanfit.backend.ejml.internal;

import org.tanfit.backend.ejml.EjmlBackend;
import org.tanfit.linalg.BackendPlugin;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Settings;

/** Offers {@link EjmlBackend} as {@code ejml}. */
public final class EjmlPlugin implements BackendPlugin {
    @Override
    public String id() {
        return "ejml";
    }

    @Override
    public String description() {
        return "linear algebra on EJML";
    }

    @Override
    public LinearAlgebra create(Settings settings) {
        return new EjmlBackend();
    }
}
