"""The three mean delays of a type: given, or estimated from its records."""

from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from relia.inputs.fields import Conflict, ParameterError
from relia.language import N_, _
from relia.methods.relay_mtbf.params import Params, UnitType

HOUR = pd.Timedelta(hours=1)

_NO_RECORDS = {
    "commissioning_delay": N_('no unit of this type without claims has a "commissioned" date to estimate it from.'),
    "claimed_delay": N_('no unit of this type with a claim has a "commissioned" date to estimate it from.'),
    "repair_time": N_('no claim for this type has a "returned" date to estimate it from.'),
}


class Basis(StrEnum):
    GIVEN = "given"
    ESTIMATED = "estimated"
    FALLBACK = "fallback"
    UNUSED = "unused"  # no unit of the type would take it


@dataclass(frozen=True)
class Delay:
    hours: float
    basis: Basis
    records: int = 0  # how many an estimate is the mean of


@dataclass(frozen=True)
class TypeDelays:
    commissioning_delay: Delay
    claimed_delay: Delay
    repair_time: Delay

    @property
    def longer_start_h(self) -> float:
        return max(self.commissioning_delay.hours, self.claimed_delay.hours)


def type_delays(name: str, units: pd.DataFrame, claims: pd.DataFrame, params: Params) -> TypeDelays:
    """Raises ParameterError for each delay that is needed, and is neither given nor can be estimated."""
    waits = (units["commissioned"] - units["shipped"]) / HOUR
    claimed = units.index.isin(claims["unit"])
    samples = {
        "commissioning_delay": waits[~claimed].dropna(),
        "claimed_delay": waits[claimed].dropna(),
        "repair_time": ((claims["returned"] - claims["date"]) / HOUR).dropna(),
    }
    needed = {"commissioning_delay": not claimed.all(), "claimed_delay": claimed.any(), "repair_time": claimed.any()}
    delays: dict[str, Delay] = {}
    missing: list[Conflict] = []
    for key, sample in samples.items():
        if given := getattr(params.types.get(name, UnitType()), key):
            delays[key] = Delay(params.hours(given), Basis.GIVEN)
        elif len(sample):
            delays[key] = Delay(float(sample.mean()), Basis.ESTIMATED, len(sample))
        elif fallback := getattr(params.fallback, key):
            delays[key] = Delay(params.hours(fallback), Basis.FALLBACK)
        elif not needed[key]:
            delays[key] = Delay(0.0, Basis.UNUSED)
        else:
            remedy = _("Give it here, as in {key}: 2 months, or under fallback for all such types.").format(key=key)
            missing.append((f"types.{name}.{key}", f"{_(_NO_RECORDS[key])} {remedy}"))
    if missing:
        raise ParameterError(*missing)
    return TypeDelays(**delays)
