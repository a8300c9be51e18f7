package org.tanfit.backend.ojalgo.internal;

import org.tanfit.backend.ojalgo.OjalgoBackend;
import org.tanfit.linalg.BackendPlugin;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.plugin.Settings;

/** Offers {@link OjalgoBackend} as {@code ojalgo}. */
public final class OjalgoPlugin implements BackendPlugin {
    @Override
    public String id() {
        return "ojalgo";
    }

    @Override
    public String description() {
        return "linear algebra on ojAlgo";
    }

    @Override
    public LinearAlgebra create(Settings settings) {
        return new OjalgoBackend();
    }
}
