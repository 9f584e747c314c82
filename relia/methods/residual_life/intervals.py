"""The times between failures, where the log says which element failed and when (B.2, B.19.1)."""

from dataclasses import dataclass

import numpy as np

from relia.inputs.quantities import DAYS_PER_YEAR
from relia.methods.residual_life.group import Group
from relia.methods.residual_life.life import NEGLIGIBLE_SURVIVAL
from relia.methods.residual_life.service import time_in_position
from relia.stats.lifetimes import FittedLaw, Law, Lifetimes, fit_law

_SAME_DAY = 0.5 / DAYS_PER_YEAR  # the life between two failures of one element on one day


@dataclass(frozen=True, eq=False)
class Intervals:
    years: float
    lifetimes: Lifetimes
    laws: tuple[FittedLaw, ...]  # the best first, by Akaike's criterion
    unfitted: tuple[Law, ...]

    def residual_life(self, law: FittedLaw) -> float | None:
        """B.35 for an element that has run since commissioning; None where hardly any does."""
        reached = law.survival(np.array(self.years)) >= NEGLIGIBLE_SURVIVAL
        return law.residual_life(self.years) if reached else None


def unplaced_failures(group: Group) -> int:
    """How many failures lack their element or their date."""
    records = group.records
    return int(records.loc[(records["element"] == "") | records["time"].isna(), "count"].sum())


def times_between_failures(group: Group) -> Intervals | None:
    """None with few failures, or if any failure lacks its element or date: that one could end any of the lives.

    None too if the number of elements changed, since the log does not say which ones came or left.
    """
    if group.has_few_failures or unplaced_failures(group) or group.sizes.change:
        return None
    records = time_in_position(group)
    planned = records[records["planned"]]
    began = records["installed"].where(records["planned"], records["since"])
    lives = np.maximum((records["time"] - began).to_numpy(), _SAME_DAY)
    last_failures = records.groupby("element")["time"].max().to_numpy()
    # An element that was replaced to plan is known only to have lived until then.
    running = np.append(group.years - last_failures, planned["installed"] - planned["since"])
    repeats, never_failed = group.failures - len(records), group.elements - len(last_failures)
    times = np.concatenate([lives, [_SAME_DAY], running, [group.years]])
    weights = np.concatenate([np.ones(len(lives)), [repeats], np.ones(len(running)), [never_failed]])
    ended, present = np.arange(len(times)) <= len(lives), weights > 0
    # Rounded, so that equal numbers of days tie.
    lifetimes = Lifetimes.of(times[present].round(9), (weights * ended)[present], (weights * ~ended)[present])
    fits = {law: fit_law(law, lifetimes) for law in Law}
    laws = sorted((fit for fit in fits.values() if fit), key=lambda fit: fit.aic)
    return Intervals(group.years, lifetimes, tuple(laws), tuple(law for law, fit in fits.items() if not fit))
