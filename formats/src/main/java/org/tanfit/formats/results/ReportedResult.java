package org.tanfit.formats.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tanfit.analysis.DataSetFit;
import org.tanfit.analysis.Estimate;
import org.tanfit.analysis.Result;
import org.tanfit.analysis.Solution;
import org.tanfit.lft.Model;
import org.tanfit.recovery.Outcome;

/**
 * A result as it is shown.
 *
 * @param result the result
 * @param backend the id of the backend
 * @param solutions its solutions, in the order in which to show them
 * @param warnings all warnings: from reading, from the fit, and hints
 */
public record ReportedResult(Result result, String backend, List<Solution> solutions, List<String> warnings) {
    /** More names would not fit a line. */
    private static final int MOST_MISFITS = 4;

    /** This result with one of its solutions moved to the front. */
    public ReportedResult withFirst(Solution first) {
        List<Solution> ordered = new ArrayList<>(solutions);
        ordered.remove(first);
        ordered.add(0, first);
        List<String> all = new ArrayList<>(warnings);
        if (!kinds(first).equals(kinds(result.best()))) {
            all.add("the values keep the labels of the files before, but the conclusion and the other warnings name the"
                    + " parameters as they are in solution 2");
        }
        return new ReportedResult(result, backend, List.copyOf(ordered), List.copyOf(all));
    }

    private static List<Estimate.Kind> kinds(Solution solution) {
        return solution.estimates().stream().map(Estimate::kind).toList();
    }

    /** The names of the parameters that are undetermined in the solution that is shown first. */
    public List<String> unidentifiable() {
        return first().equals(result.best())
                ? result.unidentifiable()
                : first().estimates().stream()
                        .filter(estimate -> estimate.kind() == Estimate.Kind.UNDETERMINED)
                        .map(estimate -> estimate.parameter().name())
                        .toList();
    }

    /** The solution that is shown first. */
    public Solution first() {
        return solutions.get(0);
    }

    /** The misfit of each of several data sets, the worst first, in brackets after a space; empty for one set. */
    public String misfitsBySet() {
        List<DataSetFit> sets = result.dataSets();
        List<String> worst = sets.stream()
                .sorted(Comparator.comparingDouble(set -> -set.relativeRms()))
                .limit(MOST_MISFITS)
                .map(set -> set.name() + " " + Digits.significant(100 * set.relativeRms(), 2) + " %")
                .toList();
        return sets.size() == 1
                ? ""
                : " (" + String.join(", ", worst) + (sets.size() > worst.size() ? ", the others no more)" : ")");
    }

    /** The model. */
    public Model model() {
        return result.problem().model();
    }

    /** Whether the solver ran to its end. */
    public boolean complete() {
        return result.outcome().reach() != Outcome.Reach.INTERRUPTED;
    }
}
