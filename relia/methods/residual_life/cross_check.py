"""A Weibull renewal process beside the standard's estimate, which overstates the life of elements that wear out."""

from relia.methods.residual_life.group import Group
from relia.methods.residual_life.homogeneity import SEED
from relia.stats.ageing import SHAPES_WITH_FEW_EVENTS
from relia.stats.weibull_renewal import PlausibleRenewal, WeibullRenewal, fit_weibull_renewal, least_forward_time

BOUND_QUANTILE = 0.05
CONFIDENCE = 1 - BOUND_QUANTILE
RESAMPLES = 200
STEEPEST_UNSEEN = SHAPES_WITH_FEW_EVENTS[1]
OVERSTATEMENT = 1.25


def fit_cross_check(group: Group) -> WeibullRenewal | None:
    """None for a group with few failures, and where the fit fails."""
    if group.has_few_failures:
        return None
    return fit_weibull_renewal(
        group.edges, group.counts.astype(float), group.sizes, quantile=BOUND_QUANTILE, resamples=RESAMPLES, seed=SEED
    )


def worst_wear(group: Group) -> PlausibleRenewal:
    """Few failures cannot exclude wear that has only begun to show. This is the worst that they allow."""
    counts = group.counts.astype(float)
    return least_forward_time(group.edges, counts, group.sizes, steepest=STEEPEST_UNSEEN, confidence=CONFIDENCE)
