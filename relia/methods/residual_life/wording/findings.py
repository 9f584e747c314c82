"""The verdicts with their reasons, the lives used and left, and what to do next."""

import math
from collections.abc import Iterator, Sequence

from relia.document import (
    Heading,
    Inline,
    Items,
    Listed,
    Origin,
    Paragraph,
    Part,
    Remark,
    introduced,
    listing,
    text,
)
from relia.document.numbers import against, given, number, with_unit
from relia.document.support import verdict_column
from relia.language import _
from relia.methods.residual_life.assessment import Assessment, Obstacle
from relia.methods.residual_life.columns import CRITERIA, GROUPS
from relia.methods.residual_life.cross_check import CONFIDENCE
from relia.methods.residual_life.monitoring import Condition
from relia.methods.residual_life.obsolescence import Ranking
from relia.methods.residual_life.params import Params
from relia.methods.residual_life.terms import (
    HORIZON,
    bound_note,
    criterion_word,
    names_of,
    quoted,
    required_text,
    years_against,
)
from relia.methods.residual_life.wording.reservations import reservations
from relia.methods.residual_life.wording.service import serviceable_state
from relia.verdict import Verdict


def finding(assessments: Sequence[Assessment]) -> Iterator[Part]:
    of_life = {Verdict.COMPLIES: _("met"), Verdict.DOES_NOT_COMPLY: _("not met"), Verdict.INCONCLUSIVE: _("not shown")}
    columns = [
        Listed(_("Group"), [each.group.name for each in assessments]),
        *(
            Listed(GROUPS[key].title, [criterion_word(each.group.criteria[key]) for each in assessments])
            for key in CRITERIA
        ),
        Listed(_("Residual life"), [of_life[each.life_verdict] for each in assessments]),
        verdict_column([each.verdict for each in assessments], [each.reserved for each in assessments]),
    ]
    if any(each.monitored for each in assessments):
        columns.insert(-1, Listed(_("Monitored parameters"), [_condition(each) for each in assessments]))
    table = listing(_("Criteria for extending the service life"), columns)
    yield introduced(_("Table {n} sets each group against the four criteria of clause 6.1.3."), table)
    if open_groups := [each for each in worst_first(assessments) if each.obstacles]:
        yield Paragraph(_("The extension is not justified for the following groups."))
        yield Items([_grounds(each) for each in open_groups])
    rule = _(
        "The verdict rests on the mean forward time V(T), the expected time to an element's next failure; formulas "
        "B.38 and B.48 are shown beside it. To comply, a group also needs the lower bound, a flow that is not "
        "ageing, and no monitored parameter beyond its limit."
    )
    yield Remark(Origin.OWN_RULE, rule)
    yield from reservations(assessments)


def service_lives(params: Params, assessments: Sequence[Assessment]) -> Iterator[Part]:
    yield serviceable_state(assessments)
    yield Heading(_("Life used and left"), 2)
    used = [each.group.years for each in assessments]
    assigned = [each.group.assigned_life or math.nan for each in assessments]
    left = [each.forward_time or math.nan for each in assessments]
    columns = [Listed(_("Group"), [each.group.name for each in assessments]), Listed(_("Used, T"), used, number)]
    if any(each.group.assigned_life for each in assessments):
        columns += [
            Listed(_("Assigned life"), assigned),
            Listed(_("Assigned life left"), [life - years for life, years in zip(assigned, used, strict=True)], _left),
        ]
    required = params.required_years
    columns += [
        Listed(_("Computed life, T + V(T)"), [years + more for years, more in zip(used, left, strict=True)], number),
        Listed(_("Computed life left, V(T)"), left, lambda years: against(years, required)),
        Listed(
            _("Its lower bound"),
            [each.forward_time_bound or math.nan for each in assessments],
            lambda years: against(years, required),
        ),
    ]
    note = _("The lower bound is one-sided, with a confidence of {q}.").format(q=given(CONFIDENCE))
    note = f"{note} {bound_note(assessments)}".strip()
    if any(more > HORIZON * years for years, more in zip(used, left, strict=True)):
        note += " " + _("A life left of more than twice T lies too far beyond the years observed to rely on.")
    sentence = _("Table {n} gives the life that each group has used, and what is left of it (5.2.18).")
    yield introduced(sentence, listing(_("Life used and left, in years"), columns, note=note))
    yield Heading(_("Groups that may not outlast the unit"), 2)
    yield _not_outlasting(params, assessments)


def advice(assessments: Sequence[Assessment], ranking: Ranking | None) -> list[Inline]:
    remedies = [
        (
            (Obstacle.LIFE_SHORT,),
            _("Decide on replacement, modernisation or a shorter service life (6.1.1): {groups}."),
        ),
        ((Obstacle.CRITERION_FAILED,), _("Remove the faults found, and repeat the checks of clause 6.1.3: {groups}.")),
        ((Obstacle.CHECK_FAILED,), _("Restore the serviceable state (5.2.14): {groups}.")),
        ((Obstacle.BEYOND_LIMIT,), _("Repair or replace the elements that are beyond a limit: {groups}.")),
        ((Obstacle.AGEING,), _("Find the mechanism behind the rising flow of failures, and restrain it: {groups}.")),
        ((Obstacle.CRITERION_MISSING,), _("Carry out and record the missing checks of clause 6.1.3: {groups}.")),
        (
            (Obstacle.TOO_LITTLE_EXPERIENCE, Obstacle.CROSS_CHECK_SHORT),
            _("Gather more operating experience, or seek an extension that the lower bound supports: {groups}."),
        ),
        (
            (Obstacle.NOT_ESTIMATED, Obstacle.NO_CROSS_CHECK),
            _("Check that the records are complete, or justify the life by another method (6.1.5.6): {groups}."),
        ),
    ]
    concerned = [
        ([each for each in assessments if set(each.obstacles) & set(kinds)], remedy) for kinds, remedy in remedies
    ]
    concerned += [
        (
            [each for each in assessments if each.reserved],
            _("Look into the reservations before the service is extended: {groups}."),
        ),
        (
            [each for each in assessments if any(one.condition is Condition.APPROACHING for one in each.monitored)],
            _("Check more often the parameters that are heading for their limits: {groups}."),
        ),
        (
            [each for each in assessments if not each.outlasts_unit],
            _("Widen the monitoring, or assess the condition more often (5.2.19): {groups}."),
        ),
    ]
    items: list[Inline] = [remedy.format(groups=names_of(found)) for found, remedy in concerned if found]
    if ranking and ranking.indicators.by_priority[1]:
        urgent = ranking.ranked.loc[ranking.ranked["priority"] == 1, "item"]
        items.append(_("Deal first with the obsolete items of priority 1: {items}.").format(items=quoted(urgent)))
    return items


def worst_first(assessments: Sequence[Assessment]) -> list[Assessment]:
    return sorted(
        assessments,
        key=lambda each: (-list(Verdict).index(each.verdict), not each.reserved, each.forward_time_bound or 0),
    )


def _condition(assessment: Assessment) -> str:
    if Obstacle.BEYOND_LIMIT in assessment.obstacles:
        return _("beyond the limit")
    if any(each.condition is Condition.APPROACHING for each in assessment.monitored):
        return _("heading for the limit")
    return _("within limits") if assessment.monitored else ""


def _left(years: float) -> str:
    return _("exceeded by {years}").format(years=number(-years)) if years < -1e-6 else number(round(years, 6))


def _grounds(assessment: Assessment) -> Inline:
    required, criteria = assessment.required_years, assessment.group.criteria
    reasons = {
        Obstacle.LIFE_SHORT: _("The mean forward time, {estimate}, is short of the {required} required."),
        Obstacle.CRITERION_FAILED: _("Criteria not met: {failed}."),
        Obstacle.NOT_ESTIMATED: _("No trend fits its flow, so the forward time cannot be estimated."),
        Obstacle.TOO_LITTLE_EXPERIENCE: _(
            "The lower bound, {bound}, is short of the {required} required, and the failures are too few to say more."
        ),
        Obstacle.CROSS_CHECK_SHORT: _("The cross-check's lower bound, {bound}, is short of the {required} required."),
        Obstacle.NO_CROSS_CHECK: _("The data do not support the cross-check, so there is no lower bound."),
        Obstacle.AGEING: _("Its flow of failures is rising, which is a rejection criterion of the standard's table 1."),
        Obstacle.CRITERION_MISSING: _("Criteria with no record: {missing}."),
        Obstacle.BEYOND_LIMIT: _("Parameters beyond their limits: {parameters}."),
        Obstacle.CHECK_FAILED: _("It has failed its metrological or diagnostic check (5.2.13)."),
    }
    beyond = (each.parameter for each in assessment.monitored if each.condition is Condition.BEYOND)
    values = {
        "estimate": years_against(assessment.forward_time, required),
        "bound": years_against(assessment.forward_time_bound, required),
        "required": required_text(required),
        "failed": quoted(GROUPS[key].title for key, outcome in criteria.items() if outcome is False),
        "missing": quoted(GROUPS[key].title for key, outcome in criteria.items() if outcome is None),
        "parameters": quoted(dict.fromkeys(beyond)),
    }
    worded = " ".join(reasons[obstacle].format(**values) for obstacle in assessment.obstacles)
    return text(
        _("“{name}”: {verdict}. {reasons}"), name=assessment.group.name, verdict=assessment.verdict, reasons=worded
    )


def _not_outlasting(params: Params, assessments: Sequence[Assessment]) -> Part:
    remaining = params.unit_years_left
    short = [each for each in worst_first(assessments) if not each.outlasts_unit]
    values = {"years": required_text(remaining)}
    if not short:
        sentence = _("The unit has {years} of service left, and every group's computed life covers it (5.2.19).")
        return Paragraph(sentence.format(**values))
    words: dict[bool | None, str] = {False: _("will not outlast it"), None: _("not shown to outlast it")}
    columns = [
        Listed(_("Group"), [each.group.name for each in short]),
        *(
            Listed(
                with_unit(title, "year"), [value or math.nan for value in years], lambda one: against(one, remaining)
            )
            for title, years in (
                ("V(T)", [each.forward_time for each in short]),
                (_("Lower bound"), [each.forward_time_bound for each in short]),
            )
        ),
        Listed(_("Finding"), [words[each.outlasts_unit] for each in short]),
    ]
    sentence = _(
        "The unit has {years} of service left. Table {n} lists the groups whose computed life is shorter, or is not "
        "shown to be as long. They need wider or more frequent monitoring (5.2.19)."
    )
    return introduced(
        sentence, listing(_("Groups that may not outlast the unit"), columns, note=bound_note(short)), **values
    )
