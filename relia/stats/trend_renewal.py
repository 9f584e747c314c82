"""A trend-renewal process: a clock Ψ⁻¹ tells a time in which the flow of failures is homogeneous."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy  # which loads `optimize` only when it is used

from relia.stats.flow import Floats
from relia.stats.renewal import Renewal

EXPONENTS = (0.05, 120.0)  # a fit that runs to either end is a step, not a trend
_BENDS = (1e-3, 1e6)  # (T/θ)^β; at the lower end the bounded form is the power law to within 0.05%
_FLAT = 1e-6  # of the mean slope
_SPANS = np.append(0, np.geomspace(1e-7, 1e7, 4000))  # in durations
_NEGLIGIBLE = 1e-4


@dataclass(frozen=True)
class PowerClock:
    """Ψ⁻¹(t) = (t/θ)^β."""

    scale: float
    exponent: float

    def __call__(self, times: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return (times / self.scale) ** self.exponent


@dataclass(frozen=True)
class BoundedClock:
    """Ψ⁻¹(t) = c·(1 − exp(−(t/θ)^β)) up to `end`, and a straight line at its last slope from there."""

    ceiling: float
    scale: float
    exponent: float
    end: float

    @property
    def last_slope(self) -> float:
        bend = (self.end / self.scale) ** self.exponent
        return self.ceiling * math.exp(-bend) * bend * self.exponent / self.end

    @property
    def has_stopped(self) -> bool:
        """Whether the last slope is zero, as far as a fit can tell."""
        return self.last_slope <= _FLAT * float(self(np.array(self.end))) / self.end

    def __call__(self, times: Floats) -> Floats:
        within = -self.ceiling * np.expm1(-((np.minimum(times, self.end) / self.scale) ** self.exponent))
        return within + self.last_slope * np.maximum(times - self.end, 0)


Clock = PowerClock | BoundedClock


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """The chance that a time is longer than each span."""

    spans: Floats
    probabilities: Floats

    @property
    def mean(self) -> float:
        return float(np.trapezoid(self.probabilities, self.spans))

    @property
    def dies_out(self) -> bool:
        """Whether the spans reach far enough for the mean to be trusted."""
        return bool(self.probabilities[-1] * self.spans[-1] <= _NEGLIGIBLE * self.mean)

    def at(self, spans: Floats) -> Floats:
        return np.interp(spans, self.spans, self.probabilities)

    def area_to(self, spans: Floats) -> Floats:
        strips = np.diff(self.spans) * (self.probabilities[:-1] + self.probabilities[1:]) / 2
        return np.interp(spans, self.spans, np.append(0, np.cumsum(strips)))

    def span_reached_with(self, probability: float) -> float:
        return float(np.interp(-probability, -self.probabilities, self.spans))


def fit_power_clock(times: Floats, cumulative: Floats) -> PowerClock | None:
    """Unweighted least squares; None if it has no optimum."""
    end = float(times[-1])
    fit = _least_squares(lambda exponent: (times / end) ** exponent, cumulative, [EXPONENTS])
    if fit is None:
        return None
    height, (exponent,) = fit
    return PowerClock(end * height ** (-1 / exponent), exponent)


def fit_bounded_clock(times: Floats, cumulative: Floats) -> BoundedClock | None:
    """Unweighted least squares; None if it has no optimum. Data that never level off give a distant ceiling."""
    end = float(times[-1])
    fit = _least_squares(
        lambda exponent, bend: np.expm1(-bend * (times / end) ** exponent) / math.expm1(-bend),
        cumulative,
        [EXPONENTS, _BENDS],
    )
    if fit is None:
        return None
    height, (exponent, bend) = fit
    return BoundedClock(-height / math.expm1(-bend), end * bend ** (-1 / exponent), exponent, end)


def first_life(renewal: Renewal, duration: float, clock: Clock | None = None) -> SurvivalCurve:
    """The life, in real time, of an element installed at the start. With no clock, time is real already."""
    spans = duration * _SPANS
    return SurvivalCurve(spans, renewal.survival(_told(spans, clock)))


def forward_time(renewal: Renewal, duration: float, clock: Clock | None = None) -> SurvivalCurve:
    """The real time from the end of the observation to an element's next failure."""
    spans = duration * _SPANS
    told = _told(duration + spans, clock)
    return SurvivalCurve(spans, renewal.forward_survival(told - told[0]))


def backward_time(renewal: Renewal, duration: float, clock: Clock | None = None) -> SurvivalCurve:
    """The real time since an element's last failure, or since the start, at the end of the observation."""
    spans = duration * np.append(_SPANS[_SPANS < 1], 1)
    told = _told(duration - spans, clock)
    return SurvivalCurve(spans, renewal.backward_survival(told[0] - told))


def _told(times: Floats, clock: Clock | None) -> Floats:
    return times if clock is None else np.minimum(clock(times), 1e200)


def _least_squares(
    shape: Callable[..., Floats], values: Floats, ranges: list[tuple[float, float]]
) -> tuple[float, list[float]] | None:
    """The height and parameters of `height * shape(*parameters)`. The first parameter must end inside its range."""
    if len(values) <= len(ranges):
        return None

    def fitted(logs: Floats) -> tuple[float, Floats]:
        curve = shape(*np.exp(logs))
        height = float(curve @ values / (curve @ curve))
        return height, (height * curve - values) / values[-1]

    def cost(logs: Floats) -> float:
        return float((fitted(logs)[1] ** 2).sum())

    low, high = np.log(ranges).T
    starts = np.array(list(product(*np.linspace(low, high, 15)[1:-1].T)))
    found = scipy.optimize.least_squares(
        lambda logs: fitted(logs)[1], min(starts, key=cost), bounds=(low, high), gtol=1e-12
    )
    # Towards a step the cost flattens out, and the search stops short of the end that it is heading for.
    ends = [np.append(end, found.x[1:]) for end in (low[0], high[0])]
    if not found.success or min(map(cost, ends)) <= cost(found.x) * (1 + 1e-6) + 1e-12:
        return None
    return fitted(found.x)[0], np.exp(found.x).tolist()
