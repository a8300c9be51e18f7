package org.tanfit.solver.gradient.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.recovery.Problem;
import org.tanfit.recovery.residual.Blocks;
import org.tanfit.recovery.residual.ResidualBlock;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Transient;

/**
 * A problem with its transients cut short, to lengths that double. Within a short horizon a wrong frequency has not yet
 * drifted a turn out of phase, so the misfit has few valleys, and each fit is near enough for the next.
 */
final class Horizons {
    /** The rows of the first horizon, after the input has begun. */
    private static final int FIRST_ROWS = 12;

    /** A horizon has at least so many rows for each unknown, so that it does not just follow the noise. */
    private static final int ROWS_PER_UNKNOWN = 2;

    private Horizons() {}

    /** From the shortest up to half of the longest record; none if there is no transient. */
    static List<Problem> of(Problem problem) {
        List<ResidualBlock> blocks = Blocks.of(problem).list();
        int longest = blocks.stream()
                .flatMap(block -> block.data().transientRecord().stream())
                .mapToInt(record -> record.size() - onset(record))
                .max()
                .orElse(0);
        int unknowns = problem.parameters().size()
                + blocks.stream()
                        .mapToInt(block -> block.observation().linearUnknowns())
                        .max()
                        .orElse(0);
        List<Problem> horizons = new ArrayList<>();
        for (int rows = Math.max(FIRST_ROWS, ROWS_PER_UNKNOWN * unknowns); 2 * rows <= longest; rows *= 2) {
            int count = rows;
            try {
                horizons.add(Problem.of(
                        problem.model(),
                        blocks.stream().map(block -> cut(block, count)).toList(),
                        problem.algebra()));
            } catch (InputException nothingToFitYet) {
                // As when no output is measured so early. The longer horizons still serve.
            }
        }
        return horizons;
    }

    /** The number of rows before anything drives the system; 0 if nothing ever does. */
    static int onset(Transient record) {
        int[] rows = record.rowsByTime();
        if (record.drive() != Transient.Drive.RECORDED) {
            return (int) Arrays.stream(rows).filter(row -> record.time(row) < 0).count();
        }
        return IntStream.range(0, record.inputs())
                .flatMap(j -> {
                    double[] input = record.input(j);
                    double[] doses = record.doses(j);
                    double before = record.start() == Transient.Start.REST ? 0 : input[rows[0]];
                    return IntStream.range(0, rows.length)
                            .filter(k -> input[rows[k]] != before || doses[rows[k]] != 0)
                            .limit(1);
                })
                .min()
                .orElse(0);
    }

    /** The data up to so many rows after the onset, with the block's weights. Other data stay whole. */
    private static Data cut(ResidualBlock block, int count) {
        return block.data()
                .transientRecord()
                .map(record -> {
                    int[] rows = Arrays.copyOf(record.rowsByTime(), Math.min(record.size(), onset(record) + count));
                    double[][] deviations = deviations(block, record);
                    double[][] outputs = select(record.outputs(), record::output, rows);
                    double[][] kept = select(record.outputs(), o -> deviations[o], rows);
                    for (int o = 0; o < outputs.length; o++) {
                        for (int k = 0; k < rows.length; k++) {
                            outputs[o][k] = Double.isFinite(kept[o][k]) ? outputs[o][k] : Double.NaN;
                        }
                    }
                    return Data.of(driven(record, rows).withOutputs(outputs))
                            .withStd(Arrays.stream(kept)
                                    .flatMapToDouble(Arrays::stream)
                                    .filter(Double::isFinite)
                                    .toArray());
                })
                .orElse(block.data());
    }

    /** By output and row; infinite where nothing is measured or fitted. */
    static double[][] deviations(ResidualBlock block, Transient record) {
        double[] all = block.deviations();
        double[][] byRow = new double[record.outputs()][record.size()];
        int number = 0;
        for (int o = 0; o < byRow.length; o++) {
            Arrays.fill(byRow[o], Double.POSITIVE_INFINITY);
            for (int row : record.measuredRows(o)) {
                byRow[o][row] = all[number++];
            }
        }
        return byRow;
    }

    private static Transient driven(Transient record, int[] rows) {
        Transient part = Transient.at(
                        Arrays.stream(rows).mapToDouble(record::time).toArray())
                .withHold(record.hold())
                .withStart(record.start())
                .withOffset(record.hasOffset());
        return switch (record.drive()) {
            case RECORDED ->
                part.withInputs(select(record.inputs(), record::input, rows))
                        .withDoses(select(record.inputs(), record::doses, rows));
            case STEP -> part.withStep(record.amplitude());
            case IMPULSE -> part.withImpulse(record.amplitude());
            case NONE -> part.withNoInput();
        };
    }

    private static double[][] select(int columns, IntFunction<double[]> column, int[] rows) {
        return IntStream.range(0, columns)
                .mapToObj(column)
                .map(values -> Arrays.stream(rows).mapToDouble(k -> values[k]).toArray())
                .toArray(double[][]::new);
    }
}
