import org.jspecify.annotations.NullMarked;

/** Linear algebra on ojAlgo. */
@NullMarked
module org.tanfit.backend.ojalgo {
    requires transitive org.tanfit.core;
}
