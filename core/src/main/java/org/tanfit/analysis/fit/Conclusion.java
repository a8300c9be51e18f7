package org.tanfit.analysis.fit;

import org.tanfit.input.shared.Words;
import org.tanfit.recovery.Outcome;

/** Puts a result into one plain sentence. */
public final class Conclusion {
    private Conclusion() {}

    /** The sentence on a fit by this solver. */
    public static String of(String solver, Fit fit, Assessment assessment, boolean poorFit) {
        boolean local = fit.outcome().reach() == Outcome.Reach.LOCAL;
        if (fit.endedFarFromData()) {
            return "Nothing can be concluded, as the solver '" + solver + "' ended far from the data; "
                    + (local
                            ? "start it nearer, or use the solver 'search'."
                            : "let it run longer, or check the model and its bounds.");
        }
        String sentence = switch (assessment.verdict()) {
            case UNIQUE ->
                assessment.certified()
                        ? "It is proven that no parameters within the bounds but outside the enclosure fit the data as well"
                        : "A search of the whole box found no other parameters that fit the data as well";
            case LOCALLY_UNIQUE ->
                "No nearby parameters fit the data as well, but "
                        + (local
                                ? "the solver '" + solver + "' does not look for solutions elsewhere in the box"
                                : "the run is incomplete, so others may exist");
            case AMBIGUOUS ->
                "The data cannot tell apart " + assessment.solutions().size() + " solutions that differ in "
                        + Words.all(assessment.differing())
                        + (assessment.certified()
                                ? ", and it is proven that nothing outside their enclosures fits as well"
                                : "; narrow the bounds or measure more to choose one");
            case NOT_IDENTIFIABLE ->
                "The data do not determine " + Words.all(assessment.unidentifiable())
                        + (assessment.combinations().isEmpty()
                                ? ""
                                : ", only "
                                        + Words.all(assessment.combinations().stream()
                                                .map(FixedCombination::expression)
                                                .toList()))
                        + "; fix a parameter or measure more";
        };
        return sentence + (poorFit ? "; but the model does not explain the data to within noise." : ".");
    }
}
