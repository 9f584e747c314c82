"""The planning panel: a method's planned tests, worded and laid out for drawing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from relia.document.numbers import digits_apart, number, percent, probability_digits, quantity, with_unit
from relia.inputs.fields import ParameterError
from relia.inputs.planned import Characteristic, PlannedTest, TrueRisk
from relia.language import current_language, speaking
from relia.serve.checking import Checked

LEFT, RIGHT, TOP, BOTTOM = 42, 322, 8, 138  # of the plot, in the units of the picture
_TICKS = 4


@dataclass(frozen=True)
class Drawing:
    axis: str
    line: str  # the points of an SVG polyline
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    levels: list[tuple[float, float, str]]


@dataclass(frozen=True)
class ShownRisk:
    label: str
    value: str
    nominal: str
    is_over: bool


@dataclass(frozen=True)
class ShownPlan:
    title: str
    volume: list[tuple[str, str]]
    risks: list[ShownRisk]
    drawing: Drawing | None
    remark: str


def shown_plans(checked: Checked) -> list[ShownPlan]:
    """Empty while the parameters fix no plan."""
    if checked.method is None or checked.method.planned is None or checked.params is None:
        return []
    with speaking(current_language(), checked.method.name):
        try:
            return list(map(_shown, checked.method.planned(checked.params, checked.inputs and checked.inputs.data)))
        except ParameterError:  # the check tells of it
            return []


def _shown(test: PlannedTest) -> ShownPlan:
    volume = [(amount.label, quantity(amount.value, amount.unit)) for amount in test.volume]
    drawing = _drawing(test.characteristic) if test.characteristic else None
    return ShownPlan(test.title, volume, list(map(_risk, test.risks)), drawing, test.remark)


def _risk(risk: TrueRisk) -> ShownRisk:
    shown, nominal = percent(risk.value), "" if risk.nominal is None else percent(round(risk.nominal, 12))
    is_over = risk.nominal is not None and round(risk.value, 3) > round(risk.nominal, 3)
    return ShownRisk(risk.label, shown, nominal, is_over)


def _drawing(curve: Characteristic) -> Drawing | None:
    points = sorted(point for point in curve.points if all(map(math.isfinite, point)))
    if len(points) < 2 or points[0][0] == points[-1][0]:
        return None
    low, high = points[0][0], points[-1][0]

    def x(value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (value - low) / (high - low), 1)

    def y(chance: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * chance, 1)

    ticks = list(_round_values(low, high))
    digits = digits_apart(*ticks) + 1
    levels = [
        (x(value), y(chance), f"{name}, {quantity(value, curve.unit, probability_digits(value))}: {percent(chance)}")
        for name, value, chance in curve.levels
    ]
    return Drawing(
        with_unit(curve.label, curve.unit),
        " ".join(f"{x(value)},{y(chance)}" for value, chance in points),
        [(x(tick), number(tick, digits)) for tick in ticks],
        [(y(chance), percent(chance)) for chance in (0, 0.5, 1)],
        levels,
    )


def _round_values(low: float, high: float) -> Iterator[float]:
    rough = (high - low) / _TICKS
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= rough)
    for index in range(math.ceil(low / step), math.floor(high / step) + 1):
        yield float(f"{index * step:.12g}")
