"""What a report is made of. A notebook displays these, and the exporters read them back as JSON."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from enum import Enum, StrEnum, auto
from typing import Any, ClassVar

from relia.document.origin import MARKS as MARKS
from relia.document.origin import Origin as Origin
from relia.document.rich_text import Field, Inline, RichText, spans_of, text
from relia.document.templating import lab_view
from relia.verdict import Caution as Caution
from relia.verdict import Reservation as Reservation
from relia.verdict import Verdict, verdict_label

MIME_TYPE = "application/vnd.relia.block+json"
_labels = map("block-{}".format, itertools.count(1))


def restart_labels() -> None:
    """So that a notebook's outputs do not depend on what its process did before."""
    global _labels
    _labels = map("block-{}".format, itertools.count(1))


@contextmanager
def labels_from(stem: str) -> Iterator[None]:
    """So that blocks which are made again get the same labels."""
    global _labels
    usual, _labels = _labels, map(f"{stem}-{{}}".format, itertools.count(1))
    try:
        yield
    finally:
        _labels = usual


def _new_label() -> str:
    return next(_labels)


class Place(StrEnum):
    """The parts of a report, in their order."""

    TITLE = "title"
    SUMMARY = "summary"
    BODY = "body"
    CONCLUSION = "conclusion"
    LISTS = "lists"  # of abbreviations and sources
    APPENDIX = "appendix"
    LAST_APPENDICES = "last-appendices"


VERDICT_PLACES = (Place.SUMMARY, Place.CONCLUSION)  # a statement there is the verdict of the whole report


def bundle_of(block: dict[str, Any], place: Place) -> dict[str, Any]:
    return {MIME_TYPE: {"place": place.value, "block": block}, "text/html": lab_view(block)}


class Block:
    kind: ClassVar[str]

    def as_json(self) -> dict[str, Any]:
        return {"kind": self.kind, **_fields_as_json(self)}

    def bundle(self, place: Place = Place.BODY) -> dict[str, Any]:
        return bundle_of(self.as_json(), place)

    def _repr_mimebundle_(self, **_options: Any) -> dict[str, Any]:
        return self.bundle()


@dataclass(frozen=True)
class Heading(Block):
    kind = "heading"
    text: Inline
    level: int = 1
    label: str = field(default_factory=_new_label)
    landscape: bool = False  # of an appendix whose tables need the page on its side


@dataclass(frozen=True)
class Paragraph(Block):
    kind = "paragraph"
    text: Inline


@dataclass(frozen=True)
class Items(Block):
    kind = "items"
    items: Sequence[Inline]
    numbered: bool = False


@dataclass(frozen=True)
class Preformatted(Block):
    kind = "preformatted"
    content: str


@dataclass(frozen=True)
class Formula(Block):
    """`lines` are LaTeX: the formula, then the same with the numbers put in. `legend` pairs symbols with meanings."""

    kind = "formula"
    lines: Sequence[str]
    legend: Sequence[tuple[str, Inline]] = ()
    source: Inline = ""  # the clause it comes from
    origin: Origin | None = None
    label: str = field(default_factory=_new_label)
    aliases: Sequence[str] = ()  # further labels
    compared: str = ""  # who compared a reconstructed formula with a clean copy


@dataclass(frozen=True)
class Table(Block):
    """A cell is text, a verdict, a date or a number. `align` has l, c or r for each column; without it, l then r."""

    kind = "table"
    caption: Inline
    header: Sequence[Inline]
    rows: Sequence[Sequence[Field]]
    align: str = ""
    note: Inline = ""
    full_list: str = ""  # CSV of all the rows, where `rows` are only the first
    label: str = field(default_factory=_new_label)
    tiers: Sequence[Sequence[str]] = ()  # for a header of several rows: each column's titles, from the top

    def as_json(self) -> dict[str, Any]:
        width = len(self.header or self.rows[0])
        if any(len(row) != width for row in self.rows) or len(self.align) not in (0, width):
            raise ValueError(f"every row, and `align`, must have the header's {width} columns")
        rows = [[cell if type(cell) is str else _cell_as_json(cell) for cell in row] for row in self.rows]
        header = [_cell_as_json(title) for title in self.header]
        align = self.align or "l" + "r" * (width - 1)
        ready = {"header": header, "rows": rows, "align": align, "tiers": header_cells(self.tiers)}
        return {"kind": self.kind, **_fields_as_json(self, **ready)}


def header_cells(tiers: Sequence[Sequence[str]]) -> list[list[dict[str, Any]]]:
    """Each row's cells. Neighbours that agree down to a tier share its cell, and a last title reaches the bottom."""
    depth = max(map(len, tiers), default=0)
    lowest = [max((level for level, title in enumerate(titles) if title), default=0) for titles in tiers]
    rows: list[list[dict[str, Any]]] = [[] for _level in range(depth)]
    for level, row in enumerate(rows):
        for column, titles in enumerate(tiers):
            spans_below = level < lowest[column] and column and level < lowest[column - 1]
            if spans_below and list(titles[: level + 1]) == list(tiers[column - 1][: level + 1]):
                row[-1]["columns"] += 1
            elif level <= lowest[column]:
                height = depth - level if level == lowest[column] else 1
                row.append({"title": titles[level], "column": column, "columns": 1, "rows": height})
    return rows if all(rows) else []


@dataclass(frozen=True)
class Figure(Block):
    kind = "figure"
    caption: Inline
    content: str  # SVG as it is, or PNG or JPEG in base64
    media_type: str = "image/svg+xml"
    label: str = field(default_factory=_new_label)


@dataclass(frozen=True)
class Statement(Block):
    """A framed statement of conformity: the verdict's word and mark, and its grounds."""

    kind = "statement"
    verdict: Verdict | None
    text: Inline
    reserved: bool = False  # a pass with a reservation that the parties have not accepted

    def as_json(self) -> dict[str, Any]:
        if self.verdict is None:
            return super().as_json() | {"title": "", "tone": ""}
        # A pass with reservations takes the colour of an undecided verdict.
        tone = Verdict.INCONCLUSIVE if self.reserved and self.verdict is Verdict.COMPLIES else self.verdict
        title = [[tone.value, verdict_label(self.verdict, reserved=self.reserved)]]
        return super().as_json() | {"title": title, "tone": tone.value}


@dataclass(frozen=True)
class Notice(Block):
    """Something that the reader must not miss, set off from the text."""

    kind = "notice"
    text: Inline


@dataclass(frozen=True)
class Signatures(Block):
    kind = "signatures"
    signers: Sequence[tuple[str, str]]  # position and name


@dataclass(frozen=True)
class TitlePage(Block):
    kind = "title"
    language: str
    name: str  # "Test report No. 17/2025"
    title: str
    source: str
    subject: str
    date: str
    timestamp: str
    draft: bool
    organisation: str
    address: str
    logo: Figure | None
    approved: Sequence[tuple[str, str]]
    agreed: Sequence[tuple[str, str]]
    city: str = ""
    accreditation: str = ""  # these two are whole lines
    supersedes: str = ""


@dataclass(frozen=True)
class Results(Block):
    """The content of results.json. It is the notebook's last block, so it also proves that every cell ran."""

    kind = "results"
    values: dict[str, Any]

    def as_json(self) -> dict[str, Any]:
        # Jupyter sorts the keys of whatever it saves, so their orders are noted apart.
        return super().as_json() | {"orders": [list(keys) for keys in dict.fromkeys(_key_orders(self.values))]}

    @staticmethod
    def values_of(block: dict[str, Any]) -> dict[str, Any]:
        orders = {frozenset(keys): keys for keys in block.get("orders", ())}

        def ordered(value: Any) -> Any:
            if isinstance(value, dict):
                return {key: ordered(value[key]) for key in orders.get(frozenset(value), value)}
            return [ordered(item) for item in value] if isinstance(value, list) else value

        return ordered(block["values"])


def _key_orders(value: Any) -> Iterator[tuple[str, ...]]:
    if isinstance(value, dict):
        yield tuple(value)
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        yield from _key_orders(item)


class Outcome(Enum):
    """Of the check of an assumption."""

    HOLDS = auto()
    NOT_CONTRADICTED = auto()  # a test of significance found nothing
    HARMLESS = auto()  # the assumption fails, but no pass rests on it
    RESERVATION = auto()
    NOT_CHECKED = auto()


@dataclass(frozen=True)
class Check:
    """A row of the table of assumptions. If it is not checked, `how` says which data would allow it."""

    assumption: Inline
    outcome: Outcome
    how: Inline  # the same for every subject
    found: Inline = ""  # this subject's figures
    subject: str = ""


@dataclass(frozen=True)
class Remark:
    """An entry in the appendix of assumptions and departures."""

    origin: Origin
    text: Inline


Aside = Caution | Remark | Reservation | Check  # each goes to a place of its own
Part = Block | Aside | Iterable["Part"] | None


def paragraph(template: str, /, **values: Field) -> Paragraph:
    return Paragraph(text(template, **values))


def introduced(template: str, block: Table | Figure, /, **values: Field) -> tuple[Paragraph, Table | Figure]:
    """A sentence that refers to the block as `{n}`, and then the block."""
    return paragraph(template, n=block, **values), block


def flattened(parts: Iterable[Part]) -> Iterator[Block | Aside]:
    for part in parts:
        if isinstance(part, Block | Aside):
            yield part
        elif isinstance(part, str | RichText):
            yield Paragraph(part)
        elif part is not None:
            yield from flattened(part)


def _cell_as_json(cell: Field) -> Any:
    spans = spans_of(cell)
    return spans[0].content if len(spans) == 1 and spans[0].style == "plain" else [list(span) for span in spans]


def _fields_as_json(block: Any, **ready: Any) -> dict[str, Any]:
    return {item.name: _as_json(getattr(block, item.name)) for item in fields(block) if item.name not in ready} | ready


def _as_json(value: Any) -> Any:
    if isinstance(value, RichText):
        return _cell_as_json(value)
    if isinstance(value, Block):
        return value.as_json()
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    return str(value) if isinstance(value, str) else value
