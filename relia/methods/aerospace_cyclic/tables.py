"""The log of events, for the whole system or for each of its parts."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from relia.errors import InputError, Problems
from relia.inputs.columns import Column, Kind, TableSpec
from relia.inputs.failure_classes import FAILURE_CLASS, FAILURE_COUNT
from relia.inputs.fields import Conflict, ParameterError, TableSource
from relia.inputs.tables import Table, TableReader
from relia.language import N_, _
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.structure_params import Fix

EVENTS = TableSpec(
    "events",
    N_("Failures, damage and fixes"),
    (
        Column(
            "cycle",
            Kind.COUNT,
            ("Cycle", "Cycle number", "Cycle no"),
            ("Цикл", "Номер цикла", "№ цикла", "Типовой цикл", "Номер типового цикла"),
            about=N_("The number of the typical cycle, from 1. A fix is made after its cycle."),
            required=True,
        ),
        Column(
            "event",
            Kind.CHOICE,
            ("Event", "Event type"),
            ("Событие", "Вид события", "Тип события"),
            about=N_("What happened."),
            required=True,
            choices={
                "failure": ("failure", "отказ"),
                "damage": ("damage", "повреждение"),
                "fix": ("fix", "доработка", "rework"),
            },
        ),
        Column(
            "cause",
            Kind.TEXT,
            ("Cause", "Failure cause"),
            ("Причина", "Причина отказа", "Причина отказа или повреждения"),
            about=N_("The cause. A fix names it in the same words as the failures that it answers."),
        ),
        Column(
            "phase",
            Kind.CHOICE,
            ("Phase",),
            ("Этап", "Этап цикла", "Участок циклограммы", "Фаза"),
            about=N_("The part of the cycle. Flight, if empty."),
            choices={
                "flight": ("flight", "полёт", "полет", "в полёте", "в полете", "in flight"),
                "ground": ("ground", "земля", "на земле", "наземный", "on the ground"),
            },
        ),
        Column(
            "redundant",
            Kind.YES_NO,
            ("Redundant", "Redundant element"),
            ("Резервированный элемент", "Резерв", "Резервный элемент", "Элемент резервной группы"),
            about=N_("Yes if one element of a redundant group failed, and the group went on working."),
        ),
        FAILURE_CLASS,
        FAILURE_COUNT,
    ),
    expands=True,
    counts_only=("event", "failure"),
    any_of=(("cause",),),
    may_be_empty=True,
)


@dataclass(frozen=True)
class Log:
    """`events` has the columns of EVENTS in order of cycle, each cause in one spelling. `agreed` is r by cause."""

    name: str
    events: pd.DataFrame
    cycles: int
    agreed: Mapping[str, float]


@dataclass(frozen=True)
class Data:
    """The system's own log, or those of its parts by their dotted keys."""

    log: Log | None
    parts: Mapping[str, Log]


def read(params: Params, reader: TableReader) -> Data | None:
    """None for a test plan."""
    if params.plan_only:
        return None
    sources: dict[str, tuple[TableSource, int | None, dict[str, Fix]]] = {
        key: (node.events, node.cycles_done or params.cycles_done, node.fixes)
        for key, node in params.nodes()
        if node.events
    }
    if params.data:
        sources[""] = (params.data.events, params.cycles_done, params.fixes)
    problems, logs = Problems(), {}
    conflicts: list[Conflict] = []
    for key, (source, cycles, fixes) in sources.items():
        assert cycles is not None
        try:
            table = reader.read(EVENTS, source)
        except InputError as error:
            problems.absorb(error)
            continue
        _check(table, cycles, problems)
        events = tidy(table.frame)
        logs[key] = Log(table.name, events, cycles, _agreed(events, fixes, f"{key}.fixes".lstrip("."), conflicts))
    problems.raise_any()
    if conflicts:
        raise ParameterError(*conflicts)
    return Data(logs.pop("", None), logs)


def tidy(frame: pd.DataFrame) -> pd.DataFrame:
    """Fill in the defaults, and spell each cause as it was first written, whatever its letter case and spaces."""
    events = frame.assign(
        is_fix=frame["event"] == "fix",
        phase=frame["phase"].where(frame["phase"] != "", "flight"),
        redundant=frame["redundant"].fillna(False).astype(bool),
    ).sort_values(["cycle", "is_fix", "cause", "event", "phase", "redundant", "class"], kind="stable")
    first: dict[str, str] = {}
    spellings = {cause: first.setdefault(_folded(cause), cause) for cause in events["cause"].unique()}
    return events.assign(cause=events["cause"].map(spellings).astype(object)).drop(columns="is_fix")


def _folded(cause: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", cause).casefold().replace("ё", "е").split())


def _check(table: Table, cycles: int, problems: Problems) -> None:
    frame = table.frame
    table.refuse(
        problems, frame["cycle"] < 1, "cycle", _("cycles are numbered from 1, not {value}. Correct the number.")
    )
    beyond = _("cycle {value} is beyond the cycles done ({cycles}). Correct the number, or cycles_done.")
    table.refuse(problems, frame["cycle"] > cycles, "cycle", beyond.format(value="{value}", cycles=cycles))
    unnamed = (frame["event"] == "fix") & (frame["cause"] == "")
    table.refuse(problems, unnamed, "cause", _("the fix has no cause. Name the cause that it removes."))


def _agreed(events: pd.DataFrame, fixes: Mapping[str, Fix], key: str, conflicts: list[Conflict]) -> dict[str, float]:
    fixed = {_folded(cause): cause for cause in events.loc[events["event"] == "fix", "cause"].unique()}
    message = _('the log has no fix for the cause "{cause}". Add the fix there, or correct the name.')
    conflicts += [(f"{key}.{cause}", message.format(cause=cause)) for cause in fixes if _folded(cause) not in fixed]
    return {fixed[_folded(cause)]: fix.not_removed for cause, fix in fixes.items() if _folded(cause) in fixed}
