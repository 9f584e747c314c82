"""What pandoc's formulas need before Word's schema allows them and LibreOffice shows them without error marks."""

from xml.etree.ElementTree import Element, SubElement

from relia.render.word.markup import NAMESPACES

M = f"{{{NAMESPACES['m']}}}"
_BRACKETS = {"(": ")", "[": "]", "{": "}", "⌈": "⌉", "⌊": "⌋", "⟨": "⟩"}
# LibreOffice reads these as its own syntax, unless they are marked as text.
_RESERVED = set('|#%^_"~`')
_OPERATORS = set("=<>≤≥≠≈∼≡∈→⇒×⋅·/*∗+−±")
_SIGNS = set("+−±")
_ROWS = {f"{M}{name}" for name in ("oMath", "e", "num", "den", "sub", "sup", "lim", "deg")}
_TALL = {f"{M}{name}" for name in ("f", "nary", "m", "eqArr")}
_SCRIPTED = {f"{M}{name}" for name in ("sSub", "sSup", "sSubSup")}


def pair_brackets(formula: Element) -> None:
    for row in _rows(formula):
        _pair_brackets(row)


def mend(formula: Element) -> None:
    for row in _rows(formula):
        _mend_row(row)
    for properties in formula.iter(f"{M}rPr"):
        if properties.find(f"{M}nor") is not None:
            properties[:] = [Element(f"{M}nor")]  # the schema allows no style beside it
    for properties in formula.iter(f"{M}mcPr"):
        properties[:] = sorted(properties, key=lambda child: child.tag != f"{M}count")
    for accent in formula.iterfind(f".//{M}accPr/{M}chr[@{M}val='‾']"):
        accent.set(f"{M}val", "\u0305")  # the bar that Word itself writes; LibreOffice shows the other as an acute


def _rows(formula: Element) -> list[Element]:
    return [element for element in formula.iter() if element.tag in _ROWS]


def _is_text(element: Element) -> bool:
    return element.find(f"{M}rPr/{M}nor") is not None


def symbol_of(element: Element) -> str:
    return "" if _is_text(element) else element.findtext(f"{M}t", "")


def _pair_brackets(row: Element) -> None:
    """Keep `(…)` together, and mark as text a bracket that has no pair.

    Pandoc gives a sum only the opening bracket that follows it, and a power only the closing one before it.
    """
    done: list[Element] = []
    opened: list[tuple[int, str]] = []
    for element in list(row):
        held = element.findall(f"{M}e/*")
        inner = symbol_of(held[0]) if len(held) == 1 else ""
        opening = inner if element.tag == f"{M}nary" else symbol_of(element)
        closing = inner if element.tag in _SCRIPTED else symbol_of(element)
        if opened and closing == _BRACKETS[opened[-1][1]]:
            start, opening = opened.pop()
            done[start:] = _put_in(done[start], _put_in(element, _bracketed(opening, done[start + 1 :])))
            continue
        if opening in _BRACKETS:
            opened.append((len(done), opening))
        elif closing in _BRACKETS.values():
            _mark_as_text(element)
        done.append(element)
    for start, _opening in opened:
        _mark_as_text(done[start])
    row[:] = done


def _bracketed(opening: str, content: list[Element]) -> list[Element]:
    """Round tall content the brackets grow, as in the PDF. Round a letter, LibreOffice would draw those like bars."""
    if opening in "([" and not any(inner.tag in _TALL for element in content for inner in element.iter()):
        return [_run(opening), *content, _run(_BRACKETS[opening])]
    pair = Element(f"{M}d")
    properties = SubElement(pair, f"{M}dPr")
    SubElement(properties, f"{M}begChr", {f"{M}val": opening})
    SubElement(properties, f"{M}endChr", {f"{M}val": _BRACKETS[opening]})
    SubElement(pair, f"{M}e").extend(content)
    return [pair]


def _put_in(holder: Element, content: list[Element]) -> list[Element]:
    """`content` takes the place of the bracket that `holder` is, or holds."""
    base = holder.find(f"{M}e")
    if base is None:
        return content
    base[:] = content
    return [holder]


def _mark_as_text(element: Element) -> None:
    if symbol := symbol_of(element):
        element[:] = _run(symbol, text=True)


def _mend_row(row: Element) -> None:
    for element in row:
        symbol = symbol_of(element)
        if symbol in _RESERVED or symbol.isspace() or (symbol in _OPERATORS and len(row) == 1):
            _mark_as_text(element)
    if not len(row):
        return
    # LibreOffice wants an operand on each side of an operator, and does not centre a numerator that starts with text.
    in_fraction = row.tag in (f"{M}num", f"{M}den")
    if symbol_of(row[0]) in _OPERATORS - _SIGNS or (in_fraction and _is_text(next(row.iter(f"{M}r"), row))):
        row.insert(0, _run("\u200b"))
    if symbol_of(row[-1]) in _OPERATORS:
        row.append(_run("\u200b"))


def _run(characters: str, *, text: bool = False) -> Element:
    run = Element(f"{M}r")
    if text:
        SubElement(SubElement(run, f"{M}rPr"), f"{M}nor")
    SubElement(run, f"{M}t").text = characters
    return run
