"""Whether a group's flow of failures is homogeneous, and whether it is ageing (B.8 to B.12)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from relia.methods.residual_life.group import NINE_MONTHS, Group
from relia.methods.residual_life.params import Params
from relia.stats.ageing import FEWEST_FOR_TREND, TrendTest
from relia.stats.homogeneity import (
    ChiSquared,
    RankTrend,
    dispersion,
    excess_p_value,
    poisson_fit,
    poisson_fit_simulated,
    rank_trend,
)
from relia.stats.rise import p_rising

SEED = 58341
LEAST_SAMPLES = 2000
AGEING_LEAST_MEAN = 1.5  # failures a year
LEAST_LEAP = 2  # one failure is no leap, however short its year


@dataclass(frozen=True, eq=False)
class FlowTests:
    """A test that the counts cannot support is None, and rejects nothing."""

    counts: NDArray[np.int64]
    significance: float
    poisson: ChiSquared | None = None
    poisson_simulated_p: float | None = None
    constancy: ChiSquared | None = None
    randomness: RankTrend | None = None
    ageing: RankTrend | None = None
    part_year_p: float | None = None  # of a last year too short to join the counts, against the mean rate
    trend: TrendTest | None = None  # it decides only for a group with few failures

    @property
    def mean_count(self) -> float:
        return float(self.counts.mean()) if len(self.counts) else 0.0

    @property
    def deciding_p_values(self) -> dict[str, float | None]:
        return {
            "poisson": self.poisson_simulated_p,
            "constancy": self.constancy.p_value if self.constancy else None,
            "randomness": self.randomness.p_two_sided if self.randomness else None,
            "ageing": self.ageing.p_rising if self.ageing else None,
        }

    def rejects(self, test: str) -> bool:
        p_value = self.deciding_p_values[test]
        return p_value is not None and p_value < self.significance

    @property
    def is_homogeneous(self) -> bool:
        return not (self.leaps or any(map(self.rejects, ("poisson", "constancy", "randomness"))))

    @property
    def leaps(self) -> bool:
        return self.part_year_p is not None and self.part_year_p < self.significance

    @property
    def trend_p_rising(self) -> float | None:
        return p_rising(self.trend) if self.trend else None

    @property
    def is_ageing(self) -> bool:
        by_counts = self.rejects("ageing") and self.mean_count >= AGEING_LEAST_MEAN
        by_trend = self.trend_p_rising is not None and self.trend_p_rising < self.significance
        return by_counts or by_trend or self.leaps


def simulated_samples(significance: float) -> int:
    """Enough for the simulated p-value to fall well below the level."""
    return max(LEAST_SAMPLES, math.ceil(20 / significance))


def examine_counts(counts: NDArray[np.int64], significance: float) -> FlowTests:
    poisson, trend = poisson_fit(counts), rank_trend(counts)
    simulated = poisson_fit_simulated(counts, samples=simulated_samples(significance), seed=SEED) if poisson else None
    return FlowTests(counts, significance, poisson, simulated, dispersion(counts), trend, trend)


def examine_flow(group: Group, params: Params) -> FlowTests:
    """The tests on the calendar years. Few failures support only those of ageing."""
    counts = group.tested_counts
    part_year_p = last_year_p_value(group) if group.last_year < NINE_MONTHS else None
    if group.has_few_failures:
        enough = len(counts) and counts.mean() >= AGEING_LEAST_MEAN
        ageing = rank_trend(counts) if enough else None
        return FlowTests(counts, params.significance, ageing=ageing, part_year_p=part_year_p, trend=group.trend)
    return replace(examine_counts(counts, params.significance), part_year_p=part_year_p)


def last_year_p_value(group: Group) -> float | None:
    """The chance of as many failures in the last calendar year, at the group's mean rate."""
    last = int(group.counts[-1])
    if len(group.counts) < 2 or last < LEAST_LEAP or group.failures < FEWEST_FOR_TREND:
        return None
    return excess_p_value(last, group.failures, group.yearly_element_years[-1] / group.element_years)
