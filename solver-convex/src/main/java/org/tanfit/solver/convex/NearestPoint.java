package org.tanfit.solver.convex;

/**
 * Solves the quadratic programme of a relaxation: the point of a {@link Hull} that is nearest to the origin. That only
 * suggests a certificate, so it may stop short, or fail. An instance is the workspace of one thread.
 */
interface NearestPoint {
    /** A search stops when the plane through its point separates this share of the distance: the rest hardly helps. */
    double CONVERGED = 0.99;

    /**
     * Gives the point, and writes its weight for each point of the hull. It starts from the weights that it is given, if
     * any are above zero. It stops early once the hull is seen to come within {@code near}, or to stay beyond {@code far}.
     */
    double[] find(double[] weights, double near, double far);

    /** Whether a point with this squared length will do, given its least inner product with the hull. */
    static boolean suffices(double square, double least, double far) {
        return least > CONVERGED * square || (least > square / 2 && least > far * Math.sqrt(square));
    }
}
