#!/usr/bin/env python3
"""Fits the circuit R0-p(R1,C1) to a spectrum with SciPy and a hand-written Jacobian.

Usage: cell.py DATA, as a user's whole script; or cell.py DATA trf|lm STARTS SECONDS, to time the fit.
"""
import sys

import numpy as np

from fitting import Array, Complex, Fit, fit
from timing import report, report_time

LOW, HIGH = np.array([1e-2, 1e-2, 1e-12]), np.array([1e6, 1e6, 1.0])
MIDDLE = np.sqrt(LOW * HIGH)


def read(path: str) -> tuple[Complex, Complex]:
    """The points s and the impedances, from a ZPlot file or from the columns freq_hz, re, im."""
    with open(path, encoding="latin-1") as lines:
        if path.endswith(".z"):
            next(line for line in lines if line.startswith("End Comments"))
            hertz, re, im = np.loadtxt(lines, usecols=(0, 4, 5), unpack=True)
        else:
            hertz, re, im = np.loadtxt(lines, delimiter=",", skiprows=1, unpack=True)
    return 2j * np.pi * hertz, re + 1j * im


def recover(s: Complex, z: Complex, start: Array, bounded: bool) -> Fit:
    def residual(x: Array) -> Array:
        r0, r1, c1 = np.exp(x)
        error: Complex = r0 + r1 / (1 + r1 * c1 * s) - z
        return error.view(np.float64)

    def jacobian(x: Array) -> Array:
        r0, r1, c1 = np.exp(x)
        lag = r1 * c1 * s
        slopes = np.empty((3, len(s)), np.complex128)
        slopes[0] = r0
        slopes[1] = r1 / (1 + lag) ** 2
        slopes[2] = -lag * slopes[1]
        return slopes.view(np.float64).T

    return fit(residual, jacobian, start, (LOW, HIGH) if bounded else None)


def main(arguments: list[str]) -> None:
    s, z = read(arguments[0])
    bounded = arguments[1:2] != ["lm"]
    best = recover(s, z, MIDDLE, bounded)
    report("theta", best.theta)
    report("std", best.std)
    if len(arguments) > 1:
        report_time(lambda: recover(s, z, MIDDLE, bounded), float(arguments[3]))
        with np.errstate(all="ignore"):
            report("costs", [recover(s, z, start, bounded).cost for start in np.loadtxt(arguments[2], ndmin=2)])


if __name__ == "__main__":
    main(sys.argv[1:])
