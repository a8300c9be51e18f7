package org.tanfit.benchmarks;

/** How much time a run may take. */
enum Effort {
    /** Every benchmark once, in this JVM. It shows that they work, and its times mean nothing. */
    ONCE(0),
    /** A few minutes. */
    QUICK(0.3),
    /** The published figures. */
    FULL(1);

    private final double share;

    Effort(double share) {
        this.share = share;
    }

    /** The part of a full run's time. */
    double seconds(double full) {
        return share * full;
    }

    /** The part of a full run's repeats; at least one. */
    int count(int full) {
        return (int) Math.max(1, Math.round(share * full));
    }
}
