"""From a log to the counts that the estimates need: which events count, and what each fix is worth."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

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


def tally(log: Log, kind: IndicatorKind) -> Tally:
    events = log.events.astype({"cycle": "int64"})
    events["reason"] = _reasons(events, kind)
    events["counted"] = (events["reason"] == "") & (events["event"] != "fix")
    counted = events[events["counted"]]
    failed = counted.loc[counted["event"] == "failure", "cycle"].unique()
    last_fix = events[events["event"] == "fix"].groupby("cause", sort=False)["cycle"].max()
    answered = counted.loc[counted["cycle"] <= counted["cause"].map(last_fix), "cause"]
    useful = last_fix.index.isin(answered)
    of_fixed = counted["cause"].isin(last_fix.index[useful])
    returns = _returns(events, last_fix)
    fixes = []
    for (cause, event), count in counted[of_fixed].groupby(["cause", "event"], sort=False).size().items():
        cycle = int(last_fix[cause])
        before = cycle - int(np.searchsorted(failed, cycle, side="right"))
        after = log.cycles - len(failed) - before
        fixes.append(FixedCause(cause, event, count, cycle, before, after, returns.get(cause), log.agreed.get(cause)))
    unfixed = counted.loc[~of_fixed, "event"]
    return Tally(
        file=log.name,
        events=events,
        cycles=log.cycles,
        successes=log.cycles - len(failed),
        clean_cycles=log.cycles - counted["cycle"].nunique(),
        unfixed_failures=int((unfixed == "failure").sum()),
        unfixed_damage=int((unfixed == "damage").sum()),
        fixes=tuple(fixes),
        idle_fixes=tuple(last_fix.index[~useful]),
        counted_cycles=counted["cycle"].to_numpy(),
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


def _reasons(events: pd.DataFrame, kind: IndicatorKind) -> pd.Series:
    """Why each event does not count: its class, `damage`, `ground`, `redundant` or `repeated`; else empty."""
    on_ground, selective = events["phase"] == "ground", not kind.counts_everything
    rules = [
        (events["event"] == "fix", ""),
        (events["class"].isin(EXCLUDED_CLASSES), events["class"].to_numpy(dtype=object)),
        ((events["event"] == "damage") & selective, "damage"),
        (on_ground & (not kind.counts_ground), "ground"),
        (events["redundant"] & ~on_ground & selective, "redundant"),
    ]
    chosen = np.select([mask.to_numpy(dtype=bool) for mask, _ in rules], [reason for _, reason in rules], "")
    reasons = pd.Series(chosen, index=events.index, dtype=object)
    # A cause is charged with the cycles that it spoilt, however many rows each has.
    repeated = events.assign(reason=reasons).duplicated(["cycle", "event", "cause", "reason"])
    return reasons.mask(repeated & (reasons == "") & (events["event"] != "fix"), "repeated")


def _returns(events: pd.DataFrame, last_fix: pd.Series) -> dict[str, int]:
    """The first cycle in which each cause came back. A failure that this indicator leaves out shows it too."""
    shown = events["counted"] | ((events["event"] == "failure") & ~events["class"].isin(EXCLUDED_CLASSES))
    later = events[shown & (events["cycle"] > events["cause"].map(last_fix))]
    return later.groupby("cause")["cycle"].min().to_dict()
