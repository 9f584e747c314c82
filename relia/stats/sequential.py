"""Truncated sequential tests of a failure rate: their exact risks, their decision, and bounds after them.

Exposure is a time, with Poisson failures, or a number of trials, each of which may fail once. A rate is the
mean number of failures in a unit of exposure.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from relia.stats.exponential import Interval

_TIE = 1e-12  # exposures this close, relatively, differ only by rounding


@dataclass(frozen=True)
class SequentialPlan:
    """Boundaries by failure count, neither of which may fall as the count grows.

    With r failures the test accepts on reaching `accept[r]`. Failure r rejects if it comes at or before
    `reject[r]`, which is None where it cannot. Failure `failure_limit` always rejects.
    """

    accept: tuple[float, ...]
    reject: tuple[float | None, ...]
    trials: bool = False

    @property
    def failure_limit(self) -> int:
        return len(self.accept)

    @property
    def cut_off(self) -> float:
        return self.accept[-1]

    def truncated(self, exposure: float, failure_limit: int) -> "SequentialPlan":
        accept = tuple(min(boundary, exposure) for boundary in self.accept[:failure_limit])
        return replace(self, accept=accept, reject=self.reject[:failure_limit])


@dataclass(frozen=True)
class Performance:
    """What a plan does at one true rate."""

    rate: float
    accepted: NDArray[np.float64]  # the chance of accepting, by failure count
    expected_exposure: float

    @property
    def acceptance(self) -> float:
        return min(1.0, math.fsum(self.accepted))


@dataclass(frozen=True)
class Outcome:
    """Where a test stopped, or where it stands while `accepted` is None."""

    accepted: bool | None
    failures: int
    exposure: float


def performance(plan: SequentialPlan, rate: float) -> Performance:
    """Exact: the distribution of the failure count is carried from each boundary to the next."""
    accept = np.array(plan.accept)
    reject = np.array([boundary or 0.0 for boundary in plan.reject])
    stops = np.unique(np.concatenate([accept, reject[(reject > 0) & (reject < plan.cut_off)]]))
    # Up to each stop, the count that rejects; at each stop, the lowest count that goes on.
    ceilings = np.searchsorted(reject, stops).tolist()
    floors = np.searchsorted(accept, stops, side="right").tolist()
    spans = np.diff(stops, prepend=0.0).round(12).tolist()

    @cache
    def arrivals(span: float) -> NDArray[np.float64]:
        return _count_distribution(span, rate, trials=plan.trials, below=plan.failure_limit)

    accepted = np.zeros(plan.failure_limit)
    running, lowest, mass, failures_at_rejection = np.ones(1), 0, 1.0, 0.0
    for span, ceiling, floor in zip(spans, ceilings, floors, strict=True):
        running = np.convolve(running, arrivals(span))[: ceiling - lowest]
        left = float(np.add.reduce(running))
        failures_at_rejection += ceiling * (mass - left)
        mass = left
        if floor > lowest:
            passed = running[: floor - lowest]
            accepted[lowest : lowest + len(passed)] = passed
            mass -= sum(passed.tolist())
            running, lowest = running[floor - lowest :], floor
            if not len(running):
                break
    # Wald's identity: the mean number of failures is the rate times the mean exposure.
    mean_failures = failures_at_rejection + math.fsum(accepted * np.arange(plan.failure_limit))
    return Performance(rate, accepted, mean_failures / rate)


def acceptance_at(plan: SequentialPlan, known: Performance, rate: float) -> float:
    """The chance of accepting at a nearby rate, from each accepted path's likelihood ratio, without a second pass."""
    per_failure, per_exposure = log_likelihood_slopes(known.rate, rate, trials=plan.trials)
    counts = np.flatnonzero(known.accepted)
    log_ratio = counts * per_failure - np.array(plan.accept)[counts] * per_exposure
    return math.fsum(np.exp(np.log(known.accepted[counts]) + log_ratio))


def log_likelihood_slopes(rate: float, other: float, *, trials: bool) -> tuple[float, float]:
    """(a, b) such that r failures in exposure t are exp(a·r − b·t) times as likely at `other` as at `rate`."""
    if not trials:
        return math.log(other / rate), other - rate
    per_trial = math.log1p(-rate) - math.log1p(-other)
    return math.log(other / rate) + per_trial, per_trial


def decide(plan: SequentialPlan, failures_at: Sequence[float], exposure: float) -> Outcome:
    """Follow failures, in order, up to `exposure`. One that falls on the accept boundary counts against the test."""
    for before, moment in enumerate(failures_at):
        if moment > plan.accept[before] * (1 + _TIE):
            return Outcome(True, before, plan.accept[before])
        count = before + 1
        if count == plan.failure_limit:
            return Outcome(False, count, moment)
        if (boundary := plan.reject[count]) is not None and moment <= boundary * (1 + _TIE):
            return Outcome(False, count, moment)
    count = len(failures_at)
    if exposure >= plan.accept[count] * (1 - _TIE):
        return Outcome(True, count, plan.accept[count])
    return Outcome(None, count, exposure)


def rate_bounds_after(
    plan: SequentialPlan, outcome: Outcome, *, low_confidence: float, high_confidence: float
) -> Interval:
    """One-sided bounds on the rate that allow for the stopping rule.

    An earlier acceptance is a better result, and an earlier rejection a worse one. So the chance of a result at
    least as good as this one is the chance that the same plan, cut off here, accepts.
    """
    failures, exposure = outcome.failures, outcome.exposure
    if outcome.accepted is False:
        as_good = plan.truncated(exposure - 1 if plan.trials else exposure, failures)
    else:
        as_good = plan.truncated(exposure, failures + 1)
    better = plan.truncated(exposure, failures)
    return Interval(
        _rate_accepted_with(better, low_confidence) if failures else 0.0,
        _rate_accepted_with(as_good, 1 - high_confidence),
    )


def _rate_accepted_with(plan: SequentialPlan, probability: float) -> float:
    if plan.cut_off <= 0:
        return 1.0 if plan.trials else math.inf
    low, high = 1e-9 / plan.cut_off, 1.0 if plan.trials else (plan.failure_limit + 40) * 2 / plan.accept[0]
    while high > low * (1 + 1e-9):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if performance(plan, middle).acceptance > probability else (low, middle)
    return high


def _count_distribution(span: float, rate: float, *, trials: bool, below: int) -> NDArray[np.float64]:
    """The chances of 0, 1, … failures in `span`, as far as they can matter in double precision."""
    mean = span * rate
    most = min(below - 1, int(mean + 9 * math.sqrt(mean)) + 20)
    if trials:
        earlier = np.arange(min(most, round(span)))
        log_none, ratios = span * math.log1p(-rate), (span - earlier) / (earlier + 1) * (rate / (1 - rate))
    else:
        log_none, ratios = -mean, mean / np.arange(1, most + 1 if mean else 1)
    return np.exp(np.cumsum(np.concatenate([[log_none], np.log(ratios)])))
