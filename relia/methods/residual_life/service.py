"""What the log tells beside the times of failures: restorations (table 2), and the failed elements' ages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from relia.methods.residual_life.cross_check import CONFIDENCE
from relia.methods.residual_life.group import Group, decimal_year
from relia.stats.exponential import chi2_quantile

RESTORED_WITHIN_H = (1, 8, 24)
REPLACEMENT_DELAY_YEARS = 0.25  # an element installed later than this after a failure did not replace the failed one


@dataclass(frozen=True)
class Restoration:
    count: int
    total_h: float
    within: tuple[float, ...]  # the share restored within each of RESTORED_WITHIN_H

    @property
    def mean_h(self) -> float:
        return self.total_h / self.count

    @property
    def rate_per_h(self) -> float | None:
        return self.count / self.total_h if self.total_h else None

    @property
    def chi2(self) -> float:
        return chi2_quantile(1 - CONFIDENCE, 2 * self.count)

    @property
    def upper_mean_h(self) -> float:
        """One-sided, for exponential times."""
        return 2 * self.total_h / self.chi2


@dataclass(frozen=True)
class FailedAges:
    """In years, of the failures that have a date of installation."""

    count: int
    least: float
    mean: float
    greatest: float
    beyond_service_life: int | None  # None if no row gives a service life


def restoration(group: Group) -> Restoration | None:
    """None if no failure has a restoration time. A row's time holds for each of its failures."""
    timed = group.records[group.records["restoration_h"].notna()]
    if timed.empty:
        return None
    times, counts = timed["restoration_h"].to_numpy(dtype=float), timed["count"].to_numpy(dtype=float)
    within = tuple(float(np.average(times <= limit, weights=counts)) for limit in RESTORED_WITHIN_H)
    return Restoration(int(counts.sum()), float(times @ counts), within)


def installation_times(group: Group) -> pd.Series:
    """For each record, in years since the group's commissioning; NaN where the log has no date."""
    known = group.records["installed"].dropna()
    times = decimal_year(known.to_numpy(), 0.5) - decimal_year(group.commissioned, 0)
    return pd.Series(times, index=known.index, dtype=float).reindex(group.records.index)


def failed_ages(group: Group) -> FailedAges | None:
    """A failure known only by its year is taken midway through the part of that year in which it could have come."""
    records, installed = group.records, installation_times(group)
    if installed.isna().all():
        return None
    year = records["year"].to_numpy(dtype=int) - group.commissioned.year
    midway = (np.maximum(installed, group.edges[year]) + group.edges[year + 1]) / 2
    ages = (records["time"].fillna(midway) - installed).dropna()
    counts, lives = (records.loc[ages.index, key].astype(float) for key in ("count", "service_life_years"))
    beyond = int(counts[ages > lives].sum()) if lives.notna().any() else None
    return FailedAges(int(counts.sum()), ages.min(), float(np.average(ages, weights=counts)), ages.max(), beyond)


def time_in_position(group: Group) -> pd.DataFrame:
    """For the dated failures of named elements, in order of time: `since` when the position had run without a
    failure, when its element was `installed`, and whether that was a `planned` replacement."""
    records = group.records.assign(installed=installation_times(group))
    placed = records[(records["element"] != "") & records["time"].notna()].sort_values("time")
    since = placed.groupby("element")["time"].shift(fill_value=0.0)
    return placed.assign(since=since, planned=placed["installed"] > since + REPLACEMENT_DELAY_YEARS)


def unlike_renewal(group: Group) -> tuple[int, int] | None:
    """How many failed elements had been installed with no failure before, and how many had failed before.

    None unless every failure has its date and its element, and some have a date of installation.
    """
    placed = time_in_position(group)
    if len(placed) < len(group.records) or placed["installed"].isna().all():
        return None
    repaired = (placed["since"] > 0) & (placed["installed"] < placed["since"] - REPLACEMENT_DELAY_YEARS)
    return int(placed["planned"].sum()), int(repaired.sum())
