import org.jspecify.annotations.NullMarked;

/** Linear algebra on EJML. */
@NullMarked
module org.tanfit.backend.ejml {
    requires transitive org.tanfit.core;
}
