"""Errors that users read: each says where, what, and what to do."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Self

from relia.language import ngettext

SHOWN_PROBLEMS = 20
_QUOTED_OR_SENTENCE_END = re.compile(r'"[^"]*"|«[^»]*»|(\. (?=[A-ZА-ЯЁ`]))')


class ReliaError(Exception):
    """Anything that relia explains in a message. `status` is the command's exit status."""

    status = 1


class BuildError(ReliaError):
    """A report could not be built from input that looked right."""


class Problem(str):
    """The line that is printed, with its parts as attributes. A part that does not apply is None.

    In a parameter file, `row` is the line and `column` the dotted key.
    """

    file: str | None
    sheet: str | None
    row: int | None
    column: str | None
    value: str | None
    message: str  # without the place

    def __new__(
        cls,
        text: str,
        *,
        message: str | None = None,
        file: str | None = None,
        sheet: str | None = None,
        row: int | None = None,
        column: str | None = None,
        value: str | None = None,
    ) -> Self:
        problem = super().__new__(cls, text)
        problem.file, problem.sheet, problem.row, problem.column, problem.value = file, sheet, row, column, value
        problem.message = message or str(text)
        return problem

    @property
    def remedy(self) -> str | None:
        """What to do. A message says what is wrong in its first sentence, and this in the others."""
        ends = (found.end() for found in _QUOTED_OR_SENTENCE_END.finditer(self.message) if found[1])
        return next((self.message[end:] for end in ends), None)

    def as_dict(self) -> dict[str, str | int | None]:
        parts = ("file", "sheet", "row", "column", "value", "message", "remedy")
        return {part: getattr(self, part) for part in parts} | {"text": str(self)}


class InputError(ReliaError):
    """Bad parameters, tables or usage. Holds the first problems and the count of them all."""

    status = 2

    def __init__(self, *problems: str, total: int | None = None) -> None:
        self.problems = tuple(one if isinstance(one, Problem) else Problem(one) for one in problems[:SHOWN_PROBLEMS])
        self.total = len(problems) if total is None else total
        lines: list[str] = list(self.problems)
        if (hidden := self.total - len(lines)) > 0:
            more = ngettext(
                "… and {n} more problem ({total} in all).", "… and {n} more problems ({total} in all).", hidden
            )
            lines.append(more.format(n=hidden, total=self.total))
        super().__init__("\n".join(lines))

    def in_file(self, file: str) -> Self:
        """Give `file` to the problems that name it only in their text."""
        for problem in self.problems:
            problem.file = problem.file or file
        return self


class Problems:
    """Gathers problems, so that the user sees them all in one run."""

    def __init__(self) -> None:
        self._shown: list[str] = []
        self.total = 0

    def add(self, problem: str) -> None:
        self.add_many([problem], 1)

    def add_many(self, problems: Iterable[str], total: int) -> None:
        """Count `total` problems, but word only as many as will be shown."""
        self._shown += islice(problems, SHOWN_PROBLEMS - len(self._shown))
        self.total += total

    def absorb(self, error: InputError) -> None:
        self.add_many(error.problems, error.total)

    def raise_any(self) -> None:
        if self.total:
            raise InputError(*self._shown, total=self.total)
