package org.tanfit.cli.report;

import org.tanfit.cli.report.Chart.Label;

/** The unit in which frequencies are shown. */
public enum FrequencyUnit {
    HERTZ("frequency (Hz)", 2 * Math.PI),
    OMEGA("frequency (rad/s)", 1);

    private final String label;
    private final double radiansPerSecond;

    FrequencyUnit(String label, double radiansPerSecond) {
        this.label = label;
        this.radiansPerSecond = radiansPerSecond;
    }

    Label label() {
        return Label.log(label);
    }

    /** From rad/s to this unit. */
    public double fromOmega(double omega) {
        return omega / radiansPerSecond;
    }

    /** From this unit to rad/s. */
    public double toOmega(double frequency) {
        return radiansPerSecond * frequency;
    }
}
