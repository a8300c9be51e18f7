package org.tanfit.cli.output;

import java.util.Objects;

/** The version of tanfit, as messages and reports give it. */
public final class Version {
    private Version() {}

    /** That of this module, or on a class path that of its jar; "unknown" without either. */
    public static String current() {
        var descriptor = Version.class.getModule().getDescriptor();
        return descriptor == null
                ? Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unknown")
                : descriptor.rawVersion().orElse("unknown");
    }
}
