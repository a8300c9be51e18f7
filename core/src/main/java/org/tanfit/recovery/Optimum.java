package org.tanfit.recovery;

/** Where a local fit ended. Immutable. */
public final class Optimum {
    private final double[] theta;
    private final double cost;
    private final int iterations;
    private final boolean converged;

    Optimum(double[] theta, double cost, int iterations, boolean converged) {
        this.theta = theta.clone();
        this.cost = cost;
        this.iterations = iterations;
        this.converged = converged;
    }

    /** A copy of the parameters. */
    public double[] theta() {
        return theta.clone();
    }

    /** One parameter. */
    public double theta(int index) {
        return theta[index];
    }

    /** The sum of squares; infinite if the misfit is not defined there. */
    public double cost() {
        return cost;
    }

    /** The number of steps that were tried. */
    public int iterations() {
        return iterations;
    }

    /** Whether no step could lower the cost by more than the tolerance. */
    public boolean converged() {
        return converged;
    }
}
