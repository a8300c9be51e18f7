import org.jspecify.annotations.NullMarked;

/** The {@code tanfit} command. */
@NullMarked
module org.tanfit.cli {
    requires org.tanfit.core;
    requires org.tanfit.formats;
    requires com.google.guice;
    requires info.picocli;

    opens org.tanfit.cli to
            info.picocli;
    opens org.tanfit.cli.command to
            info.picocli;
    opens org.tanfit.cli.option to
            info.picocli;
}
