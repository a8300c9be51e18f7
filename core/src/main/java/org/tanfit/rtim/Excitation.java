package org.tanfit.rtim;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import org.tanfit.input.InputException;
import org.tanfit.input.shared.Words;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.steadystate.GeneratorSignals;
import org.tanfit.rtim.steadystate.PeriodicEstimator;
import org.tanfit.rtim.steadystate.RegressionEstimator;
import org.tanfit.rtim.steadystate.RtimEstimate;
import org.tanfit.rtim.steadystate.SampledSignals;

/** What drove a system while a time record was taken. Immutable. */
public final class Excitation {
    private final BiFunction<SampledSignals, LinearAlgebra, RtimEstimate> estimator;

    private Excitation(BiFunction<SampledSignals, LinearAlgebra, RtimEstimate> estimator) {
        this.estimator = estimator;
    }

    /**
     * Sinusoids at these frequencies, which may lie far above the rate of sampling. Each gets a block
     * {@code [0 w; -w 0]} of Xi, in this order, and the real and imaginary part of its amplitude in Pi and Gamma.
     *
     * @throws InputException if there is none, one is not above zero, or one is given twice
     */
    public static Excitation tonesHertz(double... hertz) {
        if (hertz.length == 0) {
            throw new InputException("there are no tones; give at least one frequency");
        }
        Set<Double> seen = new HashSet<>();
        for (double f : hertz) {
            if (!(f > 0 && Double.isFinite(2 * Math.PI * f))) {
                throw new InputException("a tone is at " + Words.number(f)
                        + " Hz; give frequencies above 0 (a constant offset is fitted anyway)");
            }
            if (!seen.add(f)) {
                throw new InputException("the tone at " + Words.number(f) + " Hz is given twice; remove one");
            }
        }
        return generator(GeneratorSignals.rotations(
                Arrays.stream(hertz).map(f -> 2 * Math.PI * f).toArray()));
    }

    /**
     * An input that repeats after this many even samples, and has nothing at or above half their rate. The lines that
     * it excites are found from the record, and are treated as tones.
     *
     * @throws InputException if that is fewer than 3
     */
    public static Excitation periodic(int samples) {
        if (samples < 3) {
            throw new InputException("the period is " + samples + " samples; it must be 3 or more");
        }
        return new Excitation((record, algebra) -> PeriodicEstimator.of(record, samples));
    }

    /**
     * Any input {@code u(t) = Pi exp(xi t) xi0}; neither Pi nor xi0 need be known.
     *
     * @throws InputException if {@code xi} is not square and finite
     */
    public static Excitation generator(SparseMatrix xi) {
        var unused = Rtim.of(xi, Matrix.zeros(0, xi.rows()));
        return new Excitation((record, algebra) -> RegressionEstimator.of(record, xi, algebra));
    }

    /** The same from a dense {@code xi}. */
    public static Excitation generator(Matrix xi) {
        return generator(SparseMatrix.of(xi));
    }

    RtimEstimate estimate(SampledSignals sorted, LinearAlgebra algebra) {
        return estimator.apply(sorted, algebra);
    }
}
