"""What the records hold beyond their sums: each car's ages and failures, and each restoration's time."""

from dataclasses import dataclass

import numpy as np

from relia.inputs.quantities import Quantity, conversion
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import AGE_COLUMNS, Data, age_column
from relia.stats.ageing import AgeRecord, closing_events
from relia.stats.exposure import Floats


@dataclass(frozen=True, eq=False)
class CarAges:
    """True ages, with any run or time before the test, in one unit."""

    starts: Floats  # of each car
    ends: Floats
    ages: Floats  # of each counted failure; NaN where the log gives none
    owners: np.ndarray  # the position of its car

    @property
    def timed(self) -> np.ndarray:
        return ~np.isnan(self.ages)

    def repaired(self) -> AgeRecord:
        """A car runs on after each failure."""
        ages, owners = self.ages[self.timed], self.owners[self.timed]
        closing = closing_events(ages, owners, self.ends)
        return AgeRecord.of(ages, self.ends, starts=self.starts, untimed=len(self.ages) - len(ages), closing=closing)

    def lives(self, is_limit_state: np.ndarray) -> AgeRecord | None:
        """A car leaves at its first limit state. None if no car was watched before one."""
        first = np.full(len(self.ends), np.nan)
        np.fmin.at(first, self.owners[is_limit_state], self.ages[is_limit_state])
        ages, ends = first[~np.isnan(first)], np.fmin(first, self.ends)
        if not (ends > self.starts).any():
            return None
        untimed = len(np.unique(self.owners[is_limit_state])) - len(ages)
        return AgeRecord.of(ages, ends, starts=self.starts, untimed=untimed)


def car_ages(data: Data, unit: str) -> CarAges:
    """A run that is known only as a time, or a time only as a run, is taken at the car's mean speed in the test."""
    key = age_column(unit)
    (other,) = set(AGE_COLUMNS) - {key}
    owners, other_total = data.owners, data.of_cars(other)
    speed = data.of_cars(key) / np.where(other_total > 0, other_total, np.nan)
    in_test = _or_else(data.of_cars(key), 0)
    before = _or_else(_or_else(data.of_cars(f"prior_{key}"), data.of_cars(f"prior_{other}") * speed), 0)
    at_failure = np.minimum(_or_else(data.of_counted(key), data.of_counted(other) * speed[owners]), in_test[owners])
    at_failure[in_test[owners] == 0] = np.nan
    scale = conversion(AGE_COLUMNS[key], unit)
    return CarAges(before * scale, (before + in_test) * scale, (before[owners] + at_failure) * scale, owners)


def _or_else(values: np.ndarray, fallback: np.ndarray | float) -> np.ndarray:
    return np.where(np.isnan(values), fallback, values)


def record_of_sums(params: Params, unit: str, total: float) -> AgeRecord | None:
    """New cars that share the `total` equally. None if the sums tell neither their number nor the test's length."""
    totals = params.totals
    assert totals is not None
    length = _length_of_test(params, unit, total)
    if length is None:
        return None
    return AgeRecord.of([], length, weights=totals.cars or max(round(total / length), 1), untimed=totals.failures)


def _length_of_test(params: Params, unit: str, total: float) -> float | None:
    totals, planning, period = params.totals, params.planning, params.report.period
    assert totals is not None
    if totals.duration and totals.duration.dimension is Quantity(1, unit).dimension:
        return totals.duration.to(unit)
    if totals.cars:
        return total / totals.cars
    if period:
        days = float((period.end - period.start).days + 1)
    elif planning.duration:
        days = planning.duration.to("day")
    else:
        return None
    if unit != "km":
        return min(days * conversion("day", unit), total)
    return min(days * planning.daily_run.value, total) if planning.daily_run else None
