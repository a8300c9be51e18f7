package org.tanfit.analysis.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tanfit.lft.Model;
import org.tanfit.linalg.LinearAlgebra;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;
import org.tanfit.rtim.Transient.Start;
import org.tanfit.rtim.TransientResponse;

/** The data that a planned transient would give. */
public final class ExactTransient {
    private ExactTransient() {}

    /**
     * Without noise, in the rows where the record has an output, or in all if it has none. A start or an offset that
     * the fit is to estimate is in truth the model's own.
     */
    public static Data of(Model model, Transient record, double[] theta, LinearAlgebra algebra) {
        Transient known =
                record.withOffset(false).withStart(record.start() == Start.FREE ? Start.REST : record.start());
        TransientResponse response = TransientResponse.of(model, known, theta, algebra);
        double[][] outputs = new double[model.outputs()][];
        for (int o = 0; o < outputs.length; o++) {
            double[] exact = response.output(o);
            double[] given = record.outputs() == 0 ? exact : record.output(o);
            Arrays.setAll(exact, k -> Double.isNaN(given[k]) ? Double.NaN : exact[k]);
            outputs[o] = exact;
        }
        return Data.of(record.withOutputs(outputs));
    }

    /** The data of a record with other measured numbers. */
    public static Data withValues(Transient record, double[] values) {
        double[][] outputs =
                IntStream.range(0, record.outputs()).mapToObj(record::output).toArray(double[][]::new);
        int number = 0;
        for (int o = 0; o < outputs.length; o++) {
            for (int row : record.measuredRows(o)) {
                outputs[o][row] = values[number++];
            }
        }
        return Data.of(record.withOutputs(outputs));
    }
}
