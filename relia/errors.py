"""Errors that users read: each says where, what, and what to do."""

from collections.abc import Iterable
from itertools import islice

from relia.language import ngettext

SHOWN_PROBLEMS = 20


class ReliaError(Exception):
    """Anything that relia explains in a message. `status` is the command's exit status."""

    status = 1


class BuildError(ReliaError):
    """A report could not be built from input that looked right."""


class InputError(ReliaError):
    """Bad parameters, tables or usage. Holds the first problems and the count of them all."""

    status = 2

    def __init__(self, *problems: str, total: int | None = None) -> None:
        self.problems = problems[:SHOWN_PROBLEMS]
        self.total = len(problems) if total is None else total
        lines = list(self.problems)
        if (hidden := self.total - len(lines)) > 0:
            more = ngettext(
                "… and {n} more problem ({total} in all).", "… and {n} more problems ({total} in all).", hidden
            )
            lines.append(more.format(n=hidden, total=self.total))
        super().__init__("\n".join(lines))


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
