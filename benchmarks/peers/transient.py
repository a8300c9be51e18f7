"""Fits two masses to a long record with SciPy: transient.py FILE lsim|lfilter RUNS.

The file holds the times, the input and the output as big-endian doubles. 'lsim' is what a user writes first.
'lfilter' is tuned by hand: one exact discretisation for each trial, a compiled filter, and MINPACK.
The time is that of the processor, in the main thread.
"""

import statistics
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, optimize, signal

Array = NDArray[np.float64]
START = np.array([2100.0, 770.0, 3.5])


def system(theta: Array) -> tuple[Array, Array, Array, Array]:
    k1, k2, c = theta
    a = np.array([[0, 0, 1, 0], [0, 0, 0, 1], [-k1 - k2, k2, -2 * c, c], [k2, -k2, c, -c]])
    return a, np.array([[0.0], [0], [0], [1]]), np.array([[0.0, 1, 0, 0]]), np.zeros((1, 1))


def main() -> None:
    t, u, y = np.fromfile(sys.argv[1], dtype=">f8").astype(np.float64).reshape(3, -1)
    size = np.std(y)

    def by_lsim(x: Array) -> Array:
        return np.asarray((signal.lsim(system(START * x), u, t, interp=False)[1] - y) / size)

    def by_lfilter(x: Array) -> Array:
        a, b, c, d = system(START * x)
        step = linalg.expm(np.block([[a, b], [np.zeros((1, 5))]]) * (t[1] - t[0]))
        numerator, denominator = signal.ss2tf(step[:4, :4], step[:4, 4:], c, d)
        return np.asarray((signal.lfilter(numerator[0], denominator, u) - y) / size)

    times = []
    for _ in range(int(sys.argv[3])):
        begin = time.thread_time()
        if sys.argv[2] == "lsim":
            fit = optimize.least_squares(by_lsim, np.ones(3))
        else:
            fit = optimize.least_squares(by_lfilter, np.ones(3), method="lm")
        times.append(time.thread_time() - begin)
    print("theta", *(START * fit.x))
    print("seconds", statistics.median(times))


if __name__ == "__main__":
    main()
