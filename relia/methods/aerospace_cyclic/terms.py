"""The names, symbols and number formats that the report's sections share."""

from relia.document import Latex, latex
from relia.document.numbers import against, digits_apart, given, number, probability_digits, stated
from relia.document.phrases import subscripted
from relia.language import _, ngettext, pgettext
from relia.methods.aerospace_cyclic.params import Params
from relia.methods.aerospace_cyclic.system import Group, Part


def indicator_name(params: Params) -> str:
    indicator = params.indicator
    if indicator.name or indicator.kind is None:
        return indicator.name or probability_name(params)
    return {
        "mission": _("Mean flight time per failure that aborts the mission"),
        "in-flight": _("Mean time between failures in flight"),
        "overall": _("Mean time between failures in flight and on the ground"),
        "with-damage": _("Mean flight time per failure or damage"),
        "with-maintenance": _("Mean time per failure or damage, with maintenance"),
    }[indicator.kind]


def probability_name(params: Params) -> str:
    if params.indicator.rules.counts_everything:
        return _("Probability of a cycle with no failure or damage")
    return _("Probability of a cycle with no failure")


def events_name(params: Params) -> str:
    return _("Counted failures and damage") if params.indicator.rules.counts_everything else _("Counted failures")


def node_name(node: Part | Group) -> str:
    return f"{node.number} ({node.name})" if node.name else str(node.number)


def cause_name(cause: str) -> str:
    return cause or _("cause not established")


def article() -> str:
    return _("Section 2.1 of the article.")


def cycles(count: int) -> str:
    return ngettext("{n} cycle", "{n} cycles", count).format(n=number(count))


def chance(value: float, *against: float, extra: int = 1) -> str:
    """A probability near 1, with digits enough to show its distance from 1 and its side of each of `against`."""
    return number(value, min(15, digits_apart(value, *against, least=probability_digits(value) + extra)))


def working_chance(value: float) -> str:
    """For the reader to calculate with."""
    return chance(value, extra=3)


def required(params: Params, *against: float) -> str:
    if params.indicator.probability:
        return given(params.indicator.probability)
    return chance(params.required_probability, *against)


def norm_text(params: Params) -> str:
    return "≥\u00a0" + (stated(params.indicator.norm) if params.indicator.norm else required(params))


def effective(value: float) -> str:
    """A count that fixes have made fractional. It never looks whole unless it is."""
    return against(value, round(value), least=4)


def raised(value: float | str | None) -> Latex:
    """A number that is about to take an exponent, in brackets if it has one already."""
    shown = latex("@value", value=value)
    return Latex(f"({shown})") if "^" in shown else shown


def against_symbol(params: Params) -> Latex:
    return Latex("M + D" if params.indicator.rules.counts_everything else "M")


def time_symbol(key: str) -> Latex:
    subscripts = {
        "flight": pgettext("subscript of flight", "f"),
        "operating": pgettext("subscript of operating", "o"),
        "checks": pgettext("subscript of checks", "c"),
        "repeat": pgettext("subscript of a repeated check", "r"),
        "year": pgettext("subscript of a year", "y"),
    }
    return subscripted("t", subscripts[key])


def time_title(key: str) -> str:
    return {
        "flight": _("Flight in a typical cycle"),
        "operating": _("Operating time in flight"),
        "checks": _("Checks before and after the flight"),
        "repeat": _("One repeated check"),
        "year": _("Flight time in a year"),
    }[key]


def risk_text(risk: float, params: Params) -> str:
    return against(risk, round(1 - params.confidence, 12))
