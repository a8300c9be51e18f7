import org.jspecify.annotations.NullMarked;

/** JMH benchmarks, and comparisons with other tools. JMH forks its JVMs on the class path, so they run there. */
@NullMarked
module org.tanfit.benchmarks {
    requires org.tanfit.core;
    requires org.tanfit.backend.ejml;
    requires org.tanfit.backend.ojalgo;
    requires org.tanfit.solver.convex;
    requires org.tanfit.solver.gradient;
    requires org.tanfit.testkit;
    requires org.tanfit.formats;
    requires de.siegmar.fastcsv;
    requires hipparchus.core;
    requires hipparchus.optim;
    requires info.picocli;
    requires jdk.management;
    requires jmh.core;
}
