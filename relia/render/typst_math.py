"""MathML as Typst's mathematics. Every character goes in as a code or inside a string, so none is read as markup."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from xml.etree.ElementTree import Element

from relia.document.mathml import INVISIBLE, parsed, spoken
from relia.render.fonts import printable

_NOTHING = '""'
_OPENING, _CLOSING = "([{⟨⌈⌊⟦|‖", ")]}⟩⌉⌋⟧|‖"
_GROWING = {"(": ")", "[": "]", "{": "}", "⌈": "⌉", "⌊": "⌋"}  # round what is tall, even without \left and \right
_TALL = ("mfrac", "mtable", "munderover")
_STRETCHING = set("←→↔⇐⇒⇔↦↩↪⇌")
_ACCENTS = {
    "ˆ": "\u0302", "˜": "\u0303", "~": "\u0303", "¯": "\u0304", "˘": "\u0306", "˙": "\u0307", "¨": "\u0308",
    "´": "\u0301", "`": "\u0300", "˚": "\u030a", "ˇ": "\u030c", "→": "\u20d7", "←": "\u20d6", "↔": "\u20e1",
}  # fmt: skip
_SPANNING = {"\u0332": "line", "‾": "line", "⏞": "brace", "⏟": "brace", "⎴": "bracket", "⎵": "bracket"}
_SPANNING |= dict.fromkeys("⏜⏝", "paren")
_SCRIPTS = {"msub": "b", "munder": "b", "msup": "t", "mover": "t", "msubsup": "bt", "munderover": "bt"}
_TEXT_STYLES = {"b": "bold", "i": "italic", "em": "italic", "code": "mono"}


def literal(value: str) -> str:
    return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


@lru_cache(maxsize=4096)
def typst_math(source: str, display: bool) -> str:
    """What stands between Typst's dollars."""
    root = parsed(source, display)
    inner = _row(list(root))
    # A box holds an equation of its own, which needs its text too.
    return inner.replace("\0", literal(printable(spoken(source))))


def _row(children: Sequence[Element]) -> str:
    # With no white space between them, Typst spaces the parts by their classes alone, as TeX does.
    if _is_fenced(children):
        first, *inner, last = children
        middle = "".join(f"mid({_element(one)})" if _stretches(one, "|‖/") else _element(one) for one in inner)
        fenced = f"lr({_fence(first, 'opening')}{middle}{_fence(last, 'closing')})"
        return _space(first.get("lspace", "")) + fenced + _space(last.get("rspace", ""))
    parts: list[str] = []
    opened: list[int] = []
    for position, child in enumerate(children):
        parts.append(_element(child))
        # A power of a bracket is written on the bracket alone.
        bracket = child[0] if child.tag in ("msup", "msub", "msubsup") else child
        if bracket.tag != "mo" or bracket.get("stretchy") != "false":
            continue
        if bracket is child and bracket.text in _GROWING:
            opened.append(position)
        elif opened and bracket.text == _GROWING[children[opened[-1]].text or ""]:
            start = opened.pop()
            if any(inner.tag in _TALL for one in children[start:position] for inner in _on_the_line(one)):
                grown = f"lr({''.join(parts[start:position])}{_element(bracket)})"
                parts[start:] = [""] * (position - start) + [grown if bracket is child else _attached(grown, child)]
    return "".join(parts) or _NOTHING


def _on_the_line(element: Element) -> Iterator[Element]:
    yield element
    for child in element[:1] if element.tag in _SCRIPTS else element:
        yield from _on_the_line(child)


def _stretches(element: Element, signs: str) -> bool:
    free = element.get("stretchy") != "false" and not element.get("minsize")
    return element.tag == "mo" and free and (element.text or "") in signs


def _is_fenced(children: Sequence[Element]) -> bool:
    signs = _OPENING + _CLOSING + INVISIBLE
    return len(children) > 1 and _stretches(children[0], signs) and _stretches(children[-1], signs)


def _fence(element: Element, side: str) -> str:
    sign = element.text or ""
    return _NOTHING if sign in INVISIBLE else f'class("{side}", {_symbol(sign)})'


def _element(element: Element) -> str:
    source = _unstyled(element)
    if colour := re.search(r"(?<!-)color: ?(#[0-9A-Fa-f]{6})", element.get("style", "")):
        source = f'std.text(fill: #rgb("{colour[1]}"), {source})'
    if element.tag in ("mrow", "mfrac") and (in_display := element.get("displaystyle")):
        size = {"1": "script", "2": "sscript"}.get(element.get("scriptlevel", ""), "inline")
        return f"{'display' if in_display == 'true' else size}({source})"
    return source


def _unstyled(element: Element) -> str:
    children = list(element)
    match element.tag:
        case "mi" if len(element.text or "") == 1:
            letter = _symbol(element.text or "")
            return f"upright({letter})" if element.get("mathvariant") == "normal" else f'class("normal", {letter})'
        case "mi" | "mn" | "mtext":
            return _words(element)
        case "mo":
            return _operator(element)
        case "mspace":
            return _space(element.get("width") or element.get("style", ""))
        case "mfrac" if element.get("linethickness", "1").startswith("0"):
            return f"vec(delim: #none, {_arguments(children)})"
        case "mfrac":
            return f"frac({_arguments(children)})"
        case "msqrt":
            return f"sqrt({_row(children)})"
        case "mroot":
            return f"root({_arguments(children[::-1])})"
        case "mphantom":
            return f"std.hide({_row(children)})"
        case "menclose":
            return _enclosed(element.get("notation", ""), _row(children))
        case "mtable":
            return _table(element)
        case "mmultiscripts":
            return _multiscripts(children)
        case tag if tag in _SCRIPTS:
            return _scripted(element)
    return _row(children)


def _arguments(children: Sequence[Element]) -> str:
    return ", ".join(_element(child) or _NOTHING for child in children)


def _symbol(sign: str) -> str:
    return f"\\u{{{ord(sign):x}}}" if len(sign) == 1 and printable(sign) == sign else literal(printable(sign))


def _words(element: Element) -> str:
    source = f"upright({literal(printable(''.join(element.itertext())))})"
    for inner in element.iter():
        if inner.tag in _TEXT_STYLES:
            source = f"{_TEXT_STYLES[inner.tag]}({source.replace('upright', 'italic', inner.tag in ('i', 'em'))})"
    return f'class("normal", {source})'


def _operator(element: Element) -> str:
    sign = element.text or ""
    if sign in INVISIBLE:
        return _space(element.get("lspace", ""))
    source = _symbol(sign)
    if size := re.match(r"[\d.]+em", element.get("minsize", "")):
        source = f"stretch({source}, size: #{size[0]})"
    if element.get("lspace") == element.get("rspace") == "0" and sign in "/|‖.,:+−∗×⋅":
        return f'class("normal", {source})'
    if sign in "|‖" or (sign == "," and element.get("rspace") == "0"):
        kind = {"prefix": "opening", "postfix": "closing"}.get(element.get("form", ""), "normal")
        return f'class("{kind}", {source})'
    return source


def _space(length: str) -> str:
    found = re.search(r"(-?\d*\.?\d+)r?em", length)
    return f"std.h(#({max(-5.0, min(float(found[1]), 20.0)):.3f}em))" if found else ""


def _scripted(element: Element) -> str:
    base, *scripts = element
    body, mark = _element(base) or _NOTHING, scripts[0].text or ""
    side = "under" if element.tag == "munder" else "over"
    if element.get("accent") or element.get("accentunder"):
        if mark in _SPANNING:
            return f"{side}{_SPANNING[mark]}({body})"
        if side == "over" and len(mark) == 1:
            return f"accent({body}, {_symbol(_ACCENTS.get(mark, mark))})"
    if element.tag.startswith("ms"):
        body = f"scripts({body})"
    elif base.get("movablelimits") == "true":
        body = f"limits({body}, inline: #false)"
    else:
        body = f"limits(stretch({body}))" if base.text in _STRETCHING else f"limits({body})"
    return _attached(body, element)


def _attached(body: str, scripted: Element) -> str:
    places = zip(_SCRIPTS[scripted.tag], scripted[1:], strict=True)
    return f"attach({body}, {', '.join(f'{place}: {_script(script)}' for place, script in places)})"


def _script(element: Element) -> str:
    primes = {"′": 1, "″": 2, "‴": 3}.get(element.text or "")
    if primes:
        return f"primes(#{primes})"
    if element.tag in ("mover", "munder") and element[1].tag == "mspace":  # the label of an arrow, and its least width
        return _script(element[0])
    return _element(element) or _NOTHING


def _multiscripts(children: list[Element]) -> str:
    base, *scripts = children
    cut = next((n for n, script in enumerate(scripts) if script.tag == "mprescripts"), len(scripts))
    places = [*zip(("br", "tr"), scripts[:cut], strict=False), *zip(("bl", "tl"), scripts[cut + 1 :], strict=False)]
    return f"attach({_element(base)}, {', '.join(f'{place}: {_script(script)}' for place, script in places)})"


def _enclosed(notation: str, body: str) -> str:
    if "strike" in notation:
        up, down = "updiagonal" in notation, "downdiagonal" in notation
        return f"cancel({body}, inverted: #{str(not up).lower()}, cross: #{str(up and down).lower()})"
    held = f"math.equation(alt: \0, $display({body})$.body)"
    return f"std.box(stroke: #0.5pt, outset: #(y: 0.15em), inset: #0.3em, #{held})"


def _table(table: Element) -> str:
    size = "display" if table.get("displaystyle") == "true" else ""
    rows = [list(row) for row in table]
    ruled_rows = [n for n, row in enumerate(rows) if row and "border-top" in row[0].get("style", "")]
    ruled_rows += [0] * ("border-top" in table.get("style", ""))
    if len(rows) > 1 and not any(len(cell) for cell in rows[-1]):
        rows.pop()  # it only carries the last rule
    widest = max(rows, key=len, default=[])
    ruled_columns = [n for n, cell in enumerate(widest, 1) if "border-right" in cell.get("style", "")]
    ruled_columns += [0] * ("border-left" in table.get("style", ""))
    rules = f"hline: ({''.join(f'{n},' for n in ruled_rows)}), vline: ({''.join(f'{n},' for n in ruled_columns)})"
    lines = [", ".join(_cells(row, size)) or _NOTHING for row in rows]
    gaps = "row-gap: #0.6em, column-gap: #1em" if size else "column-gap: #0.8em"
    return f"mat(delim: #none, augment: #({rules}), {gaps}, {'; '.join(lines) or _NOTHING})"


def _cells(row: list[Element], size: str) -> list[str]:
    """Typst aligns a cell at its `&`. The two halves of an aligned equation are one cell."""
    cells: list[str] = []
    for cell in row:
        style, body = cell.get("style", ""), _row(list(cell))
        if "padding-left: 0;" in style and cells and cells[-1].endswith("&"):
            body = _NOTHING + body  # the sign keeps its space, as after a left side
            cells[-1] += f"{size}({body})" if size else body
            continue
        body = f"{size}({body})" if size else body
        cells.append("&" * ("text-align: left" in style) + body + "&" * ("text-align: right" in style))
    return cells
