"""Each verdict with its grounds, what comes next, and what it recommends."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from relia.document import (
    Caution,
    Formula,
    Heading,
    Inline,
    Origin,
    Paragraph,
    Part,
    Statement,
    introduced,
    joined,
    latex,
    paragraph,
    text,
)
from relia.document.numbers import WORKING_DIGITS, listed, quantity
from relia.document.period import period_differs
from relia.inputs.quantities import HOURS_PER_DAY
from relia.language import _, ngettext
from relia.methods.relay_mtbf import figures
from relia.methods.relay_mtbf.assessment import Assessment, Projection
from relia.methods.relay_mtbf.params import Params
from relia.methods.relay_mtbf.terms import hours_against, names, type_title
from relia.methods.relay_mtbf.wording.reservations import changing_rates, reservations
from relia.verdict import ReservationCode, Verdict, verdict_label


def finding(assessment: Assessment) -> Iterator[Part]:
    yield Heading(type_title(assessment.name), 2)
    yield Statement(assessment.verdict, _grounds(assessment), reserved=assessment.reserved)
    if assessment.projection:
        yield _projection(assessment, assessment.projection)
    else:
        yield Paragraph(joined(_around_the_decision(assessment)))
    sentence = _("Figure {n} shows the course of the test. Units in service on the end date: {units}.")
    if assessment.min_units:
        sentence += " " + _(r"To run $T_{\max}$ by that date takes at least $N_{\min}$ = {needed} of them.")
    figure = figures.progress(assessment)
    yield introduced(sentence, figure, units=assessment.operation.in_service, needed=assessment.min_units)
    yield reservations(assessment)


def _grounds(assessment: Assessment) -> Inline:
    plan, decision = assessment.plan, assessment.decision
    total = decision.total_h if decision else assessment.operation.total_time_h
    sentence = {
        Verdict.COMPLIES: _(
            r"On {day} the total operating time $T_\Sigma$ = {total} had reached $T_{\max}$ = {limit}, while the "
            "number of failures, {failures}, was below $r$ = {r}."
        ),
        Verdict.DOES_NOT_COMPLY: _(
            r"On {day} the number of failures, {failures}, reached $r$ = {r}, while the total operating time "
            r"$T_\Sigma$ = {total} was below $T_{\max}$ = {limit}."
        ),
        Verdict.INCONCLUSIVE: _(
            r"On {day} the total operating time $T_\Sigma$ = {total} is below $T_{\max}$ = {limit}, and the number "
            "of failures, {failures}, is below $r$ = {r}. The test goes on."
        ),
    }[assessment.verdict]
    return text(
        sentence,
        day=decision.day if decision else assessment.operation.end_date,
        total=hours_against(total, plan.max_time_h),
        limit=hours_against(plan.max_time_h, total),
        failures=decision.failures if decision else assessment.failures,
        r=plan.failure_limit,
    )


def _around_the_decision(assessment: Assessment) -> Iterator[Inline]:
    decision, norm, estimate = assessment.decision, assessment.plan.reject_level_h, assessment.estimate_h
    assert decision is not None
    if decision.verdict is Verdict.COMPLIES:
        before = assessment.operation.total_on(decision.day - timedelta(1))
        sentence = _(r"A day earlier $T_\Sigma$ was {total}, still short of the limit.")
        yield text(sentence, total=hours_against(before, assessment.plan.max_time_h))
    if estimate is None:
        yield _("There has been no failure since, either.")
        return
    below = _("All the data to the end date give an MTBF of {estimate}, which is below the norm.")
    not_below = _("All the data to the end date give an MTBF of {estimate}, which is not below the norm.")
    yield text(below if estimate < norm else not_below, estimate=hours_against(estimate, norm))


def _projection(assessment: Assessment, projection: Projection) -> Iterator[Part]:
    if projection.acceptance_on is None or projection.mean_units is None:
        sentence = _(r"The units shipped so far cannot reach $T_{\max}$, so no date of a decision can be projected.")
        yield paragraph(sentence)
        return
    yield paragraph(_(r"With no further shipments, retirements or claims, the time left until $T_{\max}$ is:"))
    line = latex(
        r"\Delta = \frac{T_{\max} - T_\Sigma}{24 n} = \frac{@limit - @total}{24 \cdot @n} = @days",
        limit=assessment.plan.max_time_h,
        total=assessment.operation.total_time_h,
        n=projection.mean_units,
        days=quantity(projection.shortfall_h / projection.mean_units / HOURS_PER_DAY, "day", WORKING_DIGITS),
    )
    meaning = _("the mean number of units that will run until then, with those not yet started or still in repair")
    yield Formula([line], [("n", meaning)], origin=Origin.OWN_RULE)
    spare = projection.spare_failures
    condition = ngettext(
        "if at most {n} more failure occurs before it", "if at most {n} more failures occur before it", spare
    )
    sentences = [
        text(
            _("The projected date of a decision is **{day}**. The type will comply {condition}."),
            day=projection.acceptance_on,
            condition=text(condition, n=spare) if spare else _("if no failure occurs before it"),
        )
    ]
    if projection.rejection_on:
        sentence = _("At the failure rate seen so far, however, the failure limit would be reached first, about {day}.")
        sentences.append(text(sentence, day=projection.rejection_on))
    yield Paragraph(joined(sentences))


def cautions(params: Params, assessments: Sequence[Assessment]) -> Iterator[Caution]:
    if worse := [one for one in assessments if one.later_data_disagree]:
        message = _(
            "These types complied when the plan stopped, but all the data to the end date give an MTBF below the "
            "norm: {types}."
        )
        estimates = (f"{one.name} ({hours_against(one.estimate_h, one.plan.reject_level_h)})" for one in worse)
        yield Caution("later-data-disagree", message.format(types=listed(estimates)))
    if differing := [one for one in assessments if one.exact_verdict is not one.verdict]:
        message = _("The exact plan would give these types another verdict than the printed plan does: {types}.")
        verdicts = (f"{one.name} ({verdict_label(one.exact_verdict).lower()})" for one in differing)
        yield Caution("exact-verdict-differs", message.format(types=listed(verdicts)))
    yield from changing_rates(assessments)
    if assessments and (differs := _period_differs(params, assessments)):
        yield differs


def _period_differs(params: Params, assessments: Sequence[Assessment]) -> Caution | None:
    stated, end = params.report.period, assessments[0].operation.end_date
    start = min(one.operation.counted_from for one in assessments)
    if stated and not params.start_date:
        # A test may be opened before the first shipment, or at any date before the first unit starts to run.
        first_run = min(one.operation.date_of_total(1.0) or end for one in assessments)
        start = stated.start if stated.start <= first_run else start
    elif stated and params.start_date:
        start = params.start_date if stated.start <= start else start
    remedy = _("Correct the period, or give the dates that claims were kept between as start_date and end_date.")
    return period_differs(stated, start, end, remedy=remedy)


def advice(assessments: Sequence[Assessment]) -> list[Inline]:
    groups = (
        (
            [one for one in assessments if one.verdict is Verdict.DOES_NOT_COMPLY],
            _("Find and remove the causes of the failures, and test again: {names}."),
        ),
        (
            [one for one in assessments if one.later_data_disagree],
            _("Find why the MTBF fell below the norm after acceptance: {names}."),
        ),
        (
            [one for one in assessments if ReservationCode.WEAR_OUT in one.reservations],
            _("Find which parts wear out, and plan their replacement: {names}."),
        ),
        (
            [one for one in assessments if ReservationCode.UNITS_DIFFER in one.reservations],
            _("Inspect the units that fail most, and the sites where they work: {names}."),
        ),
        (
            [one for one in assessments if ReservationCode.CLAIMS_MAY_BE_LATE in one.reservations],
            _("Repeat the assessment once the claims for this period have had time to arrive: {names}."),
        ),
        (
            [one for one in assessments if one.verdict is Verdict.INCONCLUSIVE],
            _("Keep recording shipments and claims until the plan decides: {names}."),
        ),
    )
    return [sentence.format(names=names(types)) for types, sentence in groups if types]
