"""Staged pass/fail tests: the test is passed at the first stage m that has at most m failures in its cycles."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from relia.stats.counts import smallest_count

_NEGLIGIBLE = 1e-20


@dataclass(frozen=True)
class StagedPlan:
    """`cycles[m]` ends stage m. Each stage alone has `confidence`; `consumer_risk` is that of them all."""

    cycles: tuple[int, ...]
    confidence: float
    consumer_risk: float


def staged_plan(
    probability: float, max_failures: int, *, confidence: float, prior: tuple[int, int] = (0, 0)
) -> StagedPlan:
    """For each m, the fewest cycles n with P(X ≥ probability) ≥ confidence, where X ~ Beta(n − m + 1, m + 1).

    The `prior` successes and failures are pooled with the test's, which must still have a good cycle of its own.
    """
    allowed = np.arange(max_failures + 1)
    failures = allowed + prior[1]

    def suffices(cycles: NDArray[np.int64]) -> NDArray[np.bool_]:
        return stage_confidence(probability, cycles, failures) >= confidence * (1 - 1e-14)

    least = np.maximum(failures, 1)
    most = least + np.ceil(special.gammaincinv(failures + 1, confidence) / (1 - probability)).astype(np.int64)
    while not (enough := suffices(most)).all():
        most = np.where(enough, most, 2 * most)
    while (least < most).any():
        middle = (least + most) // 2
        enough = suffices(middle)
        least, most = np.where(enough, least, middle + 1), np.where(enough, middle, most)
    if any(prior):
        most = np.maximum(most - sum(prior), allowed + 1)
    cycles = tuple(most.tolist())
    return StagedPlan(cycles, confidence, pass_probability(cycles, probability))


def stage_confidence(probability: float, cycles: NDArray[np.int64], failures: NDArray[np.int64]) -> NDArray[np.float64]:
    """P(X ≥ probability) for X ~ Beta(cycles − failures + 1, failures + 1)."""
    return special.betainc(failures + 1, cycles - failures + 1, 1 - probability)


def plan_holding_risk(probability: float, max_failures: int, *, confidence: float) -> StagedPlan:
    """The plan whose true risk is at most 1 − confidence, by raising the confidence of every stage alike.

    The stages' confidence is the least that will do on a decimal grid, so that it can be printed in full.
    """
    risk = 1 - confidence

    def holds(stages: float) -> bool:
        return staged_plan(probability, max_failures, confidence=stages).consumer_risk <= risk

    if holds(confidence):
        return staged_plan(probability, max_failures, confidence=confidence)
    for digits in range(3 - math.floor(math.log10(risk) + 1e-9), 16):
        scale = 10**digits
        if steps := _first_step(holds, confidence, scale):
            return staged_plan(probability, max_failures, confidence=steps / scale)
    raise ArithmeticError(f"no staged plan holds a risk of {risk:g}")


def _first_step(holds: Callable[[float], bool], start: float, scale: int) -> int | None:
    return smallest_count(lambda steps: holds(steps / scale), least=math.ceil(start * scale), most=scale - 1)


def pass_probability(cycles: Sequence[int], probability: float) -> float:
    """The exact chance that some stage is passed, when each cycle is good with `probability`."""
    if not 0 < probability < 1:
        return float(probability >= 1 or any(stage <= allowed for allowed, stage in enumerate(cycles)))
    return min(math.fsum(stage_chances(cycles, probability)), 1.0)


def stage_chances(cycles: Sequence[int], probability: float) -> list[float]:
    """For each stage, the chance that it is the first one passed."""
    passed = []
    # running[j] is the chance that the test still runs, with j failures more than the stage allows.
    running = np.ones(1)
    steps = np.diff(cycles, prepend=0).tolist()
    added = {step: _failures_in(step, probability, most=len(cycles) - 1) for step in set(steps)}
    for allowed, step in enumerate(steps):
        running = np.convolve(running, added[step])[: len(cycles) - allowed]
        passed.append(float(running[0]))
        running = _without_tail(running[1:])
    return passed


def probability_passing(cycles: Sequence[int], chance: float) -> float:
    """The probability of a good cycle at which the test is passed with `chance`."""
    from scipy.optimize import brentq

    def excess(log_odds: float) -> float:
        return pass_probability(cycles, float(special.expit(log_odds))) - chance

    return 0.0 if excess(-40) >= 0 else float(special.expit(brentq(excess, -40, 40, xtol=1e-9)))


def _failures_in(cycles: int, probability: float, *, most: int) -> NDArray[np.float64]:
    """Binomial probabilities up to `most` failures. Sums of logarithms stay accurate where log-gammas would cancel."""
    failures = np.arange(min(cycles, most) + 1)
    ways = np.concatenate([[0.0], np.cumsum(np.log((cycles - failures[:-1]) / failures[1:]))])
    return _without_tail(
        np.exp(ways + failures * math.log1p(-probability) + (cycles - failures) * math.log(probability))
    )


def _without_tail(chances: NDArray[np.float64]) -> NDArray[np.float64]:
    kept = np.flatnonzero(chances > _NEGLIGIBLE)
    return chances[: kept[-1] + 1] if kept.size else np.zeros(1)
