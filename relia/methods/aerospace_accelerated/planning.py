"""The sequential plan in hours, and the equivalent time that each sample must serve."""

from dataclasses import dataclass, field

import numpy as np

from relia.inputs.fields import MOST_PLANNED_FAILURES, ParameterError
from relia.language import _
from relia.methods.aerospace_accelerated.params import Params
from relia.stats.counts import round_up
from relia.stats.exponential import chi2_quantile, level_ratio
from relia.stats.sequential import Performance, SequentialPlan, performance
from relia.stats.sequential_design import (
    TIME_SHARE,
    RatedPlan,
    Requirement,
    SingleStage,
    design,
    rate_plan,
    single_stage,
    wald_plan,
)


@dataclass(frozen=True)
class Plan:
    """Exposure is counted in units of `unit_h`: the reject level Tβ, or one mission."""

    need: Requirement
    rated: RatedPlan
    unit_h: float
    samples: int
    equivalent_time_h: float
    single: SingleStage | None  # the test of fixed length with the same risks
    textbook: RatedPlan | None  # Wald's plan, where the search started; None for a contract's plan
    straddling_limit: int | None  # the failure count that sets the levels on either side of the norm
    params: Params = field(compare=False, repr=False)

    @property
    def boundaries(self) -> SequentialPlan:
        return self.rated.plan

    @property
    def trials(self) -> bool:
        return self.need.trials

    @property
    def norm_rate(self) -> float:
        """The failures in a unit of exposure that the norm allows. The levels may lie on either side of it."""
        return self.unit_h / self.params.mtbf.to("h") if self.params.mtbf else self.need.bad

    @property
    def expected_time_h(self) -> float:
        return self.rated.expected_exposure * self.unit_h

    @property
    def cut_off_h(self) -> float:
        return self.boundaries.cut_off * self.unit_h

    @property
    def saves_enough(self) -> bool:
        return self.single is None or self.rated.expected_exposure <= TIME_SHARE * self.single.exposure

    def indicator_at(self, rate: float) -> float:
        """The mean time between failures in hours, or the probability of a mission with no failure."""
        return 1 - rate if self.trials else self.unit_h / rate

    def time_on_test(self, exposure: float, acceleration: float) -> float:
        """The hours in which all the samples together gather `exposure`."""
        return exposure * self.unit_h / self.samples / acceleration

    def performance(self, rate: float) -> Performance:
        return performance(self.boundaries, rate)

    def characteristic(self) -> list[Performance]:
        """At rates from well below the accept level's to well above the reject level's."""
        beyond = min(self.need.bad / self.need.good, 3) ** 0.8
        highest = min(self.need.bad * beyond, (1 + self.need.bad) / 2 if self.trials else np.inf)
        points = 41 if self.boundaries.failure_limit < 1000 else 15
        return [self.performance(rate) for rate in np.geomspace(self.need.good / beyond, highest, points).tolist()]


def plan(params: Params, contract: SequentialPlan | None = None) -> Plan:
    """Raises ParameterError if the plan is too long, for the method or for the life of a sample."""
    need, unit_h, straddling_limit = _levels(params, contract)
    single = single_stage(need, most=MOST_PLANNED_FAILURES)
    rated = rate_plan(contract, need) if contract else design(need, most=MOST_PLANNED_FAILURES)
    if rated is None:
        raise _too_many_failures()
    expected_h = rated.expected_exposure * unit_h / params.samples
    found = Plan(
        need,
        rated,
        unit_h,
        params.samples,
        params.equivalent_time.to("h") if params.equivalent_time else expected_h,
        single,
        wald_plan(need, single.failure_limit) if single and not contract else None,
        straddling_limit,
        params,
    )
    if params.life_limit:
        _check_life(found, params.life_limit.to("h"))
    return found


def _levels(params: Params, contract: SequentialPlan | None) -> tuple[Requirement, float, int | None]:
    alpha, beta = params.supplier_risk, params.consumer_risk
    if params.probability is not None and params.mission_time:
        bad = 1 - params.probability
        return Requirement(bad / params.level_ratio, bad, alpha, beta, trials=True), params.mission_time.to("h"), None
    assert params.mtbf
    need = Requirement(1 / params.level_ratio, 1.0, alpha, beta)
    if not params.prior_compliance:
        return need, params.mtbf.to("h"), None
    # A plan that is searched for has no limit of its own until its levels are known, so the single-stage one sets them.
    starting = contract or single_stage(need, most=MOST_PLANNED_FAILURES)
    if starting is None:
        raise _too_many_failures()
    limit = starting.failure_limit
    ratio = level_ratio(limit, supplier_risk=alpha, consumer_risk=beta)
    reject_level_h = 2 * limit * params.mtbf.to("h") / chi2_quantile(1 - beta, 2 * limit)
    return Requirement(1 / ratio, 1.0, alpha, beta), reject_level_h, limit


def _too_many_failures() -> ParameterError:
    message = _("with these risks the plan would take over {most} failures. Raise this ratio, or the risks.")
    return ParameterError(("level_ratio", message.format(most=MOST_PLANNED_FAILURES)))


def _check_life(plan: Plan, life_h: float) -> None:
    needed = round_up(max(plan.cut_off_h, plan.equivalent_time_h * plan.samples) / life_h)
    if needed <= plan.samples:
        return
    cut_off_h = plan.cut_off_h / plan.samples
    if plan.equivalent_time_h > cut_off_h:
        message = _(
            "the equivalent time, {time} h a sample, is longer than this life. Shorten it, or share the same total "
            'time among more samples: set "samples" to {needed} or more.'
        )
    else:
        message = _(
            'the plan may run to {time} h a sample, which is longer than this life. Set "samples" to {needed} or more.'
        )
    time = f"{max(plan.equivalent_time_h, cut_off_h):.10g}"
    raise ParameterError(("life_limit", message.format(time=time, needed=needed)))
