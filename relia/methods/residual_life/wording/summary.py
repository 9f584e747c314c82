"""The summary page and the conclusion."""

import math
from collections.abc import Iterator, Sequence

from relia.document import (
    Inline,
    Items,
    Paragraph,
    Part,
    Statement,
    Table,
    introduced,
    paragraph,
    reference,
    standing,
    text,
)
from relia.document.numbers import against, number, quantity, stated
from relia.document.phrases import rule_paragraph
from relia.language import _
from relia.methods.residual_life.assessment import Assessment, Obstacle
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import HORIZON, bound_note, counted_groups, names_of, required_text
from relia.methods.residual_life.wording.findings import worst_first
from relia.verdict import Verdict, worst

ALL_ROWS_UP_TO, WORST_ROWS = 8, 4  # the page must hold the warnings too


def summary(params: Params, assessments: Sequence[Assessment]) -> Iterator[Part]:
    yield _statement(params, assessments)
    ordered = worst_first(assessments)
    if len(ordered) <= ALL_ROWS_UP_TO:
        sentence = _("Table {n} gives each group's mean time to an element's next failure, $V(T)$.")
    else:
        sentence = _(
            "Table {n} gives the mean time to an element's next failure, $V(T)$, for the worst groups. "
            "Section {section} has them all."
        )
        ordered = ordered[:WORST_ROWS]
    header = [_("Group"), _("Used"), _("Required"), "V(T)", _("Lower bound"), _("Verdict")]
    rows = [_row(each) for each in ordered]
    notes = [bound_note([each for each in ordered if not _beyond_horizon(each.forward_time, each)])]
    if any(_beyond_horizon(years, each) for each in ordered for years in (each.forward_time, each.forward_time_bound)):
        notes.append(_("“Over” stands for an estimate too far beyond the years observed to rely on."))
    table = Table(_("Residual lives, in years, and verdicts"), header, rows, "lrrrrl", " ".join(filter(None, notes)))
    yield introduced(sentence, table, section=reference("conformity"))
    yield decision_rule()


def decision_rule() -> Paragraph:
    rule = _(
        "A group does not comply if its estimated $V(T)$ is short of the requirement, or it "
        "has failed another criterion of clause 6.1.3. It complies if $V(T)$ and its lower bound both reach the "
        "requirement, the other three criteria are met, the flow of failures is not rising, and no monitored "
        "parameter or other check has failed. Otherwise the result is inconclusive. With fewer than 10 failures "
        "only the bound is compared. The overall verdict is the worst group's."
    )
    return rule_paragraph(text(rule))


def conclusion(params: Params, assessments: Sequence[Assessment]) -> Iterator[Part]:
    yield _statement(params, assessments)
    sentence = _("By the criteria of the standard's clause 6.1.3, with a required residual life of {required}:")
    yield paragraph(sentence, required=required_text(params.required_years))
    by_verdict = {
        standing(verdict, reserved): [
            each for each in assessments if (each.verdict, each.reserved) == (verdict, reserved)
        ]
        for verdict in reversed(Verdict)
        for reserved in ((True, False) if verdict is Verdict.COMPLIES else (False,))
    }
    line = "{verdict} — {count}: {names}."
    yield Items(
        [
            text(line, verdict=verdict, count=counted_groups(len(found)), names=names_of(found))
            for verdict, found in by_verdict.items()
            if found
        ]
    )
    ages = [each.group.years for each in assessments]
    oldest = quantity(max(ages), "year")
    if number(min(ages)) != number(max(ages)):
        oldest = f"{number(min(ages))}–{oldest}"
    sentence = _(
        "The groups were observed from commissioning to an age of {ages}. Their lives beyond it are a forecast."
    )
    yield paragraph(sentence, ages=oldest)
    yield paragraph(_("Section {section} gives the reasons for each group."), section=reference("conformity"))


def _statement(params: Params, assessments: Sequence[Assessment]) -> Statement:
    verdicts = [each.verdict for each in assessments]
    verdict, good = worst(verdicts), verdicts.count(Verdict.COMPLIES)
    if len(verdicts) == 1:
        sentences = [
            {
                Verdict.COMPLIES: _("Extending the service of group {name} by {extension} is justified."),
                Verdict.INCONCLUSIVE: _(
                    "The data do not yet justify extending the service of group {name} by {extension}."
                ),
                Verdict.DOES_NOT_COMPLY: _("The service of group {name} cannot be extended by {extension}."),
            }[verdicts[0]]
        ]
    elif verdict is Verdict.COMPLIES:
        sentences = [_("Extending the service by {extension} is justified for every group.")]
    else:
        sentences = [
            _("Extending the service by {extension} is justified for {good} of the {total} groups.")
            if good
            else _("Extending the service by {extension} is not justified for any group."),
            _("The criteria are not met by {bad}.") if Verdict.DOES_NOT_COMPLY in verdicts else "",
            _("The data do not yet decide on {open}.") if Verdict.INCONCLUSIVE in verdicts else "",
        ]
    sentences.insert(1, _("The extension counts from the end of the observation, whatever assigned life is left."))
    grounds = text(
        " ".join(filter(None, sentences)),
        extension=stated(params.extension),
        name=names_of(assessments),
        total=len(verdicts),
        good=good,
        bad=names_of((each for each in assessments if each.verdict is Verdict.DOES_NOT_COMPLY), 3),
        open=names_of((each for each in assessments if each.verdict is Verdict.INCONCLUSIVE), 3),
    )
    return Statement(verdict, grounds, reserved=any(each.reserved for each in assessments))


def _horizon(assessment: Assessment) -> float:
    """The longest life that the summary states. It is never short of the requirement, so that no pass looks short."""
    return max(math.floor(HORIZON * assessment.group.years + 1e-9), assessment.required_years)


def _beyond_horizon(years: float | None, assessment: Assessment) -> bool:
    return years is not None and years > _horizon(assessment)


def _row(assessment: Assessment) -> list[Inline | float]:
    required = assessment.required_years
    compared = (assessment.forward_time, assessment.forward_time_bound)
    over = _("over {years}").format(years=number(_horizon(assessment), 6))
    shown = [over if _beyond_horizon(value, assessment) else against(value, required) for value in compared]
    return [assessment.group.name, assessment.group.years, number(required, 6), *shown, _verdict(assessment)]


def _verdict(assessment: Assessment) -> Inline:
    """With its weightiest reason, which the row's numbers may not show."""
    if not assessment.obstacles:
        return standing(assessment.verdict, assessment.reserved)
    reason = {
        Obstacle.LIFE_SHORT: _("V(T) is short"),
        Obstacle.CRITERION_FAILED: _("a criterion is not met"),
        Obstacle.CHECK_FAILED: _("it is not serviceable"),
        Obstacle.NOT_ESTIMATED: _("no estimate"),
        Obstacle.TOO_LITTLE_EXPERIENCE: _("the bound is short"),
        Obstacle.CROSS_CHECK_SHORT: _("the bound is short"),
        Obstacle.NO_CROSS_CHECK: _("no lower bound"),
        Obstacle.AGEING: _("the flow is rising"),
        Obstacle.CRITERION_MISSING: _("a criterion has no record"),
        Obstacle.BEYOND_LIMIT: _("a limit is exceeded"),
    }[assessment.obstacles[0]]
    return text("{verdict}: {reason}", verdict=assessment.verdict, reason=reason)
