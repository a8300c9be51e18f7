package org.tanfit.rtim.shared;

import java.util.ArrayList;
import java.util.List;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;
import org.tanfit.rtim.Data;
import org.tanfit.rtim.Experiment;
import org.tanfit.rtim.Readout;
import org.tanfit.rtim.Rtim;

/**
 * Data of any kind as one RTIM {@code (Xi, Pi, Gamma)}. Xi is block-diagonal: first the given RTIMs as they are, then a
 * real Jordan block for each point and direction, with {@code [re, im; -im, re]} on its diagonal and ones above it. The
 * columns of Gamma are then the real and imaginary parts of {@code H^(k)(s) direction / k!}. Immutable.
 *
 * <p>An RTIM holds every output, and with each derivative all lower ones. Data that lack some have none.
 */
public final class Interpolation {
    private final Rtim rtim;
    private final Matrix gamma;

    private Interpolation(Rtim rtim, Matrix gamma) {
        this.rtim = rtim;
        this.gamma = gamma;
    }

    /**
     * The RTIM of all these data together, for a model of this size. One set may supply what another lacks.
     *
     * @throws InputException if they do not fit that size, or have no RTIM
     */
    public static Interpolation of(List<Data> data, int outputs, int inputs) {
        var parts = new ArrayList<Interpolation>();
        var chains = new JordanChains(outputs, inputs);
        for (Data set : data) {
            double[] values = set.values();
            try {
                if (values.length != size(set.experiment(), outputs, inputs)) {
                    throw new InputException("the data do not fit the model's " + outputs + " outputs and " + inputs
                            + " inputs; give a value for each");
                }
            } catch (InputException e) {
                throw e.at(set.name());
            }
            if (set.experiment() instanceof Rtim given) {
                parts.add(new Interpolation(
                        given, Matrix.ofColumnMajor(outputs, given.xi().rows(), values)));
            } else {
                chains.add(set);
            }
        }
        chains.blocks().forEach(block -> parts.add(new Interpolation(block.rtim(), block.gamma())));
        return parts.size() == 1 ? parts.get(0) : joined(parts, outputs, inputs);
    }

    /**
     * The pair {@code (Xi, Pi)} that measures what an experiment does, for a model of this size.
     *
     * @throws InputException if the experiment does not fit that size, or there is no such pair
     */
    public static Rtim of(Experiment experiment, int outputs, int inputs) {
        Data blank = Data.of(experiment, new double[size(experiment, outputs, inputs)]);
        return of(List.of(blank), outputs, inputs).rtim;
    }

    private static int size(Experiment experiment, int outputs, int inputs) {
        return experiment instanceof Rtim given && given.pi().rows() == inputs
                ? outputs * given.xi().rows()
                : Readout.of(experiment, outputs, inputs).size();
    }

    private static Interpolation joined(List<Interpolation> parts, int outputs, int inputs) {
        int size = parts.stream().mapToInt(part -> part.gamma.columns()).sum();
        var xi = SparseMatrix.builder(size, size);
        double[] pi = new double[inputs * size];
        double[] gamma = new double[outputs * size];
        int first = 0;
        for (Interpolation part : parts) {
            int columns = part.gamma.columns();
            xi.add(first, first, 1, part.rtim.xi());
            System.arraycopy(part.rtim.pi().vec(), 0, pi, inputs * first, inputs * columns);
            System.arraycopy(part.gamma.vec(), 0, gamma, outputs * first, outputs * columns);
            first += columns;
        }
        return new Interpolation(
                Rtim.of(xi.build(), Matrix.ofColumnMajor(inputs, size, pi)),
                Matrix.ofColumnMajor(outputs, size, gamma));
    }

    /** Xi and Pi. */
    public Rtim rtim() {
        return rtim;
    }

    /** Gamma: outputs by m_xi. */
    public Matrix gamma() {
        return gamma;
    }

    /** The parts that Xi does not couple. Parameters explain the whole exactly when they explain each part. */
    public List<Interpolation> blocks() {
        var blocks = new ArrayList<Interpolation>();
        for (int[] block : rtim.xi().diagonalBlocks()) {
            Rtim part = Rtim.of(rtim.xi().select(block, block), columns(rtim.pi(), block));
            blocks.add(new Interpolation(part, columns(gamma, block)));
        }
        return List.copyOf(blocks);
    }

    private static Matrix columns(Matrix a, int[] kept) {
        return Matrix.of(a.rows(), kept.length, (i, j) -> a.get(i, kept[j]));
    }
}
