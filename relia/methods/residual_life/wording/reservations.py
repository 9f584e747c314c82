"""The reservations of the groups that comply, with their working, and the rows of the table of assumptions."""

from collections.abc import Iterator, Sequence

from relia.document import Check, Formula, Heading, Latex, Origin, Outcome, Paragraph, Part, Reservation, latex
from relia.document.ageing import clustered_rate, clustering_check, most_failing
from relia.document.numbers import given
from relia.document.phrases import chi2_legend, lower, upper
from relia.document.rise import rise_check, worked_rise
from relia.document.support import norm_check
from relia.language import _
from relia.methods.residual_life.assessment import Assessment
from relia.methods.residual_life.cross_check import CONFIDENCE
from relia.methods.residual_life.reservations import LEAP_SIGNIFICANCE
from relia.methods.residual_life.terms import p_against, required_text, years_against
from relia.stats.exponential import chi2_quantile
from relia.verdict import ReservationCode, Verdict


def reservations(assessments: Sequence[Assessment]) -> Iterator[Part]:
    passing = [each for each in assessments if each.verdict is Verdict.COMPLIES]
    if any(each.scrutiny.short for each in passing):
        yield Heading(_("Reservations"), 2)
    for each in passing:
        for code, years in each.scrutiny.short.items():
            bound = years_against(years, each.required_years)
            message = _message(code, each, bound)
            yield Reservation(code, message, each.group.name), Paragraph(message)
            yield _working(code, each, bound)
        yield from _checks(each)


def _message(code: ReservationCode, assessment: Assessment, bound: str) -> str:
    scrutiny, elements = assessment.scrutiny, ""
    if code is ReservationCode.NORM_NOT_SHOWN:
        message = _("For “{name}”, the exact bound supports only {bound} of the {required} required.")
    elif code is ReservationCode.UNITS_DIFFER:
        assert scrutiny.clustering
        message = _(
            "The failures of “{name}” cluster on some elements: allowing for that, the data support only {bound} of "
            "the {required} required."
        )
        elements = most_failing(scrutiny.clustering, scrutiny.failed_elements)
    elif scrutiny.leap_p is None:
        message = _(
            "“{name}” is wearing out: at its present age, the data support only {bound} of the {required} required."
        )
    else:
        message = _(
            "The failures of “{name}” leapt in the last year (p = {p}), whose rate supports only {bound} of the "
            "{required} required."
        )
    worded = message.format(
        name=assessment.group.name,
        bound=bound,
        required=required_text(assessment.required_years),
        p=p_against(scrutiny.leap_p, LEAP_SIGNIFICANCE),
    )
    return f"{worded} {elements}".strip()


def _working(code: ReservationCode, assessment: Assessment, bound: str) -> Part:
    group, scrutiny = assessment.group, assessment.scrutiny
    if code is ReservationCode.NORM_NOT_SHOWN:
        return _exact_bound(group.failures, group.element_years, bound)
    if code is ReservationCode.UNITS_DIFFER:
        assert scrutiny.clustering
        line = _at_rate(scrutiny.clustering.upper_rate(CONFIDENCE), bound)
        return clustered_rate(scrutiny.clustering, CONFIDENCE, "year", [line])
    if scrutiny.leap_p is not None:
        return _exact_bound(int(group.counts[-1]), group.yearly_element_years[-1], bound)
    assert scrutiny.rise
    return worked_rise(scrutiny.rise, "year", [_at_rate(scrutiny.rise.upper_rate, bound)], group.name)


def _at_rate(rate: float, bound: str) -> Latex:
    return latex("@V = 1/@rate = 1/(@value) = @bound", V=lower("V"), rate=upper(r"\lambda"), value=rate, bound=bound)


def _exact_bound(failures: int, element_years: float, bound: str) -> Formula:
    line = latex(
        r"@V = \frac{2mt}{\chi^2(@q; 2n+2)} = \frac{2 \cdot @t}{@chi} = @bound, \quad n = @n",
        V=lower("V"),
        q=given(CONFIDENCE),
        t=element_years,
        n=failures,
        chi=chi2_quantile(CONFIDENCE, 2 * failures + 2),
        bound=bound,
    )
    return Formula(
        [line], [("n, t", _("the failures, and the years in which they came")), chi2_legend()], origin=Origin.OWN_RULE
    )


def _checks(assessment: Assessment) -> Iterator[Check]:
    name, scrutiny = assessment.group.name, assessment.scrutiny
    outcome = Outcome.RESERVATION if ReservationCode.NORM_NOT_SHOWN in scrutiny.short else Outcome.HOLDS
    yield norm_check(outcome, CONFIDENCE, subject=name)
    worn = ReservationCode.WEAR_OUT in scrutiny.short
    yield rise_check(assessment.group.trend, reserved=worn and scrutiny.leap_p is None, subject=name)
    if scrutiny.leap_p is not None:
        how = _("The binomial test of its share of the failures, at a significance of {level}.")
        yield Check(
            _("The last year is like those before it"),
            Outcome.RESERVATION if worn else Outcome.HARMLESS,
            how.format(level=given(LEAP_SIGNIFICANCE)),
            subject=name,
        )
    if assessment.group.elements > 1:
        yield clustering_check(
            scrutiny.clustering, reserved=ReservationCode.UNITS_DIFFER in scrutiny.short, subject=name
        )
