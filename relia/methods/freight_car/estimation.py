"""Point estimates and confidence bounds (6.2): the standard's, and the exact ones."""

from dataclasses import dataclass
from enum import Enum, auto

from relia.methods.freight_car.kinds import Kind, Model
from relia.methods.freight_car.observations import Observed
from relia.stats.exponential import Interval, f_quantile, rate_bounds, rate_bounds_at_failure


class Rule(Enum):
    """Which formulas give the bounds."""

    BY_TIME = auto()  # the first row of table 4, and 6.2.5
    BY_FAILURES = auto()  # its second row
    EXACT = auto()  # 2n degrees of freedom on both sides


@dataclass(frozen=True)
class Bounds:
    rule: Rule
    rate: Interval
    value: Interval


@dataclass(frozen=True)
class Estimate:
    rate: float | None  # None with no failures (6.2.5)
    value: float | None
    standard: Bounds
    exact: Bounds


def events_and_total(kind: Kind, observed: Observed) -> tuple[int, float]:
    if kind.of_restorations:
        return observed.restorations, observed.restoration_total
    return observed.failures, observed.total


def estimate(model: Model, observed: Observed, *, ended_by_failures: bool, confidence: float) -> Estimate | None:
    """None where it needs restorations and there are none."""
    kind = model.kind
    if kind.needs_restorations and not observed.restorations:
        return None
    events, total = events_and_total(kind, observed)
    rate = events / total
    at_failure = ended_by_failures and observed.failures > 1
    standard = Rule.BY_FAILURES if at_failure else Rule.BY_TIME
    exact = Rule.EXACT if at_failure or kind.of_restorations else Rule.BY_TIME
    if kind is Kind.AVAILABILITY:
        rate *= observed.restoration_total / observed.restorations
        standard = exact

    def bounds(rule: Rule) -> Bounds:
        rates = _rate_bounds(kind, rule, rate, observed, confidence)
        return Bounds(rule, rates, Interval(*sorted((model.value(rates.low), model.value(rates.high)))))

    return Estimate(rate if events else None, model.value(rate) if events else None, bounds(standard), bounds(exact))


def _rate_bounds(kind: Kind, rule: Rule, rate: float, observed: Observed, confidence: float) -> Interval:
    d, r = observed.failures, observed.restorations
    if kind is Kind.AVAILABILITY:
        upper_count = d + (rule is Rule.BY_TIME)
        upper = f_quantile(confidence, 2 * upper_count, 2 * r) * upper_count / d
        return Interval(rate * f_quantile(1 - confidence, 2 * d, 2 * r), rate * upper)
    if rule is Rule.BY_FAILURES:
        # The first row's quantiles over 2(d − 1). For restorations too, d is the number of failures (example V.3).
        return rate_bounds(d, (d - 1) / rate, confidence=confidence)
    exact_bounds = rate_bounds if rule is Rule.BY_TIME else rate_bounds_at_failure
    return exact_bounds(*events_and_total(kind, observed), confidence=confidence)
