"""The names, symbols and number formats that the report's sections share."""

from relia.document import Latex, latex
from relia.document.numbers import (
    WORKING_DIGITS,
    digits_apart,
    given,
    number,
    probability_digits,
    quantity,
    stated,
    with_unit,
)
from relia.document.phrases import subscripted
from relia.language import _, ngettext, pgettext
from relia.methods.aerospace_accelerated.factor_params import FactorName, Mode
from relia.methods.aerospace_accelerated.params import Params, Scheme
from relia.methods.aerospace_accelerated.planning import Plan


def symbols() -> dict[str, Latex]:
    """The symbols whose subscripts are words, by their names in formulas and sentences."""
    return {
        name: subscripted(letter, word)
        for name, letter, word in (
            ("te", "t", pgettext("subscript: equivalent", "e")),
            ("tc", "t", pgettext("subscript: cycle", "cycle")),
            ("ta", "t", pgettext("subscript: axis", "axis")),
            ("tm", "t", pgettext("subscript: mission", "m")),
            ("rlim", "r", pgettext("subscript: limit", "lim")),
            ("accept", "x", pgettext("subscript: accept", "acc")),
            ("reject", "x", pgettext("subscript: reject", "rej")),
            ("Ka", "K", pgettext("subscript: overall acceleration", "a")),
            ("Ta", "T", pgettext("subscript: assigned life", "assigned")),
            ("Tc", "T", pgettext("subscript: covered life", "covered")),
        )
    } | {
        "test": latex("@word", word=pgettext("subscript", "test")),
        "service": latex("@word", word=pgettext("subscript", "service")),
    }


def line(template: str, /, **values: float | str | None) -> Latex:
    """`latex`, with the symbols at hand."""
    return latex(template, **symbols(), **values)


def factor_name(name: FactorName) -> str:
    return {
        "random_vibration": _("Random vibration"),
        "swept_sine": _("Swept sine"),
        "fixed_sine": _("Fixed-frequency sine"),
        "shock": _("Shock"),
        "humidity": _("Humidity"),
        "thermal": _("Thermal cycling"),
        "operation": _("Forced operation"),
    }[name]


def scheme_name(scheme: Scheme) -> str:
    return {
        "complex": _("complex (all factors at once)"),
        "combined": _("combined (group after group)"),
        "sequential": _("sequential (factor after factor)"),
    }[scheme]


def mode_name(position: int, mode: Mode) -> str:
    return mode.name or _("Mode {n}").format(n=position)


def indicator_name(params: Params) -> str:
    if params.mission_time:
        return _("Probability of no failure in {time}").format(time=stated(params.mission_time))
    return _("Mean time between failures")


def norm_text(params: Params) -> str:
    if params.mtbf and params.mtbf.unit != "h":  # everything that it is compared with is in hours
        return f"≥\u00a0{stated(params.mtbf)} ({hours(params.mtbf.to('h'))})"
    return "≥\u00a0" + (stated(params.mtbf) if params.mtbf else given(params.probability))


def hours(value: float, digits: int = WORKING_DIGITS) -> str:
    return quantity(value, "h", digits)


def indicator_text(value: float | None, plan: Plan) -> str:
    """With digits enough that no comparison with the plan's levels is blurred."""
    levels = [float(f"{plan.indicator_at(rate):.13g}") for rate in (plan.need.bad, plan.need.good)]
    value = value and float(f"{value:.13g}")
    if plan.trials:
        return number(value, probability_digits(value, *levels))
    return quantity(value, "h", digits_apart(value, *levels))


def exposure_text(exposure: float, plan: Plan, digits: int = WORKING_DIGITS) -> str:
    if not plan.trials:
        return hours(exposure * plan.unit_h, digits)
    count = round(exposure)
    return ngettext("{n} trial", "{n} trials", count).format(n=number(count))


def exposure_title(plan: Plan) -> str:
    return _("Trials") if plan.trials else with_unit(_("Total equivalent time"), "h")
