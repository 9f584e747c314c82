"""A formula as MathML, from which every format sets it, and as one line of text for a screen reader."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from markupsafe import Markup
from math_core import LatexError, LatexToMathML

from relia.document.tex import Dialect, refused

INVISIBLE = "\u2061\u2062\u2063\u2064"  # operators that only say how their neighbours are related
_NAMED = {"&ApplyFunction;": "\u2061", "&InvisibleTimes;": "\u2062", "&nbsp;": "\u00a0"}
_RELATIONS = ("=", "≈", "<", ">", "≤", "≥")
_SHORTEST_STEP = 1  # elements: a lone symbol stays with what it equals
_SCRIPTS = {"msub": "_", "munder": "_", "msup": "^", "mover": "^", "msubsup": "_^", "munderover": "_^"}


@cache
def _converter() -> LatexToMathML:
    return LatexToMathML(fancy_error=False, allow_unreliable_rendering=True)


@lru_cache(maxsize=4096)
def parsed(source: str, display: bool = False) -> Element:
    """Raises BuildError for what is not LaTeX. The tree is shared: do not change it."""
    try:
        markup = _converter().convert_with_local_state(Dialect().plain(source), displaystyle=display)
        root = ElementTree.fromstring(re.sub("|".join(_NAMED), lambda name: _NAMED[name[0]], markup))
    except (LatexError, ElementTree.ParseError, RecursionError) as error:
        raise refused(source, re.sub(r"^\d+: ", "", str(error))) from None
    for element in root.iter():
        for name in {"href", "id"} & set(element.keys()):
            del element.attrib[name]
    return root


@lru_cache(maxsize=4096)
def mathml(source: str, display: str = "inline") -> Markup:
    return _math(parsed(source, display == "block"), display)


@lru_cache(maxsize=4096)
def mathml_steps(source: str) -> Markup:
    """A displayed formula in pieces, so that a narrow screen can break it before an equals sign or at a gap."""
    steps: list[list[Element]] = [[]]
    for element in parsed(source, True):
        if element.tag == "mo" and element.text in _RELATIONS and len(steps[-1]) > _SHORTEST_STEP:
            steps.append([])
        steps[-1].append(element)
        if element.tag == "mspace" and element.get("width") in ("1em", "2em"):
            steps.append([])
    return Markup().join(_math(step, "block") for step in steps if step)


def _math(elements: Iterable[Element], display: str) -> Markup:
    content = "".join(ElementTree.tostring(one, encoding="unicode", short_empty_elements=False) for one in elements)
    return Markup('<math display="{}">{}</math>').format(display, Markup(content))


def spoken(source: str, display: bool = False) -> str:
    """As one would type it: `(a+b)/c`, `x_i^2`."""
    return " ".join(_typed(parsed(source, display)).split()) or source


def _typed(element: Element) -> str:
    parts = [_typed(child) for child in element]
    match element.tag:
        case "mspace":
            return " " if element.get("width") else ""
        case "mphantom":
            return ""
        case "mo":
            sign = element.text or ""
            return " " if sign in INVISIBLE else re.sub("^[=<>≤≥≈≠]$", r" \g<0> ", sign)
        case "mi" | "mn" | "mtext":
            return "".join(element.itertext())
        case "mfrac":
            return (", " if element.get("linethickness") else "/").join(map(_grouped, parts))
        case "msqrt":
            return "√" + _grouped("".join(parts))
        case "mroot":
            return f"{_grouped(parts[0])}^(1/{parts[1]})"
        case "mtable":
            return "; ".join(parts)
        case "mtr":
            return " ".join(parts)
        case "mover" if element.get("accent"):
            return _grouped(parts[0]) + parts[1]
        case tag if tag in _SCRIPTS:
            scripts = zip(_SCRIPTS[tag], parts[1:], strict=True)
            return parts[0] + "".join(sign + _grouped(script) for sign, script in scripts) + " "
    return "".join(parts)


def _grouped(text: str) -> str:
    text = text.strip()
    return text if len(text) == 1 or re.fullmatch(r"[\d.,]+", text) else f"({text})"
