package org.tanfit.analysis.identifiability;

/**
 * How the test of one condition came out.
 *
 * @param margin the distance from failure, from 0 (it fails) to 1; NaN if the condition was not decided
 */
public record ConditionResult(String name, double margin, String explanation) {
    /** It holds if the margin is above zero, and is then explained by the first text, else by the second. */
    static ConditionResult of(String name, double margin, String holds, String fails) {
        return margin > 0 ? new ConditionResult(name, Math.min(1, margin), holds) : failed(name, fails);
    }

    static ConditionResult failed(String name, String explanation) {
        return new ConditionResult(name, 0, explanation);
    }

    static ConditionResult undecided(String name, String explanation) {
        return new ConditionResult(name, Double.NaN, explanation);
    }

    /** False if the condition does not apply, or is too large to test. */
    public boolean isDecided() {
        return !Double.isNaN(margin);
    }

    /** True if it was tested and does not hold. */
    public boolean fails() {
        return margin == 0;
    }
}
