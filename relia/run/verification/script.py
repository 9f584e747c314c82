"""A script of what a text must say: its sentences, names and figures in order, with no other figure between them.

Words may stand between the steps, as units and the titles of columns do.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from relia.run.pdf_pages import squeezed
from relia.run.verification.printed_numbers import Pool, Token, figures_from

_BREAK = r"[\s\u200b\u00ad\u2060\ufffe]*"
_LONGEST_GAP = 2000  # characters


@dataclass(frozen=True)
class Words:
    text: str

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """A line may break anywhere, but a name's digits must not be a part of a longer number."""
        letters = squeezed(self.text)
        before = r"(?<!\d)" if letters[:1].isdecimal() else ""
        after = r"(?!\d)" if letters[-1:].isdecimal() else ""
        return re.compile(before + _BREAK.join(map(re.escape, letters)) + after, re.IGNORECASE)


class OneOf:
    def __init__(self, *choices: "Step") -> None:
        self.choices = choices


class AnyOf(OneOf):
    """Any number of these, in any order."""


# A number or a date stands for itself as printed, and None for nothing.
Step = Words | OneOf | float | date | Sequence["Step"] | None


class Reading:
    """A text under a script. `allowed` are the figures that may stand between the steps."""

    def __init__(self, text: str, allowed: Pool | None = None) -> None:
        self._text, self._allowed = text, allowed
        self._furthest = 0

    def departure(self, script: Step, *, to_the_end: bool = True) -> tuple[int, int] | None:
        """Where the text leaves the script, as a span of it; None if it keeps to it."""
        self._furthest = 0
        ends = self._after(script, {0})
        if any(not to_the_end or self._next_required(end) is None for end in ends):
            return None
        stop = self._next_required(self._furthest)
        return self._furthest, stop.end if stop else len(self._text)

    def _after(self, step: Step, starts: set[int]) -> set[int]:
        """Where the step can end, if it starts at one of these places."""
        if step is None or not starts:
            return starts
        if isinstance(step, AnyOf):
            ends, latest = set(starts), starts
            while latest := self._after(OneOf(*step.choices), latest) - ends:
                ends |= latest
            return ends
        if isinstance(step, OneOf):
            return set().union(*(self._after(choice, starts) for choice in step.choices))
        if isinstance(step, Sequence):
            for part in step:
                starts = self._after(part, starts)
            return starts
        ends = {end for start in starts for end in self._ends(step, start)}
        self._furthest = max([self._furthest, *ends])
        return ends

    def _ends(self, step: Words | float | date, start: int) -> Iterator[int]:
        stop = self._next_required(start)
        if isinstance(step, Words):
            found = step.pattern.search(self._text, start, start + _LONGEST_GAP + 4 * len(step.text))
            if found and (stop is None or found.start() <= stop.start):
                yield found.end()
            return
        for token in figures_from(self._text, start):
            if token.shows(step):
                yield token.end
            if token == stop:
                return

    def _next_required(self, start: int) -> Token | None:
        """The first figure or verdict's mark that the script must account for."""
        found = figures_from(self._text, start)
        return next((token for token in found if not (self._allowed and self._allowed.explains(token))), None)
