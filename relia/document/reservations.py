"""Reservations: what stands beside a pass that rests on an assumption which the data contradict or cannot support."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from relia.document.blocks import (
    Check,
    Heading,
    Outcome,
    Part,
    Statement,
    Table,
    introduced,
)
from relia.document.numbers import listed
from relia.document.rich_text import Field, Inline, RichText, Span, joined, spans_of, text
from relia.language import _
from relia.verdict import Verdict, verdict_label

MOST_IN_THE_BOX = 5
MOST_CHECKS_APART = 24


def standing(verdict: Verdict, reserved: bool) -> RichText:
    """A verdict's mark and words. `reserved` says that it has a reservation which the parties have not accepted."""
    if reserved and verdict is Verdict.COMPLIES:
        # In the colour of an undecided verdict, which is one that users' own templates know.
        return RichText((Span(Verdict.INCONCLUSIVE.value, verdict_label(verdict, reserved=True)),))
    return RichText(spans_of(verdict))


def qualified(statement: dict[str, Any], results: Mapping[str, Any]) -> dict[str, Any]:
    """The JSON of the report's verdict box, with the reservations of `results` in it. It may be applied again."""
    open_ones, accepted = results.get("reservations", []), results.get("accepted_reservations", [])
    if not statement["verdict"] or not (open_ones or accepted):
        return statement
    grounds = statement.get("grounds", statement["text"])
    spans = spans_of(grounds) if isinstance(grounds, str) else tuple(Span(*span) for span in grounds)
    lines = [RichText(spans), *_lines(open_ones), *_lines(accepted)]
    amended = Statement(Verdict(statement["verdict"]), joined(lines, "\n"), reserved=bool(open_ones))
    return statement | amended.as_json() | {"grounds": grounds}


def _lines(entries: Sequence[Mapping[str, str]]) -> Iterator[Inline]:
    for entry in entries[:MOST_IN_THE_BOX]:
        if "reason" in entry:
            line = _("**Reservation accepted by the parties.** {message} Their reason: {reason}.")
            yield text(line, message=entry["message"], reason=entry["reason"].strip().removesuffix("."))
        else:
            yield text(_("**Reservation.** {message}"), message=entry["message"])
    if rest := entries[MOST_IN_THE_BOX:]:
        subjects = listed(dict.fromkeys(entry["subject"] for entry in rest))
        yield text(
            _("There are further reservations on: {subjects}. The table of assumptions lists them."), subjects=subjects
        )


def table_of_assumptions(checks: Sequence[Check]) -> Iterator[Part]:
    if not checks:
        return
    yield Heading(_("Checks of the source's assumptions (‡)"), 2, label="checks")
    named = len({check.subject for check in checks} - {""}) > 1
    header = [_("Assumption"), *[_("Applies to")] * named, _("Check"), _("Outcome")]
    rows = [_row(group, named) for group in _grouped(checks)]
    sentence = _(
        "The verdict follows the source, and any rules marked ‡. Table {n} says whether the data bear out what the "
        "source assumes. A pass has a reservation where a check puts it in doubt. An assumption that is not checked is "
        "taken on trust."
    )
    yield introduced(sentence, Table(_("Assumptions and their checks"), header, rows, "l" * len(header)))


def _grouped(checks: Sequence[Check]) -> list[list[Check]]:
    """Checks that read alike share a row. In a long table so do all with one outcome, reservations apart."""
    groups: dict[tuple[object, ...], list[Check]] = {}
    for check in checks:
        merged = len(checks) > MOST_CHECKS_APART and check.outcome is not Outcome.RESERVATION
        key = (check.assumption, check.outcome, check.how, None if merged else check.found)
        groups.setdefault(key, []).append(check)
    assumptions = list(dict.fromkeys(check.assumption for check in checks))
    return sorted(groups.values(), key=lambda group: assumptions.index(group[0].assumption))


def _row(group: Sequence[Check], named: bool) -> list[Field]:
    first = group[0]
    found = first.found if all(check.found == first.found for check in group) else ""
    subjects = listed(dict.fromkeys(check.subject or _("all") for check in group))
    outcome: dict[Outcome, Inline] = {
        Outcome.HOLDS: _("borne out"),
        Outcome.NOT_CONTRADICTED: _("not contradicted"),
        Outcome.HARMLESS: _("not borne out, but the verdict does not rest on it"),
        Outcome.RESERVATION: text(_("**reservation**")),
        Outcome.NOT_CHECKED: _("not checked"),
    }
    return [first.assumption, *[subjects] * named, joined([first.how, found]), outcome[first.outcome]]
