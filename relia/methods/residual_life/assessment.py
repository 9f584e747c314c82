"""Whether a group's service can be extended (6.1.2, 6.1.3), and whether it will outlast the unit (5.2.19)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from relia.methods.residual_life.cross_check import OVERSTATEMENT, worst_wear
from relia.methods.residual_life.group import Group
from relia.methods.residual_life.homogeneity import FlowTests
from relia.methods.residual_life.intervals import Intervals
from relia.methods.residual_life.life import LifeEstimate
from relia.methods.residual_life.monitoring import Condition, Monitored
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.reservations import Scrutiny, scrutinise
from relia.stats.weibull_renewal import PlausibleRenewal, WeibullRenewal
from relia.verdict import ReservationCode, Verdict


class Obstacle(StrEnum):
    """What keeps a group from complying."""

    LIFE_SHORT = "life-short"
    CRITERION_FAILED = "criterion-failed"
    NOT_ESTIMATED = "not-estimated"
    TOO_LITTLE_EXPERIENCE = "too-little-experience"
    CROSS_CHECK_SHORT = "cross-check-short"
    NO_CROSS_CHECK = "no-cross-check"
    AGEING = "ageing"
    CRITERION_MISSING = "criterion-missing"
    BEYOND_LIMIT = "beyond-limit"
    CHECK_FAILED = "check-failed"  # of metrological support, or by diagnostics


_ONE_DAY = 1 / 365  # in years; a life's last day may be counted in or out
DECISIVE = (Obstacle.LIFE_SHORT, Obstacle.CRITERION_FAILED)


@dataclass(frozen=True, eq=False)
class Assessment:
    group: Group
    tests: FlowTests
    estimate: LifeEstimate | None  # None with few failures
    cross_check: WeibullRenewal | None
    intervals: Intervals | None
    monitored: tuple[Monitored, ...]
    required_years: float
    unit_years_left: float
    accepted: frozenset[ReservationCode] = frozenset()

    @cached_property
    def wear(self) -> PlausibleRenewal:
        """For a group with few failures."""
        return worst_wear(self.group)

    @cached_property
    def scrutiny(self) -> Scrutiny:
        return scrutinise(self.group, self.required_years) if self.verdict is Verdict.COMPLIES else Scrutiny()

    @property
    def reserved(self) -> bool:
        return not self.accepted.issuperset(self.scrutiny.short)

    @property
    def mean_life(self) -> float | None:
        if self.estimate:
            return self.estimate.mean_life
        return 1 / self.group.rate.value if self.group.failures else None

    @property
    def forward_time(self) -> float | None:
        """V(T), the expected time to an element's next failure."""
        if self.estimate:
            return self.estimate.measures.forward_time if self.estimate.measures else None
        return self.mean_life

    @property
    def forward_time_bound(self) -> float | None:
        if self.estimate:
            return self.cross_check.forward_time_bound if self.cross_check else None
        return min(1 / self.group.rate.bounds.high, self.wear.forward_time)

    @property
    def mean_life_overstated(self) -> bool:
        fit = self.cross_check
        return bool(self.estimate and fit and self.estimate.mean_life > OVERSTATEMENT * fit.mean)

    @property
    def depends_on_sigma(self) -> bool:
        """Whether another σ would put V(T) on the other side of the requirement."""
        if self.estimate is None or self.forward_time is None:
            return False
        times = [self.forward_time, *(trial.forward_time for trial in self.estimate.trials if trial.forward_time)]
        return min(times) < self.required_years <= max(times)

    @property
    def obstacles(self) -> list[Obstacle]:
        outcomes = list(self.group.criteria.values())
        found = {
            Obstacle.CRITERION_FAILED: False in outcomes,
            Obstacle.AGEING: self.tests.is_ageing,
            Obstacle.CRITERION_MISSING: None in outcomes,
            Obstacle.BEYOND_LIMIT: any(each.condition is Condition.BEYOND for each in self.monitored),
            Obstacle.CHECK_FAILED: False in (self.group.metrology, self.group.diagnostics),
        } | self._shortfalls(self.required_years)
        return [obstacle for obstacle in Obstacle if found.get(obstacle)]

    @property
    def verdict(self) -> Verdict:
        return _verdict(self.obstacles)

    @property
    def life_verdict(self) -> Verdict:
        """The residual-life criterion of 6.1.3 alone."""
        others = (Obstacle.CRITERION_FAILED, Obstacle.CRITERION_MISSING, Obstacle.BEYOND_LIMIT, Obstacle.CHECK_FAILED)
        return _verdict([obstacle for obstacle in self.obstacles if obstacle not in others])

    @property
    def state_conditions(self) -> dict[str, bool | None]:
        """The four conditions of a serviceable state (5.2.14); None where there is no record."""
        group = self.group
        within_limits = [each.condition is not Condition.BEYOND for each in self.monitored]
        parameters = [one for one in (group.criteria["condition_survey"], *within_limits) if one is not None]
        return {
            "metrology": group.metrology,
            "life": None if group.assigned_life is None else group.years <= group.assigned_life + _ONE_DAY,
            "parameters": all(parameters) if parameters else None,
            "specification": group.criteria["meets_specification"],
        }

    @property
    def serviceable(self) -> bool | None:
        conditions = list(self.state_conditions.values())
        if False in (*conditions, self.group.diagnostics):
            return False
        return None if None in conditions else True

    @property
    def outlasts_unit(self) -> bool | None:
        """None where it is shown neither way."""
        verdict = _verdict([obstacle for obstacle, found in self._shortfalls(self.unit_years_left).items() if found])
        return None if verdict is Verdict.INCONCLUSIVE else verdict is Verdict.COMPLIES

    def _shortfalls(self, years: float) -> dict[Obstacle, bool]:
        forward_time, bound = self.forward_time, self.forward_time_bound
        bound_short = bound is not None and not bound >= years
        if self.estimate is None:
            return {Obstacle.TOO_LITTLE_EXPERIENCE: bound_short}
        life_short = forward_time is not None and not forward_time >= years
        return {
            Obstacle.LIFE_SHORT: life_short,
            Obstacle.NOT_ESTIMATED: forward_time is None,
            Obstacle.CROSS_CHECK_SHORT: bound_short and not life_short,
            Obstacle.NO_CROSS_CHECK: bound is None,
        }


def assess(
    group: Group,
    tests: FlowTests,
    estimate: LifeEstimate | None,
    cross_check: WeibullRenewal | None,
    intervals: Intervals | None,
    *,
    monitored: Sequence[Monitored],
    params: Params,
) -> Assessment:
    own = tuple(each for each in monitored if each.group == group.name)
    accepted = frozenset(params.accepted_reservations)
    return Assessment(
        group, tests, estimate, cross_check, intervals, own, params.required_years, params.unit_years_left, accepted
    )


def _verdict(obstacles: Sequence[Obstacle]) -> Verdict:
    if any(obstacle in DECISIVE for obstacle in obstacles):
        return Verdict.DOES_NOT_COMPLY
    return Verdict.INCONCLUSIVE if obstacles else Verdict.COMPLIES
