"""Marks that stand for the cell above."""

import re

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.inputs.tables.parsed import Parsed
from relia.inputs.tables.sheet import text_of
from relia.language import _

_DITTO = re.compile(
    r"""[-‐‑–—−_ ]*(?:/[ -]?/|[↑^]|(?<=-)/(?=-)|т/ж|аналогично|как выше|"""
    r"""\|\||\\\\|["«»“”„″〃]{1,2}|''|,,|т[оo][ -]?ж[еe](?: самое)?|"""
    r"""(?:та|тот|там|те|такой|такая) же|ditto|do\.|idem|same|(?:same )?as above|см\. выше)[-‐‑–—−_ .]*""",
    re.IGNORECASE,
)
_LONGEST = 20


def is_ditto(text: str) -> bool:
    return len(text) <= _LONGEST and _DITTO.fullmatch(text) is not None


def find_dittos(cells: np.ndarray, kind: Kind, parsed: Parsed) -> bool:
    """Whether the column has any. Where words are not expected, they are among its faults."""
    if kind not in (Kind.IDENTIFIER, Kind.TEXT):
        return bool(parsed.faults) and any(is_ditto(text_of(cell)) for cell in pd.unique(cells[parsed.faulty]))
    texts = parsed.values.tolist()
    return not (kind is Kind.IDENTIFIER and "".join(texts).isdigit()) and any(map(is_ditto, set(texts)))


def fill_dittos(cells: np.ndarray) -> tuple[str, np.ndarray]:
    """Put the value above in place of each mark. Returns a note of it, and the marks with no value above them."""
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    marks = np.array([is_ditto(text_of(cell)) for cell in distinct], dtype=bool)[codes]
    note = _('"{mark}" read as the value above, in cells: {count}')
    note = note.format(mark=text_of(cells[marks.argmax()]), count=marks.sum())
    above = np.maximum.accumulate(np.where(marks, -1, np.arange(len(cells))))
    orphans = marks & ((above < 0) | (cells[above] == ""))
    cells[marks & ~orphans] = cells[above[marks & ~orphans]]
    return note if marks.any() else "", orphans
