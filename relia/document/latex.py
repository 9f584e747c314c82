"""LaTeX with the numbers put in."""

import re
from string import Template

from relia.document.numbers import NBSP, SUPERSCRIPTS, WORKING_DIGITS, number

_FROM_SUPERSCRIPTS = {raised: plain for plain, raised in SUPERSCRIPTS.items()}
_POWER = re.compile("(×10)?([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")


class Latex(str):
    """LaTeX that `latex` puts into another formula as it is."""


class _Fields(Template):
    delimiter = "@"


def latex(template: str, /, **values: float | str | None) -> Latex:
    """Fill the `@name` fields. A number gets five digits; text, such as `quantity` gives, is set upright."""
    return Latex(_Fields(template).substitute({name: _field(value) for name, value in values.items()}))


def _field(value: float | str | None) -> str:
    if isinstance(value, Latex):
        return value
    shown = value if isinstance(value, str) else number(value, WORKING_DIGITS)
    if re.search(r'[\\{}$"#]', shown):
        raise ValueError(f"a formula takes numbers and words of the program, not {shown!r}")
    parts = _POWER.split(shown)
    result = _upright(parts[0])
    for base, power, rest in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        exponent = "".join(chr(_FROM_SUPERSCRIPTS[ord(character)]) for character in power)
        result += (r"\times 10" if base else "") + f"^{{{exponent}}}" + _upright(rest)
    return result


def _upright(words: str) -> str:
    # As text, a decimal comma gets no space after it.
    return rf"\text{{{words.replace(' ', NBSP)}}}" if words else ""
