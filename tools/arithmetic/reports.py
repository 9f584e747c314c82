"""The formulas of a report: those set apart, those within sentences and tables, and sums written as plain text."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from unittest import mock

import nbformat
from ruamel.yaml import YAML

from relia import installation
from relia.document import charts
from relia.document.blocks import MIME_TYPE
from relia.document.latex import latex
from relia.run.engine import execute
from relia.verdict import Verdict
from tools.arithmetic.equations import Finding, check

_NOT_WORDS = ("content", "full_list", "values", "label")
_NUMBER = r"−?\d+(?:\u00a0\d{3})*(?:[.,]\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?(?:\u00a0?%|\u00a0[^\W\d]+[⁻¹²]*)?"
_OPERAND = rf"\(*{_NUMBER}\)*"
_SUM_IN_TEXT = re.compile(rf"{_OPERAND}(?: ?[+−×·/] ?{_OPERAND})++ [=≈] {_NUMBER}")
_SIGNS = str.maketrans({"×": r"\times ", "·": r"\cdot ", "−": "-", "≈": "="})


def check_report(params_file: Path, overrides: Sequence[str] = ()) -> list[Finding]:
    """Run the method's notebook, without drawing its figures. This leaves an IPython shell in the process."""
    parameters = YAML(typ="safe").load(params_file)
    notebook = nbformat.read(installation.notebook(parameters["method"]), as_version=4)
    given = {"params_file": params_file.name, "overrides": list(overrides)}
    with mock.patch.object(charts, "as_svg", return_value="<svg></svg>"):
        execution = execute(notebook, given, params_file.absolute().parent)
    if execution.error:
        raise execution.error
    outputs = [output for cell in execution.notebook.cells for output in cell.get("outputs", [])]
    payloads = [output["data"].get(MIME_TYPE) for output in outputs if "data" in output]
    return check_blocks(payloads, confidence=parameters.get("confidence", 0.9))


def check_blocks(blocks: Any, *, confidence: float | None = None) -> list[Finding]:
    """Of blocks in their JSON form."""
    return [finding for formula in formulas_in(blocks) for finding in check(formula, confidence=confidence)]


def formulas_in(node: Any) -> Iterator[str]:
    if isinstance(node, str):
        yield from map(_as_latex, _SUM_IN_TEXT.findall(node))
    elif isinstance(node, dict):
        yield from _unbroken(node.get("lines", []))
        yield from formulas_in([value for key, value in node.items() if key not in (*_NOT_WORDS, "lines")])
    elif isinstance(node, list) and node and all(map(_is_span, node)):
        yield from (content for style, content in node if style == "math")
        yield from formulas_in("".join("$" if style == "math" else content for style, content in node))
    elif isinstance(node, list):
        for item in node:
            yield from formulas_in(item)


def _is_span(node: Any) -> bool:
    if not (isinstance(node, list) and len(node) == 2 and all(isinstance(part, str) for part in node)):
        return False
    return node[0] in ("plain", "bold", "italic", "code", "math", "reference", *Verdict)


def _unbroken(lines: Sequence[str]) -> list[str]:
    """A line that starts with a sign goes on from the one before it."""
    whole: list[str] = []
    for line in lines:
        if whole and line.lstrip().startswith(("=", "+", "-", r"\times", r"\cdot")):
            whole[-1] += " " + line
        else:
            whole.append(line)
    return whole


def _as_latex(text: str) -> str:
    pieces = re.split(f"({_NUMBER})", text)
    pieces[0::2] = [signs.translate(_SIGNS) for signs in pieces[0::2]]
    pieces[1::2] = [latex("@number", number=number) for number in pieces[1::2]]
    return "".join(pieces)
