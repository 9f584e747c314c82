"""Whether a type's pass survives the checks of the plan's assumptions."""

from dataclasses import dataclass

from relia.methods.relay_mtbf.operation import Operation
from relia.methods.relay_mtbf.planning import Plan
from relia.stats.ageing import TrendTest
from relia.stats.dispersion import Clustering, clustering
from relia.stats.exponential import rate_bounds
from relia.stats.rise import Rise, find_rise
from relia.verdict import ReservationCode

_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Scrutiny:
    """Times are in hours."""

    lower_bounds: dict[ReservationCode, float]  # on the MTBF, for each assumption that needs one
    norm_h: float
    trend: TrendTest | None
    rise: Rise | None
    clustering: Clustering | None
    reporting_delay_h: float
    reported_total_h: float  # the operating time whose claims have had time to arrive

    @property
    def short(self) -> tuple[ReservationCode, ...]:
        return tuple(code for code, bound in self.lower_bounds.items() if bound < self.norm_h * (1 - _ROUNDING))


def lower_mtbf(failures: int, total_h: float, plan: Plan) -> float:
    """The exact one-sided bound at 1 − β, in hours."""
    # It is proportional to the total time, which may still be zero.
    return total_h / rate_bounds(failures, 1.0, confidence=1 - plan.consumer_risk).high


def scrutinise(operation: Operation, plan: Plan, reporting_delay_h: float) -> Scrutiny:
    confidence, failures, ages = 1 - plan.consumer_risk, len(operation.failures), operation.ages
    bounds = {ReservationCode.NORM_NOT_SHOWN: lower_mtbf(failures, operation.total_time_h, plan)}
    rise = find_rise(ages, confidence=confidence) if ages else None
    if rise:
        bounds[ReservationCode.WEAR_OUT] = 1 / rise.upper_rate
    clustered = clustering(operation.units["failures"], operation.units["operating_h"])
    if clustered and clustered.significant:
        bounds[ReservationCode.UNITS_DIFFER] = 1 / clustered.upper_rate(confidence)
    reported_total_h = float(operation.path.total_at(-reporting_delay_h))
    if reporting_delay_h:
        bounds[ReservationCode.CLAIMS_MAY_BE_LATE] = lower_mtbf(failures, reported_total_h, plan)
    trend = ages.trend if ages else None
    return Scrutiny(bounds, plan.reject_level_h, trend, rise, clustered, reporting_delay_h, reported_total_h)
