"""Numbers, quantities and dates as the report's language writes them."""

import math
import re
from collections.abc import Iterable
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import combinations

from relia.inputs.quantities import Quantity
from relia.language import _, current_language, ngettext, pgettext

DIGITS = 3  # significant digits of a result
WORKING_DIGITS = 5  # of a number that the reader will calculate with
GIVEN_DIGITS = 12  # of a number that the user gave
NO_VALUE = "—"
NBSP = "\u00a0"
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_HALF_UP = Context(prec=40, rounding=ROUND_HALF_UP)
_PLAIN_EXPONENTS = range(-3, 12)


def rounded(value: float, digits: int = DIGITS) -> Decimal:
    """Half up, as by hand. A whole part is never rounded away."""
    exact = Decimal(f"{value:.15g}")
    places = digits - 1 - exact.adjusted()
    if exact.adjusted() in _PLAIN_EXPONENTS:
        places = max(places, 0)
    result = exact.quantize(Decimal(1).scaleb(-places), context=_HALF_UP)
    return result.normalize() if result == exact or result.adjusted() > exact.adjusted() else result


def number(value: float | None, digits: int = DIGITS) -> str:
    """Trailing zeros stay where they tell of rounding: 4.30 is near 4.3, and 4.3 is exact."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    result = rounded(value, digits)
    if not result or result.adjusted() in _PLAIN_EXPONENTS:
        return _localise(result)
    exponent = result.adjusted()
    return f"{_localise(result.scaleb(-exponent))}×10{str(exponent).translate(SUPERSCRIPTS)}"


def given(value: float | None) -> str:
    """A number of the user's, unrounded."""
    return number(None if value is None else float(f"{value:.{GIVEN_DIGITS}g}"), GIVEN_DIGITS)


def working(value: float | None) -> str:
    """A number that the reader will calculate with."""
    return number(value, WORKING_DIGITS)


def operand(value: float | None, result: str, *, spare: int = 2) -> str:
    """A number that the reader will calculate with, in digits enough to arrive at the printed `result`."""
    mantissa = re.match(rf"−?[\d.,{NBSP}]*", result)
    printed_digits = re.sub(r"\D", "", mantissa[0] if mantissa else "").lstrip("0")
    return number(value, min(max(WORKING_DIGITS, len(printed_digits) + spare), GIVEN_DIGITS))


def against(value: float | None, *limits: float, least: int = DIGITS) -> str:
    """A number that the reader will compare with `limits`."""
    return number(value, digits_apart(value, *limits, least=least))


def fixed(value: float | None, places: int) -> str:
    if value is None or not math.isfinite(value):
        return number(value)
    return _localise(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-places), context=_HALF_UP))


def percent(fraction: float | None, digits: int = DIGITS) -> str:
    if fraction is None or math.isnan(fraction):
        return NO_VALUE
    return number(100 * fraction, digits) + (f"{NBSP}%" if current_language() == "ru" else "%")


def digits_apart(*values: float | None, least: int = DIGITS) -> int:
    """The digits at which values that differ still look different, so that no comparison seems to go the other way."""
    pairs = list(combinations({value for value in values if value is not None and math.isfinite(value)}, 2))
    apart = (n for n in range(least, 15) if all(rounded(one, n) != rounded(other, n) for one, other in pairs))
    return next(apart, 15)


def probability_digits(*values: float | None, least: int = DIGITS) -> int:
    """As `digits_apart`, and enough to show two digits of each value's distance from 1."""
    nines = [math.floor(-math.log10(1 - value)) for value in values if value is not None and 0 < value < 1]
    return digits_apart(*values, least=min(15, max(least, max(nines, default=0) + 2)))


def quantity(value: float | None, unit: str | None, digits: int = DIGITS) -> str:
    """`unit` is km, s, min, h, day, month or year, one of these after a slash, or None."""
    shown = given(value) if digits == GIVEN_DIGITS else number(value, digits)
    if not unit or value is None or not math.isfinite(value):
        return shown
    return f"{shown}{NBSP}{_unit_after(shown, unit)}"


def stated(value: Quantity) -> str:
    """A quantity of the user's, unrounded and in its own unit."""
    return quantity(value.value, value.unit, GIVEN_DIGITS)


def unit_name(unit: str) -> str:
    """For a column's header or an axis."""
    if unit.startswith("/"):
        return _unit_after("1", unit[1:]) + "⁻¹"
    return pgettext("header", "years") if unit == "year" else _unit_after("2", unit)


def with_unit(label: str, unit: str | None) -> str:
    return f"{label}, {unit_name(unit)}" if unit else label


def day(value: date | None) -> str:
    if value is None or value != value:  # NaT differs from itself
        return NO_VALUE
    if current_language() == "ru":
        return f"{value.day:02}.{value.month:02}.{value.year:04}"
    return f"{value.year:04}-{value.month:02}-{value.day:02}"


def listed(names: Iterable[str], most: int = 10) -> str:
    """`A, B, C and 4 more`."""
    items = list(names)
    if len(items) <= most:
        return ", ".join(items)
    return _("{items} and {count} more").format(items=", ".join(items[:most]), count=number(len(items) - most))


def _localise(value: Decimal) -> str:
    # Four digits stand unspaced in Russian typography, and a spaced group is never misread as decimals in English.
    text = f"{abs(value):,f}" if abs(value) >= 10_000 else f"{abs(value):f}"
    text = text.replace(",", NBSP).replace(".", "," if current_language() == "ru" else ".")
    return "−" + text if value < 0 else text


def _unit_after(shown: str, unit: str) -> str:
    if unit.startswith("/"):
        return unit_name(unit)
    whole = shown.replace(NBSP, "").removeprefix("−")
    count = int(whole) if whole.isdecimal() else 2  # a fraction takes the form that 2 takes, in both languages
    return {
        "km": _("km"),
        "s": _("s"),
        "min": _("min"),
        "h": _("h"),
        "day": ngettext("day", "days", count),
        "month": ngettext("month", "months", count),
        "year": ngettext("year", "years", count),
    }[unit]
