package org.tanfit.cli.output;

/** The version of tanfit, as messages and reports give it. */
public final class Version {
    private Version() {}

    /** That of this module; "unknown" on a class path. */
    public static String current() {
        var descriptor = Version.class.getModule().getDescriptor();
        return descriptor == null ? "unknown" : descriptor.rawVersion().orElse("unknown");
    }
}
