package org.tanfit.recovery.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tanfit.linalg.shared.Columns;

/**
 * The whitened residuals at one point, with the space in which the parameters can move them. It is what the tests of
 * the residuals read. Immutable, and its arrays are shared: do not change them.
 */
public final class Linearisation {
    /** A sample that the fit follows more closely than this has a residual of rounding errors. */
    private static final double LEAST_FREEDOM = 1e-6;

    private final Blocks blocks;
    private final double[] residuals;
    private final ColumnSpace space;
    private final double[] leverages;
    private final int[] offsets;
    private final List<List<Track>> tracks;

    private Linearisation(
            Blocks blocks, double[] residuals, ColumnSpace space, int[] offsets, List<List<Track>> tracks) {
        this.blocks = blocks;
        this.residuals = residuals;
        this.space = space;
        leverages = space.leverages(residuals.length);
        this.offsets = offsets;
        this.tracks = tracks;
    }

    /** That of these blocks at {@code theta}. */
    public static Linearisation of(Blocks blocks, double[] theta) {
        double[] residuals = new double[blocks.size()];
        double[][] jacobian = new double[theta.length][blocks.size()];
        blocks.misfit().evaluate(theta, residuals, jacobian);
        int[] offsets = new int[blocks.list().size() + 1];
        List<List<Track>> tracks = new ArrayList<>();
        for (int set = 0; set < blocks.list().size(); set++) {
            ResidualBlock block = blocks.get(set);
            offsets[set + 1] = offsets[set] + block.size();
            if (set == 0 && block.size() == block.measuredNumbers()) {
                tracks.add(block.observation().tracks());
                continue;
            }
            int[] places = new int[block.measuredNumbers()];
            Arrays.fill(places, -1);
            for (int i = 0; i < block.size(); i++) {
                places[block.number(i)] = offsets[set] + i;
            }
            tracks.add(block.observation().tracks().stream()
                    .map(track -> track.moved(number -> places[number]))
                    .filter(track -> track.length() > 0)
                    .toList());
        }
        return new Linearisation(blocks, residuals, new ColumnSpace(jacobian), offsets, List.copyOf(tracks));
    }

    /** To first order, what a fit would leave in which each residual is divided by its scale. */
    public Linearisation refitted(double[] scales) {
        ColumnSpace scaled = new ColumnSpace(
                Arrays.stream(space.basis()).map(q -> over(q, scales)).toArray(double[][]::new));
        return new Linearisation(blocks, scaled.remainder(over(residuals, scales)), scaled, offsets, tracks);
    }

    private static double[] over(double[] vector, double[] scales) {
        double[] quotient = new double[vector.length];
        Arrays.setAll(quotient, i -> vector[i] / scales[i]);
        return quotient;
    }

    /** The blocks. */
    public Blocks blocks() {
        return blocks;
    }

    /** The residuals of one block after another. */
    public double[] residuals() {
        return residuals;
    }

    /** The span of the Jacobian. */
    public ColumnSpace space() {
        return space;
    }

    /** The share of a residual's variance that the fit leaves: one less its leverage. */
    public double freedom(int index) {
        double left = 1 - leverages[index];
        return left < LEAST_FREEDOM ? LEAST_FREEDOM : left;
    }

    /** The residuals, each enlarged by what the fit took from it, so that all have the variance of the noise. */
    public double[] studentised() {
        double[] studentised = new double[residuals.length];
        for (int i = 0; i < studentised.length; i++) {
            studentised[i] = residuals[i] / Math.sqrt(freedom(i));
        }
        return studentised;
    }

    /** The sum of squares of the residuals. */
    public double cost() {
        return Columns.dot(residuals, residuals, residuals.length);
    }

    /** The number of data sets. */
    public int sets() {
        return tracks.size();
    }

    /** The indices of one data set's residuals. */
    public IntStream indices(int set) {
        return IntStream.range(offsets[set], offsets[set + 1]);
    }

    /** The sum of squares of one data set's part of a vector that is laid out as the residuals are. */
    public double squares(double[] vector, int set) {
        return Columns.dot(vector, vector, offsets[set], offsets[set + 1]);
    }

    /** The sum of the {@link #freedom} of one data set's residuals. */
    public double degreesOfFreedom(int set) {
        double sum = 0;
        for (int i = offsets[set]; i < offsets[set + 1]; i++) {
            sum += freedom(i);
        }
        return sum;
    }

    /** The measured number of a data set that the residual with this index belongs to. */
    public int number(int set, int index) {
        return blocks.get(set).number(index - offsets[set]);
    }

    /** The tracks of one data set among the residuals. */
    public List<Track> tracks(int set) {
        return tracks.get(set);
    }
}
