"""The sample, the statistical data, and the appendix that lists the events."""

from collections.abc import Iterator

import pandas as pd

from relia.document import (
    Caution,
    Heading,
    Inline,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    facts,
    introduced,
    joined,
    listing,
    paragraph,
    reference,
    text,
)
from relia.document.numbers import listed, quantity
from relia.document.phrases import choice_titles, in_quotes
from relia.document.rich_text import Field
from relia.language import _, ngettext
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.assessment import Assessment
from relia.methods.aerospace_cyclic.counting import Tally, similar_causes
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.system import System
from relia.methods.aerospace_cyclic.tables import EVENTS


def sample(params: Params, judged: Assessment | System) -> Iterator[Part]:
    if isinstance(judged, System):
        count = len(judged.parts)
        sentence = ngettext(
            "The system is judged from separate tests of {n} part.",
            "The system is judged from separate tests of {n} parts.",
            count,
        )
        yield paragraph(sentence, n=count)
    else:
        sentence = _("The equipment has run {cycles}. Each typical cycle imitates one flight with its ground checks.")
        yield paragraph(sentence, cycles=terms.cycles(judged.tally.cycles))
        yield _beyond_period(params, judged.tally.cycles)
    if params.samples:
        yield paragraph(_("Items tested: {items}."), items="; ".join(params.samples))
    else:
        yield Paragraph(_("The serial numbers of the items tested are not stated."))


def _beyond_period(params: Params, cycles: int) -> Caution | None:
    """The test runs in real time, on as many items at once as `samples` lists."""
    period = params.report.period
    if period is None:
        return None
    needed_h = cycles * (params.cycle.hours("flight") + params.cycle.hours("checks"))
    held_h = 24 * ((period.end - period.start).days + 1) * max(len(params.samples), 1)
    if needed_h <= held_h:
        return None
    message = _(
        "The cycles take {needed} in real time, but the test's dates hold only {held}. Correct report.period or "
        "cycles_done, or list in samples all the items that shared the cycles."
    )
    worded = message.format(needed=quantity(needed_h, "h"), held=quantity(held_h, "h"))
    return Caution("log-longer-than-period", worded, could_change_verdict=True)


def logs(judged: Assessment | System | None) -> list[tuple[str, Tally]]:
    """Each log with the part that it belongs to, or with no name for the whole equipment."""
    if isinstance(judged, System):
        return [(terms.node_name(part), part.tally) for part in judged.parts if part.tally]
    return [("", judged.tally)] if judged else []


def statistical_data(params: Params, judged: Assessment | System) -> Iterator[Part]:
    yield counting_rule(params)
    if isinstance(judged, System):
        yield _parts(params, judged)
    else:
        yield introduced(_("Table {n} sums up the log."), facts(_("Totals of the test"), _totals(params, judged.tally)))
    if any(len(tally.events) for _part, tally in logs(judged)):
        yield paragraph(_("Appendix {n} lists the events, and the reason for each exclusion."), n=reference("log"))
    for _part, tally in logs(judged):
        yield from _cautions(tally)


def counting_rule(params: Params) -> Paragraph:
    never = _(
        "Dependent failures, those that the staff caused, and those from test levels above the real ones never count."
    )
    return Paragraph(joined([_what_counts(params), never]))


def _what_counts(params: Params) -> str:
    rules = params.indicator.rules
    if rules.counts_everything:
        return _("For this indicator every failure and all damage count, in any part of the cycle.")
    if params.structure:
        anywhere = _("For this indicator failures count in flight and on the ground, and damage does not.")
        in_flight = _("For this indicator only failures in flight count, and damage does not.")
        own = _("A part's failure counts even if it is marked redundant, since the structure credits the redundancy.")
        return f"{anywhere if rules.counts_ground else in_flight} {own}"
    if rules.counts_ground:
        return _(
            "For this indicator failures count in flight and on the ground. Damage does not, nor does the failure "
            "in flight of one element of a redundant group."
        )
    return _(
        "For this indicator only failures in flight count. Damage does not, nor does the failure of one element "
        "of a redundant group."
    )


def _totals(params: Params, tally: Tally) -> list[tuple[Inline, Field]]:
    events = tally.events
    rows: list[tuple[Inline, Field]] = [(_("Typical cycles run"), tally.cycles)]
    for event, title in (("failure", _("Failures recorded")), ("damage", _("Cases of damage recorded"))):
        counted = events.loc[events["event"] == event, "counted"]
        rows += [(title, len(counted)), *[(_("of them counted"), int(counted.sum()))] * (len(counted) > 0)]
    rows.append((_("Fixes made"), int((events["event"] == "fix").sum())))
    rows.append((text(_("Cycles with no counted failure, $k$")), tally.successes))
    if params.indicator.rules.counts_everything:
        rows.append((text(_("Cycles with no counted failure or damage, $k'$")), tally.clean_cycles))
    return rows


def _parts(params: Params, system: System) -> Part:
    parts = system.parts
    columns = [
        Listed(_("No."), [part.number for part in parts]),
        Listed(_("Part"), [part.name for part in parts]),
        Listed(_("Cycles run"), [part.cycles for part in parts]),
        Listed(_("Good cycles"), [part.successes for part in parts]),
        Listed(
            terms.events_name(params),
            [len(part.tally.counted_cycles) if part.tally else part.failures for part in parts],
        ),
        Listed(_("Source"), [part.tally.file if part.tally else _("totals as supplied") for part in parts]),
    ]
    return introduced(
        _("Table {n} gives the results of each part."), listing(_("Results of the parts' tests"), columns)
    )


def _cautions(tally: Tally) -> Iterator[Part]:
    if tally.idle_fixes:
        message = _(
            "In {file}, no counted event comes before the fix of these causes, so it earns no credit: {causes}. "
            "If one should, check that the cause is worded alike in both rows."
        )
        yield Caution("fix-without-failure", message.format(file=tally.file, causes=listed(tally.idle_fixes)))
    if pairs := similar_causes(tally):
        message = _(
            "In {file}, these causes are worded almost alike but are taken as different: {pairs}. If a pair is one "
            "cause, word it the same: this changes the credit for its fix."
        )
        names = listed(" / ".join(map(in_quotes, pair)) for pair in pairs)
        yield Caution("similar-names", message.format(file=tally.file, pairs=names))
    if overruled := [fix.cause for fix in tally.fixes if fix.agreed is not None and fix.returned_at]:
        message = _("These causes came back after their fix, so the agreed r was not used: {causes}.")
        yield Caution("agreed-value-not-used", message.format(causes=listed(dict.fromkeys(overruled))))
    if tally.cycles - tally.clean_cycles < len(tally.counted_cycles):
        yield Remark(Origin.OWN_RULE, _("A cycle with counted events of several causes is charged to each of them."))


def appendices(judged: Assessment | System | None) -> Iterator[Part]:
    written = [(part, tally) for part, tally in logs(judged) if len(tally.events)]
    if written:
        yield Heading(_("Log of events"), label="log")
    for part, tally in written:
        caption = text(_("Failures, damage and fixes of part {part}"), part=part) if part else _(EVENTS.title)
        sentence = _("Table {n} lists the events in order of cycle, with their rows in {file}.")
        yield introduced(sentence, listing(caption, _log_columns(tally.events)), file=tally.file)


def _log_columns(events: pd.DataFrame) -> list[Listed]:
    outcomes = {
        "": _("counted"),
        "dependent": _("excluded: dependent"),
        "operator": _("excluded: caused by the staff"),
        "overstress": _("excluded: test levels above the real ones"),
        "damage": _("excluded: damage"),
        "ground": _("excluded: on the ground"),
        "redundant": _("excluded: one element of a redundant group"),
        "repeated": _("excluded: this cause is already counted in this cycle"),
    }
    is_fix = events["event"] == "fix"
    return [
        Listed(_("Row"), events.index, str),
        Listed(_("Cycle"), events["cycle"]),
        Listed(_("Event"), choice_titles(EVENTS["event"], events["event"])),
        Listed(_("Cause"), events["cause"]),
        Listed(_("Phase"), choice_titles(EVENTS["phase"], events["phase"]).mask(is_fix, "")),
        Listed(_("Assessment"), events["reason"].map(outcomes).mask(is_fix, "")),
    ]
