"""The monitored parameters of table 1: each against its limits, and with its trend."""

import math
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np
import pandas as pd
from scipy import special

from relia.inputs.ordering import name_order
from relia.methods.residual_life.group import decimal_year
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.tables import SERIES, Data
from relia.stats.flow import Floats

LEAST_TREND_DATES = 3


class Condition(StrEnum):
    WITHIN = "within-limits"
    APPROACHING = "approaching-limit"  # its trend reaches a limit within the extension
    BEYOND = "beyond-limit"


@dataclass(frozen=True)
class Line:
    """A least-squares line, in years from the end of the observation."""

    value_at_end: float
    slope: float
    p_value: float  # of the slope, two-sided


@dataclass(frozen=True, eq=False)
class Monitored:
    group: str
    parameter: str
    element: str
    unit: str
    last_date: date
    last_value: float | None  # of several on the last day, the worst
    passed: bool | None  # the latest inspection
    lower_limit: float | None
    upper_limit: float | None
    line: Line | None  # None with too few dates
    years_to_limit: float | None  # along a significant trend
    condition: Condition


def monitor(data: Data, params: Params) -> list[Monitored]:
    if data.checks is None:
        return []
    series = [_monitored(rows, params) for _, rows in data.checks.groupby(SERIES)]
    return sorted(series, key=lambda each: (name_order(each.group), each.parameter, name_order(each.element)))


def _monitored(rows: pd.DataFrame, params: Params) -> Monitored:
    days, values = rows["date"].to_numpy(), rows["value"].to_numpy()
    lower, upper = _latest(rows["lower_limit"], -math.inf), _latest(rows["upper_limit"], math.inf)
    measured = ~np.isnan(values)
    # A later inspection by eye does not clear a measurement, nor the other way round.
    last_measured = values[measured & (days == days[measured][-1])] if measured.any() else values[:0]
    last_value = min(last_measured.tolist(), key=lambda value: min(value - lower, upper - value), default=None)
    inspected = rows["passed"].notna().to_numpy()
    passed = bool(rows["passed"][inspected & (days == days[inspected][-1])].all()) if inspected.any() else None
    line = _line(decimal_year(days[measured], 0.5) - decimal_year(params.observed_until, 1), values[measured])
    years_to_limit = None
    if line and line.p_value < params.significance and math.isfinite(limit := upper if line.slope > 0 else lower):
        years_to_limit = max((limit - line.value_at_end) / line.slope, 0.0)
    if passed is False or (last_value is not None and not lower <= last_value <= upper):
        condition = Condition.BEYOND
    elif years_to_limit is not None and years_to_limit < params.extension_years:
        condition = Condition.APPROACHING
    else:
        condition = Condition.WITHIN
    first = rows.iloc[0]
    return Monitored(
        group=first["group"],
        parameter=first["parameter"],
        element=first["element"],
        unit=max(rows["unit"]),
        last_date=pd.Timestamp(days[-1]).date(),
        last_value=last_value,
        passed=passed,
        lower_limit=lower if math.isfinite(lower) else None,
        upper_limit=upper if math.isfinite(upper) else None,
        line=line,
        years_to_limit=years_to_limit,
        condition=condition,
    )


def _latest(limits: pd.Series, default: float) -> float:
    given = limits.dropna()
    return float(given.iloc[-1]) if len(given) else default


def _line(times: Floats, values: Floats) -> Line | None:
    if len(np.unique(times)) < LEAST_TREND_DATES:
        return None
    if np.ptp(values) == 0:
        return Line(float(values[0]), 0.0, 1.0)
    spread, deviations = times - times.mean(), values - values.mean()
    slope = float(spread @ deviations / (spread @ spread))
    unexplained = float(((deviations - slope * spread) ** 2).sum() / (deviations @ deviations))
    p_value = float(special.betainc((len(times) - 2) / 2, 0.5, min(unexplained, 1)))  # Student's test of the slope
    return Line(float(values.mean() - slope * times.mean()), slope, p_value)
