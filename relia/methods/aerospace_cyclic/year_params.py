"""The parameters of the base cycle: a year's conditions and missions."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field

from relia.inputs.fields import Conflict, Duration, NotNegative, Number, Positive, Section, Share, Text, YesNo
from relia.language import _

SHARES_TOLERANCE = 0.0011  # so that three shares of 0.333 will do
Celsius = Annotated[Number, Field(gt=-273.15)]


class Condition(Section):
    """A season or climate in which the aircraft stands."""

    name: Text
    """Name — such as Winter."""
    share: Share
    """Share — its share of the year's flights."""
    temperature: Celsius | None = None
    """Temperature, °C — on the ground."""
    humidity: Share | None = None
    """Humidity — relative, for the sequential scheme."""


class Step(Section):
    """A stretch of a flight. Temperature and pressure change evenly to their values, or stay if none is given."""

    name: Text | None = None
    """Name — such as Climb."""
    duration: Duration
    """Duration — of this step."""
    vibration: NotNegative = 0.0
    """Vibration, g — the root-mean-square acceleration."""
    temperature: Celsius | None = None
    """Temperature, °C — at the end of the step."""
    temperature_in: dict[str, Celsius] = Field(default_factory=dict)
    """Temperature by condition, °C — at the end of the step, by the name of a condition where it differs."""
    pressure: Positive | None = None
    """Pressure, kPa — at the end of the step."""
    gunfire: YesNo = False
    """Gunfire — whether the step is a burst of gunfire."""


class Mission(Section):
    name: Text
    """Name — such as Transit."""
    share: Share
    """Share — its share of the year's flights."""
    profile: list[Step] = Field(default_factory=list)
    """Profile — the steps of the flight. Temperature and pressure change evenly to their values, or stay if none is
    given."""


def share_conflicts(key: str, items: Sequence[Condition | Mission]) -> Iterator[Conflict]:
    total = math.fsum(item.share for item in items)
    if items and abs(total - 1) > SHARES_TOLERANCE:
        yield key, _("the shares sum to {total}, not to 1. Correct them.").format(total=f"{total:.6g}")
    for name, count in Counter(item.name for item in items).items():
        if count > 1:
            yield key, _('the name "{name}" is repeated. Give each its own.').format(name=name)
