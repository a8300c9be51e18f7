#!/usr/bin/env python3
"""Finds the springs of a lightly damped chain with SciPy's differential evolution, then refines them.

The masses are 1, the first is tied to a wall, and the last is driven and measured.
Usage: chain.py DATA MASSES RUNS
"""
import statistics
import sys
import time

import numpy as np
from scipy.optimize import differential_evolution, least_squares

from fitting import Array, Complex
from timing import report

DAMPING, LOW, HIGH = 0.3, np.log(50.0), np.log(5000.0)


def recover(s: Complex, h: Complex, masses: int, seed: int) -> float:
    """The cost that one run reaches."""
    inertia, damper, weight = s * s, DAMPING * s, 1 / np.abs(h)

    def residuals(x: Array) -> Array:
        """A row for each column of x, by the continued fraction of the dynamic stiffness."""
        springs = np.exp(x)[..., None]
        stiffness = springs[0] + (damper + inertia)
        for spring in springs[1:]:
            link = spring + damper
            stiffness = link * stiffness / (link + stiffness) + inertia
        error: Complex = (1 / stiffness - h) * weight
        return error.view(np.float64)

    def costs(x: Array) -> Array:
        error = residuals(x)
        squares: Array = np.einsum("ij,ij->i", error, error)
        return squares

    found = differential_evolution(
        costs, [(LOW, HIGH)] * masses, seed=seed, vectorized=True, updating="deferred", polish=False)
    return float(2 * least_squares(residuals, found.x, bounds=(LOW, HIGH), ftol=1e-12).cost)


def main(path: str, masses: int, runs: int) -> None:
    hertz, re, im = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    times, costs = [], []
    for seed in range(1, runs + 1):
        start = time.perf_counter()
        costs.append(recover(2j * np.pi * hertz, re + 1j * im, masses, seed))
        times.append(time.perf_counter() - start)
    report("seconds", [statistics.median(times)])
    report("costs", costs)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
