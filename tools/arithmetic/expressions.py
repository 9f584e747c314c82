"""One side of a printed equation, read from its LaTeX. It shares no code with the calculation that it checks."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from scipy import special, stats

_TOKEN = re.compile(
    r"\\text\{[^{}]*\}(?:\\times 10\^\{-?\d+\})?"
    r"|_(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|.)"  # a subscript is part of a name, whatever it holds
    r"|\\chi\^2|\^\*|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|\S"
)
_PRINTED = re.compile(
    r"\\text\{(?P<digits>−?\d+(?:\u00a0\d{3})*(?:[.,]\d+)?)(?P<unit>\u00a0?%|\u00a0[^\W\d][^{}]*)?\}"
    r"(?:\\times 10\^\{(?P<power>-?\d+)\})?"
)
_GREEK = "alpha beta gamma delta Delta varepsilon eta theta lambda Lambda mu rho sigma Sigma tau varphi omega"
_NAME = re.compile("|".join(["[A-Za-z]", *(rf"\\{letter}" for letter in _GREEK.split())]))
_OVER_RECORDS = (r"\sum", r"\prod")  # with no printed limits, these stand for a value as a symbol does
_LAYOUT = (r"\left", r"\right", r"\,", r"\;", r"\!", "\\ ")
_OPERATORS = {"+": operator.add, "-": operator.sub, "/": operator.truediv, r"\cdot": operator.mul}
_OPERATORS[r"\times"] = operator.mul
_NOISE = 1e-9  # so that 3.0000000000000004 is not rounded up to 4
_BRACKETS: dict[str, tuple[str, Callable[[float], float]]] = {
    "(": (")", float),
    "[": ("]", float),
    "{": ("}", float),
    "|": ("|", abs),
    r"\lceil": (r"\rceil", lambda value: math.ceil(value - _NOISE)),
    r"\lfloor": (r"\rfloor", lambda value: math.floor(value + _NOISE)),
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    r"\exp": math.exp,
    r"\ln": math.log,
    r"\min": min,
    r"\max": max,
    r"\Gamma": math.gamma,
    r"\Phi": stats.norm.cdf,
    r"\chi^2": lambda level, degrees: stats.chi2.ppf(level, degrees) if degrees else 0.0,
    "B": stats.beta.ppf,
}


class Unreadable(ValueError):
    pass


@dataclass(frozen=True, eq=False)
class Number:
    """A number that was put in. `step` is the worth of its last printed digit."""

    value: float
    step: float
    digits: int  # significant
    may_be_rounded: bool


@dataclass(frozen=True)
class Operation:
    function: Callable[..., float]
    operands: tuple["Expression", ...]


# A float is a constant of the formula itself, and a str is a symbol that no number has replaced.
Expression = Number | Operation | float | str


def tokens_of(latex: str) -> list[str]:
    return [token for token in _TOKEN.findall(latex) if token not in _LAYOUT]


def leaves(expression: Expression) -> Iterator[Number | float | str]:
    if isinstance(expression, Operation):
        for operand in expression.operands:
            yield from leaves(operand)
    else:
        yield expression


def evaluate(expression: Expression, moved: Number | None = None, by: float = 0.0) -> float:
    """The value, with the number `moved` changed by so many units of its last digit."""
    if isinstance(expression, Operation):
        return float(expression.function(*(evaluate(operand, moved, by) for operand in expression.operands)))
    if isinstance(expression, Number):
        return expression.value + by * expression.step * (expression is moved)
    return float(expression)


def parse(tokens: list[str], functions: Mapping[str, Callable[..., float]] = FUNCTIONS) -> Expression:
    parser = _Parser(tokens, functions)
    expression = parser.sum()
    if parser.next:
        raise Unreadable(f"cannot read on from {parser.next}")
    return expression


def _with_value(expression: Expression, symbol: str, value: int) -> Expression:
    if isinstance(expression, Operation):
        return Operation(expression.function, tuple(_with_value(one, symbol, value) for one in expression.operands))
    return float(value) if expression == symbol else expression


def _number(printed: re.Match[str]) -> Number:
    digits = printed["digits"].replace("\u00a0", "").replace(",", ".").replace("−", "-")
    whole, _point, decimals = digits.lstrip("-").partition(".")
    power = int(printed["power"] or 0) - 2 * (printed["unit"] or "").endswith("%")
    # Nothing is rounded to under three digits, and a whole number of under five is a count or a given value.
    fewest = 3 if decimals else 5
    significant = len((whole + decimals).lstrip("0"))
    return Number(float(f"{digits}e{power}"), 10.0 ** (power - len(decimals)), significant, significant >= fewest)


class _Parser:
    def __init__(self, tokens: list[str], functions: Mapping[str, Callable[..., float]]) -> None:
        self._left = tokens[::-1]
        self._functions = functions

    @property
    def next(self) -> str:
        return self._left[-1] if self._left else ""

    def sum(self) -> Expression:
        total = self._product()
        while self.next in ("+", "-"):
            total = Operation(_OPERATORS[self._take()], (total, self._product()))
        return total

    def _product(self) -> Expression:
        product = self._power()
        while self.next not in ("", "+", "-", ";", ")", "]", "}", "|", r"\rceil", r"\rfloor"):
            function = _OPERATORS[self._take()] if self.next in _OPERATORS else operator.mul
            product = Operation(function, (product, self._power()))
        return product

    def _power(self) -> Expression:
        if self._accept("-"):
            return Operation(operator.neg, (self._power(),))
        base = self._atom()
        if not self._accept("^"):
            return base
        if isinstance(base, Number) and base.value < 0:
            raise Unreadable("a negative number under a power needs brackets")
        return Operation(math.pow, (base, self._atom()))

    def _atom(self) -> Expression:
        token = self._take()
        if printed := _PRINTED.fullmatch(token):
            self._skip_unit(begun=bool(printed["unit"]))
            return _number(printed)
        if token[0].isdigit():
            return float(token)
        if token in _BRACKETS:
            closing, function = _BRACKETS[token]
            inside = self.sum()
            self._expect(closing)
            return Operation(function, (inside,))
        if token == r"\frac":
            return Operation(operator.truediv, (self._atom(), self._atom()))
        if token == r"\sqrt" and self.next == "{":
            return Operation(math.sqrt, (self._atom(),))
        if token in self._functions and self._accept("("):
            return Operation(self._functions[token], self._arguments())
        if token == r"\ln":
            return Operation(math.log, (self._power(),))
        if token == r"\sum" and (index := re.fullmatch(r"_\{([a-z])=(\d)\}", self.next)):
            self._take()
            return self._series(index[1], int(index[2]))
        if token == "C" and _PRINTED.fullmatch(self.next[2:-1]):  # the binomial coefficient
            size = parse([self._take()[2:-1]])
            self._expect("^")
            return Operation(special.binom, (size, self._atom()))
        if token == "e" and self.next == "^":
            return math.e
        return self._symbol(token)

    def _series(self, index: str, first: int) -> Expression:
        self._expect("^")
        last, term = round(evaluate(self._atom())), self._product()
        terms = tuple(_with_value(term, index, value) for value in range(first, last + 1))
        return Operation(lambda *values: math.fsum(values), terms)

    def _arguments(self) -> tuple[Expression, ...]:
        arguments = [self.sum()]
        while self._accept(";"):
            arguments.append(self.sum())
        self._expect(")")
        return tuple(arguments)

    def _symbol(self, token: str) -> str:
        if token in (r"\hat", r"\bar"):
            self._atom()
        elif not _NAME.fullmatch(token) and token not in _OVER_RECORDS:
            raise Unreadable(f"{token} is not known")
        while self.next.startswith("_") or self.next in ("'", "^*"):
            token += self._take()
        return token

    def _skip_unit(self, *, begun: bool) -> None:
        if re.fullmatch(r"\\text\{\u00a0[^\W\d][^{}]*\}", self.next) or self._left == ["g"]:
            self._take()
            begun = True
        if begun and self._accept("^"):
            self._atom()

    def _take(self) -> str:
        if not self._left:
            raise Unreadable("it ends too soon")
        return self._left.pop()

    def _accept(self, token: str) -> bool:
        return self.next == token and bool(self._take())

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            raise Unreadable(f"{token} is missing")
