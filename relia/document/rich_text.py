"""Text with emphasis, symbols and references. A plain `str` is always shown exactly as it is."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from string import Formatter
from typing import NamedTuple, Protocol, runtime_checkable

from relia.document.latex import Latex
from relia.document.numbers import day, number
from relia.verdict import Verdict, verdict_label


class Span(NamedTuple):
    style: str  # plain, bold, italic, code, math, reference, or a verdict
    content: str


@dataclass(frozen=True)
class RichText:
    spans: tuple[Span, ...]


Inline = str | RichText


@runtime_checkable
class Labelled(Protocol):
    @property
    def label(self) -> str: ...


Field = Inline | Labelled | Verdict | date | float | None


def text(template: str, /, **values: Field) -> RichText:
    """Fill the `{name}` fields. Markup, `$x_i$` and `**bold**`, is read in the template and never in a value.

    A table, figure, formula or heading gives its number; a `Latex` is set as a symbol; a float gets three digits.
    """
    spans: list[Span] = []
    for index, part in enumerate(template.split("**")):
        style = "bold" if index % 2 else "plain"
        for position, piece in enumerate(re.split(r"\$(.+?)\$", part)):
            spans += [Span("math", piece)] if position % 2 else _filled(piece, values, style)
    return RichText(tuple(span for span in spans if span.content))


def joined(parts: Iterable[Inline | None], separator: str = " ") -> RichText:
    spans = [span for part in parts if part for span in (Span("plain", separator), *spans_of(part))]
    return RichText(tuple(spans[1:]))


def reference(label: str) -> RichText:
    """The number of the block that has this label, wherever in the report it stands."""
    return RichText((Span("reference", label),))


def spans_of(value: Field, style: str = "plain") -> tuple[Span, ...]:
    if isinstance(value, RichText):
        return value.spans
    if isinstance(value, Verdict):
        return (Span(value.value, verdict_label(value)),)
    if isinstance(value, str):
        return (Span("math" if isinstance(value, Latex) else style, str(value)),)
    if isinstance(value, date):
        return (Span(style, day(value)),)
    if value is not None and not isinstance(value, int | float) and isinstance(value, Labelled):
        return (Span("reference", value.label),)
    return (Span(style, number(value)),)


def plain(value: Field) -> str:
    return value if type(value) is str else "".join(span.content for span in spans_of(value))


def _filled(template: str, values: dict[str, Field], style: str) -> Iterator[Span]:
    for literal, name, _format, _conversion in Formatter().parse(template):
        yield Span(style, literal)
        if name is not None:
            yield from spans_of(values[name], style)
