package org.tanfit.analysis;

import java.util.Optional;
import org.tanfit.analysis.linearity.CurveFinding.Kind;
import org.tanfit.analysis.linearity.LinearityCheck;
import org.tanfit.recovery.Run;

/**
 * Is a poor fit the fault of the model, or of the data? It fits black boxes to the measured curves: rational functions
 * and, for an impedance, the linear Kramers-Kronig test. It may blame neither. Immutable.
 */
public final class Linearity {
    private final LinearityCheck check;

    private Linearity(LinearityCheck check) {
        this.check = check;
    }

    /**
     * Tests the data of a poor fit. It blames neither if the run stops first.
     *
     * @param result from a solver that searches the whole box, or the model may be blamed for the solver's failure
     */
    public static Linearity of(Result result, Run run) {
        return new Linearity(LinearityCheck.of(result.problem(), result.best().theta(), run.start()));
    }

    /** Whether a stable linear system fits the data, and clearly better than the model within its bounds. */
    public boolean blamesModel() {
        return check.finding().kind() == Kind.LINEAR;
    }

    /** Whether the data are not those of a stable, steady linear system, and no unstable one is a likely cause. */
    public boolean blamesData() {
        return check.finding().kind() == Kind.NOT_CAUSAL;
    }

    /** The frequencies, in hertz, at which stable linear systems miss the data most; empty unless they do miss them. */
    public Optional<Interval> bandHertz() {
        return Optional.ofNullable(check.finding().band()).map(band -> new Interval(band.low(), band.high()));
    }

    /** What it found, as a sentence for the user; empty if nothing. */
    public Optional<String> hint() {
        return Optional.of(check.sentence()).filter(sentence -> !sentence.isEmpty());
    }
}
