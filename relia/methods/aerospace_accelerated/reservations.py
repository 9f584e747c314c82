"""Whether a pass is borne out by the whole log, at the oldest age observed, and with unlike samples."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

from relia.methods.aerospace_accelerated.planning import Plan
from relia.stats.ageing import AgeRecord, closing_events
from relia.stats.dispersion import Clustering, clustering
from relia.stats.exponential import rate_bounds
from relia.stats.rise import Rise, find_rise
from relia.stats.sequential import Outcome, rate_bounds_after
from relia.verdict import ReservationCode

_ROUNDING = 1e-8
LEAST_OVERRUN = 1.1  # a log shorter than this, against the exposure at the decision, was stopped by the plan


@dataclass(frozen=True, eq=False)
class Scrutiny:
    """Rates are upper bounds at 1 − β, in failures to the plan's unit of exposure. Only a pass has `codes`."""

    codes: tuple[ReservationCode, ...]
    failures: int  # that count, in the whole log
    exposure: float
    whole_log_rate: float
    stopped_rate: float | None  # allows for the stopping rule; None if the test ran on well past its decision
    running_share: float
    record: AgeRecord | None  # in equivalent hours; None if no sample has run
    rise: Rise | None
    aged_rate: float | None
    clustering: Clustering | None  # in equivalent hours
    clustered_rate: float | None

    @property
    def rate(self) -> float:
        return _overall(self.whole_log_rate, self.stopped_rate, self.running_share)

    @property
    def follows_plan(self) -> bool:
        """Whether `rate` comes from the bound that allows for the stopping rule."""
        return self.stopped_rate is not None and self.stopped_rate >= self.whole_log_rate * (1 - _ROUNDING)


def scrutinise(
    failures: pd.DataFrame, ends: NDArray[np.float64], outcome: Outcome, plan: Plan, running_share: float
) -> Scrutiny:
    """`failures` are those that count, each with its `moment` and its sample's `position` in `ends`."""
    confidence, count, exposure = 1 - plan.need.consumer_risk, len(failures), math.fsum(ends)
    whole_log = _fixed_length_bound(count, exposure, confidence, trials=plan.trials)
    stopped_by_plan = outcome.accepted and exposure < LEAST_OVERRUN * outcome.exposure
    stopped = _stopped_bound(outcome, plan) if stopped_by_plan else None
    record = rise = spread = aged = clustered = None
    if exposure > 0:
        owners, ends_h = failures["position"].to_numpy(), ends * plan.unit_h
        ages_h = failures["moment"].to_numpy() * plan.unit_h
        record = AgeRecord.of(ages_h, ends_h, closing=closing_events(ages_h, owners, ends_h))
        rise = find_rise(record, confidence=confidence)
        spread = clustering(np.bincount(owners, minlength=len(ends)), ends_h)
    if rise:
        aged = per_unit(rise.upper_rate, plan)
    if spread and spread.significant:
        clustered = per_unit(spread.upper_rate(confidence), plan)
    rates = {
        ReservationCode.NORM_NOT_SHOWN: _overall(whole_log, stopped, running_share),
        ReservationCode.WEAR_OUT: aged,
        ReservationCode.UNITS_DIFFER: clustered,
    }
    allowed = plan.norm_rate * (1 + _ROUNDING)
    codes = tuple(code for code, rate in rates.items() if outcome.accepted and rate is not None and rate > allowed)
    return Scrutiny(codes, count, exposure, whole_log, stopped, running_share, record, rise, aged, spread, clustered)


def per_unit(rate_per_h: float, plan: Plan) -> float:
    """The failures expected in the plan's unit of time, or the chance that a mission fails."""
    expected = rate_per_h * plan.unit_h
    return -math.expm1(-expected) if plan.trials else expected


def _overall(whole_log: float, stopped: float | None, running_share: float) -> float:
    """If the failures come from running, an equivalent hour is worth only the share of it that was reproduced."""
    return max(whole_log, stopped or 0.0) / running_share


def _fixed_length_bound(failures: int, exposure: float, confidence: float, *, trials: bool) -> float:
    if not trials:
        return rate_bounds(failures, exposure, confidence=confidence).high if exposure else math.inf
    return float(special.betaincinv(failures + 1, exposure - failures, confidence)) if exposure > failures else 1.0


def _stopped_bound(outcome: Outcome, plan: Plan) -> float:
    confidence = 1 - plan.need.consumer_risk
    return rate_bounds_after(plan.boundaries, outcome, low_confidence=confidence, high_confidence=confidence).high
