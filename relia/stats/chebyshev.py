"""A smooth function on a fine grid, from its values at fewer points."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

DEGREE = 256
POINTS = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2  # Chebyshev's, on [0, 1]


@lru_cache(maxsize=2)
def interpolation(steps: int) -> NDArray[np.float64]:
    """The matrix that takes a function's values at `POINTS` to those at the ends of `steps` equal steps over [0, 1].

    Berrut and Trefethen, Barycentric Lagrange Interpolation, formulas 4.2 and 5.4.
    """
    weights = (-1.0) ** np.arange(DEGREE + 1)
    weights[[0, -1]] /= 2
    distances = np.linspace(0, 1, steps + 1)[:, None] - POINTS
    terms = weights / np.where(distances == 0, 1e-200, distances)  # on one of the points, that point's value alone
    return terms / terms.sum(axis=1, keepdims=True)
