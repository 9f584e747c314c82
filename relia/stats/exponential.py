"""A constant event rate: chi-squared bounds, and single-stage test plans."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy import special


@dataclass(frozen=True)
class Interval:
    low: float
    high: float


def chi2_quantile(probability: float, degrees: float) -> float:
    """χ²(p; k). With no degrees of freedom the law sits at zero."""
    return 2 * float(special.gammaincinv(degrees / 2, probability)) if degrees > 0 else 0.0


def rate_bounds(failures: int, exposure: float, *, confidence: float) -> Interval:
    """One-sided bounds on a constant failure rate, for a test ended at a fixed exposure."""
    return Interval(
        chi2_quantile(1 - confidence, 2 * failures) / (2 * exposure),
        chi2_quantile(confidence, 2 * failures + 2) / (2 * exposure),
    )


def rate_bounds_at_failure(failures: int, exposure: float, *, confidence: float) -> Interval:
    """One-sided bounds on a constant rate, for an exposure that ends with the last event."""
    return Interval(
        chi2_quantile(1 - confidence, 2 * failures) / (2 * exposure),
        chi2_quantile(confidence, 2 * failures) / (2 * exposure),
    )


def level_ratio(failure_limit: int, *, supplier_risk: float, consumer_risk: float) -> float:
    """The ratio of accept to reject level that a single-stage test to `failure_limit` failures tells apart."""
    return chi2_quantile(1 - consumer_risk, 2 * failure_limit) / chi2_quantile(supplier_risk, 2 * failure_limit)


def failure_limit_for(ratio: float, *, supplier_risk: float, consumer_risk: float, most: int) -> int | None:
    """The smallest single-stage failure limit that tells apart levels in `ratio`; None beyond `most`."""
    return smallest_count(
        lambda limit: level_ratio(limit, supplier_risk=supplier_risk, consumer_risk=consumer_risk) <= ratio, most=most
    )


def acceptance_probability(failure_limit: int, expected_failures: float) -> float:
    """The chance of fewer than `failure_limit` Poisson failures."""
    return float(special.pdtr(failure_limit - 1, expected_failures))


def smallest_count(suffices: Callable[[int], bool], *, least: int = 1, most: int) -> int | None:
    """The first count from `least` to `most` that suffices, given that every larger one does too."""
    if most < least or not suffices(most):
        return None
    while least < most:
        middle = (least + most) // 2
        least, most = (least, middle) if suffices(middle) else (middle + 1, most)
    return least


def round_up(value: float) -> int:
    """The ceiling, but not of rounding noise: 3.0000000000000004 gives 3."""
    return math.ceil(value - 1e-12 * abs(value))
