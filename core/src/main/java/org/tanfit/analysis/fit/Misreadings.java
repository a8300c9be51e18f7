package org.tanfit.analysis.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tanfit.lft.Probe;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.FrequencyResponse;
import org.tanfit.rtim.Rtim;
import org.tanfit.rtim.TangentialSamples;

/** What data would be if they had been misread in one of the usual ways. */
public final class Misreadings {
    private Misreadings() {}

    /** Whether the data hold imaginary parts. An RTIM, magnitudes and a transient are real. */
    public static boolean areComplex(Data data) {
        if (data.transientRecord().isPresent()) {
            return false;
        }
        return data.experiment() instanceof FrequencyResponse response
                ? response.hasPhase()
                : data.experiment() instanceof TangentialSamples;
    }

    /** With the sign of each imaginary part reversed. Real data stay as they are. */
    public static Data conjugated(Data data) {
        if (!areComplex(data)) {
            return data;
        }
        double[] values = data.values();
        Arrays.setAll(values, i -> sign(i) * values[i]);
        return like(data, Data.of(data.experiment(), values), data.covariance().map(Misreadings::conjugated));
    }

    private static SparseMatrix conjugated(SparseMatrix covariance) {
        var turned = SparseMatrix.builder(covariance.rows(), covariance.columns());
        for (int k = 0; k < covariance.count(); k++) {
            int row = covariance.row(k);
            int column = covariance.column(k);
            turned.add(row, column, sign(row) * sign(column) * covariance.value(k));
        }
        return turned.build();
    }

    private static int sign(int number) {
        return number % 2 == 0 ? 1 : -1;
    }

    /** With the same values at points that are {@code factor} times as far out. A transient stays as it is. */
    public static Data scaled(Data data, double factor) {
        return data.transientRecord().isPresent()
                ? data
                : like(data, Data.of(scaled(data.experiment(), factor), data.values()), data.covariance());
    }

    private static Experiment scaled(Experiment experiment, double factor) {
        if (experiment instanceof Rtim rtim) {
            int size = rtim.xi().rows();
            return Rtim.of(
                    SparseMatrix.builder(size, size)
                            .add(0, 0, factor, rtim.xi())
                            .build(),
                    rtim.pi());
        }
        if (experiment instanceof FrequencyResponse response) {
            return response.withRows(response.rows().stream()
                    .map(row -> new Probe(row.s().times(factor), row.order(), row.output(), row.input()))
                    .toList());
        }
        return TangentialSamples.of(((TangentialSamples) experiment)
                .samples().stream()
                        .map(one -> new TangentialSamples.Sample(
                                one.s().times(factor), one.order(), one.direction(), one.left()))
                        .toList());
    }

    private static Data like(Data original, Data changed, Optional<SparseMatrix> covariance) {
        Data data = changed.named(original.name())
                .withRows(IntStream.range(0, original.values().length)
                        .map(original::row)
                        .toArray());
        data = original.isNoiseChosen() ? data.withNoise(original.noise()) : data;
        data = original.isRobust() ? data.withRobustFit() : data;
        return covariance.map(data::withCovariance).orElse(data);
    }
}
