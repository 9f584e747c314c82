"""What the log says beyond its totals: whether the rate is constant, what fails most, and what looks doubtful."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.document.pareto import most_frequent_first
from relia.inputs.quantities import conversion
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.tables import AGE_COLUMNS, Data
from relia.stats.recurrence import LaplaceTest, MeanCumulative, laplace_test, mean_cumulative

FEWEST_FOR_TEST = 6
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class RateHistory:
    unit: str
    failures: int  # counted, and timed
    mean_rate: float
    last_age: float
    curve: MeanCumulative
    test: LaplaceTest | None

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
    if data is None:
        return None
    found = [history for key in AGE_COLUMNS if (history := _history(data, key, params))]
    return next((history for history in found if history.test), found[0] if found else None)


def _history(data: Data, key: str, params: Params) -> RateHistory | None:
    if data.counted[key].isna().all():
        return None
    fleet = data.cars.frame[data.cars.frame[key] > 0]
    units = pd.Index(fleet["car"]).get_indexer(data.counted["car"])
    timed = (units >= 0) & data.counted[key].notna().to_numpy()
    if not timed.any():
        return None
    unit = "km" if key == "run_km" else time_unit(params)
    scale = conversion(AGE_COLUMNS[key], unit)
    ends, units = fleet[key].to_numpy() * scale, units[timed]
    ages = np.minimum(data.counted[key].to_numpy()[timed] * scale, ends[units])
    test = laplace_test(ages, ends[units]) if len(ages) >= FEWEST_FOR_TEST else None
    return RateHistory(unit, len(ages), len(ages) / ends.sum(), ends.max(), mean_cumulative(ages, units, ends), test)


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
