package org.tanfit.formats.table;

import org.tanfit.formats.text.Texts;

/** What a column means. The names, in lower case, are the plain headings and the keys of {@code --columns}. */
enum Role {
    FREQ_HZ,
    OMEGA,
    RE,
    IM,
    MAG,
    MAG_DB,
    PHASE_DEG,
    PHASE_RAD,
    STD,
    STD_RE,
    STD_IM,
    OUTPUT,
    INPUT,
    ORDER,
    S_RE,
    S_REF_RE,
    S_REF_IM,
    IS_POWER_WAVE,
    IS_ADMITTANCE,
    T,
    U,
    Y,
    DOSE,
    NONE;

    String key() {
        return Texts.lower(name());
    }

    /** The first of the roles that differ from this one only in their unit. */
    Role family() {
        return switch (this) {
            case OMEGA -> FREQ_HZ;
            case MAG_DB -> MAG;
            case PHASE_RAD -> PHASE_DEG;
            default -> this;
        };
    }

    boolean isCartesian() {
        return this == RE || this == IM;
    }

    boolean isPolar() {
        return family() == MAG || family() == PHASE_DEG;
    }

    boolean isDeviation() {
        return this == STD || this == STD_RE || this == STD_IM;
    }

    /** Whether it says which parameters of a network the values are. */
    boolean isOfNetwork() {
        return this == S_REF_RE || this == S_REF_IM || this == IS_POWER_WAVE || this == IS_ADMITTANCE;
    }

    boolean isOfRecord() {
        return this == T || this == U || this == Y || this == DOSE;
    }
}
