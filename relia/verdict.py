"""The three outcomes of a comparison with a norm, and the reservations that a pass may have."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from relia.language import _


class Verdict(StrEnum):
    """Listed from best to worst."""

    COMPLIES = "complies"
    INCONCLUSIVE = "inconclusive"
    DOES_NOT_COMPLY = "does-not-comply"


class ReservationCode(StrEnum):
    """Why a pass is not plain. docs/reservations.md has the rules."""

    NORM_NOT_SHOWN = "norm-not-shown"
    WEAR_OUT = "wear-out"
    EARLY_FAILURES = "early-failures"
    UNITS_DIFFER = "units-differ"
    RESTORATION_SPREAD = "restoration-spread"
    CLAIMS_MAY_BE_LATE = "claims-may-be-late"
    RESTS_ON_FIXES = "rests-on-fixes"
    DATA_IN_DOUBT = "data-in-doubt"


@dataclass(frozen=True)
class Caution:
    """A warning, for the summary page and results.json. `code` never changes; programs test for it."""

    code: str
    message: str
    could_change_verdict: bool = False  # a pass then has the reservation `data-in-doubt`


@dataclass(frozen=True)
class Reservation:
    """Of a pass. `message` is a sentence that names its subject and the figure that the data do support."""

    code: ReservationCode
    message: str
    subject: str  # the indicator, type or group


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    """The worst of the verdicts, or None where there is none, as in a test plan."""
    return max((verdict for verdict in verdicts if verdict is not None), key=list(Verdict).index, default=None)


def verdict_word(verdict: Verdict | None, *, reserved: bool = False) -> str:
    if reserved and verdict is Verdict.COMPLIES:
        return _("complies, with reservations")
    return {
        Verdict.COMPLIES: _("complies"),
        Verdict.INCONCLUSIVE: _("inconclusive"),
        Verdict.DOES_NOT_COMPLY: _("does not comply"),
        None: _("no verdict"),
    }[verdict]


def verdict_label(verdict: Verdict | None, *, reserved: bool = False) -> str:
    """A mark and the word, so that no verdict rests on colour."""
    marks = {Verdict.COMPLIES: "✓", Verdict.INCONCLUSIVE: "?", Verdict.DOES_NOT_COMPLY: "✗", None: "–"}
    if reserved:
        marks[Verdict.COMPLIES] = "✓!"
    return f"{marks[verdict]}\u00a0{verdict_word(verdict, reserved=reserved)}"
