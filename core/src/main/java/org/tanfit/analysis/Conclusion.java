package org.tanfit.analysis;

import java.util.List;
import org.tanfit.recovery.Outcome;

/** Puts a result into one plain sentence. */
final class Conclusion {
    private Conclusion() {}

    static String adrift(Result result) {
        return "Nothing can be concluded, as the solver '" + result.solver() + "' ended far from the data; "
                + (result.outcome().reach() == Outcome.Reach.LOCAL
                        ? "start it nearer, or use the solver 'search'."
                        : "let it run longer, or check the model and its bounds.");
    }

    static String of(Result result) {
        String sentence = switch (result.verdict()) {
            case UNIQUE ->
                result.certified()
                        ? "It is proven that no parameters within the bounds but outside the enclosure fit the data as well"
                        : "A search of the whole box found no other parameters that fit the data as well";
            case LOCALLY_UNIQUE ->
                "No nearby parameters fit the data as well, but "
                        + (result.outcome().reach() == Outcome.Reach.LOCAL
                                ? "the solver '" + result.solver()
                                        + "' does not look for solutions elsewhere in the box"
                                : "the run is incomplete, so others may exist");
            case AMBIGUOUS ->
                "The data cannot tell apart " + result.solutions().size() + " solutions that differ in "
                        + list(result.differing())
                        + (result.certified()
                                ? ", and it is proven that nothing outside their enclosures fits as well"
                                : "; narrow the bounds or measure more to choose one");
            case NOT_IDENTIFIABLE ->
                "The data do not determine " + list(result.unidentifiable())
                        + (result.combinations().isEmpty()
                                ? ""
                                : ", only "
                                        + list(result.combinations().stream()
                                                .map(Combination::expression)
                                                .toList()))
                        + "; fix a parameter or measure more";
        };
        return sentence + (result.poorFit() ? "; but the model does not explain the data to within noise." : ".");
    }

    private static String list(List<String> names) {
        int last = names.size() - 1;
        return last < 1
                ? String.join("", names)
                : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
