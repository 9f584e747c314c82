"""The five kinds of indicator: what each counts, and how its mean time and the chance of a good cycle are related."""

from dataclasses import dataclass
from enum import Enum, auto


class Law(Enum):
    """Where in its cycle a failure is taken to fall, which sets the formulas between T and P."""

    START = auto()  # P = T/(T + t)
    MIDDLE = auto()  # P = (2T − t)/(2T + t)
    END = auto()  # P = (T − t)/T

    def probability(self, mean_time: float, cycle_time: float) -> float:
        return 1 - cycle_time / (mean_time + (1 - self.shift) * cycle_time)

    def mean_time(self, probability: float, cycle_time: float) -> float:
        return cycle_time * (probability / (1 - probability) + self.shift)

    @property
    def shift(self) -> float:
        """The part of a failed cycle that counts as time worked."""
        return {Law.START: 0.0, Law.MIDDLE: 0.5, Law.END: 1.0}[self]


@dataclass(frozen=True)
class IndicatorKind:
    """`times` are the keys of `cycle` that add up to t, with `repeat` for the mean time of repeated checks."""

    law: Law
    times: tuple[str, ...]
    counts_ground: bool = False
    counts_everything: bool = False  # damage too, and a redundant element's failure in flight


KINDS = {
    "mission": IndicatorKind(Law.START, ("flight",)),
    "in-flight": IndicatorKind(Law.MIDDLE, ("operating",)),
    "overall": IndicatorKind(Law.MIDDLE, ("operating", "checks"), counts_ground=True),
    "with-damage": IndicatorKind(Law.END, ("flight",), counts_ground=True, counts_everything=True),
    "with-maintenance": IndicatorKind(
        Law.END, ("operating", "checks", "repeat"), counts_ground=True, counts_everything=True
    ),
}


def relative_error(norm_h: float) -> float:
    """δ, by which a test planned on the lower bound lowers the norm."""
    return 0.10 if norm_h <= 150 * (1 + 1e-12) else 0.15 if norm_h <= 500 * (1 + 1e-12) else 0.20
