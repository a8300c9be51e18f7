package org.tanfit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tanfit.analysis.comparison.ModelRanking;
import org.tanfit.analysis.comparison.ScoredFit;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.recovery.NoResultException;
import org.tanfit.recovery.Outcome;
import org.tanfit.recovery.Run;
import org.tanfit.recovery.Solver;
import org.tanfit.rtim.Data;

/**
 * Several models, fitted to the same data under the same weights, and ranked by information criteria (Burnham and
 * Anderson, Model Selection and Multimodel Inference, 2002). Immutable.
 */
public final class Comparison {
    /** A difference in a criterion from here on is "strong" evidence (Kass and Raftery, 1995): odds of 20 to 1. */
    private static final double STRONG = 6;

    /** One model in the ranking. Immutable. */
    public static final class Entry {
        private final ScoredFit fit;
        private final double weight;

        private Entry(ScoredFit fit, double weight) {
            this.fit = fit;
            this.weight = weight;
        }

        /** The name that the model was given. */
        public String name() {
            return fit.name();
        }

        /** Its fit under the common weights. */
        public Result result() {
            return fit.result();
        }

        /** Akaike's criterion, corrected for few data; infinite if they are too few. Only differences mean anything. */
        public double aicc() {
            return fit.aicc();
        }

        /** Schwarz's Bayesian criterion. Only differences mean anything. */
        public double bic() {
            return fit.bic();
        }

        /** Its share of {@code exp(-BIC / 2)}: about the probability that it is the right one, if one of them is. */
        public double weight() {
            return weight;
        }

        /** Whether it fails to explain the data. */
        public boolean poorFit() {
            return fit.poorFit();
        }
    }

    private final List<Entry> entries;
    private final ModelRanking ranking;

    private Comparison(ModelRanking ranking) {
        this.ranking = ranking;
        double least = ranking.fits().get(0).bic();
        double total = ranking.fits().stream()
                .mapToDouble(fit -> Math.exp((least - fit.bic()) / 2))
                .sum();
        entries = ranking.fits().stream()
                .map(fit -> new Entry(fit, Math.exp((least - fit.bic()) / 2) / total))
                .toList();
    }

    /**
     * Fits each model to all these data together. The run's time limit is for all of them.
     *
     * @param models by their names
     * @throws InputException if there are fewer than two, or the data do not suit one
     * @throws NoResultException if the solver reached nothing usable for one
     */
    public static Comparison of(
            Map<String, ? extends Model> models, List<Data> data, Solver solver, LinearAlgebra algebra, Run run) {
        return new Comparison(ModelRanking.of(models, data, solver, algebra, run.start()));
    }

    /** The models, the lowest BIC first. */
    public List<Entry> entries() {
        return entries;
    }

    /** The first of them, if the data clearly prefer it to each other one and every fit ran to its end. It may still fit poorly. */
    public Optional<Entry> chosen() {
        return rivals().isEmpty() && incomplete().isEmpty() ? Optional.of(entries.get(0)) : Optional.empty();
    }

    /** The fit whose weights and outliers all the models share, with its findings on the noise. */
    public Result reference() {
        return ranking.reference();
    }

    /** Those that BIC does not clearly put behind the first, or that AICc clearly puts ahead of it. */
    private List<Entry> rivals() {
        Entry best = entries.get(0);
        return entries.stream()
                .skip(1)
                .filter(other -> other.bic() - best.bic() < STRONG || best.aicc() - other.aicc() >= STRONG)
                .toList();
    }

    private List<Entry> incomplete() {
        return entries.stream()
                .filter(entry -> entry.result().outcome().reach() == Outcome.Reach.INTERRUPTED)
                .toList();
    }

    /** One plain sentence on what can be concluded. */
    public String conclusion() {
        Entry best = entries.get(0);
        if (!incomplete().isEmpty()) {
            return "Nothing can be concluded, as the search is incomplete for " + names(incomplete())
                    + "; allow more time.";
        }
        if (entries.stream().allMatch(Entry::poorFit)) {
            return "None of the models explains the data to within noise; " + best.name()
                    + " ranks first, but try others.";
        }
        String sentence = chosen().isPresent() ? "The data choose " + best.name() : undecided();
        return sentence
                + (best.poorFit() ? "; but " + best.name() + " does not explain the data to within noise." : ".");
    }

    private String undecided() {
        List<Entry> level =
                Stream.concat(Stream.of(entries.get(0)), rivals().stream()).toList();
        int fewest = level.stream().mapToInt(Comparison::parameters).min().orElseThrow();
        List<Entry> simplest =
                level.stream().filter(entry -> parameters(entry) == fewest).toList();
        return "The data cannot choose between " + names(level)
                + (simplest.size() == 1
                        ? "; the simplest is " + names(simplest)
                        : "; measure more, or choose on physical grounds");
    }

    private static int parameters(Entry entry) {
        return entry.result().problem().parameters().size();
    }

    /** What a user should know before relying on the ranking. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(ranking.warnings());
        for (Entry entry : entries) {
            if (!entry.result().unidentifiable().isEmpty()) {
                warnings.add(entry.name() + ": the data do not determine "
                        + Words.list(entry.result().unidentifiable())
                        + ", so it has more parts than they show; the criteria count every parameter");
            }
        }
        if (entries.stream().anyMatch(entry -> entry.result().outcome().reach() == Outcome.Reach.LOCAL)) {
            warnings.add("the solver '" + reference().solver()
                    + "' may miss a model's best fit, and so misplace it; use the solver 'search'");
        }
        return List.copyOf(warnings);
    }

    private static String names(List<Entry> entries) {
        return Words.all(entries.stream().map(Entry::name).toList());
    }
}
