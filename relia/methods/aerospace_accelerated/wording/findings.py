"""The estimate and its bounds, the verdict with its grounds, and what they recommend."""

from collections.abc import Iterator

from relia.document import Formula, Inline, Origin, Paragraph, Part, Remark, Statement, introduced, joined, latex, text
from relia.document.numbers import digits_apart, given
from relia.document.phrases import lower, upper
from relia.language import _
from relia.methods.aerospace_accelerated import figures
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.terms import exposure_text, hours, indicator_text
from relia.methods.aerospace_accelerated.wording.reservations import reservations
from relia.stats.counts import round_up


def calculation(assessment: Assessment, plan: Plan) -> Iterator[Part]:
    outcome = assessment.outcome
    if assessment.estimate is None:
        yield Paragraph(_("With no counted failure there is no point estimate."))
    else:
        yield Paragraph(_("The point estimate is"))
        if plan.trials:
            template, exposure = r"\hat{P} = 1 - \frac{r}{x} = 1 - \frac{@r}{@x} = @result", outcome.exposure
            meaning = ("x", _("the number of trials"))
        else:
            template, exposure = r"\hat{T} = \frac{t_\Sigma}{r} = \frac{@x}{@r} = @result", assessment.total_time_h
            meaning = (r"t_\Sigma", _("the total equivalent time, h"))
        worked = latex(template, r=outcome.failures, x=exposure, result=indicator_text(assessment.estimate, plan))
        yield Formula([worked], [meaning, ("r", _("the number of counted failures"))], origin=Origin.OWN_RULE)
    yield Paragraph(
        _(
            "The usual bounds assume a test of fixed length. Those below allow for the sequential plan: an earlier "
            "acceptance is a better result, and an earlier rejection a worse one. Each is one-sided, and solves"
        )
    )
    lines = []
    for bound, side, function, level, value in (
        (assessment.lower, lower, "G", r"\beta", plan.need.consumer_risk),
        (assessment.upper, upper, "H", r"\alpha", plan.need.supplier_risk),
    ):
        symbol = side("P" if plan.trials else "T")
        template = rf"{function}(@symbol) = {level} = @value, \quad @symbol = @bound"
        if bound is not None:
            lines.append(latex(template, symbol=symbol, value=given(value), bound=indicator_text(bound, plan)))
    legend = [
        ("G", _("the probability, under the plan, of a result at least as good as this one")),
        ("H", _("the probability of a result at least as bad")),
    ]
    yield Formula(lines, legend[: len(lines)], origin=Origin.OWN_RULE)
    if assessment.upper is None:
        yield Paragraph(_("With no counted failure the upper bound is open."))
    yield Paragraph(_("The verdict follows from the plan's boundaries, not from these bounds."))


def finding(assessment: Assessment | None, plan: Plan, acceleration: float) -> Iterator[Part]:
    figure = figures.sequential_chart(plan, assessment)
    if assessment is None:
        sentence = _("Draw the test's path on figure {n}, a step up at each counted failure, until it meets a region.")
        yield introduced(sentence, figure)
        return
    yield Statement(assessment.verdict, grounds(assessment, plan, acceleration), reserved=assessment.reserved)
    yield introduced(_("In figure {n} the path rises by a step at each counted failure."), figure)
    remark = _("A failure that falls exactly on the accept boundary is counted before the test can accept.")
    yield Remark(Origin.OWN_RULE, remark)
    yield from reservations(assessment, plan)


def grounds(assessment: Assessment, plan: Plan, acceleration: float) -> Inline:
    outcome, boundaries = assessment.outcome, plan.boundaries
    if outcome.accepted is False and outcome.failures == boundaries.failure_limit:
        boundary, sentence = outcome.exposure, _("Failure No. {r}, which is the plan's limit, came at {reached}.")
    elif outcome.accepted is False:
        boundary = boundaries.reject[outcome.failures] or 0
        sentence = _("Failure No. {r} came at {reached}, which is not beyond its reject boundary of {boundary}.")
    elif outcome.accepted:
        boundary = outcome.exposure
        sentence = _("The accept boundary was reached at {reached}, with a failure count of {r}.")
    else:
        boundary = boundaries.accept[outcome.failures]
        sentence = _("The test stands at {reached} with a failure count of {r}, short of acceptance at {boundary}.")
    digits = digits_apart(*(float(f"{value * plan.unit_h:.11g}") for value in (outcome.exposure, boundary)), least=5)
    reached, limit = (exposure_text(value, plan, digits) for value in (outcome.exposure, boundary))
    if not plan.trials:
        reached = _("{time} of total equivalent time").format(time=reached)
    first = text(sentence, r=outcome.failures, reached=reached, boundary=limit)
    if outcome.accepted is None:
        return joined([first, _still_needed(assessment, plan, acceleration)])
    return joined([first, text(_("The time on test was then {time}."), time=hours(assessment.test_time_h, 3))])


def advice(assessment: Assessment | None, plan: Plan, acceleration: float) -> list[Inline]:
    if assessment is None or assessment.outcome.accepted:
        return []
    if assessment.outcome.accepted is None:
        return [joined([_("Continue the test until the plan decides."), _still_needed(assessment, plan, acceleration)])]
    return [_("Find and remove the causes of the failures, and then start a new test.")]


def _still_needed(assessment: Assessment, plan: Plan, acceleration: float) -> Inline:
    left = assessment.exposure_to_accept or 0
    sentence = _("With no further failure it accepts after {left} more, or {time} on test for all the samples at once.")
    # Every sample has to finish its mission.
    whole = round_up(left / plan.samples) * plan.samples if plan.trials else left
    on_test = hours(round_up(plan.time_on_test(whole, acceleration)))
    return text(sentence, left=exposure_text(left, plan, 3), time=on_test)
