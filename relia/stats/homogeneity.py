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


def _log_factorials(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    """Simulated samples repeat a few counts many times, so each is worked out once."""
    least, most = int(counts.min()), int(counts.max())
    if most - least > counts.size:
        return special.gammaln(counts + 1)
    return special.gammaln(np.arange(least, most + 1) + 1)[counts - least]


def _pearson(samples: NDArray[np.int64]) -> NDArray[np.float64]:
    """Σ(O−E)²/E of each row, as ΣO²/E − Y: the class of all other counts is empty and drops out."""
    ordered = np.sort(samples, axis=1)
    size = ordered.shape[1]
    position = np.arange(size)
    starts_class = np.diff(ordered, axis=1, prepend=-1) > 0
    place_in_class = position - np.maximum.accumulate(np.where(starts_class, position, 0), axis=1)
    mean = ordered.mean(axis=1, keepdims=True)
    log_probability = ordered * np.log(np.where(mean > 0, mean, 1)) - mean - _log_factorials(ordered)
    with np.errstate(over="ignore"):
        # The first O odd numbers add up to O².
        return ((2 * place_in_class + 1) * np.exp(-log_probability)).sum(axis=1) / size - size
