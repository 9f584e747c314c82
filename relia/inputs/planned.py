"""A test plan as plain data, for a program to show while the parameters are being chosen.

Texts are in the current language. A unit is one that `relia.inputs.quantities` knows, or None for a pure number.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Amount:
    label: str
    value: float
    unit: str | None = None


@dataclass(frozen=True)
class TrueRisk:
    label: str
    value: float
    nominal: float | None  # what the parameters ask for


@dataclass(frozen=True)
class Characteristic:
    """The chance that the test is passed, against the true value of what it measures."""

    label: str  # of that value
    unit: str | None
    points: tuple[tuple[float, float], ...]  # the value and the chance
    levels: tuple[tuple[str, float, float], ...] = ()  # the name, the value and the chance


@dataclass(frozen=True)
class PlannedTest:
    title: str  # empty where the method plans only one
    volume: tuple[Amount, ...]
    risks: tuple[TrueRisk, ...] = ()
    characteristic: Characteristic | None = None
    remark: str = ""
