"""The single-stage plan [NMS] of GOST 27.410-87, as the article prints it and as it is exactly."""

from dataclasses import dataclass

from relia.methods.relay_mtbf.params import Params
from relia.stats.counts import round_up
from relia.stats.exponential import acceptance_probability, chi2_quantile, level_ratio

# The article's table 1: {α = β: {r: (Tα/Tβ, T_max/Tα)}}.
PRINTED = {
    0.05: {5: (4.651, 1.970), 10: (2.898, 5.425), 15: (2.369, 9.246), 20: (2.096, 13.200), 25: (1.942, 17.300)},
    0.10: {5: (3.289, 2.432), 10: (2.283, 6.221), 15: (1.953, 10.300), 20: (1.792, 14.520), 25: (1.672, 18.840)},
    0.20: {5: (2.174, 3.089), 10: (1.718, 7.289), 15: (1.553, 11.680), 20: (1.460, 16.170), 25: (1.398, 20.720)},
}


@dataclass(frozen=True)
class Plan:
    failure_limit: int
    supplier_risk: float
    consumer_risk: float
    reject_level_h: float
    level_ratio: float
    time_ratio: float  # T_max/Tα
    printed: bool

    @property
    def accept_level_h(self) -> float:
        return self.level_ratio * self.reject_level_h

    @property
    def max_time_h(self) -> float:
        return self.time_ratio * self.accept_level_h

    @property
    def true_supplier_risk(self) -> float:
        return 1 - self.acceptance_at(self.accept_level_h)

    @property
    def true_consumer_risk(self) -> float:
        return self.acceptance_at(self.reject_level_h)

    @property
    def exact(self) -> "Plan":
        return exact_plan(self.failure_limit, self.reject_level_h, self.supplier_risk, self.consumer_risk)

    def acceptance_at(self, mtbf_h: float) -> float:
        """The operating characteristic: the chance that a type of this true MTBF is accepted."""
        return acceptance_probability(self.failure_limit, self.max_time_h / mtbf_h)

    def min_units(self, duration_h: float) -> int | None:
        """Formula (1). No number of units is enough for a test that has not begun."""
        return round_up(self.max_time_h / duration_h) if duration_h > 0 else None


def exact_plan(failure_limit: int, mtbf_h: float, supplier_risk: float, consumer_risk: float) -> Plan:
    ratio = level_ratio(failure_limit, supplier_risk=supplier_risk, consumer_risk=consumer_risk)
    time_ratio = chi2_quantile(supplier_risk, 2 * failure_limit) / 2
    return Plan(failure_limit, supplier_risk, consumer_risk, mtbf_h, ratio, time_ratio, printed=False)


def single_stage_plan(failure_limit: int, mtbf_h: float, supplier_risk: float, consumer_risk: float) -> Plan:
    """The printed plan where table 1 has one, and the exact plan elsewhere."""
    cell = PRINTED.get(supplier_risk, {}).get(failure_limit) if supplier_risk == consumer_risk else None
    if cell is None:
        return exact_plan(failure_limit, mtbf_h, supplier_risk, consumer_risk)
    return Plan(failure_limit, supplier_risk, consumer_risk, mtbf_h, *cell, printed=True)


def plan(params: Params) -> Plan:
    failure_limit = params.planned_failure_limit()
    if failure_limit is None:
        raise ValueError("the parameters fix no plan")
    return single_stage_plan(failure_limit, params.hours(params.mtbf), params.supplier_risk, params.consumer_risk)


def alternatives(plan: Plan) -> list[list[Plan]]:
    """Plans to compare `plan` with: for each pair of risks, a row of failure limits that includes its own."""
    step = max(5, round_up(plan.failure_limit / 25) * 5)
    limits = sorted({*range(step, 5 * step + 1, step), plan.failure_limit})
    risks = sorted({*((risk, risk) for risk in PRINTED), (plan.supplier_risk, plan.consumer_risk)})
    return [[single_stage_plan(limit, plan.reject_level_h, *pair) for limit in limits] for pair in risks]
