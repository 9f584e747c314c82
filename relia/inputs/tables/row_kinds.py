"""Tells the rows that people put among the data from the data: totals, notes, repeated headers, column numbers."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from relia.inputs.columns import Column, Kind
from relia.inputs.tables.header import Located
from relia.inputs.tables.parsed import JOINT, of_type
from relia.inputs.tables.sheet import Row, text_of
from relia.inputs.tables.spelling import fold, folded_words
from relia.language import N_

TITLE = N_("above the header")
EMPTY = N_("empty")
RULE = N_("a dividing line")
TOTALS = N_("totals")
NOTE = N_("a note or a signature")
REPEATED_HEADER = N_("the header again")
COLUMN_NUMBERS = N_("column numbers")
NOTHING_READ = N_("empty in every column that is read")

NUMERIC = (Kind.NUMBER, Kind.COUNT, Kind.NUMBER_OR_CHOICE)


_TOTALS_WORDS = folded_words("итого итог итоги всего total totals subtotal")  # these may go on: "Итого по депо"
_TOTALS_LABELS = _TOTALS_WORDS | folded_words(
    "общий-итог промежуточный-итог сумма среднее в-среднем минимум максимум grand-total sum average mean minimum "
    "maximum σ"
)
_NOTE_WORDS = folded_words(
    "примечание примечания источник составил составила исполнитель подпись проверил проверила сформировано "
    "выгружено страница начальник руководитель директор инженер note notes source prepared checked approved signed "
    "signature generated exported printed page"
)
_FILLERS = ("", fold("x"))  # dashes fold to nothing
_COUNT = re.compile(r"\d{1,7}")
_DATA = re.compile(r"[-+]?\d[\d\s.,:/-]*")


class RowKinds:
    def __init__(self, located: Located) -> None:
        self._placed = list(located.layout.placed.values())
        self._header_rows = [[fold(text) for text in row] for row in located.rows.values()]
        header_leads = [next(filter(None, row), "") for row in self._header_rows]
        self._labels = {*_TOTALS_LABELS, *_NOTE_WORDS, *header_leads}

    def may_be_extra(self, leads: np.ndarray) -> np.ndarray:
        """By the first filled cell of each row: false where the row is surely data."""
        if of_type(leads, str).all() and not re.search(f"{JOINT}[^0-9]", JOINT + JOINT.join(leads.tolist())):
            return np.zeros(len(leads), dtype=bool)
        starts = leads.astype("U3")  # these rule out most rows at once
        suspects = np.isin(starts, [start for start in set(starts.tolist()) if self._may_start_label(start)])
        codes, distinct = pd.factorize(leads[suspects], use_na_sentinel=False)
        suspects[suspects] = np.array([self._is_label(text_of(lead)) for lead in distinct], dtype=bool)[codes]
        return suspects

    def _may_start_label(self, start: str) -> bool:
        folded = fold(start)
        return start.startswith("#") or any(label.startswith(folded) for label in self._labels)

    def _is_label(self, lead: str) -> bool:
        return (
            not fold(lead) or lead.startswith("# ") or fold(lead) in self._labels or _first_word(lead) in self._labels
        )

    def reason_to_skip(self, row: Row) -> str | None:
        texts = [text_of(cell) for cell in row]
        filled = [index for index, text in enumerate(texts) if text]
        if not filled:
            return EMPTY
        folded = [fold(text) for text in texts]
        if not any(folded) and len(texts[filled[0]]) > 2:
            return RULE
        if any(folded[: len(header)] == header for header in self._header_rows):
            return REPEATED_HEADER
        if self._is_totals(texts, filled[0]):
            return TOTALS
        if not any(texts[placed.index] for placed in self._placed):
            return NOTHING_READ
        lead = texts[filled[0]]
        if len(filled) == 1 and (re.match(r"#+\s", lead) or (_first_word(lead) in _NOTE_WORDS and ":" in lead)):
            return NOTE
        return None

    def _is_totals(self, texts: Sequence[str], lead: int) -> bool:
        """A label, and then nothing but numbers: "Total loss" beside a car's number and a date is data."""
        bare = fold(texts[lead]) in _TOTALS_LABELS
        if not bare and _first_word(texts[lead]) not in _TOTALS_WORDS:
            return False
        others = [texts[each.index] for each in self._placed if each.index != lead and each.column.kind not in NUMERIC]
        # A bare label may have counts beside it, unless it is itself the value of a column of words.
        is_value = any(each.index == lead and each.column.kind in (Kind.TEXT, Kind.CHOICE) for each in self._placed)
        counts = bare and not is_value and fold(texts[lead]) in _TOTALS_WORDS
        return all(fold(text) in _FILLERS or (counts and _COUNT.fullmatch(text)) for text in others)

    def is_prose(self, cells: Row, *, set_apart: bool) -> bool:
        """Whether a row at the end, given as the cells that are read, is a note or a signature."""
        filled = [(placed, text) for placed, text in zip(self._placed, map(text_of, cells), strict=True) if text]
        lead, others = filled[0][1] if filled else "", filled[1:]
        if not lead or _DATA.fullmatch(lead) or any(_holds_a_value(placed.column, text) for placed, text in others):
            return False
        if is_marked_note(cells):
            return set_apart or not others or ":" in lead or "___" in others[0][1]
        words = lead.split()
        return set_apart and (len(words) > 2 or (len(words) == 2 and not re.search(r"\d", lead)))


def is_marked_note(cells: Row) -> bool:
    """Whether the row says what it is, by its first word, a line to sign on or a comment sign."""
    texts = list(filter(None, map(text_of, cells)))
    return _first_word(texts[0]) in _NOTE_WORDS or texts[0].startswith("# ") or "___" in "".join(texts)


def _holds_a_value(column: Column, text: str) -> bool:
    return re.search(r"\d", text) is not None or (column.kind in (Kind.CHOICE, Kind.YES_NO) and "___" not in text)


def is_numbering(row: Row) -> bool:
    """Whether the row is 1, 2, 3 …, as printed forms have under the header."""
    texts = [text.strip("().") for text in map(text_of, row) if text]
    return len(texts) > 1 and texts == [str(number) for number in range(1, len(texts) + 1)]


def _first_word(text: str) -> str:
    return fold(re.split(r"[\s:,(]", text, maxsplit=1)[0])
