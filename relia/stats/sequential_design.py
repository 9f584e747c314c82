"""The search for a truncated sequential plan whose exact risks are within the nominal ones."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from relia.stats.counts import smallest_count
from relia.stats.exponential import chi2_quantile, failure_limit_for
from relia.stats.sequential import SequentialPlan, acceptance_at, log_likelihood_slopes, performance

TIME_SHARE = 0.8  # of the single-stage exposure: what a plan's expected exposure at the good rate should stay within
TIME_DECIMALS = 3  # boundaries are rounded before their risks are computed, so the printed plan is the exact one
_MOST_TRIALS = 2**53
_MOST_CUTS = 12
_MOST_MOVES = 80


@dataclass(frozen=True)
class Requirement:
    """Reject the `good` rate with a chance of at most α, and accept the `bad` one with a chance of at most β.

    For a time, take the bad rate as 1: exposure is then in multiples of the reject level.
    """

    good: float
    bad: float
    supplier_risk: float
    consumer_risk: float
    trials: bool = False

    @cached_property
    def slopes(self) -> tuple[float, float]:
        return log_likelihood_slopes(self.good, self.bad, trials=self.trials)

    def single_stage_exposures(self, failure_limit: int) -> tuple[float, float]:
        """For a test of fixed length: the least exposure that holds β, and the greatest that holds α."""
        if not self.trials:
            return (
                chi2_quantile(1 - self.consumer_risk, 2 * failure_limit) / (2 * self.bad),
                chi2_quantile(self.supplier_risk, 2 * failure_limit) / (2 * self.good),
            )

        def first_rejecting(rate: float, chance: float) -> int:
            found = smallest_count(
                lambda n: special.betainc(failure_limit, n - failure_limit + 1, rate) >= chance,
                least=failure_limit,
                most=min(_MOST_TRIALS, math.ceil((2 * failure_limit + 80) / rate)),
            )
            return found or _MOST_TRIALS

        return first_rejecting(self.bad, 1 - self.consumer_risk), first_rejecting(self.good, self.supplier_risk) - 1


@dataclass(frozen=True)
class Lines:
    """Exposure against failures r: accept at `accept + slope·r`, reject at `reject + slope·r`, and the cut."""

    slope: float
    accept: float
    reject: float
    failure_limit: int
    cut_off: float


@dataclass(frozen=True)
class RatedPlan:
    plan: SequentialPlan
    supplier_risk: float
    consumer_risk: float
    expected_exposure: float  # at the good rate
    lines: Lines | None = None

    def holds(self, need: Requirement) -> bool:
        return self.supplier_risk <= need.supplier_risk and self.consumer_risk <= need.consumer_risk


@dataclass(frozen=True)
class SingleStage:
    failure_limit: int
    exposure: float


def single_stage(need: Requirement, *, most: int) -> SingleStage | None:
    """The shortest test of fixed length that holds both risks; None if it takes over `most` failures."""

    def suffices(limit: int) -> bool:
        least, greatest = need.single_stage_exposures(limit)
        return least <= greatest

    if need.trials:
        found = smallest_count(suffices, most=most)
        # Whole trials make `suffices` flicker near its threshold, so bisection may step over the first count.
        limit = found and next(filter(suffices, range(max(1, found - 40), found + 1)))
    else:
        ratio = need.bad / need.good * (1 + 1e-12)
        limit = failure_limit_for(ratio, supplier_risk=need.supplier_risk, consumer_risk=need.consumer_risk, most=most)
    return SingleStage(limit, need.single_stage_exposures(limit)[0]) if limit else None


def rate_plan(plan: SequentialPlan, need: Requirement) -> RatedPlan:
    """Any plan, with its true risks."""
    good = performance(plan, need.good)
    return RatedPlan(plan, 1 - good.acceptance, performance(plan, need.bad).acceptance, good.expected_exposure)


def wald_plan(need: Requirement, failure_limit: int) -> RatedPlan:
    """The textbook plan: Wald's lines, cut where a single-stage test ends. It may well break its risks."""
    return _on_lines(need, *_wald_thresholds(need), failure_limit, need.single_stage_exposures(failure_limit)[1])


@lru_cache(maxsize=8)
def design(need: Requirement, *, most: int) -> RatedPlan | None:
    """A plan that holds both risks; None if it takes over `most` failures.

    The cut moves out from the single-stage one until the expected exposure is within `TIME_SHARE` of the
    single-stage exposure, and then for as long as a move saves more expected exposure than it adds to the cut-off.
    Where no cut reaches that share, as in plans of one or two failures, the plan comes as near as it can.
    """
    single = single_stage(need, most=most)
    if single is None:
        return None
    target = TIME_SHARE * single.exposure

    def cost(rated: RatedPlan) -> tuple[float, float]:
        return round(max(rated.expected_exposure / target, 1), 3), rated.expected_exposure + rated.plan.cut_off

    step = single.failure_limit // 15
    limits = range(min(single.failure_limit + step, most), most + 1, max(step, 1))[:_MOST_CUTS]
    best = None
    for limit in limits:
        rated = _tightest(need, limit)
        if rated is None:
            continue
        if best is None or cost(rated) < cost(best) or rated.expected_exposure <= target < best.expected_exposure:
            best = rated
        elif best.expected_exposure <= target:
            break
        if step >= 10 and best.expected_exposure <= target:
            break  # long plans all have one shape, whose best cut is about the first
    return best


def _wald_thresholds(need: Requirement) -> tuple[float, float]:
    alpha, beta = need.supplier_risk, need.consumer_risk
    return math.log((1 - alpha) / beta), math.log((1 - beta) / alpha)


def _tightest(need: Requirement, failure_limit: int) -> RatedPlan | None:
    """For one cut: widen Wald's lines until both risks hold, then draw each in as far as its risk allows."""
    least, greatest = need.single_stage_exposures(failure_limit)
    cut_off = (least + greatest) / 2  # leaves room in both risks for the lines to use
    for widening in (0.25, 0.5, 1, 2, 4, 8):
        accept_at, reject_at = (threshold + widening for threshold in _wald_thresholds(need))
        best = _on_lines(need, accept_at, reject_at, failure_limit, cut_off)
        if best.holds(need):
            break
    else:
        return None
    # Drawing a line in raises its own risk and lowers the other, so each moves by a multiple of its own risk's room.
    accept_gain = reject_gain = 1.0
    for _move in range(_MOST_MOVES):
        accept_step = min(1.0, accept_gain * _room(best.consumer_risk, need.consumer_risk))
        reject_step = min(1.0, reject_gain * _room(best.supplier_risk, need.supplier_risk))
        if max(accept_step, reject_step) < 2e-3:
            break
        tried = _on_lines(need, accept_at - accept_step, reject_at - reject_step, failure_limit, cut_off)
        if tried.holds(need):
            best, accept_at, reject_at = tried, accept_at - accept_step, reject_at - reject_step
            accept_gain, reject_gain = accept_gain * 1.4, reject_gain * 1.4
        if tried.consumer_risk > need.consumer_risk:
            accept_gain /= 2.5
        if tried.supplier_risk > need.supplier_risk:
            reject_gain /= 2.5
    return best


def _room(risk: float, nominal: float) -> float:
    return math.log(nominal / max(risk, nominal / 100))


def _on_lines(need: Requirement, accept_at: float, reject_at: float, failure_limit: int, cut_off: float) -> RatedPlan:
    """The plan that stops where the log-likelihood ratio falls to −`accept_at` or rises to `reject_at`."""
    per_failure, per_exposure = need.slopes
    decimals = 0 if need.trials else TIME_DECIMALS
    slope, accept_from, reject_from = (
        round(value / per_exposure, TIME_DECIMALS) for value in (per_failure, accept_at, -reject_at)
    )
    cut_off = round(float(cut_off), decimals)
    counts = np.arange(failure_limit)
    accept = (accept_from + slope * counts).round(TIME_DECIMALS)
    reject = (reject_from + slope * counts).round(TIME_DECIMALS)
    if need.trials:
        accept, reject = np.ceil(accept), np.floor(reject)
    accept = accept.clip(10.0**-decimals, cut_off)
    # A failure that rejects whenever it comes is the plan's real limit.
    limit = 1 + int(np.argmax(np.append(reject[1:] >= accept[:-1], True)))
    can_reject = (counts > 0) & (reject >= counts if need.trials else reject > 0)
    rejecting = zip(reject[:limit].tolist(), can_reject[:limit].tolist(), strict=True)
    plan = SequentialPlan(
        tuple(accept[:limit].tolist()), tuple(at if possible else None for at, possible in rejecting), need.trials
    )
    good = performance(plan, need.good)
    lines = Lines(slope, accept_from, reject_from, limit, plan.cut_off)
    return RatedPlan(plan, 1 - good.acceptance, acceptance_at(plan, good, need.bad), good.expected_exposure, lines)
