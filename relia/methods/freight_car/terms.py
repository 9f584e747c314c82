"""The names, symbols and number formats that the report's sections share."""

from dataclasses import dataclass

from relia.document import Inline, Latex
from relia.document.numbers import GIVEN_DIGITS, NO_VALUE, digits_apart, percent, probability_digits, quantity, stated
from relia.document.phrases import subscripted
from relia.language import _, pgettext
from relia.methods.freight_car.assessment import Assessment, Requirement
from relia.methods.freight_car.estimation import Bounds
from relia.methods.freight_car.kinds import Kind
from relia.methods.freight_car.params import Indicator, Params
from relia.methods.freight_car.results import reported_bounds


def indicator_name(indicator: Indicator) -> str:
    if indicator.name:
        return indicator.name
    over = stated(indicator.over) if indicator.over else ""
    in_km = indicator.total_unit == "km"
    if indicator.gamma:
        return {
            Kind.MTBF: _("Gamma-percent run to failure (γ = {gamma})")
            if in_km
            else _("Gamma-percent time to failure (γ = {gamma})"),
            Kind.LIFE: _("Gamma-percent life (γ = {gamma})"),
            Kind.STORAGE_LIFE: _("Gamma-percent storage life (γ = {gamma})"),
        }[indicator.kind].format(gamma=percent(indicator.gamma / 100, 6))
    return {
        Kind.MTBF: _("Mean run between failures") if in_km else _("Mean time between failures"),
        Kind.LIFE: _("Mean life"),
        Kind.STORAGE_LIFE: _("Mean storage life"),
        Kind.SURVIVAL: _("Probability of no failure over {over}"),
        Kind.FAILURE_RATE: _("Failure rate"),
        Kind.RESTORATION_TIME: _("Mean restoration time"),
        Kind.RESTORATION_PROBABILITY: _("Probability of restoration within {over}"),
        Kind.AVAILABILITY: _("Availability"),
    }[indicator.kind].format(over=over)


def plan_name(params: Params) -> str:
    return {
        "time": _("[NMt]: the test ends after a set time"),
        "total-run": _("[NMTΣ]: the test ends at a set total run"),
        "failures": _("[NMd]: the test ends at a set number of failures"),
        "time-or-failures": _("[NM(t,d)]: the test ends at a set time or number of failures, whichever comes first"),
        "none": _("no plan (5.6)"),
    }[params.plan]


def limit_symbol() -> Latex:
    return subscripted("d", pgettext("subscript", "lim"))


def restoration_symbol() -> Latex:
    return subscripted("T", pgettext("subscript of restoration", "rΣ"))


def norm_text(indicator: Indicator) -> str:
    sign = "≥" if indicator.kind.positive else "≤"
    return f"{sign}\u00a0{quantity(indicator.number(indicator.norm), indicator.value_unit, GIVEN_DIGITS)}"


def against_norm(value: float | None, indicator: Indicator) -> str:
    """A value of the indicator, with digits enough to compare it with the norm."""
    enough = probability_digits if indicator.kind.is_probability else digits_apart
    return quantity(value, indicator.value_unit, enough(value, indicator.number(indicator.norm)))


@dataclass(frozen=True)
class Shown:
    """Writes an indicator's values with digits enough that no comparison with its levels is blurred."""

    indicator: Indicator
    digits: int

    @classmethod
    def of(cls, indicator: Indicator, requirement: Requirement, *intervals: Bounds) -> "Shown":
        levels = (requirement.reject_level, requirement.accept_level)
        values = [value for bounds in intervals for value in (bounds.value.low, bounds.value.high)]
        enough = probability_digits if indicator.kind.is_probability else digits_apart
        return cls(indicator, max([enough(*levels), *(enough(value, *levels) for value in values)]))

    @classmethod
    def assessed(cls, assessment: Assessment) -> "Shown":
        estimate = assessment.estimate
        intervals = (estimate.standard, estimate.exact) if estimate else ()
        return cls.of(assessment.indicator, assessment.requirement, *intervals)

    def __call__(self, value: float | None) -> str:
        return quantity(value, self.indicator.value_unit, self.digits)

    def level(self, value: float | None) -> str:
        """One that the user gave is never rounded."""
        indicator = self.indicator
        own = [indicator.number(indicator.norm), *indicator.stated_levels]
        return quantity(value, indicator.value_unit, GIVEN_DIGITS) if value in own else self(value)

    def bounds(self, bounds: Bounds | None) -> list[Inline]:
        if bounds is None:
            return [NO_VALUE, NO_VALUE]
        return [_("open") if value is None else self(value) for value in reported_bounds(bounds)]
