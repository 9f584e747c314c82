"""The method's keys of results.json."""

from collections.abc import Sequence
from typing import Any

from relia.methods.freight_car.estimation import Bounds, events_and_total
from relia.methods.freight_car.history import RateHistory
from relia.methods.freight_car.outlook import Outlook
from relia.methods.freight_car.planning import Plan
from relia.methods.freight_car.scrutiny import Ageing
from relia.methods.freight_car.tables import Data


def results(
    plans: Sequence[Plan], outlooks: Sequence[Outlook], history: RateHistory | None, data: Data | None
) -> dict[str, Any]:
    test = history.test if history else None
    return {
        "indicators": [_planned(plan) | _found(outlooks[n] if outlooks else None) for n, plan in enumerate(plans)],
        "excluded_failures": len(data.excluded) if data else 0,
        "constant_rate": {"statistic": test and test.statistic, "p_value": test and test.p_value},
    }


def reported_bounds(bounds: Bounds | None) -> tuple[float | None, float | None]:
    """With no failures the favourable bound is open (6.2.5), whatever the indicator's value at a zero rate."""
    if bounds is None:
        return None, None
    low, high = bounds.value.low, bounds.value.high
    return (low, high) if bounds.rate.low else (None, high) if low == 0 and high == bounds.rate.high else (low, None)


def _planned(plan: Plan) -> dict[str, Any]:
    indicator = plan.indicator
    planned = {"failures": plan.failures, "total": plan.total, "cars": plan.cars, "duration_days": plan.duration_days}
    return {
        "name": indicator.name,
        "kind": indicator.kind,
        "norm": indicator.number(indicator.norm),
        "unit": indicator.value_unit,
        "total_unit": indicator.total_unit,
        "planned": planned,
    }


def _found(outlook: Outlook | None) -> dict[str, Any]:
    if outlook is None:
        bounds = dict.fromkeys(("lower", "upper", "verdict"))
        return {**dict.fromkeys(("failures", "total", "estimate", "ageing")), **bounds, "exact": bounds}
    assessment = outlook.assessment
    estimate, levels = assessment.estimate, assessment.requirement.levels
    failures, total = events_and_total(assessment.indicator.kind, assessment.observed)
    lower, upper = reported_bounds(estimate.standard if estimate else None)
    exact_lower, exact_upper = reported_bounds(estimate.exact if estimate else None)
    return {
        "failures": failures,
        "total": total,
        "estimate": estimate and estimate.value,
        "lower": lower,
        "upper": upper,
        "verdict": assessment.verdict,
        "exact": {"lower": exact_lower, "upper": exact_upper, "verdict": assessment.exact_verdict},
        "ageing": _ageing(assessment.scrutiny.ageing if assessment.scrutiny else None),
        "levels": levels and {"low": levels.low, "high": levels.high},
        "outlook": {name: value for name, value in vars(outlook).items() if name != "assessment"},
    }


def _ageing(ageing: Ageing | None) -> dict[str, float | None] | None:
    if ageing is None:
        return None
    best = ageing.fit.best
    return {"shape": float(best.shape) if best else None, "estimate": ageing.estimate, "bound": ageing.bound}
