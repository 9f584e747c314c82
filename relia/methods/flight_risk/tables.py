"""The tables of flights and of states, checked against each other and put in order."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from relia.errors import Problems
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.tables import Table, TableReader
from relia.language import N_, _
from relia.methods.flight_risk.params import STATE_WORDS, Params
from relia.methods.flight_risk.threat import Scale, state_columns
from relia.stats.series import Floats, Indices, opens

WHOLE_FLEET = "all"  # the group, where the table names none
WORDS = tuple(STATE_WORDS)
NO_WORD = -1

_FLIGHT = Column(
    "flight",
    Kind.IDENTIFIER,
    ("Flight", "Flight number", "Flight no", "Flight id", "Sortie"),
    ("Полёт", "Номер полёта", "№ полёта", "Рейс", "Номер рейса", "№ рейса", "Вылет"),
    N_("The flight's identifier"),
    required=True,
)
FLIGHTS = TableSpec(
    "flights",
    N_("Flights"),
    (
        _FLIGHT,
        Column(
            "aircraft",
            Kind.IDENTIFIER,
            ("Aircraft", "Helicopter", "Registration", "Tail number"),
            ("Вертолёт", "Воздушное судно", "ВС", "Борт", "Бортовой номер", "Номер борта"),
            N_("The helicopter that flew"),
        ),
        Column(
            "group",
            Kind.IDENTIFIER,
            ("Group", "Squadron", "Detachment"),
            ("Группа", "Отряд", "Авиаотряд", "Эскадрилья", "Подразделение"),
            N_("The group that the flight counts towards. Without it, all flights are one group"),
        ),
        Column(
            "duration_h",
            Kind.NUMBER,
            ("Duration", "Flight time", "Flight duration"),
            ("Продолжительность", "Продолжительность полёта", "Длительность", "Время полёта", "Налёт"),
            N_("The duration of the flight"),
            unit="h",
            adds_up=True,
            required=True,
        ),
    ),
    unique=("flight",),
)
_TIMES = (
    Column(
        "time_s",
        Kind.NUMBER,
        ("Time", "Time flown", "Elapsed time"),
        ("Время", "Время от начала полёта", "Время полёта"),
        N_("The time since the flight began"),
        unit="s",
    ),
    Column(
        "time",
        Kind.TIMESTAMP,
        ("Date and time", "Timestamp", "Time"),
        ("Дата и время", "Время", "Момент", "Отметка времени"),
        N_("In place of the time flown. The flight is taken to begin at its first state"),
    ),
)


@dataclass(frozen=True, eq=False)
class Data:
    """The flights in the order of their table, and the states sorted by flight and time, one for each moment."""

    flights: pd.DataFrame  # flight, aircraft, group, duration_h; indexed from 0
    flight: Indices  # of each state, as a position in `flights`
    time_s: Floats
    numbers: Mapping[str, Floats]  # by column; NaN where the cell is empty or a word
    words: Mapping[str, np.ndarray]  # by column; a position in WORDS, or NO_WORD
    has_aircraft: bool
    has_groups: bool
    timestamps: bool  # the times were counted from each flight's first timestamp
    unsorted: tuple[str, ...]  # the flights whose rows were out of order
    repeated: tuple[str, ...]  # the flights that had several rows for one moment
    days: tuple[date, date] | None = None  # the first and the last, where the states have timestamps


def tables(params: Params) -> tuple[TableSpec, TableSpec]:
    causes = tuple(_cause_column(key, scales) for key, scales in state_columns(params).items())
    columns = (_FLIGHT, *_TIMES, *causes)
    any_of = (("time_s", "time"), *((column.key,) for column in causes))
    return FLIGHTS, TableSpec("states", N_("States"), columns, any_of=any_of, may_be_empty=True)


def _cause_column(key: str, scales: list[Scale]) -> Column:
    cause = scales[0].cause
    named = [cause.name] if cause.name and len(scales) == 1 else []
    names = (*named, key, *(f"{name}, {cause.unit}" for name in (key, *named) if cause.unit))
    about = N_("A measured state, the name of a special situation, or empty")
    return Column(key, Kind.NUMBER_OR_CHOICE, names, names, about, signed=True, choices=STATE_WORDS)


def read(params: Params, reader: TableReader) -> Data | None:
    if params.data is None:
        return None
    flights_spec, states_spec = tables(params)
    flights, states = reader.read_together((flights_spec, params.data.flights), (states_spec, params.data.states))
    assert flights is not None and states is not None
    problems = Problems()
    _check_flights(flights, problems)
    flight = pd.Index(flights.frame["flight"]).get_indexer(states.frame["flight"])
    unknown = _("{value} is not in {file}. Add the flight there, or correct its identifier.")
    states.refuse(problems, flight < 0, "flight", unknown.replace("{file}", flights.name))
    time_s = _time_flown(states, flight, problems)
    numbers, words = {}, {}
    for key, scales in state_columns(params).items():
        numbers[key], words[key] = _cells(states, key, scales, params, problems)

    order = np.lexsort((time_s, flight))
    moments = np.flatnonzero(opens(flight[order]) | (np.diff(time_s[order], prepend=np.nan) != 0))
    placed = (flight >= 0) & ~np.isnan(time_s)
    for key in numbers:
        numbers[key], words[key], differs = _one_per_moment(numbers[key], words[key], order, moments)
        message = _("another row gives this moment of the flight a different state. Correct the time or the value.")
        states.refuse(problems, differs & placed, key, message)
    problems.raise_any()

    identifiers = flights.frame["flight"].to_numpy()
    listed = flights.frame[["flight", "aircraft", "group", "duration_h"]].reset_index(drop=True)
    return Data(
        flights=listed if flights.has("group") else listed.assign(group=WHOLE_FLEET),
        flight=flight[order[moments]],
        time_s=time_s[order[moments]],
        numbers=numbers,
        words=words,
        has_aircraft=flights.has("aircraft"),
        has_groups=flights.has("group"),
        timestamps=not states.has("time_s"),
        unsorted=tuple(identifiers[np.unique(flight[order][~opens(flight[order]) & (np.diff(order, prepend=0) < 0)])]),
        repeated=tuple(identifiers[np.unique(np.delete(flight[order], moments))]),
        days=_days(states.frame["time"].dropna()) if states.has("time") else None,
    )


def _days(timestamps: pd.Series) -> tuple[date, date] | None:
    return (timestamps.min().date(), timestamps.max().date()) if len(timestamps) else None


def _check_flights(flights: Table, problems: Problems) -> None:
    message = _("a flight cannot last {value}. Give its duration, or remove the flight.")
    flights.refuse(problems, flights.frame["duration_h"] <= 0, "duration_h", message)
    for key in ("aircraft", "group"):
        if flights.has(key):
            message = _("the cell is empty, so the flight would be left out of a total. Fill it in.")
            flights.refuse(problems, flights.frame[key] == "", key, message)


def _time_flown(states: Table, flight: Indices, problems: Problems) -> Floats:
    key = "time_s" if states.has("time_s") else "time"
    times = states.frame[key]
    states.refuse(problems, times.isna().to_numpy(), key, _("the state has no time. Fill it in, or remove the row."))
    if key == "time":
        times = (times - times.groupby(flight).transform("min")).dt.total_seconds()
    return times.to_numpy(dtype=float)


def _cells(
    states: Table, key: str, scales: list[Scale], params: Params, problems: Problems
) -> tuple[Floats, np.ndarray]:
    numbers = states.frame[key].to_numpy(dtype=float)
    words = np.full(len(numbers), NO_WORD, dtype=np.int8)
    no_number = np.isnan(numbers)
    words[no_number] = pd.Index(WORDS).get_indexer(states.frame[f"{key}:choice"][no_number])
    for position, word in enumerate(WORDS):
        if word not in params.word_threats:
            message = _("{value} has no threat coefficient. Add {word} under situations in the parameter file.")
            states.refuse(problems, words == position, key, message.replace("{word}", word))
    if any(scale.cause.qualitative for scale in scales):
        message = _("{value} is a number, but its cause has no normal and critical state. Add them, or write a word.")
        states.refuse(problems, ~no_number, key, message)
    return numbers, words


def _one_per_moment(
    numbers: Floats, words: np.ndarray, order: Indices, moments: Indices
) -> tuple[Floats, np.ndarray, np.ndarray]:
    """A column sorted, with the rows of one moment joined; and which of the file's rows contradict another."""
    if len(moments) == len(order):
        return numbers[order], words[order], np.zeros(len(order), dtype=bool)
    number, word = np.fmax.reduceat(numbers[order], moments), np.maximum.reduceat(words[order], moments)
    moment = np.empty_like(order)
    moment[order] = np.repeat(np.arange(len(moments)), np.diff(moments, append=len(order)))
    other_number = ~np.isnan(numbers) & ((numbers != number[moment]) | (word[moment] != NO_WORD))
    return number, word, other_number | ((words != NO_WORD) & (words != word[moment]))
