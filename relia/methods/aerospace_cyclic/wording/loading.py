"""The make-up of the base cycle, the cyclograms, and the appendix of flight profiles."""

import math
from collections.abc import Iterator

import numpy as np

from relia.document import (
    Caution,
    Heading,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    Table,
    introduced,
    joined,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import digits_apart, given, listed, percent, quantity, stated
from relia.document.rich_text import Field
from relia.language import _
from relia.methods.aerospace_cyclic import figures, terms
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.year import (
    GROUND_PRESSURE_KPA,
    LONGEST_BURST_S,
    ROOM_TEMPERATURE,
    SHORTEST_PAUSE_S,
    BaseCycle,
    Cyclogram,
)
from relia.methods.aerospace_cyclic.year_params import Step

PROFILE_TOLERANCE = 0.02


def base_cycle(params: Params, year: BaseCycle | None) -> Iterator[Part]:
    if year is None:
        return
    yield Heading(_("Base cycle and cyclograms"), 2)
    sentence = _(
        "The base cycle has {cycles}. Table {n} shares them out by the conditions and missions of a year; the "
        "largest remainders make the counts whole."
    )
    yield introduced(sentence, _make_up(year, params), cycles=terms.cycles(year.cycles))
    yield Remark(
        Origin.OWN_RULE, _("The year's cycles are rounded to a whole number, and shared out by largest remainder.")
    )
    if params.scheme == "sequential":
        yield Paragraph(
            _(
                "The scheme is sequential. Each base cycle applies the year's mechanical loads first, then humidity, "
                "and then temperature and pressure."
            )
        )
    else:
        yield Paragraph(_("The scheme is complex: vibration, temperature and pressure act together."))
    for cyclogram in year.cyclograms:
        sentence = _(
            "Figure {n} shows one typical cycle of the mission “{name}”. It lasts {time}, of which the flight "
            "takes {flight}; the rest is on the ground."
        )
        figure = figures.cyclogram(cyclogram, params)
        times = {"time": quantity(cyclogram.duration_h, "h"), "flight": quantity(cyclogram.flight_h, "h")}
        said = text(sentence, n=figure, name=cyclogram.mission.name, **times)
        yield (
            Paragraph(joined([said, _("The ground checks are shaded.") if params.cycle.hours("checks") else None])),
            figure,
        )
        yield from _gunfire(cyclogram)
    if year.cyclograms:
        yield paragraph(_("Appendix {n} gives the levels of each step."), n=reference("profiles"))
        remark = _(
            "In the cyclograms the checks are split equally before and after the flight. Where no level is given, "
            "the temperature is {temperature} °C and the pressure {pressure} kPa."
        )
        yield Remark(
            Origin.DEFAULT, remark.format(temperature=given(ROOM_TEMPERATURE), pressure=given(GROUND_PRESSURE_KPA))
        )
    flight = params.cycle.hours("flight")
    if year.mean_flight_h and not math.isclose(year.mean_flight_h, flight, rel_tol=PROFILE_TOLERANCE):
        message = _("The missions' profiles last {mean} on average, but the plan is computed for a flight of {flight}.")
        yield Caution(
            "profile-differs-from-flight",
            message.format(mean=quantity(year.mean_flight_h, "h"), flight=quantity(flight, "h")),
        )


def _make_up(year: BaseCycle, params: Params) -> Table:
    conditions, missions = params.conditions, params.missions
    header = [
        _("Conditions"),
        _("Share"),
        *(f"{each.name} ({percent(each.share)})" for each in missions),
        _("Cycles in all"),
    ]
    rows: list[list[Field]] = [
        [condition.name, percent(condition.share), *counts[: len(missions)], total]
        for condition, counts, total in zip(conditions, year.counts, year.by_condition, strict=False)
    ]
    rows.append([_("The whole year"), percent(1), *year.by_mission[: len(missions)], year.cycles])
    return Table(_("Typical cycles in the base cycle"), header, rows)


def _gunfire(cyclogram: Cyclogram) -> Iterator[Caution]:
    long = _("In the mission “{name}” a burst of gunfire lasts {times}. The article allows at most {limit}.")
    close = _("In the mission “{name}” bursts of gunfire are {times} apart. The article requires at least {limit}.")
    for code, message, times, limit in (
        ("gunfire-burst-too-long", long, cyclogram.long_bursts_s, LONGEST_BURST_S),
        ("gunfire-bursts-too-close", close, cyclogram.short_pauses_s, SHORTEST_PAUSE_S),
    ):
        if times:
            shown = listed(dict.fromkeys(quantity(time, "s", digits_apart(time, limit)) for time in times))
            yield Caution(code, message.format(name=cyclogram.mission.name, times=shown, limit=quantity(limit, "s")))


def profiles(params: Params, year: BaseCycle | None) -> Iterator[Part]:
    if year is None:
        return
    conditions = [each for each in params.conditions if each.temperature is not None or each.humidity is not None]
    if conditions or year.cyclograms:
        yield Heading(_("Conditions and flight profiles"), label="profiles")
    if conditions:
        humidities = [each.humidity for each in conditions]
        columns = [
            Listed(_("Conditions"), [each.name for each in conditions]),
            Listed(_("Temperature, °C"), np.array([each.temperature for each in conditions], dtype=float)),
            *[Listed(_("Relative humidity"), np.array(humidities, dtype=float), percent)] * any(humidities),
        ]
        table = listing(_("Conditions on the ground"), columns)
        yield introduced(_("Table {n} gives the conditions in which the aircraft stands."), table)
    for cyclogram in year.cyclograms:
        steps = cyclogram.mission.profile
        columns = [
            Listed(_("Step"), [_step_name(index, step) for index, step in enumerate(steps, 1)]),
            Listed(_("Duration"), [stated(step.duration) for step in steps]),
            Listed(_("Vibration RMS, g"), [step.vibration for step in steps]),
            Listed(_("Temperature, °C"), [_temperatures(step) for step in steps]),
            Listed(_("Pressure, kPa"), np.array([step.pressure for step in steps], dtype=float)),
        ]
        note = _("Temperature and pressure are those reached by the end of the step. A dash means no change.")
        table = listing(
            text(_("Flight profile of the mission “{name}”"), name=cyclogram.mission.name), columns, note=note
        )
        yield introduced(_("Table {n} gives the steps of the mission “{name}”."), table, name=cyclogram.mission.name)


def _step_name(index: int, step: Step) -> str:
    name = step.name or str(index)
    return _("{name} (gunfire)").format(name=name) if step.gunfire else name


def _temperatures(step: Step) -> str:
    special = [f"{name}: {given(value)}" for name, value in step.temperature_in.items()]
    if step.temperature is None or not special:
        return "; ".join(special) or given(step.temperature)
    return "; ".join([*special, _("otherwise {value}").format(value=given(step.temperature))])
