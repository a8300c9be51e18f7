#!/usr/bin/env python3
"""Fits a circuit by SciPy's basinhopping, with the settings of impedance.py's `fit(global_opt=True)`.

Those are SciPy's defaults, on the root mean square of the unweighted errors and in the parameters' own units. A hop is
refused if it ends below zero, or with an exponent above 1. The circuits are written out here, where impedance.py
evaluates a string at each call, so this is faster than impedance.py.
Usage: basinhopping.py battery|two-depressed-arcs DATA HOPS RUNS
"""
import statistics
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import basinhopping

from fitting import Array, Complex
from timing import report


def open_warburg(s: Complex, resistance: float, tau: float) -> Complex:
    root = np.sqrt(s * tau)
    z: Complex = resistance / (root * np.tanh(root))
    return z


def battery(s: Complex, x: Array) -> Complex:
    """R0-p(R1,C1)-p(R2-Wo1,C2)"""
    r0, r1, c1, r2, rw, tau, c2 = x
    z: Complex = r0 + 1 / (1 / r1 + c1 * s) + 1 / (1 / (r2 + open_warburg(s, rw, tau)) + c2 * s)
    return z


def depressed_arcs(s: Complex, x: Array) -> Complex:
    """L0-R0-p(R1,CPE1)-p(R2,CPE2)-Wo1"""
    l0, r0, r1, q1, n1, r2, q2, n2, rw, tau = x
    z: Complex = l0 * s + r0 + 1 / (1 / r1 + q1 * s**n1) + 1 / (1 / r2 + q2 * s**n2) + open_warburg(s, rw, tau)
    return z


class Circuit(NamedTuple):
    impedance: Callable[[Complex, Array], Complex]
    guess: list[float]
    exponents: list[int]


# The battery's guess is that of impedance.py's tutorial. The other is the truth, rounded to a power of ten.
CIRCUITS = {
    "battery": Circuit(battery, [0.01, 0.01, 100, 0.01, 0.05, 100, 1], []),
    "two-depressed-arcs": Circuit(depressed_arcs, [1e-7, 0.01, 0.01, 0.1, 1, 0.01, 10, 1, 0.1, 100], [4, 7]),
}


def recover(circuit: Circuit, s: Complex, z: Complex, hops: int, seed: int) -> float:
    """The sum of squares that one run reaches."""
    def rms(x: Array) -> float:
        return float(np.linalg.norm(circuit.impedance(s, x) - z) / np.sqrt(2 * len(z)))

    def is_physical(x_new: Array, **unused: object) -> bool:
        return bool((x_new >= 0).all() and (x_new[circuit.exponents] <= 1).all())

    with np.errstate(all="ignore"):
        found = basinhopping(rms, circuit.guess, niter=hops, accept_test=is_physical, seed=seed)
        return 2 * len(z) * rms(found.x) ** 2


def main(name: str, path: str, hops: int, runs: int) -> None:
    hertz, re, im = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    times, costs = [], []
    for seed in range(runs):  # impedance.py's is 0.
        start = time.perf_counter()
        costs.append(recover(CIRCUITS[name], 2j * np.pi * hertz, re + 1j * im, hops, seed))
        times.append(time.perf_counter() - start)
    report("seconds", [statistics.median(times)])
    report("costs", costs)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
