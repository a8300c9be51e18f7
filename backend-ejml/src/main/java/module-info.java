import org.jspecify.annotations.NullMarked;

/** Linear algebra on EJML. */
@NullMarked
module org.tanfit.backend.ejml {
    requires transitive org.tanfit.core;
    requires ejml.core;
    requires ejml.ddense;
    requires ejml.dsparse;

    exports org.tanfit.backend.ejml;

    provides org.tanfit.linalg.BackendPlugin with
            org.tanfit.backend.ejml.internal.EjmlPlugin;
}
