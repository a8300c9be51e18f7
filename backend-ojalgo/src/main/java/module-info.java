import org.jspecify.annotations.NullMarked;

/** Linear algebra on ojAlgo. */
@NullMarked
module org.tanfit.backend.ojalgo {
    requires transitive org.tanfit.core;
    requires ojalgo;

    exports org.tanfit.backend.ojalgo;

    provides org.tanfit.linalg.BackendPlugin with
            org.tanfit.backend.ojalgo.internal.OjalgoPlugin;
}
