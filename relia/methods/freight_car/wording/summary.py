"""The summary page and the conclusion."""

from collections.abc import Iterator, Sequence

from relia.document import Inline, Items, Paragraph, Part, Statement, Table, introduced, joined, paragraph, text
from relia.document.ageing import ages_observed
from relia.document.numbers import GIVEN_DIGITS, NO_VALUE, digits_apart, given, percent, quantity
from relia.document.phrases import in_quotes, rule_paragraph
from relia.document.reservations import standing
from relia.language import _
from relia.methods.freight_car.assessment import Assessment
from relia.methods.freight_car.history import RateHistory
from relia.methods.freight_car.params import Params
from relia.methods.freight_car.planning import Plan
from relia.methods.freight_car.tables import AGE_COLUMNS
from relia.methods.freight_car.terms import Shown, indicator_name, norm_text, plan_name
from relia.verdict import ReservationCode, Verdict, worst


def summary(
    params: Params, plans: Sequence[Plan], assessments: Sequence[Assessment], history: RateHistory | None
) -> Iterator[Part]:
    yield _statement(params, plans, assessments, history)
    if params.plan_only:
        header = [_("Indicator"), _("Norm"), _("Failures"), _("Total run or time"), _("Cars"), _("Duration")]
        table = Table(_("Planned volume of the test"), header, [_planned_row(plan, params) for plan in plans])
        yield introduced(_("Table {n} gives the volume that each indicator needs."), table)
        return
    header = [_("Indicator"), _("Norm"), _("Estimate"), _("Lower bound"), _("Upper bound"), _("Verdict")]
    table = Table(_("Indicators and verdicts"), header, [_assessed_row(one, params) for one in assessments], "lrrrrl")
    sentence = _("Table {n} gives each indicator with its one-sided bounds, at a confidence of $q$ = {q}.")
    yield introduced(sentence, table, q=given(params.q))
    yield _short_of_plan(params, assessments)
    yield decision_rule([assessment.requirement.levels is not None for assessment in assessments])


def _short_of_plan(params: Params, assessments: Sequence[Assessment]) -> Paragraph | None:
    """With the figures of the indicator that is furthest from its plan, if it has neither its run nor its failures."""
    shares = [
        (one.observed.total / one.plan.total, one)
        for one in assessments
        if one.plan.total and not one.indicator.kind.of_restorations and not _has_its_planned_failures(one)
    ]
    short = [(share, one) for share, one in shares if share < 1]
    if not short:
        return None
    unfinished = [(share, one) for share, one in short if one.observed.failures < one.plan.failures]
    if params.plan == "none" or not unfinished:
        sentence = _(
            "**The test ran less than the standard plans for its norms.** The conclusions on conformity say by how "
            "much."
        )
        return paragraph(sentence)
    share, one = min(unfinished, key=lambda pair: pair[0])
    sentence = _("**The test is short of its plan.** It ran {total}, or {share} of the {planned} planned for “{name}”.")
    unit, digits = one.indicator.total_unit, digits_apart(one.observed.total, one.plan.total)
    totals = {"total": quantity(one.observed.total, unit, digits), "planned": quantity(one.plan.total, unit, digits)}
    return paragraph(
        sentence, share=percent(share, digits_apart(share, 1)), name=indicator_name(one.indicator), **totals
    )


def _has_its_planned_failures(assessment: Assessment) -> bool:
    return assessment.ended_by_failures and assessment.observed.failures >= assessment.plan.failures


def decision_rule(with_levels: Sequence[bool]) -> Paragraph:
    by_norm = _(
        "An indicator judged by its norm complies if its less favourable confidence bound meets the norm, "
        "and does not comply otherwise (6.3.4 b)."
    )
    by_levels = _(
        "An indicator judged by two levels complies if its less favourable bound meets the reject level and its "
        "other bound is beyond the accept level. If neither holds it does not comply, and if only one holds the "
        "result is inconclusive (6.3.3)."
    )
    rules = [by_norm] * (not all(with_levels)) + [by_levels] * any(with_levels)
    overall = _("The overall verdict is the worst of the indicators' verdicts.") if len(with_levels) > 1 else None
    return rule_paragraph(*rules, overall)


def conclusion(
    params: Params, plans: Sequence[Plan], assessments: Sequence[Assessment], history: RateHistory | None
) -> Iterator[Part]:
    yield _statement(params, plans, assessments, history)
    if assessments:
        sentence = _("By the decision rule of the standard's clause 6.3, at a confidence of {q}:")
        yield paragraph(sentence, q=given(params.q))
        line = _("{name} (norm {norm}): {verdict}.")
        yield Items(
            [
                text(
                    line,
                    name=indicator_name(one.indicator),
                    norm=norm_text(one.indicator),
                    verdict=_standing(one, params),
                )
                for one in assessments
            ]
        )
        yield _ages(assessments)


def _standing(assessment: Assessment, params: Params) -> Inline:
    return standing(assessment.verdict, params.is_reserved(assessment.reservations))


def _ages(assessments: Sequence[Assessment]) -> Paragraph | None:
    if all(one.indicator.kind.of_restorations for one in assessments):
        return None
    # A life's record ends at the limit states, so any other indicator's record of the same unit takes its place.
    lives_first = sorted(assessments, key=lambda one: not one.indicator.kind.of_limit_states)
    ranges = {
        one.indicator.total_unit == "km": ages_observed(record.youngest, record.oldest, one.indicator.total_unit)
        for one in lives_first
        if one.scrutiny and (record := one.scrutiny.record)
    }
    if not ranges:
        return Paragraph(_("The sums do not tell at which ages the cars were observed."))
    sentence = _("The cars were observed at ages {ranges}. The data say nothing of older cars.")
    if not any(_states_earlier_ages(one) for one in assessments):
        sentence += " " + _("No run or time before the test is given, so the cars are taken as new at its start.")
    return paragraph(sentence, ranges=_(" and ").join(ranges.values()))


def _states_earlier_ages(assessment: Assessment) -> bool:
    data = assessment.scrutiny.data if assessment.scrutiny else None
    return data is not None and any(data.cars.has(f"prior_{key}") for key in AGE_COLUMNS)


def _statement(
    params: Params, plans: Sequence[Plan], assessments: Sequence[Assessment], history: RateHistory | None
) -> Statement:
    verdict = worst(assessment.verdict for assessment in assessments)
    if verdict is None:
        return Statement(None, _plan_sentence(params, plans))
    names = ", ".join(in_quotes(indicator_name(one.indicator)) for one in assessments if one.verdict is verdict)
    finding = {
        Verdict.COMPLIES: _("The test confirms the norm of every indicator that was checked."),
        Verdict.INCONCLUSIVE: _("The data do not yet decide on: {names}."),
        Verdict.DOES_NOT_COMPLY: _("The test does not confirm the norm of: {names}."),
    }[verdict]
    codes = {code for one in assessments for code in one.reservations}
    if verdict is Verdict.COMPLIES and codes:
        finding = _("Every indicator passes the standard's decision rule.")
    said_already = codes & {ReservationCode.WEAR_OUT, ReservationCode.EARLY_FAILURES}
    misfit = history is not None and history.not_constant and not said_already
    doubt = _(
        "**The standard's model of a constant failure rate does not fit these data.** The verdict holds only "
        "for the average over the observed period."
    )
    return Statement(verdict, joined([text(finding, names=names), text(doubt) if misfit else None]))


def _plan_sentence(params: Params, plans: Sequence[Plan]) -> Inline:
    start = text(_("This is a test plan, and gives no verdict. Plan: {plan}."), plan=plan_name(params))
    sized = [plan for plan in plans if plan.cars and plan.duration_days]
    if not sized:
        return start
    cars, longest = max(plan.cars or 0 for plan in sized), max(sized, key=lambda plan: plan.duration_days or 0)
    if params.planning.cars and params.planning.duration:
        sentence = _("Cars needed in the time available: {cars}. Time needed with the cars available: {duration}.")
    else:
        sentence = _("Cars needed: **{cars}**. Duration: **{duration}**.")
    return joined([start, text(sentence, cars=cars, duration=_duration(longest, params))])


def _duration(plan: Plan, params: Params) -> str:
    """One that was computed is rounded up, and one that was given is not rounded."""
    return quantity(plan.whole_days if params.planning.cars else plan.duration_days, "day", GIVEN_DIGITS)


def _planned_row(plan: Plan, params: Params) -> list[Inline]:
    indicator = plan.indicator
    sizes = [given(plan.failures), quantity(plan.total, indicator.total_unit), given(plan.cars)]
    return [indicator_name(indicator), norm_text(indicator), *sizes, _duration(plan, params)]


def _assessed_row(assessment: Assessment, params: Params) -> list[Inline]:
    shown, estimate, requirement = Shown.assessed(assessment), assessment.estimate, assessment.requirement
    norm = norm_text(assessment.indicator)
    if requirement.levels:
        levels = _("levels {low} and {high}")
        norm += "\n" + levels.format(low=shown.level(requirement.levels.low), high=shown.level(requirement.levels.high))
    found = [shown(estimate.value) if estimate else NO_VALUE, *shown.bounds(estimate.standard if estimate else None)]
    return [indicator_name(assessment.indicator), norm, *found, _standing(assessment, params)]
