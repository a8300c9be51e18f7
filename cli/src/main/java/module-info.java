import org.jspecify.annotations.NullMarked;

/** The {@code tanfit} command. */
@NullMarked
module org.tanfit.cli {
    requires org.tanfit.core;
    requires org.tanfit.formats;
}
