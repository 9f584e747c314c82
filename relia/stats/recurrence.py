"""Repeated failures in a fleet whose units are each observed over ages of their own."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class LaplaceTest:
    offset: float  # Σ(t − E/2)
    spread: float  # √(ΣE²/12)

    @property
    def statistic(self) -> float:
        return self.offset / self.spread

    @property
    def p_value(self) -> float:
        return float(2 * special.ndtr(-abs(self.statistic)))


@dataclass(frozen=True)
class MeanCumulative:
    ages: Floats
    mean: Floats
    standard_error: Floats


def laplace_test(ages: Floats, unit_ends: Floats) -> LaplaceTest:
    """The pooled two-sided test of a constant rate. `unit_ends[j]` is the last age of the unit that had failure j."""
    return LaplaceTest(float(np.sum(ages - unit_ends / 2)), float(np.sqrt(np.sum(unit_ends**2) / 12)))


def mean_cumulative(
    ages: Floats, units: NDArray[np.intp], ends: Floats, *, points: int = 120, starts: Floats | None = None
) -> MeanCumulative:
    """Failures per unit up to each age, with the robust error of Lawless and Nadeau (Technometrics 37, 1995).

    `units[j]` indexes `ends`, and `starts` where the units were not watched from age 0. The result is exact, at up
    to `points` of the ages at which units failed.
    """
    times, position, counts = np.unique(ages, return_inverse=True, return_counts=True)
    starts = np.zeros(len(ends)) if starts is None else starts
    at_risk = np.searchsorted(np.sort(starts), times, side="right") - np.searchsorted(np.sort(ends), times, side="left")
    expected = np.concatenate([[0.0], np.cumsum(counts / at_risk**2)])
    expected_by_end = expected[np.searchsorted(times, ends, side="right")]
    expected_by_start = expected[np.searchsorted(times, starts, side="left")]
    chosen = np.unique(np.linspace(0, len(times) - 1, min(points, len(times))).round().astype(int))
    order = np.argsort(position, kind="stable")
    batches = np.split(order, np.searchsorted(position[order], chosen, side="right"))
    observed = np.zeros(len(ends))
    errors = []
    for index, batch in zip(chosen, batches, strict=False):
        np.add.at(observed, units[batch], 1 / at_risk[position[batch]])
        so_far = expected[index + 1]
        residuals = observed - np.minimum(expected_by_end, so_far) + np.minimum(expected_by_start, so_far)
        errors.append(np.sqrt(np.square(residuals).sum()))
    return MeanCumulative(times[chosen], np.cumsum(counts / at_risk)[chosen], np.array(errors))
