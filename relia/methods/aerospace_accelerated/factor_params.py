"""The parameters of the seven test factors."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema

from relia.inputs.fields import (
    Conflict,
    Duration,
    NotNegative,
    Number,
    Positive,
    PositiveCount,
    Section,
    Share,
    Text,
    quantity_of,
)
from relia.inputs.quantities import Dimension, Quantity, parse_number
from relia.language import _

FactorName = Literal["random_vibration", "swept_sine", "fixed_sine", "shock", "humidity", "thermal", "operation"]
FACTOR_NAMES: tuple[FactorName, ...] = get_args(FactorName)
SHARE_TOLERANCE = 0.0015  # three shares of 0.333 make a whole
_LEAST_ENERGY = 1000  # cal/mol; anything less was written in kcal/mol, kJ/mol or eV


def _per_hour_by_default(value: Any) -> Any:
    try:
        return Quantity(parse_number(str(value)), "/h")
    except ValueError:
        return value


Exponent = Annotated[Number, Field(gt=0, le=30)]
Celsius = Annotated[Number, Field(ge=-200, le=1000)]
HeatingRate = Annotated[
    Quantity,
    PlainValidator(quantity_of(Dimension.PER_TIME, example="0.72 /h")),
    BeforeValidator(_per_hour_by_default),
    WithJsonSchema({"type": ["number", "string"]}),
]


class Mode(Section):
    name: Text | None = None
    """Name — such as Cruise."""
    share: Annotated[Share, Field(gt=0)]
    """Share B — the mode's share of flight time or, for the factor `operation`, of operating time."""


def total_share(modes: Sequence[Mode]) -> float:
    return math.fsum(mode.share for mode in modes)


def _too_much_share(modes: Sequence[Mode]) -> Iterator[Conflict]:
    if total_share(modes) > 1 + SHARE_TOLERANCE:
        yield "modes", _wrong_share(modes)


def _wrong_share(modes: Sequence[Mode]) -> str:
    return _("the shares sum to {total}, not 1. Correct them.").format(total=f"{total_share(modes):g}")


class Factor(Section):
    running_acceleration: Positive | None = None
    """Acceleration while running — how many times faster the equipment ages while it runs under this factor. It
    shortens the factor `operation`."""


class RandomMode(Mode):
    service_rms: Positive | None = None
    """Level in service, g — the root-mean-square acceleration."""
    test_rms: Positive | None = None
    """Level in the test, g — the root-mean-square acceleration."""
    exponent: Exponent | None = None
    """Exponent m — the slope of the fatigue curve."""
    acceleration: Positive | None = None
    """Acceleration K — where it is known, in place of the two levels and the exponent."""

    def conflicts(self) -> Iterator[Conflict]:
        if self.acceleration is None:
            for key in ("service_rms", "test_rms", "exponent"):
                if getattr(self, key) is None:
                    yield key, _('this key is required. Add it, or give "acceleration".')
        elif self.exponent is not None:
            yield "exponent", _('"acceleration" is given, so this would not be used. Remove one of the two.')


class RandomVibration(Factor):
    modes: Annotated[list[RandomMode], Field(min_length=1)]
    """Modes — the modes of flight, each with its own vibration."""
    low: Positive | None = None
    """Lowest frequency, Hz — for the table of the rig's levels."""
    high: Positive | None = None
    """Highest frequency, Hz — for the table of the rig's levels."""

    def conflicts(self) -> Iterator[Conflict]:
        yield from _too_much_share(self.modes)
        if (self.low is None) != (self.high is None):
            yield "low" if self.high else "high", _('"low" and "high" go together. Give both, or neither.')
        elif self.low and self.high and self.high <= self.low:
            yield "high", _('this must be above "low". Correct one of the two.')


class SpectrumPoint(Section):
    frequency: Positive
    """Frequency, Hz — of a resonance."""
    density: Positive
    """Density S_max, g²/Hz — the greatest spectral density of acceleration in service."""
    bandwidth: Positive
    """Bandwidth Δf, Hz — the width of the resonance."""


class Band(Section):
    low: Positive
    """Lowest frequency, Hz — where the band starts."""
    high: Positive
    """Highest frequency, Hz — where the band ends."""
    test_amplitude: Positive
    """Amplitude, g — of the acceleration in the test."""
    quality: Positive
    """Quality factor Q — of a resonance in the band."""
    exponent: Exponent
    """Exponent m — the slope of the fatigue curve."""

    def holds(self, point: SpectrumPoint) -> bool:
        return self.low <= point.frequency <= self.high

    def conflicts(self) -> Iterator[Conflict]:
        if self.high <= self.low:
            yield "high", _('this must be above "low". Correct one of the two.')


class SweptMode(Mode):
    spectrum: Annotated[list[SpectrumPoint], Field(min_length=1)]
    """Spectrum — the points of the vibration in service."""
    bands: Annotated[list[Band], Field(min_length=1)]
    """Bands — the ranges of frequency that are swept."""

    def conflicts(self) -> Iterator[Conflict]:
        for index, band in enumerate(self.bands):
            if not any(map(band.holds, self.spectrum)):
                yield f"bands.{index}", _('no frequency of "spectrum" lies in this band. Add one, or remove the band.')
        for index, point in enumerate(self.spectrum):
            if not any(band.holds(point) for band in self.bands):
                yield f"spectrum.{index}", _("this frequency lies in no band. Widen a band, or add one.")
        for (_below, lower), (index, upper) in pairwise(sorted(enumerate(self.bands), key=lambda pair: pair[1].low)):
            if upper.low < lower.high:
                yield f"bands.{index}", _("this band overlaps another. Correct its frequencies.")


class SweptSine(Factor):
    conversion: Positive
    """Conversion k — from random vibration to a swept sine."""
    modes: Annotated[list[SweptMode], Field(min_length=1)]
    """Modes — the modes of flight, each with its own vibration."""

    def conflicts(self) -> Iterator[Conflict]:
        return _too_much_share(self.modes)


class Tone(SpectrumPoint):
    test_amplitude: Positive
    """Amplitude, g — of the acceleration in the test."""
    exponent: Exponent
    """Exponent m — the slope of the fatigue curve."""


class FixedMode(Mode):
    tones: Annotated[list[Tone], Field(min_length=1)]
    """Tones — the fixed frequencies of the test."""


class FixedSine(Factor):
    conversion: Positive
    """Conversion k — from random vibration to a sine at fixed frequencies."""
    modes: Annotated[list[FixedMode], Field(min_length=1)]
    """Modes — the modes of flight, each with its own vibration."""

    def conflicts(self) -> Iterator[Conflict]:
        return _too_much_share(self.modes)


class Shock(Factor):
    per_minute: Positive
    """Shocks a minute F — from 40 to 80."""
    peak_acceleration: Positive | None = None
    """Peak acceleration, g — for the table of the rig's levels."""
    pulse_ms: Positive | None = None
    """Pulse, ms — the length of a shock."""


class Humidity(Factor):
    per_year: Duration
    """Time for a year — the time in the chamber that equals a year of service."""
    temperature: Celsius | None = None
    """Temperature, °C — in the chamber, for the table of the rig's levels."""
    relative_humidity: Share | None = None
    """Relative humidity — in the chamber, for the table of the rig's levels."""


class Thermal(Factor):
    test_range: Positive
    """Range in the test, °C — from the cold to the hot temperature."""
    service_range: Positive
    """Range in service, °C — from the cold to the hot temperature."""
    cold: Celsius | None = None
    """Cold temperature, °C — of the test, for the table of the rig's levels."""
    per_100_flights: NotNegative
    """Cycles for 100 flights — the thermal cycles of the test that equal 100 long flights."""
    per_storage_year: NotNegative
    """Cycles for a year parked — the thermal cycles of the test that equal a year of parking."""
    heating: Duration
    """Heating — how long the most massive part takes to warm."""
    cooling: Duration
    """Cooling — how long the most massive part takes to cool."""
    heating_rate: HeatingRate = Quantity(0.72, "/h")
    """Heating rate m — 0.72 /h, or up to 3.6 /h for equipment under 0.5 kg."""
    chambers: Annotated[PositiveCount, Field(le=2)] = 2
    """Chambers — two, hot and cold, or one."""


class OperatingMode(Mode):
    temperature: Celsius
    """Temperature, °C — in service."""


class Operation(Section):
    acceleration: Positive | None = None
    """Acceleration K — the weakest component's failure rate in the test over that in service. Or give the temperatures.
    """
    test_temperature: Celsius | None = None
    """Test temperature, °C — at which the equipment runs."""
    load: Text | None = None
    """Load — the electrical load, in words, for the table of the rig's levels."""
    modes: list[OperatingMode] = Field(default_factory=list)
    """Modes — the temperatures of service, with shares that sum to 1."""
    activation_energy: Annotated[Positive, Field(le=100_000)] = 15_000
    """Activation energy E, cal/mol — 15000 is 0.65 eV."""

    def conflicts(self) -> Iterator[Conflict]:
        if self.acceleration is not None:
            for key in sorted({"modes", "activation_energy"} & self.model_fields_set):
                yield key, _('"acceleration" is given, so this would not be used. Remove one of the two.')
            return
        for key, missing in (("test_temperature", self.test_temperature is None), ("modes", not self.modes)):
            if missing:
                yield key, _('this key is required. Add it, or give "acceleration".')
        # A share left out here would overstate K and shorten the test, so it cannot pass with a warning.
        if self.modes and abs(total_share(self.modes) - 1) > SHARE_TOLERANCE:
            yield "modes", _wrong_share(self.modes)
        if self.activation_energy < _LEAST_ENERGY:
            yield "activation_energy", _("this is too small. Write it in cal/mol: 15000 is 15 kcal/mol, or 0.65 eV.")


class Factors(Section):
    random_vibration: RandomVibration | None = None
    """Random vibration — at a higher level than in flight."""
    swept_sine: SweptSine | None = None
    """Swept sine — a sine of sweeping frequency, in place of random vibration."""
    fixed_sine: FixedSine | None = None
    """Fixed sine — sines at fixed frequencies, in place of random vibration."""
    shock: Shock | None = None
    """Shock — repeated shocks."""
    humidity: Humidity | None = None
    """Humidity — time in a humidity chamber."""
    thermal: Thermal | None = None
    """Thermal cycling — between a cold and a hot temperature."""
    operation: Operation | None = None
    """Operation — running at a raised temperature or load."""

    @property
    def names(self) -> tuple[FactorName, ...]:
        return tuple(name for name in FACTOR_NAMES if getattr(self, name) is not None)
