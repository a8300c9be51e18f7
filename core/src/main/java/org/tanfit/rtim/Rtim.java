package org.tanfit.rtim;

import java.util.stream.IntStream;
import org.tanfit.input.InputException;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * The right tangential interpolation matrix {@code Gamma = C X + D Pi}, where {@code A X + B Pi = E X Xi}. The values
 * are vec(Gamma): its columns in turn.
 */
public final class Rtim implements Experiment {
    private final SparseMatrix xi;
    private final Matrix pi;

    private Rtim(SparseMatrix xi, Matrix pi) {
        if (xi.rows() != xi.columns() || xi.rows() == 0) {
            throw new InputException("'xi' is " + xi.rows() + " x " + xi.columns() + "; make it square and not empty");
        }
        if (pi.columns() != xi.rows()) {
            throw new InputException(
                    "'pi' is " + pi.rows() + " x " + pi.columns() + "; give it " + xi.rows() + " columns, as 'xi' has");
        }
        if (!Double.isFinite(pi.maxAbs())
                || !IntStream.range(0, xi.count()).allMatch(k -> Double.isFinite(xi.value(k)))) {
            throw new InputException("an entry of 'xi' or 'pi' is not finite; give numbers");
        }
        this.xi = xi;
        this.pi = pi;
    }

    /**
     * The experiment at the eigenvalues of {@code xi} (m by m), along the directions {@code pi} (inputs by m).
     *
     * @throws InputException if the sizes do not fit
     */
    public static Rtim of(Matrix xi, Matrix pi) {
        return new Rtim(SparseMatrix.of(xi), pi);
    }

    /** The same from a sparse {@code xi}. A block-diagonal one costs in proportion to its number of blocks. */
    public static Rtim of(SparseMatrix xi, Matrix pi) {
        return new Rtim(xi, pi);
    }

    /**
     * The data with this measured {@code gamma} (outputs by m).
     *
     * @throws InputException if its size does not fit
     */
    public Data measured(Matrix gamma) {
        if (gamma.columns() != xi.rows()) {
            throw new InputException("'gamma' is " + gamma.rows() + " x " + gamma.columns() + "; give it " + xi.rows()
                    + " columns, as 'xi' has");
        }
        return Data.of(this, gamma.vec());
    }

    /** Xi. */
    public SparseMatrix xi() {
        return xi;
    }

    /** Pi. */
    public Matrix pi() {
        return pi;
    }
}
