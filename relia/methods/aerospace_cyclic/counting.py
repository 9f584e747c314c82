"""From a log to the counts that the estimates need: which events count, and what each fix is worth."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from relia.inputs.failure_classes import EXCLUDED_CLASSES
from relia.methods.aerospace_cyclic.kinds import IndicatorKind
from relia.methods.aerospace_cyclic.tables import Log

MOST_COMPARED = 200  # causes on each side, since every pair is compared


@dataclass(frozen=True)
class FixedCause:
    """The failures, or the damage, of a cause that had a fix. `before` and `after` are k_i and n_i."""

    cause: str
    event: str
    count: int
    cycle: int
    before: int
    after: int
    returned_at: int | None
    agreed: float | None

    @property
    def not_removed(self) -> float:
        """r_i. A cause that came back was not removed, whatever was agreed."""
        if self.returned_at is not None:
            return 1.0
        if self.agreed is not None:
            return self.agreed
        between = self.before / self.count
        return (between + 1) / (self.after + between + 1)


@dataclass(frozen=True)
class Tally:
    """`events` is the log with `counted`, and `reason` for a failure or damage that does not count."""

    file: str
    events: pd.DataFrame
    cycles: int
    successes: int  # k
    clean_cycles: int  # k, less the cycles with counted damage
    unfixed_failures: int
    unfixed_damage: int
    fixes: tuple[FixedCause, ...]
    idle_fixes: tuple[str, ...]  # causes that had nothing counted before their fix
    counted_cycles: NDArray[np.int64]  # the cycle of each counted event, in order
    agreed: Mapping[str, float] = field(default_factory=dict)  # r, by cause

    @property
    def failures(self) -> float:
        """M."""
        return self.unfixed_failures + self._left("failure")

    @property
    def damage(self) -> float:
        """D. Zero for an indicator that does not count damage."""
        return self.unfixed_damage + self._left("damage")

    @property
    def against(self) -> float:
        """M + D: what is held against the failures allowed."""
        return round(self.failures + self.damage, 12)

    @property
    def trials(self) -> float:
        """k + M: what is held against the cycles required."""
        return round(self.successes + self.failures, 12)

    def after_clean_run(self, cycles: int) -> "Tally":
        """The same test, had it gone on for `cycles` more with nothing happening."""
        return replace(
            self,
            cycles=self.cycles + cycles,
            successes=self.successes + cycles,
            clean_cycles=self.clean_cycles + cycles,
            fixes=tuple(replace(fix, after=fix.after + cycles) for fix in self.fixes),
        )

    def _left(self, event: str) -> float:
        return math.fsum(fix.not_removed * fix.count for fix in self.fixes if fix.event == event)


def tally(log: Log, kind: IndicatorKind, *, of_part: bool = False) -> Tally:
    """A part's own failures count even if they are marked redundant, since the structure credits the redundancy."""
    events = log.events.astype({"cycle": "int64"})
    events["reason"] = _reasons(events, kind, of_part=of_part)
    events["counted"] = (events["reason"] == "") & (events["event"] != "fix")
    replay = _Replay(log.name, events, log.agreed)
    for row in replay.rows:
        replay.take(*row)
    return replay.tally(log.cycles)


def quiet_runs(whole: Tally, *, from_cycle: int, most_unfixed: int) -> Iterator[tuple[Tally, int]]:
    """The tally of the log up to each of its rows, and the clean cycles that followed before the next.

    Runs that end before `from_cycle`, or have more than `most_unfixed` events that no fix answers, are left out.
    """
    replay, now = _Replay(whole.file, whole.events, whole.agreed), 0

    def run_to(end: int) -> Iterator[tuple[Tally, int]]:
        if end >= max(now, from_cycle) and replay.unfixed.total() <= most_unfixed:
            yield replay.tally(now), end - now

    for row in replay.rows:
        yield from run_to(row.cycle if row.event == "fix" else row.cycle - 1)  # a fix is made after its cycle
        replay.take(*row)
        now = row.cycle
    yield from run_to(whole.cycles)


class _Row(NamedTuple):
    cycle: int
    event: str
    cause: str
    counted: bool
    excused: bool


class _Replay:
    """Takes a log's rows in order, and tells the tally of those taken so far."""

    def __init__(self, file: str, events: pd.DataFrame, agreed: Mapping[str, float]) -> None:
        self._file, self._events, self._agreed = file, events, agreed
        columns = [events[key].tolist() for key in ("cycle", "event", "cause", "counted")]
        self.rows = list(map(_Row, *columns, events["class"].isin(EXCLUDED_CLASSES).tolist()))
        self._counted_cycles = np.array([row.cycle for row in self.rows if row.counted], dtype=np.int64)
        self._counts: Counter[tuple[str, str]] = Counter()  # by cause and event
        self._failed_cycles: set[int] = set()
        self._spoilt_cycles: set[int] = set()
        self._last_fix: dict[str, tuple[int, int]] = {}  # its cycle and k_i, for a cause with events before it
        self._idle: dict[str, None] = {}
        self._returns: dict[str, int] = {}
        self.unfixed: Counter[str] = Counter()  # by event

    def take(self, cycle: int, event: str, cause: str, counted: bool, excused: bool) -> None:
        if event == "fix":
            self._fix(cycle, cause)
            return
        # A failure that this indicator leaves out still shows that its cause is back.
        if cause in self._last_fix and (counted or (event == "failure" and not excused)):
            self._returns.setdefault(cause, cycle)
        if counted:
            self._counts[cause, event] += 1
            self.unfixed[event] += cause not in self._last_fix
            self._spoilt_cycles.add(cycle)
            if event == "failure":
                self._failed_cycles.add(cycle)

    def _fix(self, cycle: int, cause: str) -> None:
        answered = {event: self._counts[cause, event] for event in ("failure", "damage")}
        if not any(answered.values()):
            self._idle[cause] = None
            return
        if cause not in self._last_fix:
            self.unfixed.subtract(answered)
        self._last_fix[cause] = cycle, cycle - len(self._failed_cycles)
        self._idle.pop(cause, None)
        self._returns.pop(cause, None)

    def tally(self, cycles: int) -> Tally:
        successes, fixes = cycles - len(self._failed_cycles), []
        for (cause, event), count in self._counts.items():
            if cause in self._last_fix:
                cycle, before = self._last_fix[cause]
                outcome = self._returns.get(cause), self._agreed.get(cause)
                fixes.append(FixedCause(cause, event, count, cycle, before, successes - before, *outcome))
        return Tally(
            file=self._file,
            events=self._events,
            cycles=cycles,
            successes=successes,
            clean_cycles=cycles - len(self._spoilt_cycles),
            unfixed_failures=self.unfixed["failure"],
            unfixed_damage=self.unfixed["damage"],
            fixes=tuple(fixes),
            idle_fixes=tuple(self._idle),
            counted_cycles=self._counted_cycles[: self._counts.total()],
            agreed=self._agreed,
        )


def similar_causes(tally: Tally) -> list[tuple[str, str]]:
    """Each fixed cause with another that is worded almost alike: a slip of the pen could hide its return."""
    fixed = dict.fromkeys(fix.cause for fix in tally.fixes)
    causes = tally.events.loc[tally.events["event"] != "fix", "cause"].unique()
    others = [cause for cause in causes if cause not in fixed][:MOST_COMPARED]
    return [
        (cause, other)
        for cause in list(fixed)[:MOST_COMPARED]
        for other in get_close_matches(cause, others, cutoff=0.8)
        if re.findall(r"\d+", cause) == re.findall(r"\d+", other)  # relay K1 is not relay K2
    ]


def _reasons(events: pd.DataFrame, kind: IndicatorKind, *, of_part: bool) -> pd.Series:
    """Why each event does not count: its class, `damage`, `ground`, `redundant` or `repeated`; else empty."""
    on_ground, selective = events["phase"] == "ground", not kind.counts_everything
    rules = [
        (events["event"] == "fix", ""),
        (events["class"].isin(EXCLUDED_CLASSES), events["class"].to_numpy(dtype=object)),
        ((events["event"] == "damage") & selective, "damage"),
        (on_ground & (not kind.counts_ground), "ground"),
        (events["redundant"] & ~on_ground & (selective and not of_part), "redundant"),
    ]
    chosen = np.select([mask.to_numpy(dtype=bool) for mask, _ in rules], [reason for _, reason in rules], "")
    reasons = pd.Series(chosen, index=events.index, dtype=object)
    # A cause is charged with the cycles that it spoilt, however many rows each has.
    repeated = events.assign(reason=reasons).duplicated(["cycle", "event", "cause", "reason"])
    return reasons.mask(repeated & (reasons == "") & (events["event"] != "fix"), "repeated")
