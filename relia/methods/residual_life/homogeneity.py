"""Whether a group's flow of failures is homogeneous, and whether it is ageing (B.8 to B.12)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relia.methods.residual_life.group import Group
from relia.methods.residual_life.params import Params
from relia.stats.homogeneity import ChiSquared, RankTrend, dispersion, poisson_fit, poisson_fit_simulated, rank_trend

SEED = 58341
LEAST_SAMPLES = 2000
AGEING_LEAST_MEAN = 1.5  # failures a year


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
        return not any(map(self.rejects, ("poisson", "constancy", "randomness")))

    @property
    def is_ageing(self) -> bool:
        return self.rejects("ageing") and self.mean_count >= AGEING_LEAST_MEAN


def simulated_samples(significance: float) -> int:
    """Enough for the simulated p-value to fall well below the level."""
    return max(LEAST_SAMPLES, math.ceil(20 / significance))


def examine_counts(counts: NDArray[np.int64], significance: float) -> FlowTests:
    poisson, trend = poisson_fit(counts), rank_trend(counts)
    simulated = poisson_fit_simulated(counts, samples=simulated_samples(significance), seed=SEED) if poisson else None
    return FlowTests(counts, significance, poisson, simulated, dispersion(counts), trend, trend)


def examine_flow(group: Group, params: Params) -> FlowTests:
    """The tests on the whole calendar years. Few failures support only that of ageing, which has its own guard."""
    counts = group.counts[group.is_whole_year]
    if group.has_few_failures:
        enough = len(counts) and counts.mean() >= AGEING_LEAST_MEAN
        return FlowTests(counts, params.significance, ageing=rank_trend(counts) if enough else None)
    return examine_counts(counts, params.significance)
