"""An indicator's reservations, what they recommend, and its rows in the table of assumptions."""

from collections.abc import Iterator

from relia.document import Check, Inline, Outcome, Part, Reservation, text
from relia.document.ageing import clustering_check, most_failing
from relia.document.numbers import GIVEN_DIGITS, given, number, quantity
from relia.document.rise import rise_check
from relia.document.support import announced, exact_bound_check
from relia.language import _
from relia.methods.freight_car.assessment import Assessment
from relia.methods.freight_car.scrutiny import Scrutiny
from relia.methods.freight_car.terms import against_norm, indicator_name, norm_text
from relia.methods.freight_car.wording.reservation_working import working
from relia.stats.dispersion import FEWEST_EVENTS
from relia.stats.rise import is_rising
from relia.verdict import ReservationCode as Code
from relia.verdict import Verdict

_AGEING = {Code.WEAR_OUT, Code.EARLY_FAILURES}


def reservations(assessment: Assessment) -> Iterator[Part]:
    scrutiny = assessment.scrutiny
    if scrutiny is None:
        return
    for code in assessment.reservations:
        yield from announced(Reservation(code, _message(code, scrutiny), indicator_name(assessment.indicator)))
        yield working(code, assessment, scrutiny)
    yield from _checks(assessment, scrutiny)


def _message(code: Code, scrutiny: Scrutiny) -> str:
    indicator, record = scrutiny.indicator, scrutiny.record
    message = _sentence(code, scrutiny).format(
        name=indicator_name(indicator),
        bound=against_norm(scrutiny.short_bounds[code], indicator),
        norm=quantity(indicator.number(indicator.norm), indicator.value_unit, GIVEN_DIGITS),
        q=given(scrutiny.confidence),
        oldest=quantity(record.oldest, indicator.total_unit) if record else "",
    )
    if code is Code.UNITS_DIFFER and scrutiny.clustering and scrutiny.data:
        cars = scrutiny.data.cars.frame["car"].to_numpy()
        return f"{message} {most_failing(scrutiny.clustering, cars)}".strip()
    return message


def _sentence(code: Code, scrutiny: Scrutiny) -> str:
    if code is not Code.WEAR_OUT:
        return {
            Code.NORM_NOT_SHOWN: _(
                "The norm of “{name}” is not shown: at a confidence of {q} the data support only {bound}, against "
                "{norm}."
            ),
            Code.EARLY_FAILURES: _(
                "New cars fail more often than the average: for them the data support “{name}” only at {bound}, "
                "against the norm of {norm}."
            ),
            Code.UNITS_DIFFER: _(
                "Failures cluster on some cars: allowing for that, the data support “{name}” only at {bound}, "
                "against the norm of {norm}."
            ),
            Code.RESTORATION_SPREAD: _(
                "Restoration times do not follow the standard's law: by the lognormal law, which fits them better, "
                "the data support “{name}” only at {bound}, against the norm of {norm}."
            ),
        }[code]
    if scrutiny.ageing is None:
        return _(
            "The test cannot exclude wear-out: the cars were observed only to the age of {oldest}, and the norm of "
            "“{name}” is {norm}."
        )
    if not is_rising(scrutiny.trend):
        return _(
            "The test, to the age of {oldest}, cannot exclude wear-out: allowing for it, the data support “{name}” "
            "only at {bound}, against the norm of {norm}."
        )
    if scrutiny.indicator.kind.of_limit_states:
        return _(
            "The cars are wearing out: by the Weibull law, the data support “{name}” only at {bound}, against the "
            "norm of {norm}."
        )
    return _(
        "The cars are wearing out: at the oldest age observed, {oldest}, the data support “{name}” only at {bound}, "
        "against the norm of {norm}."
    )


def remedies(assessment: Assessment) -> list[Inline]:
    sentences = {
        Code.NORM_NOT_SHOWN: _("To show the norm of “{name}” itself, continue the test."),
        Code.WEAR_OUT: _("Keep the cars under observation as they age, and assess “{name}” again."),
        Code.EARLY_FAILURES: _("Find the causes of the early failures that lower “{name}”."),
        Code.UNITS_DIFFER: _("Inspect the cars that fail most, and find what sets them apart."),
        Code.RESTORATION_SPREAD: _("Find the causes of the longest restorations, and record more of them."),
    }
    return [text(sentences[code], name=indicator_name(assessment.indicator)) for code in assessment.reservations]


def _checks(assessment: Assessment, scrutiny: Scrutiny) -> Iterator[Check]:
    indicator, codes = assessment.indicator, set(assessment.reservations)
    subject = indicator_name(indicator)
    if assessment.verdict is Verdict.COMPLIES:
        outcome = Outcome.RESERVATION if Code.NORM_NOT_SHOWN in codes else Outcome.HOLDS
        yield exact_bound_check(outcome, scrutiny.confidence, _beside_norm(scrutiny.exact_bound, scrutiny), subject)
    if indicator.kind.needs_restorations:
        yield _spread_check(scrutiny, reserved=Code.RESTORATION_SPREAD in codes)
    if indicator.kind.of_restorations:
        return
    trend, ageing_reserved = scrutiny.trend, bool(codes & _AGEING)
    yield rise_check(trend, reserved=ageing_reserved, subject=subject)
    beyond_test = scrutiny.stretch and scrutiny.record and scrutiny.stretch > scrutiny.record.oldest
    if assessment.verdict is Verdict.COMPLIES and (indicator.kind.of_limit_states or beyond_test):
        yield _wear_check(scrutiny, reserved=ageing_reserved)
    if not indicator.kind.of_limit_states:
        yield clustering_check(scrutiny.clustering, reserved=Code.UNITS_DIFFER in codes, subject=subject)


def _beside_norm(bound: float | None, scrutiny: Scrutiny) -> str:
    found = _("{bound} (norm {norm}).")
    return found.format(bound=against_norm(bound, scrutiny.indicator), norm=norm_text(scrutiny.indicator))


def _wear_check(scrutiny: Scrutiny, *, reserved: bool) -> Check:
    assumption, subject = _("Wear-out does not come before the norm"), indicator_name(scrutiny.indicator)
    if scrutiny.ageing:
        found = _beside_norm(scrutiny.ageing.bound, scrutiny)
        outcome = Outcome.RESERVATION if reserved else Outcome.HOLDS
        return Check(assumption, outcome, _("The bound by the Weibull law:"), found, subject)
    if reserved:
        return Check(assumption, Outcome.RESERVATION, _("The norm is beyond the oldest age observed."), subject=subject)
    needs = _("It needs each car's run or time, and its age at the limit state.")
    return Check(assumption, Outcome.NOT_CHECKED, needs, subject=subject)


def _spread_check(scrutiny: Scrutiny, *, reserved: bool) -> Check:
    assumption, subject = _("Restoration times are exponential"), indicator_name(scrutiny.indicator)
    law = scrutiny.lognormal
    if law is None:
        needs = _("It needs the times of at least {n} restorations.").format(n=FEWEST_EVENTS)
        return Check(assumption, Outcome.NOT_CHECKED, needs, subject=subject)
    outcome = Outcome.NOT_CONTRADICTED
    if law.advantage > 0:
        outcome = Outcome.RESERVATION if reserved else Outcome.HARMLESS
    how = _("The lognormal law fits better if its log-likelihood is the greater.")
    found = _("The difference is {difference}.").format(difference=number(law.advantage))
    return Check(assumption, outcome, how, found, subject)
