"""The base cycle: a year's typical cycles by condition and mission, and the cyclogram of each mission."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.year_params import Condition, Mission
from relia.stats.counts import largest_remainder

GROUND_PRESSURE_KPA = 101.325
ROOM_TEMPERATURE = 20.0
LONGEST_BURST_S = 2
SHORTEST_PAUSE_S = 60

Stage = Literal["mechanical", "humidity", "parking", "checks", "flight"]


@dataclass(frozen=True)
class Segment:
    """Vibration is steady; temperature (by condition) and pressure go evenly from their first value to the second."""

    stage: Stage
    start_h: float
    end_h: float
    vibration: float
    temperatures: tuple[tuple[float, float], ...]
    pressure: tuple[float, float]
    gunfire: bool = False


@dataclass(frozen=True)
class Cyclogram:
    mission: Mission
    segments: tuple[Segment, ...]
    flight_h: float
    long_bursts_s: tuple[float, ...]
    short_pauses_s: tuple[float, ...]

    @property
    def duration_h(self) -> float:
        return self.segments[-1].end_h


@dataclass(frozen=True)
class BaseCycle:
    """`counts[i][j]` is the cycles of condition i and mission j. Either list, if not given, is one of everything."""

    cycles: int
    by_condition: tuple[int, ...]
    by_mission: tuple[int, ...]
    counts: tuple[tuple[int, ...], ...]
    cyclograms: tuple[Cyclogram, ...]
    # The mean flight of the profiles, where every mission has one.
    mean_flight_h: float | None


def base_cycle(params: Params, cycles_per_year: float) -> BaseCycle | None:
    if not (params.conditions or params.missions):
        return None
    cycles = math.floor(cycles_per_year + 0.5 + 1e-9)
    by_condition = largest_remainder(cycles, [condition.share for condition in params.conditions] or [1])
    by_mission = largest_remainder(cycles, [mission.share for mission in params.missions] or [1])
    # Each condition shares out what the missions have left, so that rows and columns both add up.
    counts, left = [], by_mission
    for count in by_condition:
        counts.append(largest_remainder(count, left))
        left = tuple(had - taken for had, taken in zip(left, counts[-1], strict=True))
    cyclograms = tuple(_cyclogram(mission, params) for mission in params.missions if mission.profile)
    mean_flight = None
    if cyclograms and len(cyclograms) == len(params.missions):
        shares = math.fsum(mission.share for mission in params.missions)
        mean_flight = math.fsum(each.mission.share * each.flight_h for each in cyclograms) / shares
    return BaseCycle(cycles, by_condition, by_mission, tuple(counts), cyclograms, mean_flight)


def _cyclogram(mission: Mission, params: Params) -> Cyclogram:
    conditions = params.conditions or [Condition(name="", share=1)]
    ground = [ROOM_TEMPERATURE if each.temperature is None else each.temperature for each in conditions]
    sequential = params.scheme == "sequential"
    segments: list[Segment] = []

    def add(
        stage: Stage,
        hours: float,
        temperatures: tuple[Sequence[float], Sequence[float]],
        pressure: tuple[float, float] = (GROUND_PRESSURE_KPA, GROUND_PRESSURE_KPA),
        vibration: float = 0.0,
        gunfire: bool = False,
    ) -> None:
        start = segments[-1].end_h if segments else 0.0
        if hours > 0:
            pairs = tuple(zip(*temperatures, strict=True))
            segments.append(Segment(stage, start, start + hours, vibration, pairs, pressure, gunfire))

    if sequential:
        room = [ROOM_TEMPERATURE] * len(conditions)
        for step in mission.profile:
            add("mechanical", step.duration.to("h"), (room, room), vibration=step.vibration, gunfire=step.gunfire)
        add("humidity", params.cycle.hours("humidity"), (ground, ground))
    add("parking", params.cycle.hours("parking"), (ground, ground))
    add("checks", params.cycle.hours("checks") / 2, (ground, ground))
    temperatures, pressure = ground, GROUND_PRESSURE_KPA
    for step in mission.profile:
        reached = [
            step.temperature_in.get(condition.name, before if step.temperature is None else step.temperature)
            for condition, before in zip(conditions, temperatures, strict=True)
        ]
        pressures = (pressure, step.pressure or pressure)
        shaking = (0.0, False) if sequential else (step.vibration, step.gunfire)
        add("flight", step.duration.to("h"), (temperatures, reached), pressures, *shaking)
        temperatures, pressure = reached, pressures[1]
    add("checks", params.cycle.hours("checks") / 2, (temperatures, ground))
    flight = math.fsum(step.duration.to("h") for step in mission.profile)
    return Cyclogram(mission, tuple(segments), flight, *_gunfire_faults(mission))


def _gunfire_faults(mission: Mission) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The bursts that are too long and the pauses that are too short. Steps of gunfire in a row are one burst."""
    runs = [
        (firing, round(math.fsum(step.duration.to("s") for step in steps), 6))
        for firing, steps in groupby(mission.profile, key=lambda step: step.gunfire)
    ]
    return (
        tuple(seconds for firing, seconds in runs if firing and seconds > LONGEST_BURST_S),
        tuple(seconds for firing, seconds in runs[1:-1] if not firing and seconds < SHORTEST_PAUSE_S),
    )
