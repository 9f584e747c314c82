"""Whether the sides of each printed equation agree."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from scipy import stats

from relia.document.numbers import WORKING_DIGITS
from tools.arithmetic.expressions import FUNCTIONS, Expression, Number, Unreadable, evaluate, leaves, parse, tokens_of

# What a few five-digit operands can lose between them. Any other result must come out to its last digit, within one.
WORKING_PRECISION = 2e-4
_RELATIONS = {"=": "=", r"\approx": "=", "<": "≤", r"\le": "≤", r"\leq": "≤", ">": "≥", r"\ge": "≥", r"\geq": "≥"}
_OPENING, _CLOSING = ("{", "(", "["), ("}", ")", "]")


@dataclass(frozen=True)
class Finding:
    """One comparison of two sides, or an equation that could not be worked. `fault` is empty if all is well."""

    latex: str
    fault: str = ""


@dataclass(frozen=True)
class _Side:
    sign: str  # of its relation to the side before it
    tokens: list[str]


def check(latex: str, *, confidence: float | None = None) -> list[Finding]:
    """Work every equation in `latex`. The cyclic method's bound F(N; P) needs the report's `confidence`."""
    functions = dict(FUNCTIONS)
    if confidence:
        functions["F"] = lambda n, p: stats.beta.ppf(1 - confidence, n * p + 1, n * (1 - p) + 1)
    findings = []
    for sides in _equations(tokens_of(latex)):
        equation = " ".join(token for side in sides for token in (side.sign, *side.tokens) if token)
        try:
            findings += [Finding(equation, fault) for fault in _compared(sides, functions)]
        except (ValueError, ArithmeticError, TypeError) as error:
            findings.append(Finding(equation, f"cannot be worked: {error}"))
    return findings


def _equations(tokens: list[str]) -> Iterator[list[_Side]]:
    """Equations that share a line are parted by a wide space."""
    sides, depth = [_Side("", [])], 0
    for token, following in pairwise([*tokens, ""]):
        depth += (token in _OPENING) - (token in _CLOSING)
        if token in (r"\quad", r"\qquad"):
            yield sides
            sides = [_Side("", [])]
        elif token in _RELATIONS and not depth:
            sides.append(_Side(token, []))
        elif token != "," or following not in (r"\quad", r"\qquad"):
            sides[-1].tokens.append(token)
    yield sides


def _has_numbers(tokens: list[str]) -> bool:
    """Numbers that were put in, or digits with no symbol among them."""
    if any(re.match(r"\\text\{[^{}]*[\d—∞]", token) for token in tokens):
        return True
    has_symbols = any(re.fullmatch(r"[A-Za-z]|_.*|\\(?!cdot|times|frac|sqrt|ln|exp)[A-Za-z]+", one) for one in tokens)
    return not has_symbols and any(token[0].isdigit() for token in tokens)


def _compared(sides: list[_Side], functions: dict) -> Iterator[str]:
    """The fault, or an empty text, for each side in numbers against the last such side before it."""
    if len(sides) == 1 and sides[0].tokens[:1] == ["("] and "=" in sides[0].tokens:  # a remark such as (m = 10.3)
        [sides] = _equations(sides[0].tokens[1:-1])
    earlier: Expression | None = None
    relation, left_as_symbol = "=", ""
    for side in sides:
        if _RELATIONS.get(side.sign, "=") != "=":
            relation, left_as_symbol = _RELATIONS[side.sign], ""
        if not _has_numbers(side.tokens):
            continue
        cut_short = side.tokens[-2:] == ["+", r"\ldots"]
        expression = parse(side.tokens[:-2] if cut_short else side.tokens, functions)
        if symbols := [leaf for leaf in leaves(expression) if isinstance(leaf, str)]:
            left_as_symbol = symbols[0]  # a law with its coefficients, such as a plan's boundary, has no result
            continue
        if left_as_symbol and isinstance(expression, Number):
            raise Unreadable(f"no number is put in for {left_as_symbol}")
        if earlier is not None:
            yield _disagreement(earlier, relation, expression)
        earlier, left_as_symbol = expression, ""
        relation = "≤" if cut_short else "="


def _disagreement(left: Expression, relation: str, right: Expression) -> str:
    worked, printed = evaluate(left), evaluate(right)
    gap = {"=": abs(worked - printed), "≤": worked - printed, "≥": printed - worked}[relation]
    noise = 1e-12 * abs(printed)
    last_digit = right.step if isinstance(right, Number) else 0.0
    rounding = _rounding(left) + (last_digit / 2 or _rounding(right))
    if not gap <= rounding + noise:
        return f"is wrong: the numbers give {worked:.10g}, against {printed:.10g}"
    is_working = not isinstance(right, Number) or (right.digits == WORKING_DIGITS and right.may_be_rounded)
    if gap > max(last_digit, WORKING_PRECISION * abs(printed) * is_working) + noise:
        return f"has too few digits to be repeated: they give {worked:.10g}, against {printed:.10g}"
    return ""


def _rounding(expression: Expression) -> float:
    """How far the value can move when each rounded number moves by half of its last digit."""
    value = evaluate(expression)
    rounded = [leaf for leaf in leaves(expression) if isinstance(leaf, Number) and leaf.may_be_rounded]
    return math.fsum(max(abs(evaluate(expression, one, by) - value) for by in (-0.5, 0.5)) for one in rounded)
