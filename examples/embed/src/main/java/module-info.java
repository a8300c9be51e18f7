/** An application that needs only core, one solver and one backend. */
module com.example.embed {
    requires org.tanfit.core;
    requires org.tanfit.solver.gradient;
    requires org.tanfit.backend.ejml;
}
