"""Pass/fail trials under a uniform prior: one item's estimate, and a system's bound from the trials of its parts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy import special

# Past this many successes for each failure, the Beta law is the Gamma law to nine digits, and easier to invert.
_GAMMA_LIMIT = 1e9
_MOST_TRIALS = 1e300


@dataclass(frozen=True)
class Posterior:
    """The mean, the variance and a one-sided lower bound of the probability of success."""

    probability: float
    variance: float
    lower: float


@dataclass(frozen=True)
class Trials:
    """Real or equivalent trials. Held as chances of failure, which keep their digits under deep redundancy."""

    count: float
    failure_share: float
    failure_bound: float

    @property
    def probability(self) -> float:
        return 1 - self.failure_share

    @property
    def lower(self) -> float:
        return 1 - self.failure_bound


@dataclass(frozen=True)
class Redundancy:
    """A parallel group. `basis` is its parts in series, or pooled; `solved` is whether a count gives its bound."""

    trials: Trials
    basis: Trials
    solved: bool


def posterior(successes: float, failures: float, *, confidence: float) -> Posterior:
    """Of Beta(successes + 1, failures + 1). The counts need not be whole."""
    total = successes + failures + 2
    mean = (successes + 1) / total
    return Posterior(mean, mean * (failures + 1) / total / (total + 1), 1 - _bound(successes, failures, confidence))


def tested(successes: float, failures: float, *, confidence: float) -> Trials:
    """One part. With no trials at all, nothing speaks for it."""
    count = successes + failures
    return _trials(count, failures / count if count else 1.0, confidence)


def in_series(parts: Sequence[Trials], *, confidence: float) -> Trials:
    """The product of the parts' frequencies, on the trials of the least tested one."""
    share = 0.0
    for part in parts:
        share += part.failure_share * (1 - share)
    return _trials(min(part.count for part in parts), share, confidence)


def in_parallel(parts: Sequence[Trials], *, confidence: float, identical: bool = False) -> Redundancy:
    """A group that works while any of its parts does, with the count of trials that would give its bound."""
    share = math.prod(part.failure_share for part in parts)
    if identical:
        failures = math.fsum(part.count * part.failure_share for part in parts)
        basis = tested(math.fsum(part.count for part in parts) - failures, failures, confidence=confidence)
        each = basis.failure_bound
    else:
        basis = in_series(parts, confidence=confidence)
        each = -math.expm1(math.log1p(-basis.failure_bound) / len(parts)) if basis.failure_bound < 1 else 1.0
    bound = each ** len(parts)
    if bound >= confidence:  # worse than the bound with no trials at all
        return Redundancy(Trials(0.0, share, bound), basis, solved=False)
    count = _count_giving(bound, share, confidence)
    if count is None:  # the bound is better than the estimate itself, so it cannot be trusted
        return Redundancy(_trials(min(part.count for part in parts), share, confidence), basis, solved=False)
    return Redundancy(Trials(count, share, bound), basis, solved=True)


def _trials(count: float, share: float, confidence: float) -> Trials:
    return Trials(count, share, _bound(count * (1 - share), count * share, confidence))


def _bound(successes: float, failures: float, confidence: float) -> float:
    """The upper bound on the chance of failure."""
    if successes > _GAMMA_LIMIT * (failures + 1):
        return float(special.gammaincinv(failures + 1, confidence)) / (successes + failures + 1)
    return float(special.betaincinv(failures + 1, successes + 1, confidence))


def _count_giving(bound: float, share: float, confidence: float) -> float | None:
    from scipy.optimize import brentq

    def excess(count: float) -> float:
        return _trials(count, share, confidence).failure_bound / bound - 1

    if bound <= share:
        return None
    low, high = 0.0, 1.0
    while not excess(high) <= 0:
        if high > _MOST_TRIALS:
            return None
        low, high = high, 4 * high
    return float(brentq(excess, low, high, rtol=1e-13))
