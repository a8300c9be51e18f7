package org.tanfit.cli.output;

import org.tanfit.analysis.Comparison;
import org.tanfit.cli.report.ComparisonView;

/** A comparison as a table and a plain sentence. */
public final class ComparisonText {
    private ComparisonText() {}

    public static String of(Comparison comparison) {
        return AlignedText.of(ComparisonView.table(comparison)) + "\n" + Printable.line(comparison.conclusion())
                + "\nNoise: " + Printable.line(comparison.reference().noise()) + ".\n";
    }
}
