package org.tanfit.analysis;

import java.util.Locale;

/** What the data decide about the parameters. */
public enum Verdict {
    /** A finished search of the whole box found one solution. */
    UNIQUE,
    /** One isolated solution was found, but the box was not searched to the end. */
    LOCALLY_UNIQUE,
    /** Several distinct solutions fit, and the noise cannot tell them apart. */
    AMBIGUOUS,
    /** The data leave at least one parameter undetermined. */
    NOT_IDENTIFIABLE;

    /** The name in files and on the command line, such as {@code locally-unique}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
