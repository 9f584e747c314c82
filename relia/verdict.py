"""The three outcomes of a comparison with a norm."""

from collections.abc import Iterable
from enum import StrEnum

from relia.language import _


class Verdict(StrEnum):
    """Listed from best to worst."""

    COMPLIES = "complies"
    INCONCLUSIVE = "inconclusive"
    DOES_NOT_COMPLY = "does-not-comply"


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    """The worst of the verdicts, or None where there is none, as in a test plan."""
    return max((verdict for verdict in verdicts if verdict is not None), key=list(Verdict).index, default=None)


def verdict_word(verdict: Verdict | None) -> str:
    return {
        Verdict.COMPLIES: _("complies"),
        Verdict.INCONCLUSIVE: _("inconclusive"),
        Verdict.DOES_NOT_COMPLY: _("does not comply"),
        None: _("no verdict"),
    }[verdict]


def verdict_label(verdict: Verdict | None) -> str:
    """A mark and the word, so that no verdict rests on colour."""
    marks = {Verdict.COMPLIES: "✓", Verdict.INCONCLUSIVE: "?", Verdict.DOES_NOT_COMPLY: "✗", None: "–"}
    return f"{marks[verdict]}\u00a0{verdict_word(verdict)}"
