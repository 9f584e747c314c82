"""A constant event rate: chi-squared bounds, and single-stage test plans."""

from dataclasses import dataclass

from scipy import special

from relia.stats.counts import smallest_count


@dataclass(frozen=True)
class Interval:
    """A lower and an upper bound."""

    low: float
    high: float


def chi2_quantile(probability: float, degrees: float) -> float:
    """χ²(p; k). With no degrees of freedom the law sits at zero."""
    if degrees > 0:
        return 2 * float(special.gammaincinv(degrees / 2, probability))
    return 0.0


def f_quantile(probability: float, first_degrees: float, second_degrees: float) -> float:
    """F(p; k₁, k₂)."""
    return float(special.fdtri(first_degrees, second_degrees, probability))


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
