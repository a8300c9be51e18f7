import org.jspecify.annotations.NullMarked;

/** Model, data and result files. */
@NullMarked
module org.tanfit.formats {
    requires transitive org.tanfit.core;
    requires java.xml;
    requires com.fasterxml.jackson.core;
    requires de.siegmar.fastcsv;
    requires org.snakeyaml.engine;
    requires us.hebi.matlab.mat.mfl.core;

    exports org.tanfit.formats;
    exports org.tanfit.formats.fitting to
            org.tanfit.cli;
    exports org.tanfit.formats.results to
            org.tanfit.cli;
}
