"""A type's reservations with their working, and its rows in the table of assumptions."""

from collections.abc import Iterator, Sequence

from relia.document import Caution, Check, Formula, Latex, Origin, Outcome, Part, Reservation, latex
from relia.document.ageing import clustered_rate, clustering_check, most_failing, p_value_text
from relia.document.numbers import GIVEN_DIGITS, listed, operand, quantity
from relia.document.phrases import lower, upper
from relia.document.rise import rise_check, worked_rise
from relia.document.support import announced, exact_bound_check
from relia.inputs.quantities import HOURS_PER_DAY
from relia.language import _
from relia.methods.relay_mtbf.assessment import Assessment
from relia.methods.relay_mtbf.scrutiny import Scrutiny
from relia.methods.relay_mtbf.terms import hours_against, type_title
from relia.stats.exponential import chi2_quantile
from relia.verdict import ReservationCode as Code
from relia.verdict import Verdict


def reservations(assessment: Assessment) -> Iterator[Part]:
    scrutiny = assessment.scrutiny
    if scrutiny is None:
        return
    for code in assessment.reservations:
        yield from announced(Reservation(code, _message(code, assessment, scrutiny), assessment.name))
        yield _working(code, assessment, scrutiny)
    yield from _checks(assessment, scrutiny)


def changing_rates(assessments: Sequence[Assessment]) -> Iterator[Caution]:
    trends = [(one.name, one.scrutiny.trend) for one in assessments if one.scrutiny and one.scrutiny.trend]
    rising = _("The failure rate rises with age, though the plan takes it as constant: {types}.")
    falling = _("The failure rate falls with age, though the plan takes it as constant: {types}.")
    for message, direction in ((rising, "rises"), (falling, "falls")):
        if types := [f"{name} (p = {p_value_text(test)})" for name, test in trends if getattr(test, direction)]:
            yield Caution("rate-not-constant", message.format(types=listed(types)))


def _bound(code: Code, scrutiny: Scrutiny) -> str:
    return hours_against(scrutiny.lower_bounds[code], scrutiny.norm_h)


def _delay(scrutiny: Scrutiny) -> str:
    return quantity(scrutiny.reporting_delay_h / HOURS_PER_DAY, "day")


def _message(code: Code, assessment: Assessment, scrutiny: Scrutiny) -> str:
    ages = assessment.operation.ages
    message = {
        Code.NORM_NOT_SHOWN: _("The norm of type {name} is not shown: all its data support an MTBF of only {bound}."),
        Code.WEAR_OUT: _(
            "Type {name} is wearing out: at the oldest age observed, {oldest}, the data support an MTBF of only "
            "{bound}."
        ),
        Code.UNITS_DIFFER: _(
            "Failures of type {name} cluster on some units: allowing for that, the data support an MTBF of only "
            "{bound}."
        ),
        Code.CLAIMS_MAY_BE_LATE: _(
            "Claims for type {name} may still be on their way: without the last {delay} of operating time, the data "
            "support an MTBF of only {bound}."
        ),
    }[code].format(
        name=assessment.name,
        bound=_bound(code, scrutiny),
        oldest=quantity(ages.oldest, "h") if ages else "",
        delay=_delay(scrutiny),
    )
    if code is Code.UNITS_DIFFER and scrutiny.clustering:
        serials = assessment.operation.units["serial"].to_numpy()
        return f"{message} {most_failing(scrutiny.clustering, serials)}".strip()
    return message


def _working(code: Code, assessment: Assessment, scrutiny: Scrutiny) -> Part:
    confidence = 1 - assessment.plan.consumer_risk
    if code is Code.WEAR_OUT and scrutiny.rise:
        return worked_rise(scrutiny.rise, "h", [_reciprocal(code, scrutiny)], type_title(assessment.name))
    if code is Code.UNITS_DIFFER and scrutiny.clustering:
        return clustered_rate(scrutiny.clustering, confidence, "h", [_reciprocal(code, scrutiny)])
    if code is not Code.CLAIMS_MAY_BE_LATE:
        return None  # the bound from all the data is among the estimates
    line = latex(
        r"@symbol = \frac{2 T'_\Sigma}{\chi^2(1 - \beta; 2d + 2)} = \frac{2 \cdot @total}{@chi} = @result",
        symbol=lower("T"),
        total=scrutiny.reported_total_h,
        chi=operand(chi2_quantile(confidence, 2 * assessment.failures + 2), _bound(code, scrutiny)),
        result=_bound(code, scrutiny),
    )
    meaning = _("the total operating time {delay} before the end date, h").format(delay=_delay(scrutiny))
    return Formula([line], [(r"T'_\Sigma", meaning)], _("The bound that allows for late claims."), Origin.OWN_RULE)


def _reciprocal(code: Code, scrutiny: Scrutiny) -> Latex:
    line = r"@symbol = \frac{1}{@rate_symbol} = \frac{1}{@rate} = @result"
    result = _bound(code, scrutiny)
    rate = operand(1 / scrutiny.lower_bounds[code], result)
    return latex(line, symbol=lower("T"), rate_symbol=upper(r"\lambda"), rate=rate, result=result)


def _checks(assessment: Assessment, scrutiny: Scrutiny) -> Iterator[Check]:
    name, codes = assessment.name, assessment.reservations

    def outcome(code: Code) -> Outcome:
        return Outcome.RESERVATION if code in codes else Outcome.HOLDS

    def found(code: Code) -> str:
        norm = quantity(scrutiny.norm_h, "h", GIVEN_DIGITS)
        return _("{bound} (norm {norm}).").format(bound=_bound(code, scrutiny), norm=norm)

    if assessment.verdict is Verdict.COMPLIES:
        confidence = 1 - assessment.plan.consumer_risk
        yield exact_bound_check(outcome(Code.NORM_NOT_SHOWN), confidence, found(Code.NORM_NOT_SHOWN), name)
        assumption = _("Claims that have not yet arrived would not undo the pass")
        if scrutiny.reporting_delay_h:
            how = _("The bound without the last {delay}:").format(delay=_delay(scrutiny))
            yield Check(assumption, outcome(Code.CLAIMS_MAY_BE_LATE), how, found(Code.CLAIMS_MAY_BE_LATE), name)
        else:
            yield Check(assumption, Outcome.NOT_CHECKED, _("Claims are stated to arrive at once."), subject=name)
    yield rise_check(scrutiny.trend, reserved=Code.WEAR_OUT in codes, subject=name)
    yield clustering_check(scrutiny.clustering, reserved=Code.UNITS_DIFFER in codes, subject=name)
