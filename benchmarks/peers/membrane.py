#!/usr/bin/env python3
"""Writes a clamped membrane with Rayleigh damping and its noisy response, and times a sweep by SciPy's sparse LU.

Usage: membrane.py FOLDER LENGTH WIDTH REGIONS POINTS
"""
import sys
import time
from pathlib import Path

import numpy as np
from scipy.io import mmwrite
from scipy.sparse import coo_matrix, csc_matrix, diags, identity, kron, vstack
from scipy.sparse.linalg import splu

from timing import report

SIDES = 1.3, 1.0
MODULI, ALPHA, BETA = (2000.0, 3100.0), 3.0, 2e-5
NOISE = 0.01


def stiffnesses(length: int, width: int, regions: int) -> list[csc_matrix]:
    """Of linear triangles on a regular grid, for a unit modulus in each of the regions along its length."""
    aspect = np.sqrt(SIDES[1] / (width + 1) * (length + 1) / SIDES[0])
    along, across = (diags([1.0, -1.0], [0, -1], (n + 1, n)) for n in (length, width))
    strain = vstack([kron(along, identity(width)) * aspect, kron(identity(length), across) / aspect])
    places = np.r_[np.repeat(np.arange(length + 1) + 0.5, width), np.repeat(np.arange(length) + 1, width + 1)]
    region = np.floor(regions * places / (length + 1))
    return [csc_matrix(strain.T @ diags(1.0 * (region == k)) @ strain) for k in range(regions)]


def model(nodes: int, regions: int, source: int, sensor: int) -> str:
    def terms(factor: str) -> str:
        return ", ".join(f"{{times: {factor}E{k + 1}, matrix: {{file: K{k + 1}.mtx}}}}" for k in range(regions))

    moduli = ", ".join(f"E{k + 1}: [260, 26000]" for k in range(regions))
    return f"""parameters: {{{moduli}, alpha: [0.01, 100], beta: [1e-7, 1e-3]}}
second_order:
  mass: {{file: M.mtx}}
  stiffness: {{sum: [{terms("")}]}}
  damping: {{sum: [{{times: alpha, matrix: {{file: M.mtx}}}}, {terms("beta*")}]}}
  input: {{size: [{nodes}, 1], entries: [[{source + 1}, 1, 1]]}}
  displacement: {{size: [1, {nodes}], entries: [[1, {sensor + 1}, 1]]}}
"""


def main(folder: Path, length: int, width: int, regions: int, points: int) -> None:
    nodes = length * width
    source, sensor = (int(x * length) * width + int(y * width) for x, y in ((0.23, 0.31), (0.71, 0.62)))
    parts = stiffnesses(length, width, regions)
    mass = csc_matrix(identity(nodes) * SIDES[0] / (length + 1) * SIDES[1] / (width + 1))
    stiffness = csc_matrix(sum(modulus * part for modulus, part in zip(MODULI, parts)))
    hertz = 10 + np.arange(points)
    load = np.zeros(nodes, np.complex128)
    load[source] = 1

    # The order for symmetric matrices is SuperLU's fastest here.
    start = time.process_time()
    matrices = ((s * s + ALPHA * s) * mass + (1 + BETA * s) * stiffness for s in 2j * np.pi * hertz)
    h = np.array([splu(matrix, "MMD_AT_PLUS_A").solve(load)[sensor] for matrix in matrices])
    report("seconds", [time.process_time() - start])

    folder.mkdir(parents=True, exist_ok=True)
    for name, matrix in [("M", mass)] + [(f"K{k + 1}", part) for k, part in enumerate(parts)]:
        mmwrite(folder / f"{name}.mtx", coo_matrix(matrix), precision=17)
    (folder / "model.yaml").write_text(model(nodes, regions, source, sensor))
    h *= 1 + NOISE * np.random.default_rng(1).normal(size=2 * points).view(np.complex128)
    np.savetxt(folder / "data.csv", np.c_[hertz, h.real, h.imag], delimiter=",", header="freq_hz,re,im", comments="")
    report("theta", [*MODULI[:regions], ALPHA, BETA])


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
