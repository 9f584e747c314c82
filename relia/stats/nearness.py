"""A probability that measures how near a state is to a critical one, and the union of such probabilities."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Law:
    """A two-sided exponential law of the distance f from the critical state: 0.5 at f = 0, `target` at f = `scale`."""

    target: float
    scale: float

    @property
    def steepness(self) -> float:
        return math.log(0.5 / self.target) / self.scale

    def distance(self, state: ArrayLike, *, normal: float, critical: float) -> NDArray[np.float64]:
        """0 at the critical state and `scale` at the normal one, whichever of them is the larger."""
        return self.scale * ((np.asarray(state, dtype=float) - critical) / (normal - critical))

    def probability(self, distance: ArrayLike) -> NDArray[np.float64]:
        distance = np.asarray(distance, dtype=float)
        tail = 0.5 * np.exp(-self.steepness * np.abs(distance))
        return np.where(distance < 0, 1 - tail, tail)


def any_of(probabilities: ArrayLike) -> NDArray[np.float64]:
    """1 − Π(1 − P) along the first axis, exact far below 1e-16. A NaN takes no part."""
    with np.errstate(divide="ignore"):  # a certain event gives log 0, and rightly the result 1
        return 0.0 - np.expm1(np.nansum(np.log1p(-np.asarray(probabilities, dtype=float)), axis=0))
