import org.jspecify.annotations.NullMarked;

/** Contract suites that the tests of a backend or a solver inherit, and random models. */
@NullMarked
module org.tanfit.testkit {
    requires transitive org.tanfit.core;
    requires transitive org.junit.jupiter.api;
    requires transitive org.junit.jupiter.params;
    requires transitive net.jqwik.api;
    requires org.assertj.core;

    exports org.tanfit.testkit;

    opens org.tanfit.testkit to
            org.junit.platform.commons;

    uses org.tanfit.linalg.BackendPlugin;
}
