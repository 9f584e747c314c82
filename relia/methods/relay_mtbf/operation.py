"""How long each unit of a type has run, and the type's total on any date: formulas (5) to (7)."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from relia.inputs.quantities import HOURS_PER_DAY
from relia.methods.relay_mtbf.delays import HOUR
from relia.methods.relay_mtbf.tables import Fleet
from relia.stats.ageing import AgeRecord
from relia.stats.exposure import ExposurePath, Floats, exposure_path, pause_ends


@dataclass(frozen=True)
class Operation:
    """Times are hours from 00:00 of the end date, so the past is negative.

    `units` gains `claims`, `failures`, and hours: `elapsed_h` less `delay_h` less `repair_h` is `operating_h`.
    `claims` gains the type's `total_h` and the units `in_service` on each date, and whether the claim came
    `before_start` or `after_retirement`.
    """

    end_date: date
    units: pd.DataFrame
    claims: pd.DataFrame
    in_service: int  # on the end date: started and not retired, whether in repair or not
    waiting: int  # shipped, and not yet started
    path: ExposurePath  # goes on past the end date, with no further shipments or claims
    start_date: date | None = None  # no time before it is counted
    ages: AgeRecord | None = None  # in hours since each unit's start; None if none has run

    @property
    def failures(self) -> pd.DataFrame:
        return self.claims[self.claims["accepted"]]

    @property
    def total_time_h(self) -> float:
        return float(self.units["operating_h"].sum())

    @property
    def first_shipment(self) -> date:
        return self.units["shipped"].min().date()

    @property
    def counted_from(self) -> date:
        return max(self.first_shipment, self.start_date or date.min)

    def total_on(self, day: date) -> float:
        return float(self.path.total_at((day - self.end_date).days * HOURS_PER_DAY))

    def date_of_total(self, total_h: float) -> date | None:
        """The first date that begins with `total_h` reached; None if there is none in the calendar."""
        hours = self.path.time_to_reach(total_h)
        if hours is None:
            return None
        days = np.ceil(round(hours / HOURS_PER_DAY, 8))  # a total reached at midnight must not slip a day by rounding
        return self.end_date + timedelta(days) if days <= (date.max - self.end_date).days else None


def operate(fleet: Fleet, end_date: date, *, recorded_starts: bool, start_date: date | None = None) -> Operation:
    def hours(dates: pd.Series) -> Floats:
        return ((dates - pd.Timestamp(end_date)) / HOUR).to_numpy(dtype=float)

    units, claims, delays = fleet.units, fleet.claims, fleet.delays
    owner = units.index.get_indexer(claims["unit"])
    claim_counts = np.bincount(owner, minlength=len(units))
    shipped, retired, claimed_at = hours(units["shipped"]), hours(units["retired"]), hours(claims["date"])

    due = shipped + np.where(claim_counts > 0, delays.claimed_delay.hours, delays.commissioning_delay.hours)
    commissioned = hours(units["commissioned"])
    # Whatever the mean delay is, a unit that is known to have started after the end date has not run.
    due = np.where(~np.isnan(commissioned) if recorded_starts else commissioned > 0, commissioned, due)
    stop = np.where(retired <= 0, retired, np.inf)
    counted_from = (start_date - end_date).days * HOURS_PER_DAY if start_date else -np.inf
    start = np.minimum(np.maximum(due, counted_from), stop)
    repair_start = np.clip(claimed_at, start[owner], stop[owner])
    repair_stop = np.clip(pause_ends(owner, claimed_at, delays.repair_time.hours), start[owner], stop[owner])
    path = exposure_path(start, stop, pause_starts=repair_start, pause_stops=repair_stop)

    elapsed, delay = np.minimum(stop, 0) - shipped, np.minimum(start, 0) - shipped
    repairs = np.bincount(owner, np.minimum(repair_stop, 0) - np.minimum(repair_start, 0), minlength=len(units))
    starts, stops = np.sort(start[start < stop]), np.sort(stop[start < stop])
    return Operation(
        end_date,
        units.assign(
            claims=claim_counts,
            failures=np.bincount(owner[claims["accepted"]], minlength=len(units)),
            elapsed_h=elapsed,
            delay_h=delay,
            repair_h=repairs.astype(float),
            operating_h=np.maximum(elapsed - delay - repairs, 0),
        ),
        claims.assign(
            total_h=path.total_at(claimed_at),
            in_service=np.searchsorted(starts, claimed_at, side="right") - np.searchsorted(stops, claimed_at),
            before_start=claimed_at < due[owner],
            after_retirement=claimed_at > stop[owner],
        ),
        in_service=int(np.sum((start <= 0) & (stop > 0))),
        waiting=int(np.sum(start > 0)),
        path=path,
        start_date=start_date,
        ages=_by_age(due, (start, stop), owner, (repair_start, repair_stop), claimed_at, claims["accepted"].to_numpy()),
    )


def _by_age(
    due: Floats,
    runs: tuple[Floats, Floats],
    owner: np.ndarray,
    repairs: tuple[Floats, Floats],
    claimed_at: Floats,
    accepted: np.ndarray,
) -> AgeRecord | None:
    """The same spells of running, each moved back by its unit's start. A failure before that has no age."""
    first, last = (np.minimum(times, 0) - due for times in runs)
    ran = last > first
    if not ran.any():
        return None
    pause_starts, pause_stops = ((np.minimum(times, 0) - due[owner])[ran[owner]] for times in repairs)
    path = exposure_path(first[ran], last[ran], pause_starts=pause_starts, pause_stops=pause_stops)
    if not path.totals[-1]:
        return None
    ages = np.minimum(claimed_at - due[owner], last[owner])
    timed = accepted & ran[owner] & (ages >= 0)
    return AgeRecord(path, ages[timed], untimed=int(accepted.sum() - timed.sum()))
