"""The summary page and the conclusion."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from relia.document import (
    Inline,
    Items,
    Origin,
    Part,
    Remark,
    Statement,
    Table,
    introduced,
    joined,
    paragraph,
    reference,
    text,
)
from relia.document.ageing import ages_observed
from relia.document.numbers import (
    GIVEN_DIGITS,
    NO_VALUE,
    against,
    day,
    given,
    number,
    quantity,
    with_unit,
)
from relia.document.phrases import rule_paragraph
from relia.document.reservations import standing
from relia.document.rich_text import Field
from relia.language import _, ngettext
from relia.methods.relay_mtbf.assessment import Assessment, Decision, PlannedType
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.planning import Plan
from relia.methods.relay_mtbf.terms import hours_against, hours_and_months, names, risk_texts, risks
from relia.verdict import Verdict, worst

TYPES_ON_A_PAGE = 8


def summary(
    params: Params, plan: Plan, assessments: Sequence[Assessment], planned: Sequence[PlannedType]
) -> Iterator[Part]:
    yield _statement(plan, assessments, params)
    if assessments:
        table = _verdicts(assessments) if len(assessments) <= TYPES_ON_A_PAGE else _worst_verdicts(assessments)
        sentence = _(
            "Table {n} gives the verdicts, with each type's MTBF from all the data to {end} and its one-sided lower "
            "bound at a confidence of {q}."
        )
        yield introduced(sentence, table, end=params.end_date, q=given(1 - plan.consumer_risk))
    elif rows := [
        (one.name, hours_and_months(one.duration_h, params), one.min_units) for one in planned if one.duration_h
    ]:
        table = Table(_("Planned volume of the test"), [_("Type"), _("Duration"), _("Units needed")], rows)
        yield introduced(_("Table {n} gives the units that each type needs."), table)
    yield decision_rule(plan, assessments)


def all_verdicts(assessments: Sequence[Assessment]) -> Iterator[Part]:
    """Where the summary page has no room for them all."""
    if len(assessments) > TYPES_ON_A_PAGE:
        table = replace(_verdicts(assessments), label="all-verdicts")
        yield introduced(_("Table {n} gives the verdicts of all the types."), table)


def _verdicts(assessments: Sequence[Assessment]) -> Table:
    times = [with_unit(title, "h") for title in (_("Estimate"), _("Lower bound"))]
    header = [_("Type"), _("Units"), _("Failures in all"), *times, _("Decided on"), _("Verdict")]
    note = _("A date in brackets is projected.") if any(one.projection for one in assessments) else ""
    return Table(_("Types and verdicts"), header, [_assessed_row(one) for one in assessments], "lrrrrcl", note)


def _worst_verdicts(assessments: Sequence[Assessment]) -> Table:
    ranked = sorted(assessments, key=lambda one: (-list(Verdict).index(one.verdict), not one.reserved, one.lower_h))
    table = _verdicts(ranked[:TYPES_ON_A_PAGE])
    cut = _("These are the {shown} types with the worst results. Table {n} has all {count}.")
    note = text(cut, shown=TYPES_ON_A_PAGE, count=len(assessments), n=reference("all-verdicts"))
    return replace(table, note=joined([table.note, note]))


def decision_rule(plan: Plan, assessments: Sequence[Assessment]) -> Iterator[Part]:
    rule = _(
        r"A type complies if its total operating time reaches $T_{\max}$ = {limit} with fewer "
        "failures than $r$ = {r}. It does not comply if the failures reach $r$ first. Until one of these happens, "
        "the result is inconclusive."
    )
    overall = _("The overall verdict is the worst of the types' verdicts.") if len(assessments) > 1 else None
    supplier, consumer = risk_texts(plan)
    chances = _("The true risk is {supplier} for the supplier and {consumer} for the consumer.")
    worded = text(rule, limit=hours_against(plan.max_time_h), r=plan.failure_limit)
    yield rule_paragraph(worded, overall, chances.format(supplier=supplier, consumer=consumer))
    order = _("On each date the total operating time is tested first, and that day's failures are counted after it.")
    yield Remark(Origin.OWN_RULE, order)


def conclusion(
    params: Params, plan: Plan, assessments: Sequence[Assessment], planned: Sequence[PlannedType]
) -> Iterator[Part]:
    yield _statement(plan, assessments, params)
    if assessments:
        sentence = _("By the single-stage plan with {risks} and $r$ = {r}, on the data to {end}:")
        yield paragraph(sentence, risks=risks(plan), r=plan.failure_limit, end=params.end_date)
        yield Items([_outcome(one) for one in assessments])
    if assessments and planned:
        sentence = _("No units of these types had been shipped by then, so they have no verdict: {names}.")
        yield paragraph(sentence, names=names(planned))


def _outcome(assessment: Assessment) -> Inline:
    decision, projection = assessment.decision, assessment.projection
    when = decision.day if decision else projection.acceptance_on if projection else None
    decided = _("Type {name}: {verdict} (decided on {day}).")
    projected = _("Type {name}: {verdict} (a decision is projected by {day}).")
    sentence = decided if decision else projected if when else _("Type {name}: {verdict}.")
    outcome = text(sentence, name=assessment.name, verdict=standing(assessment.verdict, assessment.reserved), day=when)
    ages = assessment.operation.ages
    observed = _("Ages observed: {ages}.").format(ages=ages_observed(ages.youngest, ages.oldest, "h")) if ages else None
    return joined([outcome, observed])


def _statement(plan: Plan, assessments: Sequence[Assessment], params: Params) -> Statement:
    norm = quantity(plan.reject_level_h, "h", GIVEN_DIGITS)
    if not assessments:
        sentence = _(
            "This is a test plan, and gives no verdict. To confirm an MTBF of {norm}, the units of a type must run "
            "**{limit}** in all, with fewer failures than **{r}**."
        )
        limit = hours_and_months(plan.max_time_h, params)
        return Statement(None, text(sentence, norm=norm, limit=limit, r=plan.failure_limit))
    sentences: list[Inline] = [text(_("The norm is a mean time between failures (MTBF) of {norm}."), norm=norm)]
    for verdict in reversed(Verdict):
        if types := [one for one in assessments if one.verdict is verdict and not one.reservations]:
            sentences.append(_verdict_sentence(verdict, len(types)).format(names=names(types)))
    if reserved := [one for one in assessments if one.reservations]:
        accepted = ngettext("The plan accepts type {names}.", "The plan accepts types {names}.", min(len(reserved), 2))
        sentences.append(accepted.format(names=names(reserved)))
    if worse := [one for one in assessments if one.later_data_disagree]:
        sentences.append(text(_("**Later data contradict the acceptance of {names}.**"), names=names(worse)))
    return Statement(worst(one.verdict for one in assessments), joined(sentences))


def _verdict_sentence(verdict: Verdict, types: int) -> str:
    count = min(types, 2)  # the sentence holds no number, so 21 must not take the singular
    return {
        Verdict.COMPLIES: ngettext(
            "The norm is confirmed for type {names}.", "The norm is confirmed for types {names}.", count
        ),
        Verdict.INCONCLUSIVE: ngettext(
            "The data do not yet decide on type {names}.", "The data do not yet decide on types {names}.", count
        ),
        Verdict.DOES_NOT_COMPLY: ngettext(
            "The norm is not confirmed for type {names}.", "The norm is not confirmed for types {names}.", count
        ),
    }[verdict]


def _assessed_row(assessment: Assessment) -> list[Field]:
    decision, projection, norm = assessment.decision, assessment.projection, assessment.plan.reject_level_h
    projected = f"({day(projection.acceptance_on)})" if projection and projection.acceptance_on else NO_VALUE
    return [
        assessment.name,
        len(assessment.operation.units),
        assessment.failures,
        *(against(value, norm) for value in (assessment.estimate_h, assessment.lower_h)),
        _decided(decision) if decision else projected,
        standing(assessment.verdict, assessment.reserved),
    ]


def _decided(decision: Decision) -> str:
    count = ngettext("at {n} failure", "at {n} failures", decision.failures)
    return f"{day(decision.day)}\n{count.format(n=number(decision.failures))}"
