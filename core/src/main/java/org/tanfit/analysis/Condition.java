package org.tanfit.analysis;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;

/** One of the conditions of Zhou and Li's analysis, as it stands for a model and an experiment. Immutable. */
public final class Condition {
    /** The worst first: failed, then by margin, then undecided. */
    static final Comparator<Condition> WORST_FIRST =
            Comparator.comparingDouble(condition -> condition.margin().orElse(2));

    private final String name;
    private final double margin;
    private final String explanation;

    private Condition(String name, double margin, String explanation) {
        this.name = name;
        this.margin = margin;
        this.explanation = explanation;
    }

    /** It holds if the margin is above zero, and is then explained by the first text, else by the second. */
    static Condition of(String name, double margin, String holds, String fails) {
        return margin > 0 ? new Condition(name, Math.min(1, margin), holds) : failed(name, fails);
    }

    static Condition failed(String name, String explanation) {
        return new Condition(name, 0, explanation);
    }

    static Condition undecided(String name, String explanation) {
        return new Condition(name, Double.NaN, explanation);
    }

    /** Its name, such as {@code theorem-1}. */
    public String name() {
        return name;
    }

    /** Whether it holds; empty if it does not apply, or is too large to test. */
    public Optional<Boolean> holds() {
        return Double.isNaN(margin) ? Optional.empty() : Optional.of(margin > 0);
    }

    /** How far it is from failing, from 0 (it fails) to 1, whatever the units; empty if it is undecided. */
    public OptionalDouble margin() {
        return Double.isNaN(margin) ? OptionalDouble.empty() : OptionalDouble.of(margin);
    }

    /** What the outcome means, in plain words. */
    public String explanation() {
        return explanation;
    }

    @Override
    public String toString() {
        return name + ": " + explanation;
    }
}
