"""What the readers of numbers, dates and words share: their result, and ways to treat a column at once."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from relia.inputs.tables.sheet import UNCOMPUTED
from relia.inputs.tables.spelling import fold
from relia.language import _

JOINT = "\0"  # no cell holds it
DASHES = "-‐‑‒–—−"
_DIGITS_TO_ONES = bytes.maketrans(b"0123456789\x01", b"11111111110")
_NO_DATA = frozenset(map(fold, ("n/a", "nan", "nat", "null", "none", "н/д", "нет данных", "no data")))
_ERROR_VALUE = re.compile(
    r"#(?:N/A|Н/Д|(?:DIV/0|VALUE|REF|NAME|NUM|NULL|SPILL|CALC|ДЕЛ/0|ЗНАЧ|ССЫЛКА|ИМЯ|ЧИСЛО|ПУСТО)[!?]|#{3,})|Err:\d{3}"
)


@dataclass
class Parsed:
    """A column's values. Where a cell is faulty, its value means nothing."""

    values: Any
    empty: np.ndarray
    faults: list[tuple[np.ndarray, str]] = field(default_factory=list)  # masks, and messages with {value}
    notes: list[str] = field(default_factory=list)  # for the account of the reading
    choices: np.ndarray | None = None
    decimal: str | None = None  # as stated, or as the cells prove
    point_may_group: np.ndarray | None = None  # cells like 1.234, in a column where nothing proves a decimal point
    date_order: str | None = None
    lacks_unit: bool = False
    were_numbers: np.ndarray | None = None  # identifiers that a spreadsheet held as numbers
    whole_column: set[str] = field(default_factory=set)  # the faults for which the first cell stands
    doubts: list[str] = field(default_factory=list)  # with {column}
    dashes: np.ndarray | None = None  # in a column of yes and no that has no plus to explain them

    @property
    def faulty(self) -> np.ndarray:
        return np.logical_or.reduce([np.zeros(len(self.empty), dtype=bool), *(mask for mask, _text in self.faults)])

    def refuse(self, mask: np.ndarray, message: str, *, once: bool = False) -> None:
        if mask.any():
            self.faults.append((np.arange(len(mask)) == mask.argmax() if once else mask, message))
            self.whole_column |= {message} if once else set()

    def refuse_each(self, messages: Sequence[str | None]) -> None:
        """`messages` has an entry for each cell."""
        for message in dict.fromkeys(filter(None, messages)):
            self.refuse(np.array([each == message for each in messages]), message)

    def spread(self, codes: np.ndarray) -> "Parsed":
        """From a column's distinct cells to all of them. `codes` says which of those each cell is."""
        arrays = ("values", "empty", "choices", "point_may_group", "were_numbers", "dashes")
        taken = {name: array[codes] for name in arrays if (array := getattr(self, name)) is not None}
        spread = replace(self, faults=[], **taken)
        for mask, message in self.faults:
            spread.refuse(mask[codes], message, once=message in self.whole_column)
        return spread


def by_distinct(cells: np.ndarray, read: Callable[[np.ndarray], Parsed]) -> Parsed:
    """Read each distinct cell only once."""
    codes, distinct = pd.factorize(cells)
    if (codes < 0).any():  # a workbook can hold NaN
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    return read(distinct).spread(codes)


def means_no_data(text: str) -> bool:
    return not text.strip(DASHES + " ") or (len(text) < 12 and not text.startswith("#") and fold(text) in _NO_DATA)


def spreadsheet_fault(text: str) -> str | None:
    if text == UNCOMPUTED:
        return _("the formula was saved without its value. Open the file in a spreadsheet, recalculate and save it.")
    if text.startswith(("#", "Err")) and _ERROR_VALUE.fullmatch(text):
        return _("{value} is a spreadsheet's error, not a value. Correct the formula, or type the value in.")
    return None


def of_type(cells: np.ndarray, kind: type) -> np.ndarray:
    if pd.api.types.infer_dtype(cells, skipna=False) == "string":
        return np.full(len(cells), kind is str)
    return np.fromiter((isinstance(cell, kind) for cell in cells), bool, len(cells))


def rewritten(texts: np.ndarray, rewrite: Callable[[str], str]) -> np.ndarray:
    """Rewrite all the texts in one call, joined into one."""
    parts = rewrite(JOINT.join(texts.tolist())).split(JOINT) if len(texts) else []
    return np.fromiter(parts, object, len(texts))


def shapes(texts: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Which shape each text has, and the shapes: 305,20 has the shape 111,11, and 0,5 has 0,1.

    A million numbers or dates have only a few shapes, so each can be looked at with care.
    """

    def blur(joined: str) -> str:
        data = (JOINT + joined).encode("utf-8", "surrogatepass").replace(b"\x01", b"?")
        for lead in (b"\0", b"\0-", b"\0+", "\0−".encode()):
            data = data.replace(lead + b"0", lead + b"\x01")
        return data[1:].translate(_DIGITS_TO_ONES).decode("utf-8", "surrogatepass")

    codes, distinct = pd.factorize(rewritten(texts, blur))
    return codes, distinct.tolist()
