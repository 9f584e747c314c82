"""A sheet of cells, whichever format it came from."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from relia.inputs.quantities import Quantity, parse_unit
from relia.inputs.tables.spelling import visible
from relia.language import _

Cell = str | float | datetime | timedelta  # "" where empty
Row = Sequence[Cell]
Batch = Sequence[Row] | np.ndarray  # rows that follow one another
UNCOMPUTED = "=…"  # stands for a formula that was saved without its value
_QUOTED_LENGTH = 80
_BATCH_ROWS = 2000


class Merge(NamedTuple):
    """Merged cells. Rows count from 1 and columns from 0; both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


class Place(str):
    """A file and its sheet, as messages name them."""

    file: str
    sheet: str | None

    def __new__(cls, file: str, sheet: str | None = None) -> Self:
        text = file if sheet is None else _('{file}, sheet "{sheet}"').format(file=file, sheet=sheet)
        place = super().__new__(cls, text)
        place.file, place.sheet = file, sheet
        return place


class Formatted(float):
    """A number whose format shows it in thousands, or with a unit. The header may speak of either."""

    scale: float  # what it is divided by to be shown
    unit: Quantity | None


@dataclass
class Marks:
    """How a sheet's rows look, where that may say that they do not count. Rows count from 1 and columns from 0."""

    hidden: set[int] = field(default_factory=set)
    folded: set[int] = field(default_factory=set)  # those of them that are in a closed group of an outline
    struck: set[tuple[int, int]] = field(default_factory=set)  # the row and column of each struck-through value

    def hide(self, row: int, *, in_outline: bool = False) -> None:
        self.hidden.add(row)
        if in_outline:
            self.folded.add(row)


@dataclass(frozen=True)
class Sheet:
    place: Place
    format: str
    batches: Callable[[], Iterator[Batch]]  # from row 1, anew at each call
    name: str | None = None
    merges: Sequence[Merge] = ()
    encoding: str | None = None
    separator: str | None = None
    last_line_ended: bool = True
    doubts: tuple[str, ...] = ()
    deleted: Sequence[int] = ()  # rows that the file itself marks so, and that are given as empty
    marks: Marks = field(default_factory=Marks)

    def rows(self) -> Iterator[Row]:
        for batch in self.batches():
            yield from batch.tolist() if isinstance(batch, np.ndarray) else batch


def in_batches(rows: Callable[[], Iterator[Row]]) -> Callable[[], Iterator[Batch]]:
    def batches() -> Iterator[Batch]:
        remaining = rows()
        while batch := list(islice(remaining, _BATCH_ROWS)):
            yield batch

    return batches


@dataclass(frozen=True)
class Workbook:
    names: Sequence[str]
    hidden: frozenset[str]
    sheet: Callable[[str], Sheet]  # loads a sheet by its name


def as_cell(value: object) -> Cell:
    """A workbook's value as one of the few types of cell."""
    if isinstance(value, str):
        return value.replace("\0", "")
    if isinstance(value, float | datetime | timedelta):
        return value
    if isinstance(value, int):
        return str(value).upper() if isinstance(value, bool) else float(value)
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    return datetime.combine(value, time.min) if isinstance(value, date) else ""


def changes_meaning(number_format: str) -> bool:
    """Whether a format shows more than the number holds: leading zeros, a percentage, thousands or a unit."""
    return isinstance(as_shown(1.0, number_format), str | Formatted)


def as_shown(number: float, number_format: str) -> Cell:
    bare = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format).partition(";")[0]
    if "%" in bare:
        return f"{number * 100:.12g}%"
    if re.fullmatch("#*0{2,30}", bare) and number >= 0 and number.is_integer():
        return f"{number:.0f}".zfill(bare.count("0"))
    thousands = re.search(r"[0#?](,+)(?![0#?,])", bare)
    literals = re.findall(r'"([^"]*)"|\\(.)', number_format.partition(";")[0])
    unit = parse_unit("".join(map("".join, literals)))
    if not thousands and not unit:
        return number
    formatted = Formatted(number)
    formatted.scale, formatted.unit = 1000.0 ** min(len(thousands[1]), 4) if thousands else 1.0, unit
    return formatted


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return visible(cell)
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    """A cell for a message: on one line, short, and with no control characters for a terminal to obey."""
    text = " ".join(re.sub("[\x00-\x1f\x7f-\x9f]", " ", text_of(cell)).split())
    return text if len(text) <= _QUOTED_LENGTH else text[: _QUOTED_LENGTH - 1] + "…"


def in_quotes(text: str) -> str:
    return _('"{text}"').format(text=quoted(text))


def listed(texts: Sequence[str], most: int = 15) -> str:
    return ", ".join(in_quotes(text) for text in texts[:most]) + (", …" if len(texts) > most else "")


def in_yaml(value: str | Sequence[str]) -> str:
    """For advice that is to be pasted into a parameter file."""
    return json.dumps(value, ensure_ascii=False)


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
