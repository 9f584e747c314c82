"""A simulated truth, and how often it passes."""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

MOST_FALSE_PASSES = 0.15
FEWEST_TRUE_PASSES = 0.85


class Judged(NamedTuple):
    complies: bool
    reserved: bool


class Rates(NamedTuple):
    complies: float
    plain: float


@dataclass(frozen=True)
class Scenario:
    truth: str  # as the manual's table words it
    good: bool  # clearly good equipment in a long enough test; otherwise it is short of its norm
    trial: Callable[[np.random.Generator], Judged]  # simulates one test and judges it
    source_risk: float = 0.0  # the consumer's risk that the source itself states

    @property
    def target(self) -> float:
        return FEWEST_TRUE_PASSES if self.good else max(MOST_FALSE_PASSES, self.source_risk)

    def rates(self, trials: int) -> Rates:
        """Seeded by the scenario's words, so that a new scenario leaves the others' figures as they are."""
        generator = np.random.default_rng(zlib.crc32(self.truth.encode()))
        judged = [self.trial(generator) for _ in range(trials)]
        plain = sum(one.complies and not one.reserved for one in judged)
        return Rates(sum(one.complies for one in judged) / trials, plain / trials)

    def noise(self, trials: int) -> float:
        """Two standard errors of a rate at the target."""
        return 2 * math.sqrt(self.target * (1 - self.target) / trials)

    def meets_target(self, rates: Rates, *, slack: float = 0.0) -> bool:
        return rates.plain >= self.target - slack if self.good else rates.plain <= self.target + slack
