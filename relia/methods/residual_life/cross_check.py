"""A Weibull renewal process beside the standard's estimate, which overstates the life of elements that wear out."""

from relia.methods.residual_life.group import Group
from relia.methods.residual_life.homogeneity import SEED
from relia.stats.weibull_renewal import WeibullRenewal, fit_weibull_renewal

BOUND_QUANTILE = 0.05
RESAMPLES = 200
OVERSTATEMENT = 1.25


def fit_cross_check(group: Group) -> WeibullRenewal | None:
    """None for a group with few failures, and where the fit fails."""
    if group.has_few_failures:
        return None
    return fit_weibull_renewal(
        group.edges, group.counts.astype(float), group.elements, quantile=BOUND_QUANTILE, resamples=RESAMPLES, seed=SEED
    )
