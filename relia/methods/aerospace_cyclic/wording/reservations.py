"""The reservations of a pass with their working, and the rows of the table of assumptions."""

from collections.abc import Iterator

from relia.document import (
    Caution,
    Check,
    Formula,
    Heading,
    Origin,
    Outcome,
    Paragraph,
    Part,
    Remark,
    Reservation,
    latex,
    text,
)
from relia.document.numbers import against, digits_apart, given, number, operand, quantity
from relia.document.phrases import lower, upper
from relia.document.rise import changing_rate, rise_check, worked_rise
from relia.document.support import bound_found, norm_check, norm_not_shown, wearing_out
from relia.language import _
from relia.methods.aerospace_cyclic import terms
from relia.methods.aerospace_cyclic.assessment import Assessment
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.reservations import TOLERATED_RISK, Scrutiny, is_short
from relia.methods.aerospace_cyclic.system import System
from relia.methods.aerospace_cyclic.wording.calculation import quantile_legend
from relia.stats.ageing import SIGNIFICANCE
from relia.verdict import ReservationCode, Verdict


def reservations(params: Params, judged: Assessment | System) -> Iterator[Part]:
    scrutiny = judged.scrutiny
    if isinstance(judged, Assessment) and not (judged.tally.fixes and scrutiny.trend and scrutiny.trend.falls):
        yield changing_rate(scrutiny.trend)  # fixes are meant to make the rate fall
    if scrutiny.codes:
        yield Heading(_("Reservations"), 2)
    for code in scrutiny.codes:
        message = _message(code, scrutiny, params)
        yield Reservation(code, message, terms.indicator_name(params)), Paragraph(message)
        yield _working(code, judged, params)
    yield from _checks(params, judged)


def _supported(bound: float | None, params: Params) -> str:
    """A bound on the probability of a good cycle, in the terms of the norm."""
    assert bound is not None
    if params.indicator.norm is None:
        return terms.chance(bound, params.norm_probability)
    hours = params.indicator.rules.law.mean_time(bound, params.cycle_time_h)
    return quantity(hours, "h", digits_apart(hours, params.indicator.norm.to("h")))


def _message(code: ReservationCode, scrutiny: Scrutiny, params: Params) -> str:
    norm = terms.norm_text(params)
    if code is ReservationCode.WEAR_OUT:
        return wearing_out(_supported(scrutiny.lower_aged, params), norm)
    if code is ReservationCode.RESTS_ON_FIXES:
        message = _(
            "The result rests on the fixes: with no credit for them, the data support only {bound} (norm {norm})."
        )
        return message.format(bound=_supported(scrutiny.lower_unfixed, params), norm=norm)
    if scrutiny.needs_prior:
        message = _(
            "The pass needs the earlier evidence: by itself the test has not passed, and its lower bound is {bound} "
            "(norm {norm})."
        )
        return message.format(bound=_supported(scrutiny.lower, params), norm=norm)
    message = norm_not_shown(_supported(scrutiny.lower, params), norm, scrutiny.confidence)
    if scrutiny.late_risk:
        reason = _("The confidence is raised because the pass came at a late stage, with a consumer's risk of {risk}.")
        return f"{message} {reason.format(risk=number(scrutiny.late_risk))}"
    return message


def _working(code: ReservationCode, judged: Assessment | System, params: Params) -> Iterator[Part]:
    scrutiny = judged.scrutiny
    if isinstance(judged, System):
        if code is ReservationCode.RESTS_ON_FIXES:
            sentence = _("This is the same reduction, with every counted event of every part given the weight 1.")
            yield Paragraph(sentence)
        return
    tally = judged.tally
    if code is ReservationCode.WEAR_OUT:
        assert scrutiny.rise and scrutiny.lower_aged is not None
        yield Paragraph(_("Age is counted in the flight time that the cycles imitate."))
        line = latex(
            r"@low = \exp(-@rate @tf) = \exp(-@value \cdot @flight) = @bound",
            low=lower("P"),
            rate=upper(r"\lambda"),
            tf=terms.time_symbol("flight"),
            value=operand(scrutiny.rise.upper_rate, terms.working_chance(scrutiny.lower_aged), spare=1),
            flight=params.cycle.hours("flight"),
            bound=terms.working_chance(scrutiny.lower_aged),
        )
        lines = [line, *_as_time(scrutiny.lower_aged, params)]
        yield worked_rise(scrutiny.rise, "h", lines)
        return
    if code is ReservationCode.RESTS_ON_FIXES:
        confidence, events, bound = params.confidence, float(len(tally.counted_cycles)), scrutiny.lower_unfixed
    else:
        confidence, events, bound = scrutiny.confidence, tally.against, scrutiny.lower
    assert bound is not None
    line = latex(
        r"@low = B(1 - @confidence; @good + 1; @events + 1) = @bound",
        low=lower("P"),
        confidence=given(confidence),
        good=tally.clean_cycles,
        events=operand(events, terms.working_chance(bound), spare=1),
        bound=terms.working_chance(bound),
    )
    yield Formula([line, *_as_time(bound, params)], [quantile_legend()], origin=Origin.OWN_RULE)


def _as_time(bound: float, params: Params) -> list[str]:
    if params.indicator.norm is None:
        return []
    shift = params.indicator.rules.law.shift
    template = r"@time = @t \cdot \left(\frac{@p}{@q} + @shift\right) = @result"
    if not shift:
        template = r"@time = @t \cdot \frac{@p}{@q} = @result"
    values = {"t": params.cycle_time_h, "q": 1 - bound, "shift": shift}
    return [latex(template, time=lower("T"), p=terms.working_chance(bound), result=_supported(bound, params), **values)]


def _prior_check(p_value: float, *, needed: bool) -> Iterator[Part]:
    shown, outcome = against(p_value, SIGNIFICANCE, least=2), Outcome.NOT_CONTRADICTED
    if p_value < SIGNIFICANCE:
        outcome = Outcome.RESERVATION if needed else Outcome.HARMLESS
        message = _("The equipment fails more often in this test than in the earlier evidence (p = {p}).")
        yield Caution("prior-contradicted", message.format(p=shown))
    how = _("Fisher's exact test, one-sided, at a significance of {level}.").format(level=given(SIGNIFICANCE))
    yield Check(_("The earlier evidence holds for the equipment tested"), outcome, how, text("$p$ = {p}.", p=shown))


def _checks(params: Params, judged: Assessment | System) -> Iterator[Part]:
    scrutiny = judged.scrutiny

    def outcome(code: ReservationCode, bound: float) -> Outcome:
        if code in scrutiny.codes:
            return Outcome.RESERVATION
        return Outcome.HARMLESS if is_short(bound, params) else Outcome.HOLDS

    if judged.verdict is Verdict.COMPLIES:
        shown = outcome(ReservationCode.NORM_NOT_SHOWN, scrutiny.lower)
        bound = _supported(scrutiny.lower, params)
        if scrutiny.lower_unfixed is not None:
            bound = _("{bound}, with credit for the fixes").format(bound=bound)
        yield norm_check(shown, scrutiny.confidence, bound)
    if scrutiny.late_risk:
        rule = _(
            "Where the consumer's risk up to the stage passed exceeds {risk} and 1 − γ, the pass is plain only if the "
            "bound from all the data meets the norm at a confidence of (1 + γ)/2."
        )
        yield Remark(Origin.OWN_RULE, rule.format(risk=given(TOLERATED_RISK)))
    if scrutiny.lower_unfixed is not None:
        yield Check(
            _("The norm is met even if the fixes did nothing"),
            outcome(ReservationCode.RESTS_ON_FIXES, scrutiny.lower_unfixed),
            _("The lower bound with no credit for the fixes, against the norm."),
            bound_found(_supported(scrutiny.lower_unfixed, params)),
        )
    if isinstance(judged, System):
        needs = _("It needs a test of the assembled system.")
        yield Check(_("The parts fail independently, and not more often as they age"), Outcome.NOT_CHECKED, needs)
        return
    if scrutiny.prior_p_value is not None:
        yield from _prior_check(scrutiny.prior_p_value, needed=scrutiny.needs_prior)
    yield rise_check(scrutiny.trend, reserved=ReservationCode.WEAR_OUT in scrutiny.codes)
    if len(params.samples) > 1:
        needs = _("It needs a log and a report for each item.")
        yield Check(_("All the items tested have the same failure rate"), Outcome.NOT_CHECKED, needs)
