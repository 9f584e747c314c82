"""A renewal process with Weibull lives, fitted to counts of failures in consecutive intervals."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from relia.stats.flow import Floats
from relia.stats.renewal import mean_forward_time
from relia.stats.sizes import Sizes

SHAPES = (1.0, 10.0)

# The renewal function is tabulated once, in scales, to where it has met its asymptote at every shape.
_TABLE_SHAPES = np.geomspace(*SHAPES, 93)
_TABLE_STEP = 1 / 128
_TABLE_STEPS = 4096
_GRID = 33  # points along each side of the search box
_MOST_ROUNDS = 7
_PLAUSIBLE_SHAPES = 13
_PLAUSIBLE_TOTALS = 48


@dataclass(frozen=True)
class WeibullRenewal:
    shape: float
    scale: float
    mean: float
    forward_time: float  # the mean time to the next failure, at the last edge
    forward_time_bound: float  # its lower quantile over the resamples


@dataclass(frozen=True)
class PlausibleRenewal:
    shape: float
    scale: float
    mean: float
    renewals: float  # H, at the last edge
    forward_time: float


def renewal_function(shapes: Floats, times: Floats) -> Floats:
    """H(t) for a scale of 1 and shapes from 1 to 10. The arguments broadcast."""
    return _renewals(shapes, times, times**shapes)


def _renewals(shapes: Floats, times: Floats, powers: Floats) -> Floats:
    """`powers` are `times**shapes`, which on a grid cost far less as a product of two smaller arrays."""
    column = np.minimum(times / _TABLE_STEP, _TABLE_STEPS)
    left = np.minimum(column.astype(int), _TABLE_STEPS - 1)
    # A grid has few shapes, so it pays to find each one's own row first, as far as the times reach.
    row = np.log(np.ravel(shapes) / SHAPES[0]) / math.log(_TABLE_SHAPES[1] / SHAPES[0])
    top, width = np.minimum(row.astype(int), len(_TABLE_SHAPES) - 2), int(left.max(initial=0)) + 2
    down = (row - top)[:, None]
    rows = (_ratio_table()[top, :width] * (1 - down) + _ratio_table()[top + 1, :width] * down).ravel()
    cell = width * np.arange(len(top)).reshape(np.shape(shapes)) + left
    tabulated = (rows.take(cell) + np.diff(rows).take(cell) * (column - left)) * _distribution(powers)
    return tabulated + (times - column * _TABLE_STEP) / _mean(shapes)


def fit_weibull_renewal(
    edges: Floats, counts: Floats, elements: int | Sizes, *, quantile: float, resamples: int, seed: int
) -> WeibullRenewal | None:
    """Maximum likelihood, with the counts between `edges` taken as Poisson with means m·ΔH.

    Elements that were added later have their own ages, and the forward time is that of the first ones.

    None if the counts cannot tell the shape, or the likelihood has no maximum near the failures observed.
    """
    if len(counts) < 2 or not counts.any():
        return None
    duration = float(edges[-1])
    fleet = _Fleet(edges, elements)
    search = _Search(fleet, float(counts.sum()))
    shape, span, inside = search.best(counts[None, :])
    if not inside[0]:
        return None
    means = search.means(shape, span)[0]
    drawn = np.random.default_rng(seed).poisson(means, (resamples, len(counts)))
    # The resamples scatter about the fitted total, which a steep rise can put far from the observed one.
    shapes, spans, inside = _Search(fleet, float(means.sum())).best(drawn.astype(float))
    if inside.mean() < 1 - quantile / 2:
        return None
    scale = duration / float(span[0])
    return WeibullRenewal(
        shape=float(shape[0]),
        scale=scale,
        mean=scale * float(_mean(shape)[0]),
        forward_time=duration * float(_forward_share(shape, span)[0]),
        forward_time_bound=duration * float(np.quantile(_forward_share(shapes, spans), quantile)),
    )


def least_forward_time(
    edges: Floats, counts: Floats, elements: int | Sizes, *, steepest: float, confidence: float
) -> PlausibleRenewal:
    """Of the processes of shape 1 to `steepest` that the counts allow, the one with the least mean forward time.

    They are those within z²/2 of the greatest log-likelihood, for a one-sided bound at `confidence`. With no
    failures, they are those under which that has a chance of at least 1 − `confidence`.
    """
    duration, failures = float(edges[-1]), float(counts.sum())
    shapes = np.geomspace(SHAPES[0], steepest, _PLAUSIBLE_SHAPES)[:, None]
    if failures:
        reach = special.ndtri(confidence) ** 2 / 2
        most = -failures * special.lambertw(-math.exp(-1 - reach / failures), k=-1).real
        totals = np.linspace(failures, most, _PLAUSIBLE_TOTALS)
    else:
        totals = np.array([-math.log1p(-confidence)])
    fleet = _Fleet(edges, elements)
    spans = np.exp(fleet.log_spans_giving(shapes, totals, points=1000))
    forward = _forward_share(shapes, spans)
    if failures:
        likelihood = np.log(fleet.means(shapes, spans)) @ counts - totals
        forward = np.where(likelihood >= likelihood.max() - reach - 1e-6, forward, np.inf)
    row, column = np.unravel_index(np.argmin(forward), forward.shape)
    scale = duration / float(spans[row, column])
    mean, renewals = scale * float(_mean(shapes)[row, 0]), float(renewal_function(shapes[row, 0], spans[row, column]))
    return PlausibleRenewal(float(shapes[row, 0]), scale, mean, renewals, duration * float(forward[row, column]))


class _Fleet:
    """The failures that the elements expect, for shapes and spans T/scale that broadcast."""

    def __init__(self, edges: Floats, elements: int | Sizes) -> None:
        sizes = elements if isinstance(elements, Sizes) else Sizes.constant(elements, float(edges[-1]))
        entries, self._numbers = sizes.cohorts(edges)
        self._ages = np.maximum(edges - entries[:, None], 0) / edges[-1]  # by cohort and edge, as shares of T
        self._most = float(sizes.numbers.max())

    def means(self, shapes: Floats, spans: Floats) -> Floats:
        """Between each two edges."""
        shapes, spans = shapes[..., None], spans[..., None]
        means = sum(
            numbers * np.diff(_renewals(shapes, spans * ages, spans**shapes * ages**shapes))
            for numbers, ages in zip(self._numbers, self._ages, strict=True)
        )
        return np.maximum(means, 1e-300)

    def log_spans_giving(self, shapes: Floats, totals: Floats, *, points: int) -> Floats:
        """For each row of `shapes`, where the failures expected in all reach each of the rising `totals`."""
        # Summed by parts, the total needs H only at the ages at which a cohort's size changes.
        leaving = -np.diff(self._numbers, axis=1, append=0)
        ages = self._ages[:, 1:]
        counted = (leaving != 0) & (ages > 0)
        spans = np.geomspace(min(totals[0] / self._most, 0.1) / 2, totals[-1] / self._numbers[0, -1] + 2, points)
        terms = zip(ages[counted], leaving[counted], strict=True)
        curves = np.asarray(sum(number * renewal_function(shapes, spans * age) for age, number in terms))
        log_totals, log_spans = np.log(totals), np.log(spans)
        return np.array([np.interp(log_totals, log_curve, log_spans) for log_curve in np.log(curves)])


class _Search:
    """A grid that closes in on the maxima of many samples at once: their likelihoods are one matrix product.

    One side of its box is the shape. The other is the span T/scale, as a position between the spans that
    would give far too few and far too many failures at that shape, which keeps the likelihood's ridge level.
    """

    def __init__(self, fleet: _Fleet, failures: float) -> None:
        self.means = fleet.means
        reach = 0.5 + 6 / math.sqrt(failures)
        totals = failures * np.exp([-reach, reach])
        self.log_span_limits = fleet.log_spans_giving(_TABLE_SHAPES[:, None], totals, points=400).T

    def best(self, samples: Floats) -> tuple[Floats, Floats, Floats]:
        """Each sample's shape and span, and whether that span is inside the limits."""
        low, high = np.zeros(2), np.ones(2)
        for _ in range(_MOST_ROUNDS):
            across, down = np.linspace(low, high, _GRID).T
            points = np.stack(np.meshgrid(across, down), axis=-1).reshape(-1, 2)
            means = self.means(*self._parameters(across, down[:, None])).reshape(len(points), -1)
            likelihoods = samples @ np.log(means).T
            likelihoods -= means.sum(axis=1)
            chosen = likelihoods.argmax(axis=1)
            size = high - low
            margin = 3 * size / (_GRID - 1)
            low = np.maximum(points[chosen].min(axis=0) - margin, 0)
            high = np.minimum(points[chosen].max(axis=0) + margin, 1)
            if (high - low > 0.7 * size).all():
                break
        across, down = points[chosen].T
        return *self._parameters(across, down), (down > 0) & (down < 1)

    def _parameters(self, across: Floats, down: Floats) -> tuple[Floats, Floats]:
        """The shapes and spans at these shares of the box's two sides."""
        shapes = SHAPES[0] * (SHAPES[1] / SHAPES[0]) ** across
        least, most = (np.interp(shapes, _TABLE_SHAPES, limits) for limits in self.log_span_limits)
        return shapes, np.exp(least + (most - least) * down)


def _mean(shapes: Floats) -> Floats:
    return special.gamma(1 + 1 / shapes)


def _distribution(powers: Floats) -> Floats:
    return -np.expm1(-powers)


def _forward_share(shapes: Floats, spans: Floats) -> Floats:
    """V(T)/T."""
    return mean_forward_time(_mean(shapes), renewal_function(shapes, spans), spans) / spans


@cache
def _ratio_table() -> Floats:
    """H/F, which is smooth and starts at 1, so that H keeps its relative accuracy where failures are rare."""
    times = np.arange(_TABLE_STEPS + 2, dtype=np.float64) * _TABLE_STEP
    distribution = _distribution(times ** _TABLE_SHAPES[:, None])
    increments = np.diff(distribution, axis=1)
    weights = (increments + np.pad(increments[:, :-1], ((0, 0), (1, 0)))) / 2
    distribution = distribution[:, :-1]
    # H = F + H∗f by the trapezoidal rule is a quotient of power series; damping keeps it from wrapping round.
    size = 4 * _TABLE_STEPS
    damping = np.exp(-24 * np.arange(_TABLE_STEPS + 1) / size)
    quotient = np.fft.rfft(distribution * damping, size) / (1 - np.fft.rfft(weights * damping, size))
    expected = np.fft.irfft(quotient)[:, : _TABLE_STEPS + 1] / damping
    rare = distribution < 1e-4
    return np.where(rare, 1, expected / np.where(rare, 1, distribution))
