"""The method's keys of results.json."""

from typing import Any

from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.reservations import Scrutiny, per_unit
from relia.methods.aerospace_accelerated.schedule import Cycle, Schedule


def results(plan: Plan, schedule: Schedule, assessment: Assessment | None) -> dict[str, Any]:
    return {
        "plan": _plan(plan),
        "equivalent_time_h": plan.equivalent_time_h,
        "factors": _factors(schedule),
        "switchings": schedule.switchings,
        "running_reproduced_h": schedule.chosen.running_h,
        **_cycle(schedule.chosen),
        "schemes": {cycle.scheme: _cycle(cycle) for cycle in schedule.schemes},
        "test": assessment and _test(assessment, plan),
        **(_ageing(assessment.scrutiny, plan) if assessment else {}),
    }


def _ageing(scrutiny: Scrutiny, plan: Plan) -> dict[str, Any]:
    trend, ageing = scrutiny.record.trend if scrutiny.record else None, None
    if rise := scrutiny.rise:
        estimate, bound = (plan.indicator_at(per_unit(rate, plan)) for rate in (rise.rate, rise.upper_rate))
        ageing = {"shape": rise.shape, "estimate": estimate, "bound": bound}
    return {"constant_rate": trend and {"statistic": trend.statistic, "p_value": trend.p_value}, "ageing": ageing}


def _plan(plan: Plan) -> dict[str, Any]:
    boundaries, level = plan.boundaries, "level" if plan.trials else "level_h"
    keys = {
        "accept_h": [accept * plan.unit_h for accept in boundaries.accept],
        "reject_h": [reject and reject * plan.unit_h for reject in boundaries.reject],
        "failure_limit": boundaries.failure_limit,
        "true_supplier_risk": plan.rated.supplier_risk,
        "true_consumer_risk": plan.rated.consumer_risk,
        "expected_time_h": plan.expected_time_h,
        "single_stage_time_h": plan.single and plan.single.exposure * plan.unit_h,
        f"accept_{level}": plan.indicator_at(plan.need.good),
        f"reject_{level}": plan.indicator_at(plan.need.bad),
    }
    if plan.trials:
        keys["accept_trials"] = [round(accept) for accept in boundaries.accept]
        keys["reject_trials"] = [reject and round(reject) for reject in boundaries.reject]
        keys["expected_trials"] = plan.rated.expected_exposure
    return keys


def _factors(schedule: Schedule) -> dict[str, Any]:
    return {
        name: {
            key: value
            for key, value in (
                ("cycle_h", factor.cycle_h),
                ("axis_h", factor.axis_h),
                ("count", factor.count),
                ("acceleration", factor.acceleration),
                ("switchings", schedule.switchings_under(name)),
            )
            if value is not None
        }
        for name, factor in schedule.chosen.factors.items()
    }


def _cycle(cycle: Cycle) -> dict[str, float]:
    return {"cycle_h": cycle.cycle_h, "acceleration": cycle.acceleration}


def _test(assessment: Assessment, plan: Plan) -> dict[str, Any]:
    unit, left = "" if plan.trials else "_h", assessment.exposure_to_accept
    return {
        "failures": assessment.outcome.failures,
        "excluded_failures": len(assessment.with_status("excluded")),
        "late_failures": len(assessment.with_status("late")),
        "total_time_h": assessment.total_time_h,
        "test_time_h": assessment.test_time_h,
        **({"trials": round(assessment.outcome.exposure)} if plan.trials else {}),
        f"estimate{unit}": assessment.estimate,
        f"lower{unit}": assessment.lower,
        f"upper{unit}": assessment.upper,
        "time_to_accept_h": left and left * plan.unit_h,
    }
