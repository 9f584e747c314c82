"""The summary page and the conclusion."""

from collections.abc import Iterator

from relia.document import (
    Items,
    Origin,
    Paragraph,
    Part,
    Remark,
    Statement,
    Table,
    introduced,
    joined,
    listing,
    paragraph,
    reference,
    standing,
    text,
)
from relia.document.numbers import given, listed, number, quantity
from relia.document.phrases import in_quotes, rule_paragraph
from relia.language import _, ngettext
from relia.methods.flight_risk.acceptable import AcceptableRisk
from relia.methods.flight_risk.events import Events
from relia.methods.flight_risk.levels import Levels
from relia.methods.flight_risk.params import Params
from relia.methods.flight_risk.tables import Data
from relia.methods.flight_risk.terms import digits_against, group_name, worst_first
from relia.methods.flight_risk.wording.calculation import nearness
from relia.methods.flight_risk.wording.findings import flight_counts, totals_table
from relia.methods.flight_risk.wording.situations import gravest_first, situation_columns, unfinished_note
from relia.verdict import Verdict

SUMMARY_ROWS = 10  # of groups and special situations together, so that the summary keeps to its page
CONCLUSION_GROUPS = 20


def summary(
    params: Params, data: Data | None, acceptable: AcceptableRisk, levels: Levels | None, events: Events | None
) -> Iterator[Part]:
    yield _statement(data, acceptable, levels)
    if data is None or levels is None or events is None:
        rows = [[limit.factor.name, number(limit.threat), number(limit.probability)] for limit in acceptable.factors]
        header = [_("Factor"), _("Acceptable threat coefficient"), _("Acceptable probability")]
        yield introduced(
            _("Table {n} gives the acceptable risk of each factor."), Table(_("Acceptable risk"), header, rows)
        )
        yield decision_rule(), nearness()
        return
    groups = worst_first(levels.groups).head(max(SUMMARY_ROWS // 2, SUMMARY_ROWS - len(events.situations)))
    table = totals_table(
        _("Levels and verdicts"), _("Group"), [group_name(group, data) for group in groups.index], groups
    )
    sentence = (
        _("Table {n} gives the levels per flight hour.")
        if len(groups) == len(levels.groups)
        else _("Table {n} gives the worst groups' levels per flight hour. Table {all} has them all.")
    )
    yield Paragraph(joined([text(sentence, n=table, all=reference("groups")), nearness().text])), table
    yield from _situations(params, events, SUMMARY_ROWS - len(groups))
    yield decision_rule()


def _situations(params: Params, events: Events, room: int) -> Iterator[Part]:
    count = len(events.situations)
    if not count:
        yield Paragraph(_detected(0))
        return
    shown = gravest_first(events.situations).head(room)
    scale = _("The threat coefficient $f$ is {scale} at the normal state and 0 at the critical one.")
    in_words = _("A state in words is the grade of its situation.") if shown["situation"].any() else None
    note = joined([text(scale, scale=given(params.threat_scale)), in_words, unfinished_note(shown)])
    table = listing(_("Special situations"), situation_columns(params, shown), note=note)
    where = _("See table {n}.") if count <= room else _("Table {n} gives the gravest, and table {all} has them all.")
    yield Paragraph(joined([_detected(count), text(where, n=table, all=reference("situations"))])), table


def _detected(count: int) -> str:
    if not count:
        return _("No special situation was detected.")
    sentence = ngettext("{n} special situation was detected.", "{n} special situations were detected.", count)
    return sentence.format(n=number(count))


def decision_rule() -> Iterator[Part]:
    rule = _(
        "A flight or a group complies if its level is at most its acceptable level. If a factor was never measured "
        "during some flight, that flight and its group are inconclusive at best. A break in the records can give a "
        "pass a reservation. The overall verdict is the worst group's."
    )
    yield rule_paragraph(rule), Remark(Origin.OWN_RULE, rule)


def conclusion(
    data: Data | None, acceptable: AcceptableRisk, levels: Levels | None, events: Events | None
) -> Iterator[Part]:
    yield _statement(data, acceptable, levels)
    if data is None or levels is None or events is None:
        return
    groups = worst_first(levels.groups).head(CONCLUSION_GROUPS)
    digits = digits_against(groups["level_per_h"], groups["acceptable_per_h"])
    line = _("{name} (level {level}, acceptable {acceptable}): {verdict}.")
    yield Paragraph(_("A group complies if its level is at most its acceptable level. By this rule:"))
    yield Items(
        [
            text(
                line,
                name=group_name(group.Index, data),
                level=quantity(group.level_per_h, "/h", digits),
                acceptable=quantity(group.acceptable_per_h, "/h", digits),
                verdict=standing(Verdict(group.verdict), bool(group.reserved)),
            )
            for group in groups.itertuples()
        ]
    )
    if len(groups) < len(levels.groups):
        yield paragraph(_("Table {n} has the other groups."), n=reference("groups"))
    sentence = _("The result covers the {time} of flight on record.")
    yield paragraph(sentence, time=quantity(data.flights["duration_h"].sum(), "h"))
    action = _("The standard calls for action on each, whatever the verdict (5.8).") if len(events.situations) else None
    yield Paragraph(joined([_detected(len(events.situations)), action]))


def _statement(data: Data | None, acceptable: AcceptableRisk, levels: Levels | None) -> Statement:
    if data is None or levels is None or levels.verdict is None:
        sentence = _(
            "No flights were supplied, so this document sets the acceptable risk and gives no verdict. "
            "The acceptable level of a flight of one hour is **{level}**."
        )
        return Statement(None, text(sentence, level=quantity(acceptable.probability, "/h")))
    verdict = levels.verdict
    names = listed(map(in_quotes, worst_first(levels.groups[levels.groups["verdict"] == verdict]).index), 5)
    finding = (
        {
            Verdict.COMPLIES: _("The risk is within the acceptable level in every group."),
            Verdict.INCONCLUSIVE: _("The records are incomplete, and do not decide on these groups: {names}."),
            Verdict.DOES_NOT_COMPLY: _("The risk is above the acceptable level in these groups: {names}."),
        }
        if data.has_groups
        else {
            Verdict.COMPLIES: _("Over all the flights, the risk is within the acceptable level."),
            Verdict.INCONCLUSIVE: _("The records are incomplete, and do not show that the risk is acceptable."),
            Verdict.DOES_NOT_COMPLY: _("Over all the flights, the risk is above the acceptable level."),
        }
    )[verdict]
    grounds = joined([text(finding, names=names), flight_counts(levels)])
    return Statement(verdict, grounds, reserved=bool(levels.groups["reserved"].any()))
