package org.tanfit.analysis.fit;

import java.util.List;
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
            case AMBIGUOUS -> ambiguous(assessment);
            case NOT_IDENTIFIABLE -> notIdentifiable(assessment);
        };
        if (!poorFit) {
            return sentence + ".";
        }
        return sentence
                + (fit.noise().findings().outliersToBlame()
                        ? "; but outliers spoil the fit."
                        : "; but the model does not explain the data to within noise.");
    }

    private static String ambiguous(Assessment assessment) {
        Interchanges interchanges = assessment.interchanges();
        boolean one = assessment.distinct().size() == 1;
        String found = one
                ? "There is one solution but for its labels: " + interchanges.describe()
                : "The data cannot tell apart " + twins(assessment)
                        + (interchanges.isEmpty() ? "" : "; in each, " + interchanges.describe());
        return found
                + (assessment.certified()
                        ? ", and it is proven that nothing outside "
                                + (one ? "the enclosures of its labellings" : "their enclosures") + " fits as well"
                        : one ? "; " + labelsCure(assessment) : "; narrow the bounds or measure more to choose one");
    }

    private static String labelsCure(Assessment assessment) {
        return assessment.fit().problem().model().ordered().isEmpty()
                ? "the model's key 'ordered', or narrower bounds, can choose the labels"
                : "'ordered' does not settle the labels, so order by something that clearly differs between the parts";
    }

    private static String twins(Assessment assessment) {
        return assessment.distinct().size() + " solutions that differ in "
                + Words.all(Assessment.differing(assessment.distinct()));
    }

    private static String notIdentifiable(Assessment assessment) {
        List<String> fixed = assessment.solutions().get(0).combinations().stream()
                .map(FixedCombination::expression)
                .toList();
        return "The data do not determine " + Words.all(assessment.unidentifiable())
                + (fixed.isEmpty() ? "" : ", only " + Words.all(fixed))
                + (assessment.distinct().size() > 1 ? ", and cannot tell apart " + twins(assessment) : "")
                + (assessment.interchanges().isEmpty()
                        ? ""
                        : "; also, " + assessment.interchanges().describe())
                + "; fix a parameter or measure more";
    }
}
