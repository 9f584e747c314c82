"""The kinds of indicator, each as a function of a constant rate (tables 1 and 2 of the standard)."""

import math
from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    MTBF = "mtbf"
    LIFE = "life"
    STORAGE_LIFE = "storage-life"
    SURVIVAL = "survival"
    FAILURE_RATE = "failure-rate"
    RESTORATION_TIME = "restoration-time"
    RESTORATION_PROBABILITY = "restoration-probability"
    AVAILABILITY = "availability"

    @property
    def positive(self) -> bool:
        """More is better."""
        return self not in (Kind.FAILURE_RATE, Kind.RESTORATION_TIME)

    @property
    def of_restorations(self) -> bool:
        return self in (Kind.RESTORATION_TIME, Kind.RESTORATION_PROBABILITY)

    @property
    def needs_restorations(self) -> bool:
        return self.of_restorations or self is Kind.AVAILABILITY

    @property
    def of_limit_states(self) -> bool:
        return self in (Kind.LIFE, Kind.STORAGE_LIFE)

    @property
    def is_probability(self) -> bool:
        return self in (Kind.SURVIVAL, Kind.RESTORATION_PROBABILITY, Kind.AVAILABILITY)

    @property
    def rises_with_rate(self) -> bool:
        return self in (Kind.FAILURE_RATE, Kind.RESTORATION_PROBABILITY)


@dataclass(frozen=True)
class Model:
    """For availability, the "rate" is ρ: the mean restoration time over the mean time between failures."""

    kind: Kind
    gamma: float | None = None  # per cent
    over: float = math.nan

    @property
    def _share_of_mean(self) -> float:
        return 1.0 if self.gamma is None else -math.log(self.gamma / 100)

    def value(self, rate: float) -> float:
        match self.kind:
            case Kind.SURVIVAL:
                return math.exp(-rate * self.over)
            case Kind.RESTORATION_PROBABILITY:
                return -math.expm1(-rate * self.over)
            case Kind.FAILURE_RATE:
                return rate
            case Kind.AVAILABILITY:
                return 1 / (1 + rate)
        return self._share_of_mean / rate if rate else math.inf

    def rate(self, value: float) -> float:
        match self.kind:
            case Kind.SURVIVAL:
                return -math.log(value) / self.over
            case Kind.RESTORATION_PROBABILITY:
                return -math.log1p(-value) / self.over
            case Kind.FAILURE_RATE:
                return value
            case Kind.AVAILABILITY:
                return 1 / value - 1
        return self._share_of_mean / value
