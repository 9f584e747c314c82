"""The volume of a test (section 5 of the standard)."""

from dataclasses import dataclass
from enum import Enum, auto

from relia.inputs.fields import MOST_PLANNED_FAILURES, ParameterError
from relia.inputs.quantities import conversion
from relia.language import _
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.params import Indicator, Params
from relia.stats.counts import round_up, smallest_count
from relia.stats.exponential import chi2_quantile

# Table B.1: (ε, q) -> the failures for a positive and for a negative indicator. None stands for its ">500".
_TABLE_B1: dict[tuple[float, float], tuple[int | None, int | None]] = {
    (0.05, 0.8): (331, 251),
    (0.1, 0.8): (88, 57), (0.1, 0.9): (217, 139), (0.1, 0.95): (346, 231), (0.1, 0.99): (None, 468),
    (0.15, 0.8): (56, 21), (0.15, 0.9): (114, 55), (0.15, 0.95): (170, 94), (0.15, 0.99): (358, 191),
    (0.2, 0.8): (29, 10), (0.2, 0.9): (59, 28), (0.2, 0.95): (116, 48), (0.2, 0.99): (232, 98),
}  # fmt: skip


class Basis(Enum):
    """Where the number of failures comes from."""

    TABLE = auto()
    COMPUTED = auto()
    AGREED = auto()


@dataclass(frozen=True)
class Plan:
    indicator: Indicator
    failures: int
    basis: Basis
    mean: float | None = None  # the norm as a mean; availability has none
    per_day: float | None = None  # S, in the unit of the total
    cars: int | None = None
    duration_days: float | None = None

    @property
    def total(self) -> float | None:
        return None if self.mean is None else self.mean * self.failures

    @property
    def whole_days(self) -> int | None:
        """Rounded up, since (5.3) gives the least duration."""
        return None if self.duration_days is None else round_up(self.duration_days)


def relative_error(failures: int, confidence: float, *, positive: bool) -> float:
    """The ε that this many failures give."""
    ratio = 2 * failures / chi2_quantile(1 - confidence if positive else confidence, 2 * failures)
    return ratio - 1 if positive else 1 - ratio


def plan(indicator: Indicator, params: Params) -> Plan:
    failures, basis = _failures_needed(indicator.kind.positive, params)
    if indicator.kind is Kind.AVAILABILITY:
        return Plan(indicator, failures, basis)
    mean = 1 / indicator.model.rate(indicator.number(indicator.norm))
    planning, unit = params.planning, indicator.total_unit
    per_day = conversion("day", unit) if unit != "km" else planning.daily_run.value if planning.daily_run else None
    if indicator.kind.of_restorations or per_day is None:
        return Plan(indicator, failures, basis, mean)
    car_days = mean * failures / per_day
    days = planning.duration.to("day") if planning.duration else None
    cars = round_up(car_days / days) if days else planning.cars
    return Plan(indicator, failures, basis, mean, per_day, cars, car_days / planning.cars if planning.cars else days)


def _failures_needed(positive: bool, params: Params) -> tuple[int, Basis]:
    if params.planning.stop_failures:
        return params.planning.stop_failures, Basis.AGREED
    printed = _TABLE_B1.get((round(params.relative_error, 9), round(params.q, 9)), (None, None))[not positive]
    if printed:
        return printed, Basis.TABLE
    computed = smallest_count(
        lambda failures: relative_error(failures, params.q, positive=positive) <= params.relative_error,
        most=MOST_PLANNED_FAILURES,
    )
    if computed is None:
        message = _("this needs a plan of over {limit} failures, which is the limit. Allow a larger error.")
        raise ParameterError(("relative_error", message.format(limit=MOST_PLANNED_FAILURES)))
    return computed, Basis.COMPUTED
