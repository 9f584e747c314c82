"""The levels to set on the rig, stage by stage."""

from collections.abc import Iterator
from typing import NamedTuple

from relia.document import Part, Table, introduced
from relia.document.numbers import NBSP, given, number, percent, stated
from relia.language import _
from relia.methods.aerospace_accelerated.factor_params import Band, Factors, Thermal, Tone
from relia.methods.aerospace_accelerated.factors import FactorTime, VibrationTerm, ramp_per_minute
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.schedule import Cycle
from relia.methods.aerospace_accelerated.terms import factor_name, hours, mode_name
from relia.stats.counts import round_up

_DIGITS = 4


class Setting(NamedTuple):
    levels: list[str | None]  # None for one that the parameters do not give
    length: str
    mode: str = ""


def rig_levels(params: Params, cycle: Cycle) -> Iterator[Part]:
    settings = [
        (position, time, setting)
        for position, stage in enumerate(cycle.stages, 1)
        for time in stage
        if time.cycle_h
        for setting in _settings(time, params.factors)
    ]
    rows = [
        [
            str(position),
            f"{factor_name(time.name)} ({setting.mode})" if setting.mode else factor_name(time.name),
            "; ".join(filter(None, setting.levels)) + "*" * (None in setting.levels),
            setting.length,
        ]
        for position, time, setting in settings
    ]
    notes = [_("The equipment is on throughout, but for its switchings.")]
    if params.factors.humidity:
        notes = [_("The equipment is off under humidity and on in the other stages, but for its switchings.")]
    if any(None in setting.levels for _position, _time, setting in settings):
        notes.append(_("* Take the levels that are not stated here from the test programme."))
    header = [_("Stage"), _("Factor"), _("Level"), _("Length in one cycle")]
    table = Table(_("Levels to set on the rig"), header, rows, "clll", " ".join(notes))
    yield introduced(_("Table {n} gives the levels from which the cycle is run."), table)


def _settings(time: FactorTime, factors: Factors) -> list[Setting]:
    length = hours(time.cycle_h, _DIGITS)
    if time.terms:
        return [_vibration(term, time, factors) for term in time.terms]
    if time.name == "shock" and (shock := factors.shock):
        levels = [
            _worded(_("peak {value} g"), shock.peak_acceleration),
            _worded(_("pulse {value} ms"), shock.pulse_ms),
            _worded(_("{value} shocks a minute"), shock.per_minute),
        ]
        return [Setting(levels, _("shocks on each axis: {count}").format(count=number(round_up(time.count or 0))))]
    if time.name == "humidity" and (humidity := factors.humidity):
        share = humidity.relative_humidity
        wet = None if share is None else _("relative humidity {value}").format(value=percent(share))
        return [Setting([_degrees(humidity.temperature), wet], length)]
    if time.name == "thermal" and factors.thermal:
        return [_thermal(factors.thermal, time)]
    assert factors.operation
    load = [factors.operation.load] if factors.operation.load else []
    return [Setting([_degrees(factors.operation.test_temperature), *load], length)]


def _vibration(term: VibrationTerm, time: FactorTime, factors: Factors) -> Setting:
    assert time.axis_h is not None and time.acceleration is not None
    band, amplitude = _("{low} to {high} Hz"), _worded(_("amplitude {value} g"), term.test_level)
    levels: list[str | None]
    if isinstance(term.part, Band):
        levels = [band.format(low=given(term.part.low), high=given(term.part.high)), amplitude]
    elif isinstance(term.part, Tone):
        levels = [_worded(_("{value} Hz"), term.part.frequency), amplitude]
    else:
        assert factors.random_vibration
        low, high = factors.random_vibration.low, factors.random_vibration.high
        frequencies = band.format(low=given(low), high=given(high)) if low and high else None
        levels = [frequencies, _worded(_("RMS {value} g"), term.test_level)]
    axis_h = time.axis_h * term.weight * time.acceleration  # the acceleration is one over the sum of the weights
    length = _("{time} on each axis").format(time=hours(axis_h, _DIGITS))
    return Setting(levels, length, mode_name(term.mode_number, term.mode))


def _thermal(thermal: Thermal, time: FactorTime) -> Setting:
    levels = [_worded(_("range {value} °C"), thermal.test_range), None]
    if thermal.cold is not None:
        span = _("from {cold} to {hot}")
        levels = [span.format(cold=_degrees(thermal.cold), hot=_degrees(thermal.cold + thermal.test_range))]
    spells = _("warming {heating}, cooling {cooling}")
    levels.append(spells.format(heating=stated(thermal.heating), cooling=stated(thermal.cooling)))
    if thermal.chambers == 1:
        levels.append(_("at least {value} °C a minute").format(value=number(ramp_per_minute(thermal))))
    return Setting(levels, _("thermal cycles: {count}").format(count=number(time.count)))


def _degrees(value: float | None) -> str | None:
    return _worded(f"{{value}}{NBSP}°C", value)


def _worded(template: str, value: float | None) -> str | None:
    return None if value is None else template.format(value=given(value))
