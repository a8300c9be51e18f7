"""A local fit by SciPy's least_squares in the logarithms of the parameters, with standard errors."""
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]


class Fit(NamedTuple):
    theta: Array
    std: Array
    cost: float


def fit(residual: Callable[[Array], Array], jacobian: Callable[[Array], Array], start: Array,
        bounds: tuple[Array, Array] | None) -> Fit:
    """With bounds by the trust-region reflective method, and without by MINPACK's Levenberg-Marquardt."""
    if bounds is None:
        found = least_squares(residual, np.log(start), jacobian, method="lm", ftol=1e-12)
    else:
        found = least_squares(residual, np.log(start), jacobian, bounds=np.log(bounds), ftol=1e-12)
    theta = np.exp(found.x)
    rows, columns = found.jac.shape
    if not np.isfinite(found.jac).all():
        return Fit(theta, np.full(columns, np.nan), np.inf)
    _, s, vt = np.linalg.svd(found.jac, full_matrices=False)
    variances = 2 * found.cost / (rows - columns) * ((vt / s[:, None]) ** 2).sum(axis=0)
    return Fit(theta, theta * np.sqrt(variances), 2 * found.cost)
