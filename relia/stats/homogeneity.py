"""Tests of whether counts of events in equal intervals come from a steady Poisson flow.

Each returns None where the counts cannot support it.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

_SAMPLES_AT_ONCE = 2000


@dataclass(frozen=True)
class ChiSquared:
    statistic: float  # infinite where a count is so unlikely that its probability underflows
    degrees: int
    p_value: float


@dataclass(frozen=True)
class RankTrend:
    score: int  # K
    variance: float  # DK

    @property
    def statistic(self) -> float:
        return self.score / math.sqrt(self.variance)

    @property
    def p_two_sided(self) -> float:
        return 2 * float(special.ndtr(-abs(self.statistic)))

    @property
    def p_rising(self) -> float:
        return float(special.ndtr(-self.statistic))


def poisson_fit(counts: ArrayLike) -> ChiSquared | None:
    """Pearson's test against a Poisson distribution, with a class for each count that occurs and one for the rest."""
    counts = np.asarray(counts, dtype=np.int64)
    degrees = len(np.unique(counts)) - 1
    return _chi_squared(float(_pearson(counts[None, :])[0]), degrees) if degrees > 0 else None


def poisson_fit_simulated(counts: ArrayLike, *, samples: int, seed: int) -> float:
    """The p-value of `poisson_fit` among Poisson samples of the same mean, each with its mean refitted.

    The classes are too sparse for the chi-squared distribution, which rejects most true flows of large counts.
    """
    counts = np.asarray(counts, dtype=np.int64)
    observed = _pearson(counts[None, :])[0] * (1 - 1e-9)  # a sample with the same frequencies is a tie
    simulated = _simulated_pearson(float(counts.mean()), len(counts), samples, seed)
    return (int((simulated >= observed).sum()) + 1) / (samples + 1)


def dispersion(counts: ArrayLike) -> ChiSquared | None:
    """Fisher's test that all the counts have one mean."""
    counts = np.asarray(counts, dtype=float)
    if len(counts) < 2 or not counts.any():
        return None
    return _chi_squared(float(((counts - counts.mean()) ** 2).sum() / counts.mean()), len(counts) - 1)


def rank_trend(counts: ArrayLike) -> RankTrend | None:
    """The Mann–Kendall test, corrected for ties and not for continuity."""
    counts = np.asarray(counts, dtype=np.int64)
    size, ties = len(counts), np.unique(counts, return_counts=True)[1]
    variance = (size * (size - 1) * (2 * size + 5) - int((ties * (ties - 1) * (2 * ties + 5)).sum())) / 18
    if variance <= 0:
        return None
    return RankTrend(int(np.triu(np.sign(counts[None, :] - counts[:, None])).sum()), variance)


def excess_p_value(count: int, total: int, share: float) -> float:
    """The chance that `count` or more of `total` events of a steady flow fall in this `share` of its time."""
    return float(special.betainc(count, total - count + 1, share)) if count else 1.0


def _chi_squared(statistic: float, degrees: int) -> ChiSquared:
    return ChiSquared(statistic, degrees, float(special.chdtrc(degrees, statistic)))


@lru_cache(maxsize=256)  # a flow is tested again once its trend is taken out, with the same mean
def _simulated_pearson(mean: float, length: int, samples: int, seed: int) -> NDArray[np.float64]:
    random = np.random.default_rng(seed)
    sizes = (min(_SAMPLES_AT_ONCE, samples - start) for start in range(0, samples, _SAMPLES_AT_ONCE))
    return np.concatenate([_pearson(random.poisson(mean, (size, length))) for size in sizes])


def _pearson(samples: NDArray[np.int64]) -> NDArray[np.float64]:
    """Σ(O−E)²/E of each row, as ΣO²/E − Y: the class of all other counts is empty and drops out."""
    rows, size = samples.shape
    row, count, frequency = _classes(samples)
    mean = samples.mean(axis=1)
    log_probability = count * np.log(np.where(mean > 0, mean, 1))[row] - mean[row] - _log_factorials(count)
    with np.errstate(over="ignore"):
        return np.bincount(row, frequency**2 * np.exp(-log_probability), rows) / size - size


def _classes(samples: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """Each count that occurs in each row: the row, the count, and how often."""
    ordered = np.sort(samples, axis=1)
    starts_class = np.ones(ordered.shape, dtype=bool)
    starts_class[:, 1:] = ordered[:, 1:] != ordered[:, :-1]
    starts = np.flatnonzero(starts_class)
    return starts // ordered.shape[1], ordered.take(starts), np.diff(starts, append=ordered.size)


def _log_factorials(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    """Simulated samples repeat a few counts many times, so each is worked out once."""
    least, most = int(counts.min()), int(counts.max())
    if most - least > counts.size:
        return special.gammaln(counts + 1)
    return special.gammaln(np.arange(least, most + 1) + 1)[counts - least]
