#!/usr/bin/env python3
"""Fits ten springs of a chain of 500 masses with SciPy's sparse LU and a hand-written Jacobian.

Usage: long_chain.py DATA STARTS SECONDS
"""
import sys
from functools import lru_cache

import numpy as np
from scipy.sparse import csc_matrix, diags
from scipy.sparse.linalg import splu

from fitting import Array, Complex, Fit, fit
from timing import report, report_time

MASSES, DAMPING, STIFFNESS = 500, 2.0, 1000.0
UNKNOWN = np.arange(2, MASSES, 50)  # Spring i joins the masses i - 1 and i.
SENSORS = np.arange(49, MASSES, 50)
LOW, HIGH = np.full(len(UNKNOWN), 500.0), np.full(len(UNKNOWN), 2000.0)


def recover(s: Complex, h: Complex, start: Array) -> Fit:
    """h has a row for each point and a column for each sensor."""
    weight = 1 / np.abs(h)
    pattern = diags([1, 1, 1], [-1, 0, 1], (MASSES, MASSES), dtype=np.complex128, format="csc")

    # The force, and a unit pair of forces across each unknown spring. By symmetry, these give the Jacobian.
    loads = np.zeros((MASSES, 1 + len(UNKNOWN)), np.complex128, order="F")
    loads[-1, 0] = 1
    for column, spring in enumerate(UNKNOWN, 1):
        loads[spring - 1:spring + 1, column] = -1, 1

    @lru_cache(maxsize=1)
    def motions(x: tuple[float, ...]) -> Complex:
        """One factorisation for each point serves both the residual and the Jacobian."""
        springs = np.full(MASSES, STIFFNESS)
        springs[UNKNOWN] = np.exp(x)
        links = np.pad(springs + DAMPING * s[:, None], ((0, 0), (0, 1)))
        bands = np.stack([-links[:, :-1], links[:, :-1] + links[:, 1:] + s[:, None] ** 2, -links[:, 1:]], axis=2)
        matrices = (csc_matrix((band.ravel()[1:-1], pattern.indices, pattern.indptr)) for band in bands)
        return np.stack([splu(matrix, "NATURAL", relax=1, panel_size=1).solve(loads) for matrix in matrices])

    def residual(x: Array) -> Array:
        error: Complex = (motions(tuple(x))[:, SENSORS, 0] - h) * weight
        return error.ravel().view(np.float64)

    def jacobian(x: Array) -> Array:
        q = motions(tuple(x))
        tension = np.exp(x) * (q[:, UNKNOWN, 0] - q[:, UNKNOWN - 1, 0])
        slopes: Complex = -q[:, SENSORS, 1:] * tension[:, None, :] * weight[..., None]
        return np.ascontiguousarray(slopes.reshape(-1, len(x)).T).view(np.float64).T

    return fit(residual, jacobian, start, (LOW, HIGH))


def main(path: str, starts: str, seconds: float) -> None:
    with open(path) as lines:
        names = next(lines).strip().split(",")
        columns = dict(zip(names, np.loadtxt(lines, delimiter=",").T.reshape(len(names), -1, len(SENSORS))))
    s, h = 2j * np.pi * columns["freq_hz"][:, 0], columns["re"] + 1j * columns["im"]
    middle = np.sqrt(LOW * HIGH)
    best = recover(s, h, middle)
    report("theta", best.theta)
    report("std", best.std)
    report_time(lambda: recover(s, h, middle), seconds)
    report("costs", [recover(s, h, start).cost for start in np.loadtxt(starts, ndmin=2)])


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]))
