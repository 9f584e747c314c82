"""Exact confidence bounds on a failure rate, a mean time between failures, and a chance of success."""

import math

from scipy import special

from relia.stats import exponential
from relia.stats.exponential import Interval
from relia.stats.public import arguments


def rate_bounds(failures: int, exposure: float, *, confidence: float, ended_at_failure: bool = False) -> Interval:
    """The lower and the upper bound on a constant failure rate, each one-sided at `confidence`.

    Set `ended_at_failure` if the test was planned to stop at its last failure, and not at a fixed exposure.

    Units: `exposure` is the total time or run of all the units, in any unit. The bounds are failures per that unit.

    Source: the chi-squared bounds of the NIST/SEMATECH e-Handbook of Statistical Methods, section 8.4.5.1.

    With no failures, the upper bound is −ln(1 − confidence)/exposure, here 2.302585/1000:

    >>> bounds = rate_bounds(0, 1000, confidence=0.9)
    >>> bounds.low, round(bounds.high, 9)
    (0.0, 0.002302585)
    """
    failures = arguments.count("failures", failures, least=1 if ended_at_failure else 0)
    exposure = arguments.positive("exposure", exposure)
    confidence = arguments.confidence(confidence)
    if ended_at_failure:
        return exponential.rate_bounds_at_failure(failures, exposure, confidence=confidence)
    return exponential.rate_bounds(failures, exposure, confidence=confidence)


def mtbf_bounds(failures: int, exposure: float, *, confidence: float, ended_at_failure: bool = False) -> Interval:
    """The bounds on the mean time between failures: the reciprocals of `rate_bounds`, which has the same arguments.

    With no failures the upper bound is infinite.

    Units: the bounds are in the unit of `exposure`.

    Source: the NIST/SEMATECH e-Handbook of Statistical Methods, section 8.4.5.1.

    The handbook's two failures in 800 hours. Two one-sided bounds at 0.95 make its two-sided interval at 0.9:

    >>> bounds = mtbf_bounds(2, 800, confidence=0.95)
    >>> round(bounds.low, 1), round(bounds.high, 1)
    (127.1, 2251.2)
    """
    rate = rate_bounds(failures, exposure, confidence=confidence, ended_at_failure=ended_at_failure)
    if rate.low == 0:
        return Interval(1 / rate.high, math.inf)
    return Interval(1 / rate.high, 1 / rate.low)


def success_bounds(failures: int, trials: int, *, confidence: float) -> Interval:
    """The lower and the upper bound on the chance that a trial succeeds, each one-sided at `confidence`.

    Units: `failures` and `trials` are counts, and the bounds are fractions of 1.

    Source: Clopper and Pearson, "The use of confidence or fiducial limits illustrated in the case of the binomial".

    With no failures, the lower bound is (1 − confidence)^(1/trials), so 22 trials show 0.9 at a confidence of 0.9:

    >>> bounds = success_bounds(0, 22, confidence=0.9)
    >>> round(bounds.low, 6), round(0.1 ** (1 / 22), 6), bounds.high
    (0.900628, 0.900628, 1.0)
    """
    failures = arguments.count("failures", failures)
    trials = arguments.count("trials", trials, least=1)
    confidence = arguments.confidence(confidence)
    if failures > trials:
        raise ValueError(f"failures ({failures}) cannot be more than trials ({trials})")
    successes = trials - failures
    low, high = 0.0, 1.0
    if successes:
        low = float(special.betaincinv(successes, failures + 1, 1 - confidence))
    if failures:
        high = float(special.betaincinv(successes + 1, failures, confidence))
    return Interval(low, high)
