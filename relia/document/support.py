"""Wording that several methods share on what the data support."""

from collections.abc import Iterable

from relia.document.blocks import Check, Notice, Outcome, Reservation
from relia.document.listing import Listed
from relia.document.numbers import given
from relia.document.reservations import standing
from relia.document.rich_text import Inline, joined, text
from relia.language import _
from relia.verdict import Verdict


def verdict_column(verdicts: Iterable[str], reserved: Iterable[bool]) -> Listed:
    """The attached CSV of a long list has each verdict's key, with a suffix for a reservation."""
    suffix = "-with-reservations"
    keys = [str(verdict) + suffix * bool(flag) for verdict, flag in zip(verdicts, reserved, strict=True)]
    return Listed(_("Verdict"), keys, lambda key: standing(Verdict(key.removesuffix(suffix)), key.endswith(suffix)))


def announced(reservation: Reservation) -> tuple[Reservation, Notice]:
    """For the verdict box, and again in the body above its working."""
    return reservation, Notice(text(_("**Reservation.** {message}"), message=reservation.message))


def norm_check(outcome: Outcome, confidence: float, bound: str = "", *, subject: str = "") -> Check:
    how = _("The lower bound from all the data, at a confidence of {confidence}, against the norm.")
    how = how.format(confidence=given(confidence))
    return Check(_("A pass shows that the norm is met"), outcome, how, bound and bound_found(bound), subject)


def exact_bound_check(outcome: Outcome, confidence: float, found: str, subject: str) -> Check:
    """As `norm_check`, where the source has a bound of its own that is not exact, and it may be an upper one."""
    how = _("The exact bound at a confidence of {q}:").format(q=given(confidence))
    return Check(_("A pass shows that the norm is met"), outcome, how, found, subject)


def bound_found(bound: str) -> str:
    return _("The bound is {bound}.").format(bound=bound)


def norm_not_shown(bound: str, norm: str, confidence: float) -> str:
    message = _(
        "The norm is not shown: at a confidence of {confidence}, all the data support only {bound} (norm {norm})."
    )
    return message.format(confidence=given(confidence), bound=bound, norm=norm)


def wearing_out(bound: str, norm: str) -> str:
    message = _("The equipment is wearing out: at the end of the test, the data support only {bound} (norm {norm}).")
    return message.format(bound=bound, norm=norm)


def no_further(observed: str) -> Inline:
    """`observed` says which ages were observed."""
    return joined([observed, _("The result says nothing of greater ages.")])
