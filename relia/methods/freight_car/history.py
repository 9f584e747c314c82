"""What the log says beyond its totals: whether the rate is constant, what fails most, and what looks doubtful."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.document.pareto import most_frequent_first
from relia.methods.freight_car.evidence import CarAges, car_ages
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import AGE_COLUMNS, Data
from relia.stats.ageing import FEWEST_FOR_TREND, SIGNIFICANCE, AgeRecord, TrendTest
from relia.stats.recurrence import MeanCumulative, mean_cumulative

FEWEST_FOR_TEST = FEWEST_FOR_TREND


@dataclass(frozen=True)
class RateHistory:
    unit: str
    failures: int  # counted, and timed
    mean_rate: float
    last_age: float
    curve: MeanCumulative
    test: TrendTest | None
    record: AgeRecord | None = None

    @property
    def not_constant(self) -> bool:
        return self.test is not None and self.test.p_value < SIGNIFICANCE


@dataclass(frozen=True)
class Ranking:
    by: str  # the log's column that names the groups
    counts: pd.Series  # the most frequent first
    causes: dict[str, pd.Series]


def time_unit(params: Params) -> str:
    """The unit that operating times are shown in: that of the first norm which is one."""
    units = (one.total_unit for one in params.indicators if not one.kind.of_restorations)
    return next((unit for unit in units if unit != "km"), "h")


def rate_history(params: Params, data: Data | None) -> RateHistory | None:
    """By run where the failures have one, or else by time. None if no counted failure is timed."""
    found = _timed_ages(params, data) if data else None
    if found is None:
        return None
    unit, cars, record = found
    watched = cars.ends > cars.starts
    owners = (np.cumsum(watched) - 1)[cars.owners[cars.timed]]
    curve = mean_cumulative(record.ages, owners, cars.ends[watched], starts=cars.starts[watched])
    mean_rate = len(record.ages) / record.exposure.totals[-1]
    return RateHistory(unit, len(record.ages), mean_rate, record.oldest, curve, record.trend, record)


def trend_of(params: Params, data: Data) -> TrendTest | None:
    found = _timed_ages(params, data)
    return found[2].trend if found else None


def _timed_ages(params: Params, data: Data) -> tuple[str, CarAges, AgeRecord] | None:
    """In the first unit that allows the test of a trend, or failing that in the first that times any failure."""
    if all(np.isnan(data.of_counted(key)).all() for key in AGE_COLUMNS):
        return None
    candidates = []
    for key, unit in zip(AGE_COLUMNS, ("km", time_unit(params)), strict=True):
        if not data.cars.has(key):
            continue
        cars = car_ages(data, unit)
        if cars.timed.any():
            candidates.append((unit, cars, cars.repaired()))
            if candidates[-1][2].trend:
                return candidates[-1]
    return candidates[0] if candidates else None


def ranking(data: Data | None) -> Ranking | None:
    """Counted failures by part; failing that, by symptom or by cause."""
    if data is None:
        return None
    log = data.counted
    by = next((key for key in ("part", "symptom", "cause") if (log[key] != "").any()), None)
    if by is None:
        return None
    counts = most_frequent_first(log[by].value_counts())
    reason = "cause" if by != "cause" and (log["cause"] != "").any() else "class"
    stated = log[(log[reason] != "") & log[by].isin(counts.index[:50])]
    causes = {name: most_frequent_first(group.value_counts()) for name, group in stated.groupby(by)[reason]}
    return Ranking(by, counts, causes)


def wrong_check_digits(numbers: pd.Series) -> list[str]:
    """The eight-digit car numbers whose last digit is not the Luhn check digit of the rest."""
    eight = [number for number in numbers.tolist() if len(number) == 8 and number.isascii() and number.isdigit()]
    digits = np.frombuffer("".join(eight).encode(), dtype=np.uint8).reshape(-1, 8) - ord("0")
    weighted = digits * np.array([2, 1] * 4)
    return [eight[n] for n in np.flatnonzero((weighted // 10 + weighted % 10).sum(axis=1) % 10)]
