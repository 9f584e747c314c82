"""Whether a failure rate changes with age, and the power law that describes it if it does.

One likelihood serves repaired units, as a power-law process, and lives, as a Weibull law (Meeker and Escobar,
"Statistical Methods for Reliability Data", chapters 8 and 16). Ages may be in any one unit.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy  # which loads `optimize` only when it is used
from numpy.typing import ArrayLike
from scipy import special

from relia.stats.exposure import ExposurePath, Floats

SIGNIFICANCE = 0.05
FEWEST_FOR_TREND = 3
FEWEST_FOR_NORMAL_LAW = 10
SHAPES = (0.1, 10.0)
SHAPES_WITH_FEW_EVENTS = (1.0, 4.0)  # from a constant rate to the steep wear of fatigue
_SHAPES_TRIED = 201
_INTERPOLATION_DEGREE = 40


@dataclass(frozen=True)
class TrendTest:
    """Laplace's test, on the share u of all exposure that came before each event's age."""

    events: int
    share_sum: float

    @property
    def statistic(self) -> float:
        """U: near standard normal if the rate is constant, and positive if it rises."""
        return (self.share_sum - self.events / 2) / math.sqrt(self.events / 12)

    @property
    def p_value(self) -> float:
        """Two-sided. For few events it is exact, from the Irwin–Hall law of a sum of uniform values."""
        n = self.events
        if n >= FEWEST_FOR_NORMAL_LAW:
            return float(2 * special.ndtr(-abs(self.statistic)))
        tail = max(min(self.share_sum, n - self.share_sum), 0.0)
        terms = ((-1) ** k * math.comb(n, k) * (tail - k) ** n for k in range(math.floor(tail) + 1))
        return min(1.0, 2 * math.fsum(terms) / math.factorial(n))

    @property
    def rises(self) -> bool:
        """At a two-sided significance of 0.05."""
        return self.p_value < SIGNIFICANCE and self.statistic > 0

    @property
    def falls(self) -> bool:
        """At a two-sided significance of 0.05."""
        return self.p_value < SIGNIFICANCE and self.statistic < 0


@dataclass(frozen=True, eq=False)
class AgeRecord:
    """How many units were watched at each age, and the ages of their events."""

    exposure: ExposurePath  # by age; no unit runs on past its last time
    ages: Floats
    untimed: int = 0  # further events, whose ages are not known
    closing: ArrayLike = False  # for each age, whether it is the last of several and ended its unit's record

    @classmethod
    def of(
        cls,
        ages: ArrayLike,
        ends: ArrayLike,
        *,
        starts: ArrayLike = 0.0,
        weights: ArrayLike = 1,
        untimed: int = 0,
        closing: ArrayLike = False,
    ) -> "AgeRecord":
        """Each unit was watched from its age in `starts` to that in `ends`, and stands for `weights` whole units."""
        first, last, counts = np.broadcast_arrays(*map(np.atleast_1d, (starts, ends, weights)))
        watched = (last > first) & (counts > 0)
        if not watched.any():
            raise ValueError("no unit was watched for any time")
        times, place = np.unique(np.concatenate([first[watched], last[watched]]).astype(float), return_inverse=True)
        changes = np.bincount(place, np.concatenate([counts[watched], -counts[watched]]))
        running = np.cumsum(changes).round().astype(np.int64)
        totals = np.concatenate([[0.0], np.cumsum(running[:-1] * np.diff(times))])
        return cls(ExposurePath(times, running, totals), np.asarray(ages, dtype=float), untimed, closing)

    @property
    def events(self) -> int:
        return len(self.ages) + self.untimed

    @property
    def youngest(self) -> float:
        return float(self.exposure.times[0])

    @property
    def oldest(self) -> float:
        return float(self.exposure.times[-1])

    @cached_property
    def trend(self) -> TrendTest | None:
        """None with fewer than three events. Unlike the pooled test, it stays right when a unit leaves at a failure."""
        ages = self.ages[~np.broadcast_to(np.asarray(self.closing, dtype=bool), self.ages.shape)]
        if len(ages) < FEWEST_FOR_TREND:
            return None
        return TrendTest(len(ages), float(self.exposure.total_at(ages).sum() / self.exposure.totals[-1]))

    def cumulative(self) -> tuple[Floats, Floats]:
        """The distinct ages of events, and the events per unit up to each (Nelson–Aalen), untimed ones shared out."""
        ages, counts = np.unique(self.ages, return_counts=True)
        piece = np.maximum(np.searchsorted(self.exposure.times, ages, side="left") - 1, 0)
        steps = counts / np.maximum(self.exposure.running[piece], 1)
        return ages, np.cumsum(steps) * self.events / max(len(self.ages), 1)


@dataclass(frozen=True)
class PowerLaw:
    """A unit expects θ·(t/T)^b events by the age t, where T is the oldest age watched.

    `theta` and `shape` may be arrays, for many laws at once.
    """

    theta: Any
    shape: Any
    oldest: float
    youngest: float = 0.0

    def expected(self, age: ArrayLike) -> Any:
        return self.theta * (np.asarray(age) / self.oldest) ** self.shape

    def age_at(self, expected: ArrayLike) -> Any:
        return self.oldest * (np.asarray(expected) / self.theta) ** (1 / self.shape)

    def mean_life(self) -> Any:
        return self.age_at(1.0) * special.gamma(1 + 1 / self.shape)

    def rate_at_oldest(self) -> Any:
        return self.theta * self.shape / self.oldest

    def worst_stretch_start(self, length: ArrayLike) -> Any:
        """The last stretch of `length` that was watched if the rate rises, and the first if it falls."""
        last = np.maximum(self.oldest - np.asarray(length), 0.0)
        return np.where(self.shape >= 1, last, np.minimum(self.youngest, last))

    def expected_in_worst_stretch(self, length: float) -> Any:
        start = self.worst_stretch_start(length)
        return self.expected(start + length) - self.expected(start)

    def worst_stretch_length(self, expected: float) -> Any:
        """The length of the worst stretch in which a unit expects so many events."""
        from_new = self.age_at(expected)
        to_oldest = self.oldest - self.age_at(np.maximum(self.theta - expected, 0.0))
        from_youngest = self.age_at(self.expected(self.youngest) + expected) - self.youngest
        within = np.where(self.shape >= 1, to_oldest, np.minimum(from_youngest, to_oldest))
        return np.where(expected >= self.theta, from_new, within)


@dataclass(frozen=True, eq=False)
class PowerLawFit:
    record: AgeRecord
    confidence: float
    best: PowerLaw | None  # None with no events
    plausible: PowerLaw  # for each shape that the data allow, the law with the largest θ that they allow

    def worst(self, value_of: Callable[[PowerLaw], Any], *, higher_is_better: bool = True) -> PowerLaw:
        """The plausible law under which `value_of` is worst. Its value there is the one-sided bound."""
        with np.errstate(over="ignore"):
            values = value_of(self.plausible)
        at = int(np.argmin(values) if higher_is_better else np.argmax(values))
        laws = self.plausible
        return PowerLaw(float(laws.theta[at]), float(laws.shape[at]), laws.oldest, laws.youngest)


def shape_range(timed_events: int) -> tuple[float, float]:
    return SHAPES if timed_events >= FEWEST_FOR_TREND else SHAPES_WITH_FEW_EVENTS


def fit_power_law(record: AgeRecord, *, confidence: float) -> PowerLawFit:
    """Maximum likelihood, and the laws within z²/2 of its maximum, for one-sided bounds at `confidence`.

    An untimed event tells of θ and not of the shape. With no events, θ·Σ(E/T)^b = −ln(1 − confidence).
    """
    events, timed = record.events, len(record.ages)
    low, high = shape_range(timed)
    log_exposure = _log_exposure(record)
    log_age_sum = float(np.log(_positive_ages(record) / record.oldest).sum())

    def law(expected_in_all: ArrayLike, shape: Any) -> PowerLaw:
        return PowerLaw(expected_in_all * np.exp(-log_exposure(shape)), shape, record.oldest, record.youngest)

    if not events:
        shapes = np.linspace(low, high, _SHAPES_TRIED)
        return PowerLawFit(record, confidence, None, law(-math.log1p(-confidence), shapes))

    def profile(shape: Any) -> Any:
        return timed * (np.log(shape) - log_exposure(shape)) + shape * log_age_sum

    # The profile is concave, so each search has one answer.
    found = scipy.optimize.minimize_scalar(lambda shape: -profile(shape), bounds=(low, high), method="bounded")
    best = max((low, high, float(found.x)), key=profile)
    floor = profile(best) - special.ndtri(confidence) ** 2 / 2

    def furthest_towards(edge: float) -> float:
        return (
            edge if profile(edge) >= floor else scipy.optimize.brentq(lambda shape: profile(shape) - floor, best, edge)
        )

    shapes = np.geomspace(furthest_towards(low), furthest_towards(high), _SHAPES_TRIED)
    # Raising θ by the factor r costs n·(r − 1 − ln r) of the likelihood.
    spare = np.maximum(profile(shapes) - floor, 1e-12 * events) / events
    factors = -special.lambertw(-np.exp(-1 - spare), k=-1).real
    return PowerLawFit(record, confidence, law(events, best) if timed else None, law(events * factors, shapes))


def _positive_ages(record: AgeRecord) -> Floats:
    """An event at age 0 has no likelihood under the law, so it is put halfway to the first age on record."""
    on_record = np.concatenate([record.ages, record.exposure.times])
    return np.maximum(record.ages, on_record[on_record > 0].min() / 2)


def _log_exposure(record: AgeRecord) -> Callable[[Any], Any]:
    """ln Σ[(E/T)^b − (S/T)^b] as a function of b. It is interpolated, so a large fleet is summed only a few times."""
    path = record.exposure
    aged = path.times > 0
    leaving = -np.diff(path.running, prepend=0)[aged]
    log_ages = np.log(path.times[aged] / record.oldest)

    def exact(log_shapes: Floats) -> Floats:
        return np.log([leaving @ np.exp(shape * log_ages) for shape in np.exp(log_shapes)])

    curve = np.polynomial.Chebyshev.interpolate(exact, _INTERPOLATION_DEGREE, domain=np.log(SHAPES))
    return lambda shape: curve(np.log(shape))


def closing_events(ages: Floats, units: ArrayLike, ends: Floats) -> Any:
    """Which events are the last of several on their unit, and end its record. `units[j]` indexes `ends`."""
    owners = np.asarray(units, dtype=np.intp)
    at_end = (ages >= ends[owners]) & (np.bincount(owners, minlength=len(ends))[owners] > 1)
    closing = np.zeros(len(ages), dtype=bool)
    candidates = np.flatnonzero(at_end)
    closing[candidates[np.unique(owners[candidates], return_index=True)[1]]] = True
    return closing
