"""The time under each factor in one test cycle."""

import math
from dataclasses import dataclass

from relia.methods.aerospace_accelerated.factor_params import (
    Band,
    FactorName,
    FixedSine,
    Mode,
    Operation,
    RandomMode,
    SpectrumPoint,
    SweptSine,
    Thermal,
    Tone,
)
from relia.methods.aerospace_accelerated.params import Params, Service
from relia.stats.counts import round_up

AXES = 3
LEAST_RAMP = 2  # °C a minute, in one chamber
GAS_CONSTANT = 2  # cal/(mol·K), as the article rounds it
ZERO_CELSIUS = 273.15
SHORT_SPELL_H = 1  # the length of a short flight or stop


@dataclass(frozen=True)
class VibrationTerm:
    """One mode of random vibration, or one band or tone of a mode's sine."""

    mode_number: int
    mode: Mode
    part: Band | Tone | None
    service_level: float | None
    test_level: float | None
    acceleration: float  # (test/service)^m, or as given
    weight: float  # test hours for an hour of flight


@dataclass(frozen=True)
class FactorTime:
    name: FactorName
    cycle_h: float
    axis_h: float | None = None
    count: float | None = None  # shocks an axis, or thermal cycles
    acceleration: float | None = None
    terms: tuple[VibrationTerm, ...] = ()


@dataclass(frozen=True)
class ThermalCycles:
    """The thermal cycles of the whole test, by what they stand for."""

    long_flights: float
    short_spells: float
    parking: float

    @property
    def total(self) -> float:
        return self.long_flights + self.short_spells + self.parking


def environment_times(params: Params, equivalent_time_h: float) -> tuple[FactorTime, ...]:
    """Every factor but `operation`, whose time depends on the scheme."""
    factors, service, cycles = params.factors, params.service, params.cycles
    flight_h = equivalent_time_h * (service.flight_share or 0) / cycles
    times = []
    if random := factors.random_vibration:
        terms = [_random_term(number, mode) for number, mode in enumerate(random.modes, 1)]
        times.append(_vibration("random_vibration", terms, flight_h))
    if factors.swept_sine:
        times.append(_vibration("swept_sine", _swept_terms(factors.swept_sine), flight_h))
    if factors.fixed_sine:
        times.append(_vibration("fixed_sine", _fixed_terms(factors.fixed_sine), flight_h))
    if factors.shock:
        assert service.flights_per_year and service.assigned_life
        shocks = service.flights_per_year * service.assigned_life.to("year") / cycles
        axis_h = shocks / factors.shock.per_minute / 60
        times.append(FactorTime("shock", AXES * axis_h, axis_h, shocks))
    if factors.humidity:
        times.append(FactorTime("humidity", factors.humidity.per_year.to("h") * covered_years(service) / cycles))
    if thermal := factors.thermal:
        count = round_up(thermal_cycles(thermal, service).total / cycles)
        times.append(FactorTime("thermal", count * (thermal.heating.to("h") + thermal.cooling.to("h")), count=count))
    return tuple(times)


def covered_years(service: Service) -> float:
    assert service.covered_life
    return service.covered_life.to("year")


def equivalent_amplitude(point: SpectrumPoint, conversion: float) -> float:
    return conversion * math.sqrt(point.density * point.bandwidth)


def thermal_cycles(thermal: Thermal, service: Service) -> ThermalCycles:
    reached = thermal.service_range * -math.expm1(-thermal.heating_rate.to("/h") * SHORT_SPELL_H)
    return ThermalCycles(
        thermal.per_100_flights * (service.long_flights or 0) / 100,
        ((service.short_flights or 0) + (service.short_stops or 0)) * (reached / thermal.test_range) ** 3,
        thermal.per_storage_year * covered_years(service),
    )


def ramp_per_minute(thermal: Thermal) -> float:
    """The slower of warming and cooling, in °C/min."""
    return thermal.test_range / max(thermal.heating.to("min"), thermal.cooling.to("min"))


def ageing_in_service(operation: Operation) -> tuple[float, ...]:
    """By Arrhenius's law, the rate of ageing in each mode as a share of that in the test."""
    assert operation.test_temperature is not None
    test = operation.test_temperature + ZERO_CELSIUS
    return tuple(
        math.exp(-operation.activation_energy / GAS_CONSTANT * (1 / (mode.temperature + ZERO_CELSIUS) - 1 / test))
        for mode in operation.modes
    )


def operation_acceleration(operation: Operation) -> float:
    if operation.acceleration is not None:
        return operation.acceleration
    rates = zip(operation.modes, ageing_in_service(operation), strict=True)
    return 1 / math.fsum(mode.share * rate for mode, rate in rates)


def _vibration(name: FactorName, terms: list[VibrationTerm], flight_h: float) -> FactorTime:
    weight = math.fsum(term.weight for term in terms)
    return FactorTime(name, AXES * flight_h * weight, flight_h * weight, acceleration=1 / weight, terms=tuple(terms))


def _random_term(number: int, mode: RandomMode) -> VibrationTerm:
    acceleration = mode.acceleration
    if acceleration is None:
        assert mode.test_rms and mode.service_rms and mode.exponent
        acceleration = (mode.test_rms / mode.service_rms) ** mode.exponent
    return VibrationTerm(number, mode, None, mode.service_rms, mode.test_rms, acceleration, mode.share / acceleration)


def _sine_term(number: int, mode: Mode, part: Band | Tone, base: float, sweep: float = 1) -> VibrationTerm:
    acceleration = (part.test_amplitude / base) ** part.exponent
    return VibrationTerm(number, mode, part, base, part.test_amplitude, acceleration, mode.share * sweep / acceleration)


def _swept_terms(sine: SweptSine) -> list[VibrationTerm]:
    return [
        _sine_term(
            number,
            mode,
            band,
            max(equivalent_amplitude(point, sine.conversion) for point in mode.spectrum if band.holds(point)),
            band.quality * math.log(band.high / band.low),
        )
        for number, mode in enumerate(sine.modes, 1)
        for band in mode.bands
    ]


def _fixed_terms(sine: FixedSine) -> list[VibrationTerm]:
    return [
        _sine_term(number, mode, tone, equivalent_amplitude(tone, sine.conversion))
        for number, mode in enumerate(sine.modes, 1)
        for tone in mode.tones
    ]
