"""The counts and totals that an indicator is estimated from (6.1)."""

from dataclasses import dataclass
from enum import Enum, auto

import pandas as pd

from relia.inputs.fields import ParameterError
from relia.inputs.quantities import Quantity, conversion
from relia.inputs.tables.spelling import fold
from relia.language import _
from relia.methods.freight_car.params import Indicator, Params, Totals
from relia.methods.freight_car.tables import AGE_COLUMNS, Data, age_column


@dataclass(frozen=True)
class Observed:
    """The totals are in the indicator's unit."""

    failures: int
    total: float = 0.0  # an indicator of restorations needs none
    restorations: int = 0
    restoration_total: float = 0.0


class TotalFrom(Enum):
    GIVEN = auto()
    CARS_AND_DURATION = auto()
    DAILY_RUN = auto()


def observe(indicator: Indicator, params: Params, data: Data | None) -> Observed:
    kind, unit = indicator.kind, indicator.total_unit
    restorations, hours = restoration_sums(params, data) if kind.needs_restorations else (0, 0.0)
    restoration_total = hours * conversion("h", unit) if hours else 0.0
    if data is None:
        assert params.totals is not None
        failures = params.totals.failures
        total = 0.0 if kind.of_restorations else total_from_sums(params, unit)[0]
    else:
        failures = int(data.counted["limit_state"].sum() if kind.of_limit_states else data.counts.sum())
        key = age_column(unit)
        total = float(data.cars.frame[key].sum()) * conversion(AGE_COLUMNS[key], unit)
    return Observed(failures, total, restorations if hours else 0, restoration_total)


def restoration_sums(params: Params, data: Data | None) -> tuple[int, float]:
    """The restorations of counted failures, and their hours."""
    if data is not None:
        hours = data.counted["restoration_h"].fillna(normative_hours(params, data))
        return int(hours.count()), float(hours.sum())
    totals = params.totals
    if totals is None or totals.restoration_time is None:
        return 0, 0.0
    return totals.failures if totals.restorations is None else totals.restorations, totals.restoration_time.to("h")


def normative_hours(params: Params, data: Data) -> pd.Series:
    """Of the counted failures whose restoration was not timed, and whose part has a normative time (A.12)."""
    norms = {fold(part) if part != "*" else part: time.to("h") for part, time in params.normative_restoration.items()}
    if not norms:
        return pd.Series(dtype=float)
    untimed = data.counted["part"][data.counted["restoration_h"].isna()]
    return untimed.map(lambda part: norms.get(fold(part), norms.get("*"))).astype(float).dropna()


def total_from_sums(params: Params, unit: str) -> tuple[float, TotalFrom]:
    totals, daily_run = params.totals, params.planning.daily_run
    assert totals is not None
    dimension = Quantity(1, unit).dimension
    if totals.operating_time and totals.operating_time.dimension is dimension:
        return totals.operating_time.to(unit), TotalFrom.GIVEN
    if totals.cars and totals.duration:
        if totals.duration.dimension is dimension:
            return _less_restoration(totals, totals.cars * totals.duration.to(unit), unit), TotalFrom.CARS_AND_DURATION
        if unit == "km" and daily_run:
            days = _less_restoration(totals, totals.cars * totals.duration.to("day"), "day")
            return days * daily_run.value, TotalFrom.DAILY_RUN
    if unit == "km":
        raise ParameterError(("totals", _("a norm in km needs the total run. Add operating_time, in km.")))
    raise ParameterError(("totals", _("a total time is needed. Add operating_time as a time, or cars and duration.")))


def _less_restoration(totals: Totals, total: float, unit: str) -> float:
    if unit != "km" and totals.restoration_time:
        total -= totals.restoration_time.to(unit)
    if total <= 0:
        raise ParameterError(("totals.restoration_time", _("this is all of the test's time, or more. Correct it.")))
    return total
