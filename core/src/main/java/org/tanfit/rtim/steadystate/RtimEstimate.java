package org.tanfit.rtim.steadystate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tanfit.linalg.Matrix;
import org.tanfit.linalg.SparseMatrix;

/**
 * What an estimator finds in a time record.
 *
 * @param xi m by m: the part of the generator that the input excites
 * @param pi inputs by m
 * @param gamma outputs by m
 * @param covariance that of vec(gamma) given pi; null if the record does not show its noise
 * @param warnings what casts doubt on the estimate, each with its cure
 */
public record RtimEstimate(
        SparseMatrix xi, Matrix pi, Matrix gamma, @Nullable SparseMatrix covariance, List<String> warnings) {}
