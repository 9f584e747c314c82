"""From the flow of failures to the law of one element's life, and the times to its next and last failure."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
import scipy  # which loads `linalg` only when it is used

from relia.stats.flow import Floats

LEAST_STEPS = 1000
STEPS_PER_MEAN_LIFE = 40
MOST_STEPS = 40_000
MASS_TOLERANCE = 0.05
STEP_TOLERANCE = 0.01  # of the mean life: how far ∫P may move when the step is doubled
_STEPS_AT_ONCE = 128


class Instability(StrEnum):
    """Why a solution of the renewal equation cannot be used."""

    TOO_MANY_STEPS = "too-many-steps"
    NOT_CONVERGED = "not-converged"
    MASS_LOST = "mass-lost"
    AREA_EXCEEDS_MEAN = "area-exceeds-mean"


@dataclass(frozen=True)
class ExponentialRenewal:
    """Exponential lives, watched for `duration`."""

    mean: float
    duration: float

    def survival(self, ages: Floats) -> Floats:
        return np.exp(-ages / self.mean)

    def forward_survival(self, spans: Floats) -> Floats:
        return self.survival(spans)

    def backward_survival(self, spans: Floats) -> Floats:
        return self.survival(spans)


@dataclass(frozen=True, eq=False)
class SolvedRenewal:
    """P(t) on an even grid over the observation, and beyond it an exponential tail that makes up the mean."""

    mean: float
    times: Floats
    expected: Floats  # ∫₀ᵗω
    probabilities: Floats  # P(t), within [0, 1] and non-increasing
    last_density: float  # f(T) as solved, so possibly negative

    @property
    def duration(self) -> float:
        return float(self.times[-1])

    @property
    def area(self) -> float:
        """∫₀ᵀP."""
        return float(np.trapezoid(self.probabilities, self.times))

    @property
    def mass(self) -> float:
        """P(T) + ∫P(T−u)ω(u)du: the chance that the element now in place has some age, so 1 if all is well."""
        return float(self._older_than[0])

    def survival(self, ages: Floats) -> Floats:
        """P(t): the chance that a life is longer than each age."""
        return self._with_tail(ages, self.probabilities)

    def forward_survival(self, spans: Floats) -> Floats:
        """The chance that the element in place at the end runs each span more."""
        return self._with_tail(spans * self._forward_excess, self._runs_on)

    def backward_survival(self, spans: Floats) -> Floats:
        """The chance that the element in place at the end has run each span, up to the duration."""
        return np.interp(spans, self.times, self._older_than) / self.mass

    def standard_deviation(self) -> float | None:
        """Of a life whose tail has the rate f(T)/P(T); None if it needs a tail and that rate is not positive."""
        first, second = self.area, 2 * float(np.trapezoid(self.times * self.probabilities, self.times))
        if (left := float(self.probabilities[-1])) > 0:
            if self.last_density <= 0:
                return None
            tail = left / self.last_density
            first, second = first + left * tail, second + 2 * left * tail * (self.duration + tail)
        return math.sqrt(second - first**2) if second > first**2 else None

    def _with_tail(self, spans: Floats, on_grid: Floats) -> Floats:
        rate, beyond = self._tail_rate, np.maximum(spans - self.duration, 0)
        return np.interp(spans, self.times, on_grid) * (np.exp(-rate * beyond) if rate > 0 else beyond == 0)

    @cached_property
    def _tail_rate(self) -> float:
        """Zero where there is no tail."""
        missing_area = self.mean - self.area
        return float(self.probabilities[-1]) / missing_area if missing_area > 0 else 0.0

    @cached_property
    def _older_than(self) -> Floats:
        by_age = _midpoints(self.probabilities) * np.diff(self.expected)[::-1]
        return self.probabilities[-1] + np.append(np.cumsum(by_age[::-1])[::-1], 0)

    @cached_property
    def _runs_on(self) -> Floats:
        steps = len(self.times) - 1
        extended = self.survival(np.linspace(0, 2 * self.duration, 2 * steps + 1))
        # The convolution wraps round, but only onto the part that is left out.
        spectrum = np.fft.rfft(_midpoints(extended)) * np.fft.rfft(np.diff(self.expected), 2 * steps)
        replaced = np.fft.irfft(spectrum)[steps - 1 : 2 * steps]
        # A bound that holds exactly, and so removes the transform's rounding noise where P is zero.
        most = (1 + self.expected[-1]) * self.probabilities
        return np.minimum.accumulate((extended[steps:] + replaced).clip(0, most)) / self.mass

    @cached_property
    def _forward_excess(self) -> float:
        """Clipping P can leave the forward time's law with a mean above V(T); it is then shrunk to that mean."""
        tail = self._runs_on[-1] / self._tail_rate if self._tail_rate > 0 else 0.0
        return max(1.0, float(np.trapezoid(self._runs_on, self.times) + tail) / self.mean)


Renewal = ExponentialRenewal | SolvedRenewal


def solve_renewal(expected: Callable[[Floats], Floats], *, duration: float, mean: float) -> SolvedRenewal | None:
    """Solve f(t) = ω(t) − ∫f(t−x)ω(x)dx, given ∫₀ᵗω. None if the lives are too short for any affordable grid."""
    steps = 2 * math.ceil(max(LEAST_STEPS, STEPS_PER_MEAN_LIFE * duration / mean) / 2)
    if steps > MOST_STEPS:
        return None
    times = np.linspace(0, duration, steps + 1)
    return _solve_on(times, expected(times), mean)


def instability(solved: SolvedRenewal | None) -> Instability | None:
    """What keeps the solution from being a distribution of lives with the given mean, if anything."""
    if solved is None:
        return Instability.TOO_MANY_STEPS
    if not abs(solved.mass - 1) <= MASS_TOLERANCE:
        return Instability.MASS_LOST
    if solved.area > solved.mean:
        return Instability.AREA_EXCEEDS_MEAN
    coarse = _solve_on(solved.times[::2], solved.expected[::2], solved.mean)
    return None if abs(coarse.area - solved.area) <= STEP_TOLERANCE * solved.mean else Instability.NOT_CONVERGED


def mean_forward_time(mean: float | Floats, expected: Floats, times: Floats) -> Floats:
    """V(t) by Wald's identity, from the mean life and the renewal function at t."""
    return mean * (1 + expected) - times


def _solve_on(times: Floats, expected: Floats, mean: float) -> SolvedRenewal:
    """The equation integrated once, P(t) + ∫P(t−u)ω(u)du = 1, by the trapezoidal rule on each step's failures."""
    increments = np.diff(expected)
    weights = np.append(1 + increments[0] / 2, _midpoints(increments))
    solved = np.append(1, _deconvolved_while_positive(1 - increments / 2, weights))
    last_density = float(solved[-2] - solved[-1]) / float(times[1])
    return SolvedRenewal(mean, times, expected, np.minimum.accumulate(solved), last_density)


def _deconvolved_while_positive(sums: Floats, weights: Floats) -> Floats:
    """The x for which Σⱼ weights[k−j]·x[j] = sums[k], by forward substitution, a block of steps at a time.

    It is zero from its first value that is not positive: P may not rise again, and the rest might overflow.
    """
    within_block = scipy.linalg.toeplitz(weights[:_STEPS_AT_ONCE])  # only its lower triangle is read
    solved = np.zeros(len(sums))
    for start in range(0, len(sums), _STEPS_AT_ONCE):
        end = min(start + _STEPS_AT_ONCE, len(sums))
        from_earlier = np.convolve(weights[1:end], solved[:start], "valid") if start else 0
        triangle = within_block[: end - start, : end - start]
        block = scipy.linalg.solve_triangular(triangle, sums[start:end] - from_earlier, lower=True, check_finite=False)
        solved[start:end] = np.where(np.logical_or.accumulate(block <= 0), 0, block)
        if solved[end - 1] == 0:
            break
    return solved


def _midpoints(values: Floats) -> Floats:
    return (values[:-1] + values[1:]) / 2
