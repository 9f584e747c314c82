"""Test plans, each with the risks that it really has."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia.stats import exponential, sequential, staged
from relia.stats.public import arguments
from relia.stats.sequential import Outcome, SequentialPlan
from relia.stats.sequential_design import Requirement, design, single_stage
from relia.stats.staged import StagedPlan

MOST_FIXED_FAILURES = 1_000_000
MOST_FAILURES = 1000  # of a sequential or a staged plan, whose exact risks take a step for each failure


@dataclass(frozen=True)
class FixedTest:
    """Run for `exposure`. The test is passed with fewer than `failure_limit` failures. The risks are the true ones."""

    exposure: float
    failure_limit: int
    supplier_risk: float
    consumer_risk: float

    def acceptance_probability(self, mtbf: float) -> float:
        """The chance of a pass for equipment of this true MTBF.

        Units: `mtbf` is in the unit of the plan's levels.

        Source: the Poisson law of the number of failures.

        A plan that allows no failure is passed with the chance exp(−exposure/mtbf), here 1/e:

        >>> plan = fixed_plan(accept_mtbf=30_000, reject_mtbf=1000, supplier_risk=0.1, consumer_risk=0.1)
        >>> plan.failure_limit, round(plan.acceptance_probability(plan.exposure), 6)
        (1, 0.367879)
        """
        return exponential.acceptance_probability(self.failure_limit, self.exposure / arguments.positive("mtbf", mtbf))


@dataclass(frozen=True)
class SequentialTest:
    """Boundaries in total exposure, by the number of failures. The risks are the true ones.

    With r failures the test is passed on reaching `accept[r]`. Failure r fails it by coming at or before `reject[r]`,
    which is None where it cannot. Failure `failure_limit` always fails it.
    """

    accept: tuple[float, ...]
    reject: tuple[float | None, ...]
    failure_limit: int
    expected_exposure: float  # at the accept level
    supplier_risk: float
    consumer_risk: float

    def acceptance_probability(self, mtbf: float) -> float:
        """The exact chance of a pass for equipment of this true MTBF.

        Units: `mtbf` is in the unit of the plan's levels.

        Source: the Poisson law of the number of failures, carried from each boundary to the next.

        At the reject level it is the consumer's risk, which the plan's design finds by another route:

        >>> plan = sequential_plan(accept_mtbf=2000, reject_mtbf=1000, supplier_risk=0.1, consumer_risk=0.1)
        >>> round(plan.acceptance_probability(1000), 5), round(plan.consumer_risk, 5)
        (0.09994, 0.09994)
        """
        # In means, so that no unit is too small for the rounding of the spans between boundaries.
        boundaries = _scaled(SequentialPlan(self.accept, self.reject), 1 / arguments.positive("mtbf", mtbf))
        return sequential.performance(boundaries, 1.0).acceptance

    def decide(self, failures_at: ArrayLike, exposure: float) -> Outcome:
        """Where the test stopped, or where it stands. A failure on the accept boundary counts against it.

        Units: `failures_at` has the total exposure of all the units at each failure, and `exposure` is the total so
        far. Both are in the unit of the plan's levels.

        Source: Wald, "Sequential Analysis".

        With one failure, the test is passed at `accept[1]`:

        >>> plan = sequential_plan(accept_mtbf=2000, reject_mtbf=1000, supplier_risk=0.1, consumer_risk=0.1)
        >>> plan.decide([1200], exposure=6000)
        Outcome(accepted=None, failures=1, exposure=6000.0)
        >>> plan.decide([1200], exposure=7000) == Outcome(True, 1, plan.accept[1])
        True
        """
        moments = np.sort(arguments.times("failures_at", failures_at)).tolist()
        exposure = arguments.positive("exposure", exposure)
        if moments and moments[-1] > exposure:
            raise ValueError(f"failures_at has {moments[-1]:g}, which is past the exposure of {exposure:g}")
        return sequential.decide(SequentialPlan(self.accept, self.reject), moments, exposure)


def fixed_plan(*, accept_mtbf: float, reject_mtbf: float, supplier_risk: float, consumer_risk: float) -> FixedTest:
    """The shortest test of fixed length that keeps within both risks, for a constant failure rate.

    Equipment with an MTBF of `accept_mtbf` fails the test with a chance of at most `supplier_risk`, and equipment with
    the lower `reject_mtbf` passes it with a chance of at most `consumer_risk`.

    Units: the two levels are in any one unit, and the plan's exposure, summed over all the units, is in the same.

    Source: Epstein, "Truncated life tests in the exponential case".

    The exposure is `reject_mtbf`·χ²(1 − β; 2r)/2, and tables give χ²(0.9; 30) = 40.256:

    >>> plan = fixed_plan(accept_mtbf=2000, reject_mtbf=1000, supplier_risk=0.1, consumer_risk=0.1)
    >>> plan.failure_limit, round(plan.exposure), round(plan.supplier_risk, 3), round(plan.consumer_risk, 3)
    (15, 20128, 0.087, 0.1)
    """
    need, unit = _requirement(accept_mtbf, reject_mtbf, supplier_risk, consumer_risk)
    found = single_stage(need, most=MOST_FIXED_FAILURES)
    if found is None:
        raise _levels_too_close(MOST_FIXED_FAILURES)
    good_passes = exponential.acceptance_probability(found.failure_limit, found.exposure * need.good)
    bad_passes = exponential.acceptance_probability(found.failure_limit, found.exposure * need.bad)
    return FixedTest(found.exposure * unit, found.failure_limit, 1 - good_passes, bad_passes)


def sequential_plan(
    *, accept_mtbf: float, reject_mtbf: float, supplier_risk: float, consumer_risk: float
) -> SequentialTest:
    """A truncated sequential test whose exact risks are within those asked for. The arguments are `fixed_plan`'s.

    Units: the boundaries and the expected exposure are totals over all the units, in the unit of the two levels.

    Source: the lines of Wald, "Sequential Analysis", each moved until the exact risks of the truncated test hold.

    Each failure moves Wald's lines by ln(accept/reject)/(1/reject − 1/accept), here 2000·ln 2 = 1386:

    >>> plan = sequential_plan(accept_mtbf=2000, reject_mtbf=1000, supplier_risk=0.1, consumer_risk=0.1)
    >>> round(plan.accept[1] - plan.accept[0])
    1386
    >>> plan.supplier_risk <= 0.1 and plan.consumer_risk <= 0.1
    True
    """
    need, unit = _requirement(accept_mtbf, reject_mtbf, supplier_risk, consumer_risk)
    rated = design(need, most=MOST_FAILURES)
    if rated is None:
        raise _levels_too_close(MOST_FAILURES)
    boundaries = _scaled(rated.plan, unit)
    return SequentialTest(
        accept=boundaries.accept,
        reject=boundaries.reject,
        failure_limit=boundaries.failure_limit,
        expected_exposure=rated.expected_exposure * unit,
        supplier_risk=rated.supplier_risk,
        consumer_risk=rated.consumer_risk,
    )


def staged_plan(probability: float, max_failures: int, *, confidence: float, hold_risk: bool = False) -> StagedPlan:
    """A test of pass/fail cycles that is passed at the first stage m with at most m failures in `cycles[m]` cycles.

    Each stage alone shows `probability` at `confidence`. Every stage is one more chance to pass, so the true consumer's
    risk is above 1 − `confidence`. `hold_risk` lengthens the stages until it is not.

    Units: `probability` is the required chance of a good cycle, as a fraction of 1. The stages are in cycles.

    Source: the posterior Beta(n − m + 1, m + 1) of a uniform prior, as in the `aerospace-cyclic` method.

    With no failure allowed, n is the least for which 1 − P^(n + 1) reaches the confidence, and the risk is P^n:

    >>> plan = staged_plan(0.9, 0, confidence=0.9)
    >>> plan.cycles, round(plan.consumer_risk, 6), round(0.9**21, 6)
    ((21,), 0.109419, 0.109419)
    >>> staged_plan(0.9, 0, confidence=0.9, hold_risk=True).cycles
    (22,)
    """
    probability = arguments.probability("probability", probability)
    max_failures = arguments.count("max_failures", max_failures)
    confidence = arguments.confidence(confidence)
    if max_failures > MOST_FAILURES:
        raise ValueError(f"max_failures must be at most {MOST_FAILURES}, not {max_failures}")
    if probability > 1 - 1e-12:
        raise ValueError(f"probability must be at most 1 − 1e-12, not {probability}: the cycles would be past counting")
    if confidence > 1 - arguments.SMALLEST_RISK:
        raise ValueError(f"confidence must be at most {1 - arguments.SMALLEST_RISK}, not {confidence}")
    if hold_risk:
        return staged.plan_holding_risk(probability, max_failures, confidence=confidence)
    return staged.staged_plan(probability, max_failures, confidence=confidence)


def _requirement(
    accept_mtbf: float, reject_mtbf: float, supplier_risk: float, consumer_risk: float
) -> tuple[Requirement, float]:
    """The requirement in multiples of the reject level, and that level."""
    accept = arguments.positive("accept_mtbf", accept_mtbf)
    reject = arguments.positive("reject_mtbf", reject_mtbf)
    if accept <= reject:
        raise ValueError(f"accept_mtbf ({accept:g}) must be above reject_mtbf ({reject:g})")
    alpha = arguments.risk("supplier_risk", supplier_risk)
    beta = arguments.risk("consumer_risk", consumer_risk)
    return Requirement(reject / accept, 1.0, alpha, beta), reject


def _levels_too_close(most: int) -> ValueError:
    return ValueError(f"no plan of up to {most} failures holds these risks. Raise accept_mtbf, or allow larger risks")


def _scaled(plan: SequentialPlan, factor: float) -> SequentialPlan:
    accept = tuple(boundary * factor for boundary in plan.accept)
    reject = tuple(None if boundary is None else boundary * factor for boundary in plan.reject)
    return SequentialPlan(accept, reject)
