"""The method's keys of results.json."""

from dataclasses import asdict
from typing import Any

from relia.methods.aerospace_cyclic.assessment import Assessment
from relia.methods.aerospace_cyclic.planning import Plan
from relia.methods.aerospace_cyclic.system import Group, Part, System
from relia.methods.aerospace_cyclic.year import BaseCycle
from relia.verdict import worst


def results(plan: Plan, year: BaseCycle | None, judged: Assessment | System | None) -> dict[str, Any]:
    if isinstance(judged, System):
        return _of_plan(plan, year) | _of_system(judged, plan)
    return _of_plan(plan, year) | (_of_test(judged) if judged else {})


def _of_plan(plan: Plan, year: BaseCycle | None) -> dict[str, Any]:
    found: dict[str, Any] = {
        "plan": {
            "probability": plan.probability,
            "cycles": list(plan.cycles),
            "cycles_per_year": plan.cycles_per_year,
            "base_cycles": list(plan.base_cycles),
            "true_consumer_risk": plan.stages.consumer_risk,
            "stricter": {
                "stage_confidence": plan.stricter.confidence,
                "cycles": list(plan.stricter.cycles),
                "true_consumer_risk": plan.stricter.consumer_risk,
            },
        }
    }
    if plan.determination_cycles is not None:
        found["determination"] = {"cycles": plan.determination_cycles}
    if plan.subsystems:
        found["subsystems"] = {
            each.name: {"failures": each.failures, "cycles": each.cycles} for each in plan.subsystems
        }
    if year:
        found["base_cycle"] = {"cycles": year.cycles, "counts": [list(row) for row in year.counts]}
    return found


def _of_test(assessment: Assessment) -> dict[str, Any]:
    tally, estimate, decision = assessment.tally, assessment.estimate, assessment.decision
    fixes: dict[str, dict[str, float]] = {}
    for fix in sorted(tally.fixes, key=lambda fix: fix.event != "failure"):
        entry = fixes.setdefault(fix.cause, {"not_removed": fix.not_removed})
        if fix.event == "damage":
            entry["damage_not_removed"] = fix.not_removed
    scrutiny = assessment.scrutiny
    trend, rise = scrutiny.trend, scrutiny.rise
    counts = {"successes": tally.successes, "effective_failures": tally.failures, "effective_damage": tally.damage}
    return {
        "fixes": {cause: {"not_removed": 1.0} for cause in tally.idle_fixes} | fixes,
        "estimate": counts | asdict(estimate) | {"lower_without_fixes": scrutiny.lower_unfixed},
        "decision": {"stage": decision.stage, "cycle": decision.cycle, "cycles_needed": decision.cycles_needed},
        "constant_rate": trend and {"statistic": trend.statistic, "p_value": trend.p_value},
        "ageing": rise and {"shape": rise.shape, "estimate": scrutiny.estimate_aged, "bound": scrutiny.lower_aged},
        "prior_p_value": scrutiny.prior_p_value,
        "excluded_events": int((tally.events["reason"] != "").sum()),
    }


def _of_system(system: System, plan: Plan) -> dict[str, Any]:
    whole = {
        "lower_without_fixes": system.scrutiny.lower_unfixed,
        "cycles_needed": system.cycles_needed,
        "nodes": [{"name": node.name} | _node(node) for node in system.nodes],
    }
    found: dict[str, Any] = {"system": _node(system.root) | whole}
    if plan.subsystems:
        found["subsystems"] = {
            each.name: {
                "failures": each.failures,
                "cycles": each.cycles,
                "verdict": worst(part.verdict for part in system.parts if part.name == each.name),
            }
            for each in plan.subsystems
        }
    return found


def _node(node: Part | Group) -> dict[str, Any]:
    return {"cycles": float(node.trials.count), "probability": node.trials.probability, "lower": node.trials.lower}
