"""The three outcomes of a comparison with a norm."""

from collections.abc import Iterable
from enum import StrEnum


class Verdict(StrEnum):
    """Listed from best to worst."""

    COMPLIES = "complies"
    INCONCLUSIVE = "inconclusive"
    DOES_NOT_COMPLY = "does-not-comply"


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    """The worst of the verdicts, or None where there is none, as in a test plan."""
    return max((verdict for verdict in verdicts if verdict is not None), key=list(Verdict).index, default=None)
