"""The failures of like elements that are replaced as they fail, and the kernel estimate of their flow."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from relia.stats import chebyshev
from relia.stats.sizes import Sizes

Floats = NDArray[np.float64]

# Past this many dated failures, neighbours share a kernel that has their mean and variance.
MOST_DATED_KERNELS = 1000
_CELLS_AT_ONCE = 500_000
_NARROW = 1e-4  # an interval this small against its bandwidth is a point; the difference of Φ would be noise
_FAR = 8.5  # bandwidths from its centre, where a kernel has less than 1e-17 left
# A kernel this wide, as a share of the observation, has nothing left beyond the degree of the interpolation.
_SMOOTH = _FAR / (2 * chebyshev.DEGREE)
_MOST_STEPS_INTERPOLATED = 4000  # the matrix takes 2 kB a step


@dataclass(frozen=True, eq=False)
class Flow:
    """`counts[j]` failures fell in `[starts[j], ends[j]]`; for dated failures the two ends are equal."""

    elements: int
    duration: float
    starts: Floats
    ends: Floats
    counts: Floats
    history: Sizes | None = None  # if the number of elements has changed; `elements` is then the last one

    @cached_property
    def sizes(self) -> Sizes:
        return self.history or Sizes.constant(self.elements, self.duration)

    @cached_property
    def weights(self) -> Floats:
        """For each record, how many failures of `elements` elements one of its own stands for."""
        return self.elements / self.sizes.mean_between(self.starts, self.ends)

    @property
    def failures(self) -> int:
        return round(self.counts.sum())

    def mapped(self, clock: Callable[[Floats], Floats]) -> "Flow":
        """The same failures in the time that an increasing `clock` tells."""
        duration = float(clock(np.array([self.duration]))[0])
        history = self.history and self.history.mapped(clock)
        return Flow(self.elements, duration, clock(self.starts), clock(self.ends), self.counts, history)

    def regrouped(self, intervals: int) -> NDArray[np.int64]:
        """The counts in intervals of equal exposure, with each record's failures spread evenly over its own."""
        if self.history:
            return replace(self, history=None).mapped(self.history.exposure).regrouped(intervals)
        dated = self.ends <= self.starts
        edges = np.linspace(0, self.duration, intervals + 1)
        counts = np.histogram(self.starts[dated].clip(0, self.duration), edges, weights=self.counts[dated])[0]
        with np.errstate(over="ignore"):  # a steep clock shrinks the early years to almost nothing
            shares = ((edges[:, None] - self.starts[~dated]) / (self.ends - self.starts)[~dated]).clip(0, 1)
        return np.rint(counts + np.diff(np.rint(shares * self.counts[~dated]).sum(axis=1))).astype(np.int64)


@dataclass(frozen=True, eq=False)
class _Kernels:
    """Normal kernels at dates, and ones spread evenly over intervals. Each array has a column for each kernel."""

    dated: Floats  # rows: the date, the bandwidth, the weight
    spread: Floats  # rows: the start, the end, the bandwidth, the weight over the length

    def split(self, bandwidth: float) -> tuple["_Kernels", "_Kernels"]:
        """Those narrower than `bandwidth`, and the others."""
        dated, spread = self.dated[1] < bandwidth, self.spread[2] < bandwidth
        narrow = _Kernels(self.dated[:, dated], self.spread[:, spread])
        return narrow, _Kernels(self.dated[:, ~dated], self.spread[:, ~spread])

    def rate(self, times: Floats) -> Floats:
        return self._sum(times, normal_density, special.ndtr, order=0)

    def integral(self, times: Floats) -> Floats:
        return self._sum(times, _normal_integral, _normal_second_integral, order=1)

    def _sum(
        self, times: Floats, of_date: Callable[[Floats], Floats], of_edge: Callable[[Floats], Floats], *, order: int
    ) -> Floats:
        """The sum of the kernels (`order` 0) or of their antiderivatives (`order` 1)."""
        (dates, date_widths, weights), (starts, ends, widths, heights) = self.dated, self.spread
        date_weights, interval_weights = weights * date_widths ** (order - 1), heights * widths**order
        pieces = 1 + len(times) * (len(dates) + len(starts)) // _CELLS_AT_ONCE
        sums = [
            of_date((column - dates) / date_widths) @ date_weights
            + (of_edge((column - starts) / widths) - of_edge((column - ends) / widths)) @ interval_weights
            for column in np.array_split(times[:, None], pieces)
        ]
        return np.concatenate(sums)


class KernelFlow:
    """The flow parameter ω(t) of one element: a normal kernel for each failure, widening with its rank."""

    def __init__(self, flow: Flow, sigma: float) -> None:
        self.flow, self.sigma = flow, sigma
        order = np.argsort(flow.starts + flow.ends, kind="stable")
        order = order[flow.counts[order] > 0]
        starts, ends, failures, each = flow.starts[order], flow.ends[order], flow.counts[order], flow.weights[order]
        counts = failures * each
        self._per_element = float(counts.sum()) / flow.elements
        before = np.cumsum(counts) - counts
        variance_per_rank = sigma**2 / flow.elements
        widths = np.sqrt(variance_per_rank * (before + counts / 2))
        dated = ends - starts <= _NARROW * widths
        heights = counts[~dated] / (ends - starts)[~dated] / flow.elements
        dates, date_widths, weights = _dated_kernels(
            starts[dated], failures[dated], each[dated], before[dated], variance_per_rank
        )
        self._kernels = _Kernels(
            dated=np.array([dates, date_widths, weights / flow.elements]),
            spread=np.array([starts[~dated], ends[~dated], widths[~dated], heights]),
        )

    def rate(self, times: ArrayLike) -> Floats:
        """ω(t)."""
        times = np.atleast_1d(np.asarray(times, dtype=float))
        return self._kernels.rate(times) + self.correction(times)

    def expected(self, times: ArrayLike) -> Floats:
        """∫₀ᵗω, in closed form, so that no grid can miss a narrow kernel."""
        times = np.append(0.0, np.asarray(times, dtype=float))
        total = self._kernels.integral(times) + self._correction_integral(times)
        return total[1:] - total[0]

    def expected_on_grid(self, times: Floats) -> Floats:
        """`expected` to rounding, and sooner, for `times` that divide the whole observation evenly."""
        steps, duration = len(times) - 1, self.flow.duration
        if steps > _MOST_STEPS_INTERPOLATED:
            return self.expected(times)
        narrow, wide = self._kernels.split(_SMOOTH * duration)
        interpolated = chebyshev.interpolation(steps) @ wide.integral(duration * chebyshev.POINTS)
        total = interpolated + narrow.integral(times) + self._correction_integral(times)
        return total - total[0]

    def mean_life(self) -> float:
        """T/∫₀ᵀω."""
        return self.flow.duration / float(self.expected([self.flow.duration])[0])

    def correction(self, times: Floats) -> Floats:
        """ε(t): the part of ω(t) that belongs to the kernels of failures yet to come."""
        spacing, width = self._correction_scales()
        ahead, mirrored = (self.flow.duration - times) / width, (self.flow.duration + times) / width
        return (special.erfc(ahead) + np.exp(-(ahead**2)) * special.erfcx(mirrored)) / (2 * spacing)

    def _correction_integral(self, times: Floats) -> Floats:
        spacing, width = self._correction_scales()
        behind = math.sqrt(2) * (times - self.flow.duration) / width
        ramp = math.sqrt(2) * width * _normal_second_integral(behind)
        return (ramp + self.sigma**2 * self.correction(times)) / (2 * spacing)

    def _correction_scales(self) -> tuple[float, float]:
        return self.flow.duration / self._per_element, self.sigma * math.sqrt(2 * self._per_element)


def normal_density(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)


def _normal_integral(z: Floats) -> Floats:
    """Φ, worked out only where it differs from a step."""
    values, near = (z > 0).astype(float), np.abs(z) < _FAR
    values[near] = special.ndtr(z[near])
    return values


def _normal_second_integral(z: Floats) -> Floats:
    return z * _normal_integral(z) + normal_density(z)


def _dated_kernels(
    dates: Floats, counts: Floats, each: Floats, before: Floats, variance_per_rank: float
) -> tuple[Floats, Floats, Floats]:
    """The centres, bandwidths and numbers of failures of the kernels of dated failures, which weigh `each`."""
    total = counts.sum()
    dated_before = np.cumsum(counts) - counts
    if total <= MOST_DATED_KERNELS:
        repeats = counts.astype(np.int64)
        weights = np.repeat(each, repeats)
        place_in_record = np.arange(1, repeats.sum() + 1) - np.repeat(dated_before, repeats)
        ranks = np.repeat(before, repeats) + weights * place_in_record
        return np.repeat(dates, repeats), np.sqrt(variance_per_rank * ranks), weights
    pool = np.unique(dated_before * MOST_DATED_KERNELS // total, return_inverse=True)[1]
    weighted = counts * each
    weights = np.bincount(pool, weighted).astype(float)
    centres = np.bincount(pool, weighted * dates) / weights
    variances = variance_per_rank * (before + (weighted + each) / 2) + (dates - centres[pool]) ** 2
    return centres, np.sqrt(np.bincount(pool, weighted * variances) / weights), weights
