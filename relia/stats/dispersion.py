"""Two ways for data to spread wider than a constant rate allows: unlike units, and long-tailed times."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia.stats.exponential import chi2_quantile

FEWEST_EVENTS = 5
CLUSTERING_LIMIT = 1.645  # one-sided, at 0.05
_MOST_NAMED = 3


@dataclass(frozen=True)
class Clustering:
    """Dean and Lawless's score test (JASA 84, 1989) of counts n against their Poisson means μ."""

    units: int
    events: int
    exposure: float
    squared_residuals: float  # Σ(n − μ)²
    squared_means: float  # Σμ²
    most_failing: tuple[tuple[int, int], ...]  # the position and the count of the units furthest above their μ

    @property
    def statistic(self) -> float:
        return (self.squared_residuals - self.events) / math.sqrt(2 * self.squared_means)

    @property
    def significant(self) -> bool:
        return self.statistic > CLUSTERING_LIMIT

    @property
    def inflation(self) -> float:
        """φ: how many times the variance of the count of events exceeds a Poisson one."""
        return self.units / (self.units - 1) * self.squared_residuals / self.events

    def upper_rate(self, confidence: float) -> float:
        """The one-sided bound on the mean rate, with both the events and the exposure divided by φ."""
        return chi2_quantile(confidence, 2 * self.events / self.inflation + 2) * self.inflation / (2 * self.exposure)


def clustering(counts: ArrayLike, exposures: ArrayLike) -> Clustering | None:
    """Of each repaired unit's events and exposure. None with under five events, or a single unit."""
    events, watched = np.asarray(counts, dtype=float), np.asarray(exposures, dtype=float)
    units = int(np.count_nonzero((watched > 0) | (events > 0)))
    if events.sum() < FEWEST_EVENTS or units < 2 or not watched.any():
        return None
    means = events.sum() * watched / watched.sum()
    residuals = events - means
    repeating = np.flatnonzero((events > 1) & (residuals > 0))
    worst = repeating[np.argsort(-residuals[repeating], kind="stable")[:_MOST_NAMED]]
    most_failing = tuple((int(unit), int(events[unit])) for unit in worst)
    sums = float(watched.sum()), float(residuals @ residuals), float(means @ means)
    return Clustering(units, int(events.sum()), *sums, most_failing)


@dataclass(frozen=True)
class Lognormal:
    """A sample of times, by the mean and the unbiased variance of their logarithms."""

    size: int
    log_mean: float
    log_variance: float
    mean: float

    @property
    def advantage(self) -> float:
        """The lognormal law's greatest log-likelihood, less the exponential law's."""
        variance = self.log_variance * (self.size - 1) / self.size
        if variance <= 0:
            return math.inf
        lognormal = -self.log_mean - math.log(2 * math.pi * math.e * variance) / 2
        return self.size * (lognormal + math.log(self.mean) + 1)

    def student_quantile(self, confidence: float) -> float:
        return float(special.stdtrit(self.size - 1, confidence))

    def upper_mean(self, confidence: float, *, other_variance: float = 0.0) -> float:
        """The one-sided bound of Zou, Huo and Taleban (Environmetrics 20, 2009), in the unit of the times.

        Cox's simpler bound takes the variance's error as symmetric, and so is too low for a few widely spread times.
        `other_variance` is that of the logarithm of a factor that the mean will get.
        """
        margin = math.hypot(*self.margins(confidence, other_variance=other_variance))
        return math.exp(min(self.log_mean + self.log_variance / 2 + margin, 700))

    def margins(self, confidence: float, *, other_variance: float = 0.0) -> tuple[float, float]:
        """How far above their estimates the mean and half the variance of the logarithms may be."""
        degrees = self.size - 1
        of_mean = self.student_quantile(confidence) * math.sqrt(self.log_variance / self.size + other_variance)
        return of_mean, self.log_variance / 2 * (degrees / chi2_quantile(1 - confidence, degrees) - 1)

    def score(self, time: float) -> float:
        """How many standard deviations `time` is above the median, on the scale of logarithms."""
        return (math.log(time) - self.log_mean) / math.sqrt(max(self.log_variance, 1e-12))

    def lower_share_within(self, time: float, confidence: float) -> float:
        """The one-sided bound on the chance of a time no longer than `time`, by the delta method."""
        score = self.score(time)
        error = math.sqrt(1 / self.size + score**2 / (2 * (self.size - 1)))
        return float(special.ndtr(score - self.student_quantile(confidence) * error))


def fit_lognormal(times: ArrayLike) -> Lognormal | None:
    """Of the positive times; None with under five."""
    sample = np.asarray(times, dtype=float)
    sample = sample[sample > 0]
    if len(sample) < FEWEST_EVENTS:
        return None
    logs = np.log(sample)
    return Lognormal(len(sample), float(logs.mean()), float(logs.var(ddof=1)), float(sample.mean()))
