"""The comparison of an indicator's bounds with its norm or levels (6.3)."""

from dataclasses import dataclass, field
from functools import cached_property

from relia.methods.freight_car.estimation import Estimate, estimate
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.observations import Observed, observe
from relia.methods.freight_car.params import Indicator, Params
from relia.methods.freight_car.planning import Plan
from relia.methods.freight_car.scrutiny import Scrutiny
from relia.methods.freight_car.tables import Data
from relia.stats.exponential import Interval, level_ratio
from relia.verdict import ReservationCode, Verdict


@dataclass(frozen=True)
class Requirement:
    positive: bool
    norm: float
    levels: Interval | None = None
    ratio: float | None = None  # where the accept level comes from a ratio

    @property
    def reject_level(self) -> float:
        """Or the norm, where there are no levels."""
        return self.norm if self.levels is None else self.levels.low if self.positive else self.levels.high

    @property
    def accept_level(self) -> float | None:
        return None if self.levels is None else self.levels.high if self.positive else self.levels.low

    def clears_reject_level(self, bounds: Interval) -> bool:
        return bounds.low >= self.reject_level if self.positive else bounds.high <= self.reject_level

    def passes_accept_level(self, bounds: Interval) -> bool:
        assert self.accept_level is not None
        return bounds.high > self.accept_level if self.positive else bounds.low < self.accept_level

    def judge(self, bounds: Interval) -> Verdict:
        clears = self.clears_reject_level(bounds)
        if self.levels is not None and clears != self.passes_accept_level(bounds):
            return Verdict.INCONCLUSIVE
        return Verdict.COMPLIES if clears else Verdict.DOES_NOT_COMPLY


@dataclass(frozen=True)
class Assessment:
    """`dataclasses.replace` answers "what if": the estimate and the verdicts follow from these fields."""

    plan: Plan
    requirement: Requirement
    observed: Observed
    ended_by_failures: bool
    confidence: float
    scrutiny: Scrutiny | None = field(default=None, compare=False, repr=False)  # of the records as they are

    @property
    def indicator(self) -> Indicator:
        return self.plan.indicator

    @cached_property
    def estimate(self) -> Estimate | None:
        model, ending = self.indicator.model, self.ended_by_failures
        return estimate(model, self.observed, ended_by_failures=ending, confidence=self.confidence)

    @property
    def verdict(self) -> Verdict:
        return self.requirement.judge(self.estimate.standard.value) if self.estimate else Verdict.INCONCLUSIVE

    @property
    def exact_verdict(self) -> Verdict:
        return self.requirement.judge(self.estimate.exact.value) if self.estimate else Verdict.INCONCLUSIVE

    @property
    def reservations(self) -> tuple[ReservationCode, ...]:
        """Only a pass has any."""
        return tuple(self.scrutiny.short_bounds) if self.scrutiny and self.verdict is Verdict.COMPLIES else ()


def assess(plan: Plan, params: Params, data: Data | None) -> Assessment:
    observed = observe(plan.indicator, params, data)
    ended = ends_by_failures(plan, params, observed.failures)
    scrutiny = Scrutiny(plan.indicator, observed, ended, params, data)
    return Assessment(plan, requirement(plan, params, ended_by_failures=ended), observed, ended, params.q, scrutiny)


def ends_by_failures(plan: Plan, params: Params, failures: int) -> bool:
    """A test that has had only one failure, or fewer than were agreed, did not end at a number of them (‡)."""
    if params.plan == "failures":
        return failures >= max(params.planning.stop_failures or 0, 2)
    return params.plan == "time-or-failures" and failures >= max(plan.failures, 2)


def requirement(plan: Plan, params: Params, *, ended_by_failures: bool | None = None) -> Requirement:
    indicator = plan.indicator
    kind, model, norm = indicator.kind, indicator.model, indicator.number(indicator.norm)
    ratio = _ratio(plan, params)
    levels = indicator.stated_levels
    if ratio:
        levels = [norm, model.value(model.rate(norm) * (ratio if kind.of_restorations else 1 / ratio))]
    elif indicator.levels:
        d, rate = plan.failures, model.rate(norm)
        at_norm = Observed(d, d / rate, d, d if kind is Kind.AVAILABILITY else d / rate)
        ended = params.plan == "failures" if ended_by_failures is None else ended_by_failures
        derived = estimate(model, at_norm, ended_by_failures=ended, confidence=params.q)
        assert derived is not None
        levels = [derived.standard.value.low, derived.standard.value.high]
    return Requirement(kind.positive, norm, Interval(*sorted(levels)) if levels else None, ratio)


def _ratio(plan: Plan, params: Params) -> float | None:
    if not isinstance(plan.indicator.level_ratio, str):
        return plan.indicator.level_ratio
    assert params.supplier_risk and params.consumer_risk
    return level_ratio(plan.failures, supplier_risk=params.supplier_risk, consumer_risk=params.consumer_risk)
