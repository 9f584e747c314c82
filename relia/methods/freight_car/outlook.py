"""What the engineer asks next (A.14, A.15): was the test long enough, and how firm is its verdict?"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from relia.methods.freight_car.assessment import Assessment, ends_by_failures
from relia.methods.freight_car.estimation import events_and_total
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.planning import relative_error
from relia.methods.freight_car.tables import Data
from relia.stats.counts import round_up, smallest_count
from relia.verdict import Verdict

HIGHEST_CONFIDENCE = 0.999
_MOST_STEPS = 10**15


@dataclass(frozen=True)
class Outlook:
    """None where a question does not arise. The levels stay as they are in every "what if"."""

    assessment: Assessment
    shortfall: float | None  # against the planned total
    more_days: int | None
    more_cars: int | None
    achieved_error: float | None
    highest_confidence: float | None
    run_to_comply: int | None  # without failures, in whole units
    failures_to_overturn: int | None


def outlook(assessment: Assessment, params: Params, data: Data | None) -> Outlook:
    kind, planned = assessment.indicator.kind, assessment.plan.total
    events, total = events_and_total(kind, assessment.observed)
    shortfall = None if planned is None or kind.of_restorations else max(0.0, planned - total)
    cars = len(data.cars.frame) if data else params.totals.cars if params.totals else None
    fleet_per_day = _fleet_per_day(assessment, params, cars)
    extendable = assessment.estimate is not None and not kind.of_restorations
    complies = assessment.verdict is Verdict.COMPLIES
    return Outlook(
        assessment,
        shortfall,
        more_days=round_up(shortfall / fleet_per_day) if shortfall and fleet_per_day else None,
        more_cars=round_up(shortfall * cars / total) if shortfall and cars else None,
        achieved_error=relative_error(events, params.q, positive=kind.positive) if events else None,
        highest_confidence=_highest_confidence(assessment) if assessment.estimate else None,
        run_to_comply=_run_to_comply(assessment) if extendable and not complies else None,
        failures_to_overturn=_failures_to_overturn(assessment, params) if extendable and complies else None,
    )


def _fleet_per_day(assessment: Assessment, params: Params, cars: int | None) -> float | None:
    if cars and assessment.plan.per_day:
        return cars * assessment.plan.per_day
    period = params.report.period
    return assessment.observed.total / ((period.end - period.start).days + 1) if period else None


def _highest_confidence(assessment: Assessment) -> float | None:
    """In steps of 0.001, from 0.5."""

    def falls_short(thousandths: int) -> bool:
        estimate = replace(assessment, confidence=thousandths / 1000).estimate
        return estimate is None or not assessment.requirement.clears_reject_level(estimate.standard.value)

    # A wider interval only helps against the accept level, so the reject level sets the highest q.
    first_short = smallest_count(falls_short, least=500, most=round(HIGHEST_CONFIDENCE * 1000))
    highest = HIGHEST_CONFIDENCE if first_short is None else (first_short - 1) / 1000
    return highest if highest >= 0.5 and replace(assessment, confidence=highest).verdict is Verdict.COMPLIES else None


def _run_to_comply(assessment: Assessment) -> int | None:
    def complies(more: int) -> bool:
        longer = replace(assessment.observed, total=assessment.observed.total + more)
        return replace(assessment, observed=longer).verdict is Verdict.COMPLIES

    return smallest_count(complies, most=_MOST_STEPS)


def _failures_to_overturn(assessment: Assessment, params: Params) -> int | None:
    def overturned(more: int) -> bool:
        failures = assessment.observed.failures + more
        worse = replace(assessment.observed, failures=failures)
        ended = ends_by_failures(assessment.plan, params, failures)
        return replace(assessment, observed=worse, ended_by_failures=ended).verdict is not Verdict.COMPLIES

    return _first(overturned)


def _first(holds: Callable[[int], bool]) -> int | None:
    # Table 4's second row is not monotone in the first few failures, so those are tried one by one.
    return next(filter(holds, range(1, 6)), None) or smallest_count(holds, least=6, most=10**9)
