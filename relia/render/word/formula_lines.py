"""Breaks a formula that is wider than the page. The PDF scales it down; LibreOffice would cut off its end."""

from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement

from relia.render.fonts import width
from relia.render.word.formula_repairs import M, symbol_of

_BREAKS = set("=+−×⋅≤≥≈")
_NESTING = {"(": 1, "[": 1, ")": -1, "]": -1}
_SMALL = {f"{M}sub", f"{M}sup"}
_STACKS = {f"{M}{name}" for name in ("f", "eqArr", "m")}


def break_lines(formula: Element, room: float) -> None:
    """`room` is in ems. The sign at a break stands at the end of one line and again at the start of the next."""
    if _width(formula) <= room:
        return
    lines: list[list[Element]] = [[]]
    for term in _terms(formula):
        if lines[-1] and sum(map(_width, [*lines[-1], *term])) > room - 1:
            lines[-1].append(deepcopy(term[0]))
            lines.append([])
        lines[-1] += term
    if len(lines) > 1:
        stack = Element(f"{M}eqArr")
        for line in lines:
            SubElement(stack, f"{M}e").extend(line)
        formula[:] = [stack]


def _terms(formula: Element) -> list[list[Element]]:
    """Each but the first starts with a sign that stands outside all brackets and follows no other sign."""
    terms: list[list[Element]] = [[]]
    depth, after_sign = 0, True
    for element in formula:
        symbol = symbol_of(element)
        if symbol in _BREAKS and not depth and not after_sign:
            terms.append([])
        terms[-1].append(element)
        depth, after_sign = depth + _NESTING.get(symbol, 0), symbol in _BREAKS
    return terms


def _width(element: Element) -> float:
    """An estimate, in ems."""
    if element.tag == f"{M}t":
        return width(element.text or "") + 0.4 * (element.text in _BREAKS)
    parts = [_width(child) for child in element]
    if element.tag in _STACKS:
        return max(parts, default=0) + 0.3
    own = 1.0 if element.tag in (f"{M}d", f"{M}nary", f"{M}rad") else 0.0
    return own + sum(parts) * (0.7 if element.tag in _SMALL else 1)
