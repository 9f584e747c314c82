"""The reservations of a pass with their working, and the rows of the table of assumptions."""

from collections.abc import Iterator

from relia.document import (
    Check,
    Formula,
    Heading,
    Latex,
    Origin,
    Outcome,
    Paragraph,
    Part,
    Reservation,
    latex,
)
from relia.document.ageing import clustered_rate, clustering_check, most_failing
from relia.document.numbers import digits_apart, given, number, percent, probability_digits, quantity
from relia.document.phrases import chi2_legend, lower, upper
from relia.document.rise import changing_rate, rise_check, worked_rise
from relia.document.support import norm_check, norm_not_shown, wearing_out
from relia.language import _
from relia.methods.aerospace_accelerated.assessment import Assessment
from relia.methods.aerospace_accelerated.planning import Plan
from relia.methods.aerospace_accelerated.reservations import Scrutiny
from relia.methods.aerospace_accelerated.terms import indicator_name, line, norm_text
from relia.stats.exponential import chi2_quantile
from relia.verdict import ReservationCode, Verdict


def reservations(assessment: Assessment, plan: Plan) -> Iterator[Part]:
    scrutiny = assessment.scrutiny
    trend = scrutiny.record.trend if scrutiny.record else None
    yield changing_rate(trend)
    if assessment.verdict is Verdict.COMPLIES:
        yield _bound_checked(scrutiny, plan)
    if scrutiny.codes:
        yield Heading(_("Reservations"), 2)
    for code in scrutiny.codes:
        message = _message(code, assessment, plan)
        yield Reservation(code, message, indicator_name(plan.params)), Paragraph(message)
        yield _working(code, scrutiny, plan)
    if assessment.verdict is Verdict.COMPLIES:
        outcome = Outcome.RESERVATION if ReservationCode.NORM_NOT_SHOWN in scrutiny.codes else Outcome.HOLDS
        yield norm_check(outcome, 1 - plan.need.consumer_risk, _supported(scrutiny.rate, plan))
    yield rise_check(trend, reserved=ReservationCode.WEAR_OUT in scrutiny.codes)
    if plan.samples > 1:
        yield clustering_check(scrutiny.clustering, reserved=ReservationCode.UNITS_DIFFER in scrutiny.codes)
    if plan.params.factors.names:
        needs = _("It needs the failures of the same equipment in service, or in a test in real time.")
        yield Check(_("The test ages the equipment as fast as its levels imply"), Outcome.NOT_CHECKED, needs)


def at_the_running_reproduced(assessment: Assessment) -> Paragraph | None:
    """For the summary of a plain pass, whose table counts all the running. A reservation gives the figure itself."""
    scrutiny = assessment.scrutiny
    is_plain_pass = assessment.verdict is Verdict.COMPLIES and ReservationCode.NORM_NOT_SHOWN not in scrutiny.codes
    if not is_plain_pass or scrutiny.running_share == 1:
        return None
    sentence = _(
        "The cycles reproduce only a part of the running. The whole log meets the norm even with that allowed for, as "
        "the conclusions on conformity work out."
    )
    return Paragraph(sentence)


def _supported(rate: float | None, plan: Plan) -> str:
    """The indicator at this bound on the rate."""
    assert rate is not None
    value, norm = max(plan.indicator_at(rate), 0.0), plan.indicator_at(plan.norm_rate)
    return (
        number(value, probability_digits(value, norm))
        if plan.trials
        else quantity(value, "h", digits_apart(value, norm))
    )


def _message(code: ReservationCode, assessment: Assessment, plan: Plan) -> str:
    scrutiny, norm, confidence = assessment.scrutiny, norm_text(plan.params), 1 - plan.need.consumer_risk
    if code is ReservationCode.WEAR_OUT:
        return wearing_out(_supported(scrutiny.aged_rate, plan), norm)
    if code is ReservationCode.UNITS_DIFFER:
        assert scrutiny.clustering
        message = _(
            "The failures cluster on some samples: allowing for that, the data support only {bound} (norm {norm})."
        ).format(bound=_supported(scrutiny.clustered_rate, plan), norm=norm)
        return f"{message} {most_failing(scrutiny.clustering, assessment.samples.index.tolist())}".strip()
    message = norm_not_shown(_supported(scrutiny.rate, plan), norm, confidence)
    if scrutiny.running_share < 1:
        reason = _("This allows for the cycles, which reproduce only {share} of the running.")
        return f"{message} {reason.format(share=percent(scrutiny.running_share))}"
    return message


def _working(code: ReservationCode, scrutiny: Scrutiny, plan: Plan) -> Iterator[Part]:
    confidence = 1 - plan.need.consumer_risk
    if code is ReservationCode.WEAR_OUT:
        assert scrutiny.rise
        lines = [_at_rate(scrutiny.rise.upper_rate, _supported(scrutiny.aged_rate, plan), plan)]
        yield worked_rise(scrutiny.rise, "h", lines)
    elif code is ReservationCode.UNITS_DIFFER:
        assert scrutiny.clustering
        lines = [_at_rate(scrutiny.clustering.upper_rate(confidence), _supported(scrutiny.clustered_rate, plan), plan)]
        yield clustered_rate(scrutiny.clustering, confidence, "h", lines)


def _at_rate(rate_per_h: float, result: str, plan: Plan) -> Latex:
    template = r"@bound = 1/@rate = 1/(@value) = @result"
    if plan.trials:
        template = r"@bound = \exp(-@rate @tm) = \exp(-@value \cdot @time) = @result"
    bound = lower("P" if plan.trials else "T")
    return line(template, bound=bound, rate=upper(r"\lambda"), value=rate_per_h, time=plan.unit_h, result=result)


def _bound_checked(scrutiny: Scrutiny, plan: Plan) -> Iterator[Part]:
    """The bound that is held against the norm, where it is not simply the one among the estimates."""
    if not scrutiny.follows_plan:
        yield Paragraph(_("As a check, the whole log is also taken as a test of fixed length. Its lower bound is"))
        yield _whole_log(scrutiny, plan)
    elif scrutiny.running_share < 1:
        assert scrutiny.stopped_rate is not None
        yield Paragraph(_("If the failures come from running, of which only a part was reproduced, the bound is"))
        template = r"\eta \cdot @bound = @s \cdot @value = @result"
        if plan.trials:
            template = r"1 - (1 - @bound)/\eta = 1 - @failing/@s = @result"
        worked = latex(
            template,
            bound=lower("P" if plan.trials else "T"),
            s=scrutiny.running_share,
            value=plan.indicator_at(scrutiny.stopped_rate),
            failing=scrutiny.stopped_rate,
            result=_supported(scrutiny.rate, plan),
        )
        yield Formula([worked], [(r"\eta", _share_meaning())], origin=Origin.OWN_RULE)


def _share_meaning() -> str:
    return _(
        "the running that whole cycles reproduce, as a share of the equivalent time; an unfinished cycle counts alike"
    )


def _whole_log(scrutiny: Scrutiny, plan: Plan) -> Formula:
    confidence, failures = 1 - plan.need.consumer_risk, scrutiny.failures
    legend = [("r", _("the failures that count, in the whole log")), (r"\eta", _share_meaning())]
    if plan.trials:
        template = (
            r"@bound = 1 - \frac{B(1 - \beta; r + 1; x - r)}{\eta} = 1 - \frac{B(@q; @r + 1; @x - @r)}{@s} = @result"
        )
        legend += [("x", _("the number of trials")), ("B", _("the quantile of the beta distribution"))]
    else:
        template = (
            r"@bound = \frac{2 \eta t_\Sigma}{\chi^2(1 - \beta; 2r + 2)}"
            r" = \frac{2 \cdot @s \cdot @time}{@chi} = @result"
        )
        legend.append((r"t_\Sigma", _("the total equivalent time, h")))
    worked = latex(
        template,
        bound=lower("P" if plan.trials else "T"),
        q=given(confidence),
        r=failures,
        x=scrutiny.exposure,
        s=scrutiny.running_share,
        time=scrutiny.exposure * plan.unit_h,
        chi=chi2_quantile(confidence, 2 * failures + 2),
        result=_supported(scrutiny.rate, plan),
    )
    return Formula([worked], [*legend, *[chi2_legend()] * (not plan.trials)], origin=Origin.OWN_RULE)
