#!/usr/bin/env python3
"""One cccp recovery of Zhou and Li's example in NumPy, set-up included: the peer of CccpBenchmark.

Usage: cccp.py SECONDS
"""
import math
import sys

import numpy as np
from numpy.typing import NDArray

from timing import report, report_time

Array = NDArray[np.float64]

LAMBDA1, LAMBDA2, STEP, TOLERANCE, MAX_ITERATIONS = 2.0, 10.0, 0.05, 1e-10, 2500
START = np.array([1.0, 1.0, 10.0])  # 1, zeta_p, omega_p

# [Axx; Cyx], [Bxu; Dyu] and [Bxv; Dyv]. Dzu and P0 are zero.
X = np.array([[-3.0, 1, 0, 0], [0, -5, 0, 0], [0, 0, 0, 1], [-1, 1, 0, 0], [-1, 1, 64, 3.2]])
U = np.array([[0.0], [6], [0], [0], [0]])
V = np.array([[0.0, 0], [0, 0], [0, 0], [1, 0], [1, 0]])
CZX = np.array([[0.0, 0, 0, -2], [0, 0, 0, 0], [0, 0, -1, 0]])
DZV = np.array([[0.0, 0], [0, 1], [0, 0]])
P = [np.array([[0.0, 0, 0], [1, 0, 0]]), np.array([[0.0, 1, 0], [0, 0, 1]])]

XI = np.array([[-0.05, 4.4179, 0, 0], [-4.4179, -0.05, 0, 0], [0, 0, -0.05, 4.5306], [0, 0, -4.5306, -0.05]])
PI = np.ones((1, 4))
GAMMA = np.array([[7.967780350400811, -0.816691611193392, 8.526472745367396, -1.8704053693963412]])


def inverse_and_kernel(a: Array) -> tuple[Array, Array]:
    """The pseudo-inverse and an orthonormal basis of the null space, from one SVD."""
    u, s, vt = np.linalg.svd(a)
    rank = int(np.sum(s > 1e-12 * s[0]))
    return (vt[:rank].T / s[:rank]) @ u[:, :rank].T, vt[rank:].T


def lifted_terms() -> Array:
    """W[:, :, i] multiplies column i of R."""
    states, eye = X.shape[1], np.eye(len(XI))
    pencil: Array = np.kron(XI.T, np.eye(len(X), states)) - np.kron(eye, X)
    given = (np.vstack([np.zeros((states, len(XI))), GAMMA]) - U @ PI).ravel("F")
    outside = np.kron(eye, inverse_and_kernel(V.T)[1].T)
    inverse, kernel = inverse_and_kernel(outside @ pencil)
    x = np.column_stack([-inverse @ (outside @ given), kernel])
    right = pencil @ x
    right[:, 0] += given
    inverse, kernel = inverse_and_kernel(V)
    v = np.hstack([np.kron(eye, inverse) @ right, np.kron(eye, kernel)])
    z = np.kron(eye, DZV) @ v
    z[:, :x.shape[1]] += np.kron(eye, CZX) @ x
    return np.stack([-v] + [np.kron(eye, p) @ z for p in P], axis=2)


def recover() -> tuple[Array, int]:
    """The parameters and the number of iterations."""
    terms = lifted_terms()
    at_start = terms @ START
    alpha = np.linalg.lstsq(at_start[:, 1:], -at_start[:, 0], rcond=None)[0]
    matrix = np.outer(np.r_[1.0, alpha], START)
    r = matrix.ravel()  # a view
    w = terms.reshape(len(terms), -1)

    # The gradient step as two products; r[0] stays 1.
    advance = np.eye(r.size) - STEP * (w.T @ w + LAMBDA1 * np.eye(r.size))
    pull = np.full(r.size, STEP * LAMBDA1)
    advance[0], pull[0] = np.eye(r.size)[0], 0
    instrument = r.copy()
    e = w @ r
    cost = e @ e / 2
    for iteration in range(1, MAX_ITERATIONS + 1):
        r[:] = advance @ r + pull * instrument
        u, s, vt = np.linalg.svd(matrix, full_matrices=False)
        penalty = 0.0
        for k, value in enumerate(s.tolist()[1:], 1):
            removed = min(value, LAMBDA2)
            s[k] = value - removed
            penalty += removed * removed / 2 + LAMBDA2 * (value - removed)
        instrument = ((u * s) @ vt).ravel()
        e = w @ r
        last, cost = cost, float(e @ e) / 2 + LAMBDA1 * penalty
        if math.fabs(cost - last) <= TOLERANCE:
            break
    return matrix[0, 1:], iteration


def main(seconds: float) -> None:
    theta, iterations = recover()
    report("theta", theta)
    report("iterations", [iterations])
    report_time(recover, seconds)


if __name__ == "__main__":
    main(float(sys.argv[1]))
