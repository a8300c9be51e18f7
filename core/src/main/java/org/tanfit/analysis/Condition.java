package org.tanfit.analysis;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tanfit.analysis.identifiability.ConditionResult;

/** One of the conditions of Zhou and Li's analysis, as it stands for a model and an experiment. Immutable. */
public final class Condition {
    /** The worst first: failed, then by margin, then undecided. */
    static final Comparator<Condition> WORST_FIRST =
            Comparator.comparingDouble(condition -> condition.margin().orElse(Double.POSITIVE_INFINITY));

    private final ConditionResult result;

    Condition(ConditionResult result) {
        this.result = result;
    }

    /** Its name, such as {@code theorem-1}. */
    public String name() {
        return result.name();
    }

    /** Whether it holds; empty if it does not apply, or is too large to test. */
    public Optional<Boolean> holds() {
        return result.isDecided() ? Optional.of(!result.fails()) : Optional.empty();
    }

    /** How far it is from failing, from 0 (it fails) to 1, whatever the units; empty if it is undecided. */
    public OptionalDouble margin() {
        return result.isDecided() ? OptionalDouble.of(result.margin()) : OptionalDouble.empty();
    }

    /** What the outcome means, in plain words. */
    public String explanation() {
        return result.explanation();
    }

    @Override
    public String toString() {
        return name() + ": " + explanation();
    }
}
