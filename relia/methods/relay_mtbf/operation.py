"""How long each unit of a type has run, and the type's total on any date: formulas (5) to (7)."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from relia.inputs.quantities import HOURS_PER_DAY
from relia.methods.relay_mtbf.delays import HOUR
from relia.methods.relay_mtbf.tables import Fleet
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

    @property
    def failures(self) -> pd.DataFrame:
        return self.claims[self.claims["accepted"]]

    @property
    def total_time_h(self) -> float:
        return float(self.units["operating_h"].sum())

    @property
    def first_shipment(self) -> date:
        return self.units["shipped"].min().date()

    def total_on(self, day: date) -> float:
        return float(self.path.total_at((day - self.end_date).days * HOURS_PER_DAY))

    def date_of_total(self, total_h: float) -> date | None:
        """The first date that begins with `total_h` reached; None if there is none in the calendar."""
        hours = self.path.time_to_reach(total_h)
        if hours is None:
            return None
        days = np.ceil(round(hours / HOURS_PER_DAY, 8))  # a total reached at midnight must not slip a day by rounding
        return self.end_date + timedelta(days) if days <= (date.max - self.end_date).days else None


def operate(fleet: Fleet, end_date: date, *, recorded_starts: bool) -> Operation:
    def hours(dates: pd.Series) -> Floats:
        return ((dates - pd.Timestamp(end_date)) / HOUR).to_numpy(dtype=float)

    units, claims, delays = fleet.units, fleet.claims, fleet.delays
    owner = units.index.get_indexer(claims["unit"])
    claim_counts = np.bincount(owner, minlength=len(units))
    shipped, retired, claimed_at = hours(units["shipped"]), hours(units["retired"]), hours(claims["date"])

    due = shipped + np.where(claim_counts > 0, delays.claimed_delay.hours, delays.commissioning_delay.hours)
    if recorded_starts:
        due = np.where(units["commissioned"].notna(), hours(units["commissioned"]), due)
    stop = np.where(retired <= 0, retired, np.inf)
    start = np.minimum(due, stop)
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
    )
