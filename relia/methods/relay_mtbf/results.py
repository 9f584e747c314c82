"""The method's keys of results.json."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from relia.methods.relay_mtbf.assessment import Assessment, PlannedType
from relia.methods.relay_mtbf.planning import Plan
from relia.methods.relay_mtbf.scrutiny import Scrutiny
from relia.methods.relay_mtbf.tables import Data


def results(
    plan: Plan, assessments: Sequence[Assessment], planned: Sequence[PlannedType], data: Data | None
) -> dict[str, Any]:
    types = {each.name: _assessed(each) for each in assessments} | {each.name: _planned(each) for each in planned}
    return {
        "plan": {
            "failure_limit": plan.failure_limit,
            "level_ratio": plan.level_ratio,
            "max_time_h": plan.max_time_h,
            "true_supplier_risk": plan.true_supplier_risk,
            "true_consumer_risk": plan.true_consumer_risk,
            "printed": plan.printed,
            "exact": {"level_ratio": plan.exact.level_ratio, "max_time_h": plan.exact.max_time_h},
        },
        "types": types,
        "left_out": _left_out(data) if data else None,
    }


def _left_out(data: Data) -> dict[str, int]:
    return {"units": len(data.later_units), "claims": len(data.later_claims) + len(data.earlier_claims)}


def _assessed(assessment: Assessment) -> dict[str, Any]:
    operation, decision, projection = assessment.operation, assessment.decision, assessment.projection
    return {
        "units": len(operation.units),
        "claims": len(operation.claims),
        "failures": assessment.failures,
        "total_time_h": operation.total_time_h,
        "duration_h": assessment.duration_h,
        "min_units": assessment.min_units,
        "decided_on": decision.day if decision else None,
        "failures_at_decision": decision.failures if decision else None,
        "projected_on": projection.acceptance_on if projection else None,
        "projected_rejection_on": projection.rejection_on if projection else None,
        "estimate_h": assessment.estimate_h,
        "lower_h": assessment.lower_h,
        "delays": asdict(assessment.delays),
        "verdict": assessment.verdict,
        **_checked(assessment.scrutiny),
    }


def _checked(scrutiny: Scrutiny | None) -> dict[str, Any]:
    trend, rise = (scrutiny.trend, scrutiny.rise) if scrutiny else (None, None)
    return {
        "constant_rate": {"statistic": trend and trend.statistic, "p_value": trend and trend.p_value},
        "ageing": rise and {"shape": rise.shape, "estimate": 1 / rise.rate, "bound": 1 / rise.upper_rate},
    }


def _planned(planned: PlannedType) -> dict[str, Any]:
    """The same keys as for a type with data, so that a script need not tell them apart."""
    unknown = ("decided_on", "failures_at_decision", "projected_on", "projected_rejection_on", "estimate_h", "lower_h")
    return {
        "units": 0,
        "claims": 0,
        "failures": 0,
        "total_time_h": 0.0,
        "duration_h": planned.duration_h,
        "min_units": planned.min_units,
        **dict.fromkeys((*unknown, "delays", "verdict")),
        **_checked(None),
    }
