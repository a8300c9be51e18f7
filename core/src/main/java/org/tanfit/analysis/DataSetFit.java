package org.tanfit.analysis;

import java.util.List;
import java.util.OptionalDouble;
import org.tanfit.analysis.noise.NoiseFindings;

/** How one data set is fitted: its misfit, the noise that was taken for it, and its outliers. Immutable. */
public final class DataSetFit {
    private final NoiseFindings.OfSet found;

    DataSetFit(NoiseFindings.OfSet found) {
        this.found = found;
    }

    /** The name of the data, or empty. */
    public String name() {
        return found.name();
    }

    /** The best fit's weighted misfit of these data, as a share of them. */
    public double relativeRms() {
        return found.relativeRms();
    }

    /**
     * The noise that was taken: {@code stated}, {@code absolute}, {@code relative}, {@code entrywise}, {@code
     * relative-with-floor} or {@code per-curve}. A later release may add others.
     */
    public String noiseModel() {
        return found.model();
    }

    /**
     * The standard deviation of a real number: in the data's unit for absolute noise, as a multiple of stated noise,
     * and else as a share. Where the curves differ, it is the noisiest one's. Empty if nothing shows it.
     */
    public OptionalDouble noiseLevel() {
        return known(found.level());
    }

    /** The standard deviation that is left where the response vanishes, if relative noise has such a floor. */
    public OptionalDouble noiseFloor() {
        return known(found.floor());
    }

    /** The correlation of the noise on neighbouring samples, if the errors allow for one. */
    public OptionalDouble noiseCorrelation() {
        return known(found.correlation());
    }

    /** The {@link org.tanfit.rtim.Data#row rows} of the outliers. The fit leaves them out only if the data are robust. */
    public List<Integer> outliers() {
        return found.outliers();
    }

    private static OptionalDouble known(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
}
