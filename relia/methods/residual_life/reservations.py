"""Whether a group's pass is borne out by the exact bound, at its present age, and with unlike elements."""

from dataclasses import dataclass, field

import numpy as np

from relia.methods.residual_life.cross_check import CONFIDENCE
from relia.methods.residual_life.group import NINE_MONTHS, Group
from relia.methods.residual_life.homogeneity import last_year_p_value
from relia.stats.ageing import AgeRecord
from relia.stats.dispersion import Clustering, clustering
from relia.stats.exponential import rate_bounds
from relia.stats.flow import Floats
from relia.stats.rise import Rise, find_rise, is_rising
from relia.verdict import ReservationCode

LEAP_SIGNIFICANCE = 0.01  # one year has few failures and so a wide bound: at 0.05, too many good groups would fall


@dataclass(frozen=True, eq=False)
class Scrutiny:
    """Of a group that complies; for another it is empty."""

    short: dict[ReservationCode, float] = field(default_factory=dict)  # the years that the data do support
    rise: Rise | None = None
    leap_p: float | None = None  # where `wear-out` comes from the last year alone
    clustering: Clustering | None = None
    failed_elements: tuple[str, ...] = ()  # the names of the first units of `clustering`


def scrutinise(group: Group, required_years: float) -> Scrutiny:
    rates = {ReservationCode.NORM_NOT_SHOWN: upper_rate(group.failures, group.element_years)}
    rise = leap_p = None
    if is_rising(group.trend):
        sizes = group.sizes
        record = AgeRecord.of(_ages(group), sizes.edges[1:], starts=sizes.edges[:-1], weights=sizes.numbers)
        rise = find_rise(record, confidence=CONFIDENCE)
    if rise and rise.upper_rate * required_years > 1:
        rates[ReservationCode.WEAR_OUT] = rise.upper_rate
    elif (leap_p := _leap(group)) is not None:
        rates[ReservationCode.WEAR_OUT] = upper_rate(int(group.counts[-1]), group.yearly_element_years[-1])
    spread, names = _by_element(group)
    if spread and spread.significant:
        rates[ReservationCode.UNITS_DIFFER] = spread.upper_rate(CONFIDENCE)
    short = {code: 1 / rate for code, rate in rates.items() if 1 / rate < required_years}
    return Scrutiny(short, rise, leap_p, spread, names)


def upper_rate(failures: int, element_years: float) -> float:
    return rate_bounds(failures, element_years, confidence=CONFIDENCE).high


def _leap(group: Group) -> float | None:
    """The p-value of a significant excess in the last year. One in a shorter year has already kept back the pass."""
    p_value = last_year_p_value(group) if group.last_year >= NINE_MONTHS else None
    return p_value if p_value is not None and p_value < LEAP_SIGNIFICANCE else None


def _ages(group: Group) -> Floats:
    """The failures known only by their year are spread evenly over it."""
    flow = group.flow
    records = zip(flow.starts, flow.ends, flow.counts.round().astype(int), strict=True)
    return np.concatenate([start + (end - start) * (np.arange(n) + 0.5) / n for start, end, n in records if n])


def _by_element(group: Group) -> tuple[Clustering | None, tuple[str, ...]]:
    records = group.records
    if records.empty or group.sizes.change or (records["element"] == "").any():
        return None, ()
    named = records.groupby("element")["count"].sum()
    counts = np.append(named.to_numpy(dtype=float), np.zeros(group.elements - len(named)))
    return clustering(counts, np.full(group.elements, group.years)), tuple(named.index)
