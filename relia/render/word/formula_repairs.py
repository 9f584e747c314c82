"""What pandoc's formulas need before Word's schema allows them and LibreOffice shows them without error marks."""

from xml.etree.ElementTree import Element, SubElement

from relia.render.word.markup import NAMESPACES

M = f"{{{NAMESPACES['m']}}}"
_BRACKETS = {"(": ")", "[": "]", "{": "}", "⌈": "⌉", "⌊": "⌋", "⟨": "⟩"}
# LibreOffice reads these as its own syntax, unless they are marked as text.
_RESERVED = {*_BRACKETS, *_BRACKETS.values(), *'|#%^_"~`'}
_OPERATORS = set("=<>≤≥≠≈∼≡∈→⇒×⋅·/*∗+−±")
_SIGNS = set("+−±")
_ROWS = {f"{M}{name}" for name in ("oMath", "e", "num", "den", "sub", "sup", "lim", "deg")}
_SCRIPTED = {f"{M}{name}" for name in ("sSub", "sSup", "sSubSup")}


def mended(formula: Element) -> Element:
    for row in _rows(formula):
        _pair_brackets(row)
    for row in _rows(formula):
        _mend_row(row)
    for properties in formula.iter(f"{M}rPr"):
        if properties.find(f"{M}nor") is not None:
            properties[:] = [Element(f"{M}nor")]  # the schema allows no style beside it
    for properties in formula.iter(f"{M}mcPr"):
        properties[:] = sorted(properties, key=lambda child: child.tag != f"{M}count")
    return formula


def _rows(formula: Element) -> list[Element]:
    return [element for element in formula.iter() if element.tag in _ROWS]


def _is_text(element: Element) -> bool:
    return element.find(f"{M}rPr/{M}nor") is not None


def _symbol(element: Element) -> str:
    return "" if _is_text(element) else element.findtext(f"{M}t", "")


def _pair_brackets(row: Element) -> None:
    """Make `(…)` one object, which grows with its content as in the PDF.

    Pandoc gives a sum only the opening bracket that follows it, and a power only the closing one before it.
    """
    done: list[Element] = []
    opened: list[tuple[int, str]] = []
    for element in list(row):
        held = element.findall(f"{M}e/*")
        inner = _symbol(held[0]) if len(held) == 1 else ""
        opening = inner if element.tag == f"{M}nary" else _symbol(element)
        closing = inner if element.tag in _SCRIPTED else _symbol(element)
        if opening in _BRACKETS:
            opened.append((len(done), opening))
        elif opened and closing == _BRACKETS[opened[-1][1]]:
            start, opening = opened.pop()
            pair = _delimited(opening, done[start + 1 :])
            element = _put_in(done[start], _put_in(element, pair))
            del done[start:]
        done.append(element)
    row[:] = done


def _delimited(opening: str, content: list[Element]) -> Element:
    pair = Element(f"{M}d")
    properties = SubElement(pair, f"{M}dPr")
    SubElement(properties, f"{M}begChr", {f"{M}val": opening})
    SubElement(properties, f"{M}endChr", {f"{M}val": _BRACKETS[opening]})
    SubElement(pair, f"{M}e").extend(content)
    return pair


def _put_in(holder: Element, content: Element) -> Element:
    """`content` takes the place of the bracket that `holder` is, or holds."""
    base = holder.find(f"{M}e")
    if base is None:
        return content
    base[:] = [content]
    return holder


def _mend_row(row: Element) -> None:
    for element in row:
        symbol = _symbol(element)
        if symbol in _RESERVED or symbol.isspace() or (symbol in _OPERATORS and len(row) == 1):
            element[:] = _run(symbol, text=True)
    if not len(row):
        return
    # LibreOffice wants an operand on each side of an operator, and does not centre a numerator that starts with text.
    in_fraction = row.tag in (f"{M}num", f"{M}den")
    if _symbol(row[0]) in _OPERATORS - _SIGNS or (in_fraction and _is_text(next(row.iter(f"{M}r"), row))):
        row.insert(0, _run("\u200b"))
    if _symbol(row[-1]) in _OPERATORS:
        row.append(_run("\u200b"))


def _run(characters: str, *, text: bool = False) -> Element:
    run = Element(f"{M}r")
    if text:
        SubElement(SubElement(run, f"{M}rPr"), f"{M}nor")
    SubElement(run, f"{M}t").text = characters
    return run
