"""The figures in a text, and whether one of them is a given value, rounded."""

import bisect
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from relia.run.comparison import TOLERANCE, is_number

_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# pdfium puts a space after a no-break space that justification has stretched.
_FIGURE = re.compile(
    r"(?P<date>\d{4}-\s*\d\d-\s*\d\d(?!\d)|\d\d\.\d\d\.\d{4}(?!\d))"
    r"|\d+(?:\.\d+){2,}"  # a clause
    r"|(?P<digits>−?(?:\d{1,3}(?:\u00a0 ?\d{3})+(?!\d)|\d+)(?:[.,]\d+)?)(?:\s*×\s*10(?P<power>⁻?[⁰¹²³⁴-⁹]{1,3}))?"
    r"|✓!?|✗|\?(?=\u00a0)"
)
_FEWEST_DIGITS = 3  # that relia prints of a result
_LAST_BITS = 1e-9  # relative
_LONGEST_NUMBER = 100  # characters


@dataclass(frozen=True)
class Token:
    """A number, a date in ISO form, a clause's number or a verdict's mark."""

    text: str
    start: int
    end: int
    value: Decimal | None = None

    def shows(self, value: float | date) -> bool:
        if isinstance(value, date) or self.value is None:
            return self.text == str(value)
        step = Decimal(1).scaleb(int(self.value.as_tuple().exponent))
        # Or "1" would pass for 0.996.
        step = min(step, Decimal(1).scaleb(Decimal(value).adjusted() + 1 - _FEWEST_DIGITS)) if value else Decimal(0)
        return abs(float(self.value) - value) <= float(step) / 2 + _LAST_BITS * abs(value)


def figures_from(text: str, start: int = 0) -> Iterator[Token]:
    return map(_token, _FIGURE.finditer(text, start))


def between_figures(text: str) -> list[str]:
    return _FIGURE.sub("\x01", text).split("\x01")


def _token(found: re.Match[str]) -> Token:
    if found["date"]:
        parts = re.findall(r"\d+", found["date"])
        return Token("-".join(parts if len(parts[0]) == 4 else parts[::-1]), *found.span())
    if found["digits"] and len(found["digits"]) < _LONGEST_NUMBER:
        plain = re.sub(r"\s", "", found["digits"]).replace(",", ".").replace("−", "-")
        value = Decimal(f"{plain}e{(found['power'] or '⁰').translate(_RAISED)}")
        return Token(str(value), *found.span(), value)
    return Token(found[0], *found.span())


class Pool:
    """Values that a printed figure may stand for.

    `twins` are results as stated and as computed, where they differ in their last digits.
    """

    def __init__(
        self, values: Iterable[object] = (), printed: Iterable[Token] = (), twins: Sequence[tuple[float, float]] = ()
    ) -> None:
        self._twins = twins
        self._numbers = sorted({float(value) for value in values if is_number(value)})  # type: ignore[arg-type]
        self._printed = {token.text for token in printed}

    def explains(self, token: Token) -> bool:
        return token.text in self._printed

    def same_figure(self, one: Token, other: Token) -> bool:
        """Two machines may round a value that lies on the edge each its own way, or print its last bits."""
        if one.text == other.text or one.value is None or other.value is None:
            return one.text == other.text
        middle = float(one.value + other.value) / 2
        if min(len(token.value.as_tuple().digits) for token in (one, other) if token.value is not None) > 9:
            return abs(float(one.value - other.value)) <= TOLERANCE * abs(middle)
        if any(one.shows(stated) and other.shows(computed) for stated, computed in self._twins):
            return True
        at = bisect.bisect(self._numbers, middle)
        return any(one.shows(value) and other.shows(value) for value in self._numbers[max(0, at - 1) : at + 1])
