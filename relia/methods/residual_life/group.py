"""A group of like elements, with its failures placed in years since commissioning."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from relia.methods.residual_life.columns import CRITERIA
from relia.stats.ageing import FEWEST_FOR_TREND, TrendTest
from relia.stats.exponential import Interval, rate_bounds
from relia.stats.flow import Floats, Flow
from relia.stats.sizes import Sizes

LEAST_FAILURES = 10  # with fewer, nothing is fitted
RATE_CONFIDENCE = 0.975  # of each bound (B.16)
NINE_MONTHS = 273 / 366  # of a year, however the months fall


@dataclass(frozen=True)
class Rate:
    """Failures of one element in a year (B.31 to B.34)."""

    value: float
    bounds: Interval

    @classmethod
    def of(cls, failures: int, element_years: float) -> "Rate":
        return cls(failures / element_years, rate_bounds(failures, element_years, confidence=RATE_CONFIDENCE))


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    commissioned: date
    system: str
    safety_class: str
    assigned_life: float | None
    criteria: Mapping[str, bool | None]  # the other three of 6.1.3; None where not recorded
    records: pd.DataFrame  # its rows of the table of failures, with `time` where they are dated
    flow: Flow
    edges: Floats  # of the calendar years; the first and the last year may be partial
    counts: NDArray[np.int64]  # between the edges
    size_dates: tuple[date, ...] = ()  # from when each of `sizes` held, if they are on record
    metrology: bool | None = None
    diagnostics: bool | None = None

    @property
    def sizes(self) -> Sizes:
        return self.flow.sizes

    @property
    def element_years(self) -> float:
        return float(self.sizes.totals[-1])

    @property
    def yearly_sizes(self) -> Floats:
        """The mean number of elements in each calendar year."""
        return self.sizes.mean_between(self.edges[:-1], self.edges[1:])

    @property
    def yearly_element_years(self) -> Floats:
        return self.yearly_sizes * np.diff(self.edges)

    @property
    def failures_per_element(self) -> Floats:
        """By the end of each calendar year."""
        return np.cumsum(self.counts / self.yearly_sizes)

    @property
    def elements(self) -> int:
        """Now in service."""
        return self.flow.elements

    @property
    def years(self) -> float:
        return self.flow.duration

    @property
    def failures(self) -> int:
        return self.flow.failures

    @property
    def has_few_failures(self) -> bool:
        return self.failures < LEAST_FAILURES

    @property
    def calendar_years(self) -> range:
        return range(self.commissioned.year, self.commissioned.year + len(self.counts))

    @property
    def is_whole_year(self) -> NDArray[np.bool_]:
        return np.diff(self.edges) > 1 - 1e-6

    @property
    def last_year(self) -> float:
        """The part of the last calendar year that was observed."""
        return float(self.edges[-1] - self.edges[-2])

    @property
    def tested_counts(self) -> NDArray[np.int64]:
        """Of the whole years, and of an unfinished last year of nine months or more, scaled to a whole one.

        If the number of elements changed, of as many intervals of equal exposure.
        """
        counts = self.counts[self.is_whole_year]
        if self.sizes.change:
            return self.flow.regrouped(len(counts)) if len(counts) else counts
        if self.is_whole_year[-1] or self.last_year < NINE_MONTHS:
            return counts
        return np.append(counts, round(self.counts[-1] / self.last_year))

    @property
    def trend(self) -> TrendTest | None:
        """Laplace's test. A failure known only by its year is taken at the middle of it."""
        if self.failures < FEWEST_FOR_TREND:
            return None
        flow = self.flow
        served = self.sizes.exposure(flow.starts) + self.sizes.exposure(flow.ends)
        return TrendTest(self.failures, float(flow.counts @ served) / (2 * self.element_years))

    @property
    def rate(self) -> Rate:
        return Rate.of(self.failures, self.element_years)

    @property
    def yearly_rates(self) -> list[Rate]:
        exposures = self.yearly_element_years
        return [Rate.of(count, span) for count, span in zip(self.counts.tolist(), exposures.tolist(), strict=True)]


def decimal_year(days: Any, part_of_day: float) -> Floats:
    """The calendar year with its fraction, so that every whole year is exactly 1, leap or not."""
    days = np.asarray(days, dtype="datetime64[D]")
    years = days.astype("datetime64[Y]")
    length = (years + np.timedelta64(1, "Y")).astype("datetime64[D]") - years
    return 1970 + years.astype(int) + ((days - years).astype(int) + part_of_day) / length.astype(int)


def build_group(
    row: Mapping[str, Any], records: pd.DataFrame, observed_until: date, sizes: pd.DataFrame | None = None
) -> Group:
    """`records` have their `year` and `count` filled in. A dated failure falls at noon.

    `sizes` are the group's rows of the table of sizes, in order of date.
    """
    commissioned = row["commissioned"].date()
    start, end = float(decimal_year(commissioned, 0)), float(decimal_year(observed_until, 1))
    edges = np.arange(commissioned.year, observed_until.year + 2).clip(start, end) - start
    dated = records["date"].notna().to_numpy()
    times = np.full(len(records), np.nan)
    times[dated] = decimal_year(records["date"].to_numpy()[dated], 0.5) - start
    year = records["year"].to_numpy(dtype=int) - commissioned.year
    counts = records["count"].to_numpy(dtype=float)
    undated = np.bincount(year[~dated], counts[~dated], len(edges) - 1)
    history = None
    if sizes is not None:
        changes = np.append(decimal_year(sizes["date"].to_numpy(), 0), end) - start
        history = Sizes(changes, sizes["elements"].to_numpy(dtype=float))
    flow = Flow(
        elements=int(row["elements"]),
        duration=end - start,
        starts=np.append(times[dated], edges[:-1]),
        ends=np.append(times[dated], edges[1:]),
        counts=np.append(counts[dated], undated),
        history=history if history and history.change else None,
    )
    return Group(
        name=row["group"],
        commissioned=commissioned,
        system=row["system"],
        safety_class=row["safety_class"],
        assigned_life=None if pd.isna(row["assigned_life_years"]) else float(row["assigned_life_years"]),
        criteria={key: _outcome(row[key]) for key in CRITERIA},
        records=records.assign(time=times),
        flow=flow,
        edges=edges,
        counts=np.bincount(year, counts, len(edges) - 1).astype(np.int64),
        size_dates=() if sizes is None else tuple(sizes["date"].dt.date),
        metrology=_outcome(row.get("metrology")),
        diagnostics=_outcome(row.get("diagnostics")),
    )


def _outcome(cell: Any) -> bool | None:
    return None if pd.isna(cell) else bool(cell)
