"""The summary page and the conclusion."""

from collections.abc import Iterator

from relia.document import (
    Inline,
    Paragraph,
    Part,
    Statement,
    Table,
    facts,
    introduced,
    joined,
    paragraph,
    standing,
    text,
)
from relia.document.numbers import against, given, number, percent
from relia.document.phrases import rule_paragraph
from relia.document.support import no_further
from relia.language import _
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.params import Params
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.schedule import Schedule
from relia.methods.aerospace_accelerated.terms import (
    exposure_text,
    hours,
    indicator_name,
    indicator_text,
    norm_text,
)
from relia.methods.aerospace_accelerated.wording.findings import grounds
from relia.methods.aerospace_accelerated.wording.reservations import at_the_running_reproduced
from relia.verdict import Verdict


def summary(params: Params, plan: Plan, schedule: Schedule, assessment: Assessment | None) -> Iterator[Part]:
    yield _statement(plan, schedule, assessment)
    if assessment is None:
        yield introduced(_("Table {n} sums up the plan."), _planned(params, plan, schedule))
    else:
        header = [_("Indicator"), _("Norm"), _("Estimate"), _("Lower bound"), _("Upper bound"), _("Verdict")]
        estimate, lower = (indicator_text(value, plan) for value in (assessment.estimate, assessment.lower))
        upper = _("open") if assessment.upper is None else indicator_text(assessment.upper, plan)
        verdict = standing(assessment.verdict, assessment.reserved)
        row: list[Inline] = [indicator_name(params), norm_text(params), estimate, lower, upper, verdict]
        sentence = _("In table {n} the lower bound has a confidence of {lower}, and the upper one of {upper}.")
        if params.supplier_risk == params.consumer_risk:
            sentence = _("In table {n} each bound is one-sided, with a confidence of {lower}.")
        yield introduced(
            sentence,
            Table(_("The indicator and the verdict"), header, [row], "lrrrrl"),
            lower=given(1 - params.consumer_risk),
            upper=given(1 - params.supplier_risk),
        )
        yield at_the_running_reproduced(assessment)
    yield decision_rule(params, plan)


def decision_rule(params: Params, plan: Plan) -> Paragraph:
    rule = _(
        "The equipment complies once the test reaches the accept boundary for its number of failures. It does not "
        "comply if a failure comes at or before its reject boundary, or at failure No. {limit}. Until then the test "
        "goes on. Equipment at the accept level, {good}, is rejected with a probability of {alpha}; equipment at the "
        "reject level, {bad}, is accepted with a probability of {beta}."
    )
    worded = text(
        rule,
        limit=plan.boundaries.failure_limit,
        good=indicator_text(plan.indicator_at(plan.need.good), plan),
        bad=indicator_text(plan.indicator_at(plan.need.bad), plan),
        alpha=against(plan.rated.supplier_risk, params.supplier_risk),
        beta=against(plan.rated.consumer_risk, params.consumer_risk),
    )
    by_trials = _("The test counts the trials of all samples.")
    count = by_trials if plan.trials else _("The test counts the total equivalent time of all samples.")
    return rule_paragraph(count, worded)


def conclusion(params: Params, plan: Plan, schedule: Schedule, assessment: Assessment | None) -> Iterator[Part]:
    yield _statement(plan, schedule, assessment)
    if assessment:
        sentence = _(
            "{name} (norm {norm}): {verdict}. The rule is a truncated sequential plan, with a true supplier's risk "
            "of {alpha} and a true consumer's risk of {beta}."
        )
        yield paragraph(
            sentence,
            name=indicator_name(params),
            norm=norm_text(params),
            verdict=standing(assessment.verdict, assessment.reserved),
            alpha=against(plan.rated.supplier_risk, params.supplier_risk),
            beta=against(plan.rated.consumer_risk, params.consumer_risk),
        )
    if assessment and (record := assessment.scrutiny.record):
        observed = _("The samples were observed from the start of the test to an equivalent age of {age}.")
        yield Paragraph(no_further(observed.format(age=hours(record.oldest, 3))))
    if params.factors.names:
        sentence = _(
            "An hour on test is taken to equal {k} h of service. This rests on the levels and equivalents that the "
            "test programme gives."
        )
        if (share := schedule.chosen.running_share) < 1:
            sentence += " " + _("Of the running, the cycles reproduce only {share}.").format(share=percent(share))
        yield paragraph(sentence, k=schedule.chosen.acceleration)


def _statement(plan: Plan, schedule: Schedule, assessment: Assessment | None) -> Statement:
    acceleration = schedule.chosen.acceleration
    if assessment is None:
        sentence = _(
            "This is a test plan, and gives no verdict. Samples: **{samples}**. Time on test: **{expected}** on "
            "average for equipment at the accept level, and at most **{longest}**."
        )
        expected = hours(plan.time_on_test(plan.rated.expected_exposure, acceleration), 3)
        longest = hours(plan.time_on_test(plan.boundaries.cut_off, acceleration), 3)
        return Statement(None, text(sentence, samples=plan.samples, expected=expected, longest=longest))
    passed = _("The test has passed by its plan.") if assessment.scrutiny.codes else _("The test confirms the norm.")
    opening = {
        Verdict.COMPLIES: passed,
        Verdict.INCONCLUSIVE: _("The plan has not yet decided."),
        Verdict.DOES_NOT_COMPLY: _("The test does not confirm the norm."),
    }[assessment.verdict]
    said = joined([opening, grounds(assessment, plan, acceleration)])
    return Statement(assessment.verdict, said, reserved=assessment.reserved)


def _planned(params: Params, plan: Plan, schedule: Schedule) -> Table:
    rows = [
        (indicator_name(params), norm_text(params)),
        (_("Acceptance with no failure"), exposure_text(plan.boundaries.accept[0], plan)),
        (_("Expected length at the accept level"), exposure_text(plan.rated.expected_exposure, plan, 3)),
        (_("Cut-off"), exposure_text(plan.boundaries.cut_off, plan)),
        (_("Equivalent time of each sample"), hours(plan.equivalent_time_h, 3)),
        (_("One test cycle"), hours(schedule.chosen.cycle_h, 3)),
        (_("Overall acceleration"), number(schedule.chosen.acceleration)),
    ]
    return facts(_("Planned volume of the test"), rows)
