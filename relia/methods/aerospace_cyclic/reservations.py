"""Whether a pass is borne out by all the data, without its fixes, and at the oldest age observed."""

import math
from dataclasses import dataclass
from itertools import accumulate

from relia.methods.aerospace_cyclic.counting import Tally
from relia.methods.aerospace_cyclic.decision import Decision, decide
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.planning import Plan
from relia.stats.ageing import AgeRecord, TrendTest
from relia.stats.rise import Rise, find_rise
from relia.stats.staged import stage_chances
from relia.stats.trials import posterior
from relia.verdict import ReservationCode, Verdict

TOLERATED_RISK = 0.15
_ROUNDING = 1e-12  # a stage's own length can give a bound that equals the requirement


@dataclass(frozen=True)
class Scrutiny:
    """Bounds are on the probability of a good cycle. Only a pass has `codes`."""

    codes: tuple[ReservationCode, ...]
    confidence: float  # of `lower`: γ, or more after a late stage
    lower: float  # over the whole log, with credit for the fixes
    lower_unfixed: float | None  # None with no fixes
    late_risk: float | None = None  # the consumer's risk up to the stage passed, where it is more than is tolerated
    trend: TrendTest | None = None
    rise: Rise | None = None  # by age in flight hours
    estimate_aged: float | None = None
    lower_aged: float | None = None
    needs_prior: bool = False  # the test would not have passed by itself
    prior_p_value: float | None = None  # Fisher's exact test that the test's cycles fail no more often than the earlier


def short_bounds(
    params: Params, lower: float, lower_unfixed: float | None, lower_aged: float | None = None
) -> tuple[ReservationCode, ...]:
    """The reservations that these bounds give a pass."""
    bounds = {
        ReservationCode.NORM_NOT_SHOWN: lower,
        ReservationCode.RESTS_ON_FIXES: lower_unfixed,
        ReservationCode.WEAR_OUT: lower_aged,
    }
    return tuple(code for code, bound in bounds.items() if bound is not None and is_short(bound, params))


def is_short(bound: float, params: Params) -> bool:
    """Against the full norm, not one that the plan has lowered."""
    return bound < params.norm_probability - _ROUNDING * (1 - params.norm_probability) - math.ulp(1)


def scrutinise(tally: Tally, decision: Decision, plan: Plan, params: Params) -> Scrutiny:
    by_itself = decide(tally, plan.own_cycles) if params.prior else decision
    needs_prior = decision.verdict is Verdict.COMPLIES and by_itself.verdict is not Verdict.COMPLIES
    late_risk = _late_risk(by_itself, plan, params)
    # The earlier chances to pass have used up the risk, so the bound may add only half of the nominal one.
    confidence = params.confidence if late_risk is None else (1 + params.confidence) / 2
    lower = posterior(tally.clean_cycles, tally.against, confidence=confidence).lower
    lower_unfixed = None
    if tally.fixes:
        lower_unfixed = posterior(tally.clean_cycles, len(tally.counted_cycles), confidence=params.confidence).lower
    flight_h = params.cycle.hours("flight")
    record = AgeRecord.of((tally.counted_cycles - 0.5) * flight_h, tally.cycles * flight_h)
    rise = find_rise(record, confidence=params.confidence)
    estimate_aged = math.exp(-rise.rate * flight_h) if rise else None
    lower_aged = math.exp(-rise.upper_rate * flight_h) if rise else None
    codes = short_bounds(params, lower, lower_unfixed, lower_aged) if decision.verdict is Verdict.COMPLIES else ()
    if needs_prior:
        codes = tuple(dict.fromkeys((ReservationCode.NORM_NOT_SHOWN, *codes)))
    ageing = record.trend, rise, estimate_aged, lower_aged
    return Scrutiny(
        codes, confidence, lower, lower_unfixed, late_risk, *ageing, needs_prior, _prior_p_value(tally, params)
    )


def _prior_p_value(tally: Tally, params: Params) -> float | None:
    if params.prior is None:
        return None
    from scipy.stats import hypergeom

    spoilt = tally.cycles - tally.clean_cycles
    cycles, failed = tally.cycles + sum(params.prior_counts), spoilt + params.prior.failures
    return float(hypergeom.sf(spoilt - 1, cycles, failed, tally.cycles))


def _late_risk(decision: Decision, plan: Plan, params: Params) -> float | None:
    if decision.verdict is not Verdict.COMPLIES or not decision.stage:
        return None
    return late_risks(plan, params).get(decision.stage)


def late_risks(plan: Plan, params: Params) -> dict[int, float]:
    """The consumer's risk up to each stage at which it is more than is tolerated."""
    risks = enumerate(accumulate(stage_chances(plan.own_cycles, plan.probability)))
    return {stage: risk for stage, risk in risks if stage and risk > max(TOLERATED_RISK, 1 - params.confidence)}
