"""Tells the rows that people put among the data from the data: totals, notes, repeated headers, column numbers."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

import numpy as np
import pandas as pd

from relia.inputs.columns import Column, Kind
from relia.inputs.tables.date_forms import written_date
from relia.inputs.tables.ditto import is_ditto
from relia.inputs.tables.header import Located
from relia.inputs.tables.parsed import JOINT, of_type
from relia.inputs.tables.sheet import Row, text_of
from relia.inputs.tables.spelling import fold, folded_words
from relia.language import N_

TITLE = N_("above the header")
EMPTY = N_("empty")
DELETED = N_("marked as deleted")
RULE = N_("a dividing line")
TOTALS = N_("totals")
GROUP_SUMS = N_("the sums of a group of rows")
SECTION = N_("the title of a section")
REPEATED_TITLE = N_("the title again")
NOTE = N_("a note or a signature")
REPEATED_HEADER = N_("the header again")
COLUMN_NUMBERS = N_("column numbers")
NOTHING_READ = N_("empty in every column that is read")

NUMERIC = (Kind.NUMBER, Kind.COUNT, Kind.NUMBER_OR_CHOICE)


_TOTALS_WORDS = folded_words("итого итог итоги всего подытог total totals subtotal")  # these may go on: "Итого по депо"
_LAST_WORDS = _TOTALS_WORDS | folded_words("среднее количество результат average count result")  # "Южное Итог"
_TOTALS_LABELS = _TOTALS_WORDS | folded_words(
    "общий-итог промежуточный-итог сумма среднее в-среднем минимум максимум grand-total sum average mean minimum "
    "maximum σ"
)
_NOTE_WORDS = folded_words(
    "примечание примечания источник составил составила исполнитель подпись проверил проверила сформировано "
    "выгружено страница начальник руководитель директор инженер note notes source prepared checked approved signed "
    "signature generated exported printed page стр исп тел мп утверждаю согласовано ответственный главный гл зам "
    "заместитель нач мастер механик бухгалтер председатель представитель сформирован распечатано"
)
_OTHER_OPENINGS = folded_words("количество кол-во число number record row лист продолжение окончание")
_OPENINGS = _TOTALS_LABELS | _NOTE_WORDS | _OTHER_OPENINGS
# A line to sign on, initials beside a name, a place for the seal, or a date as a signer writes it.
_SIGNATURE = re.compile(r"___|\b[А-ЯЁA-Z]\. ?[А-ЯЁA-Z]\.|^[«\"“]\s*\d{0,2}\s*[»\"”]|\((?:подпись|signature)\)")
_DATE_OR_PHONE = re.compile(r"\d{1,2}\.\d{1,2}\.\d{2,4}.*|\d{4}-\d\d-\d\d.*|\+\d[\d\s()-]+|.*\(\d+\)[\d\s-]+")
_PART_OF_TOTALS = re.compile(r"(?:в т\. ?ч|в том числе|из них|средн\w+|в среднем|of which|average)\b", re.IGNORECASE)
_SUM_LABELS = _TOTALS_WORDS | folded_words("общий-итог промежуточный-итог сумма grand-total sum σ")
RECORD_TALLY = re.compile(
    r"(?:(?:всего|итого|количество|кол-во|число|total|number of) (?:записей|строк|records|rows|entries)|"
    r"(?:record|row) count)\s*(?::\s*[\d ]*)?$",
    re.IGNORECASE,
)
_PAGE = re.compile(
    r"(?:страница|стр\.|лист|page) \d+(?: ?(?:из|of|/) ?\d+)?|(?:продолжение|окончание) табл\w*\.?[ \d.]*",
    re.IGNORECASE,
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_FILLERS = ("", fold("x"))  # dashes fold to nothing
_COUNT = re.compile(r"\d{1,7}")
_DATA = re.compile(r"[-+]?\d[\d\s.,:/-]*")


class RowKinds:
    def __init__(self, located: Located) -> None:
        self._placed = list(located.layout.placed.values())
        self._header_rows = [[fold(text) for text in row] for row in located.rows.values()]
        self._titles = [list(filter(None, map(fold, row))) for row in located.above.values()]
        header_leads = [next(filter(None, row), "") for row in (*self._header_rows, *self._titles)]
        self._lead = located.layout.lead
        self._first_column = next((index for index, header in enumerate(located.layout.headers) if header), 0)
        self._merged_across = {(merge.top, merge.left) for merge in located.sheet.merges if merge.right > merge.left}
        self._labels = {*_OPENINGS, *header_leads}
        # "Group 12" under "Group" is data. Among several columns a title shows by its empty cells; with one it cannot.
        self._openings = _OPENINGS if len(self._placed) > 1 else self._labels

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
            not fold(lead) or lead.startswith("# ") or fold(lead) in self._labels or _first_word(lead) in self._openings
        )

    def reason_to_skip(self, number: int, row: Row) -> str | None:
        texts = [text_of(cell) for cell in row]
        filled = [index for index, text in enumerate(texts) if text]
        if not filled:
            return EMPTY
        folded = [fold(text) for text in texts]
        if not any(folded) and len(texts[filled[0]]) > 2 and not is_ditto(texts[filled[0]]):
            return RULE
        if any(folded[: len(header)] == header for header in self._header_rows):
            return REPEATED_HEADER
        words = list(filter(None, folded))
        if words in self._titles and not any(_DATA.fullmatch(texts[each.index]) for each in self._placed):
            return REPEATED_TITLE
        lead = texts[filled[0]]
        if self._is_totals(texts, filled[0]) or (len(filled) <= 2 and RECORD_TALLY.match(lead)):
            return TOTALS
        if len(filled) == 1 and len(self._placed) > 1 and _PAGE.fullmatch(lead):
            return NOTE
        if len(filled) == 1 and (re.match(r"#+\s", lead) or (_first_word(lead) in _NOTE_WORDS and ":" in lead)):
            return NOTE
        if len(filled) == 1 and self._is_section(number, filled[0], lead):
            return SECTION
        if not any(texts[placed.index] for placed in self._placed):
            return NOTHING_READ
        return None

    def _is_section(self, number: int, index: int, text: str) -> bool:
        """Whether a row's only cell is a title. Among identifiers, only the other rows can show that."""
        if not has_a_word(text) or is_ditto(text) or written_date(text):
            return False
        kinds = {placed.column.kind for placed in self._placed if placed.index == index}
        may_be_a_name = Kind.IDENTIFIER in kinds and self._lead is not None and self._lead.index == index
        is_first = index <= self._first_column and not may_be_a_name and kinds.isdisjoint((Kind.CHOICE, Kind.YES_NO))
        return (number, index) in self._merged_across or (is_first and len(self._placed) > 1)

    def _is_totals(self, texts: Sequence[str], lead: int) -> bool:
        """A label, and then nothing but numbers: "Total loss" beside a car's number and a date is data."""
        bare = fold(texts[lead]) in _TOTALS_LABELS
        is_unnamed = self._lead is not None and not texts[self._lead.index]
        if (
            not bare
            and _first_word(texts[lead]) not in _TOTALS_WORDS
            and not (is_unnamed and names_totals(texts[lead]))
        ):
            return False
        others = [texts[each.index] for each in self._placed if each.index != lead and each.column.kind not in NUMERIC]
        # A bare label may have counts beside it, unless it is itself the value of a column of words.
        is_value = any(each.index == lead and each.column.kind in (Kind.TEXT, Kind.CHOICE) for each in self._placed)
        is_for_a_date = any(each.index == lead and each.column.kind is Kind.DATE for each in self._placed)
        counts = (bare and not is_value and fold(texts[lead]) in _TOTALS_WORDS) or is_for_a_date
        year = next((texts[each.index] for each in self._placed if each.column.key == "year"), "")
        if not bare and year.isdigit() and texts[lead].isascii():  # the group "Total flow meters"
            return False
        return all(fold(text) in _FILLERS or (counts and _COUNT.fullmatch(text)) for text in others)

    def is_prose(self, cells: Row, *, set_apart: bool) -> bool:
        """Whether a row at the end, given as the cells that are read, is a note or a signature."""
        filled = [(placed, text) for placed, text in zip(self._placed, map(text_of, cells), strict=True) if text]
        lead, others = filled[0][1] if filled else "", filled[1:]
        if lead.endswith(":") and _first_word(lead) in _NOTE_WORDS and len(others) < 2:
            return True
        if (
            not lead
            or is_ditto(lead)
            or _DATA.fullmatch(lead)
            or any(_holds_a_value(placed.column, text) for placed, text in others)
        ):
            return False
        if is_marked_note(cells):
            return set_apart or not others or ":" in lead or _SIGNATURE.search(others[0][1]) is not None
        words = lead.split()
        return set_apart and (len(words) > 2 or (len(words) == 2 and not re.search(r"\d", lead)))

    def may_follow_a_note(self, cells: Row) -> bool:
        """Whether a row under a signature could be part of it, as a date, a telephone or a name is."""
        filled = [(placed, text) for placed, text in zip(self._placed, map(text_of, cells), strict=True) if text]
        values = [text for placed, text in filled[1:] if _holds_a_value(placed.column, text)]
        lead = filled[0][1] if filled else ""
        if lead.endswith(":") and len(filled) == 2 and _DATE_OR_PHONE.fullmatch(filled[1][1]):
            return True
        is_words = re.fullmatch(r"\D{3,}|.* .* .*", lead) or _DATE_OR_PHONE.fullmatch(lead) or is_marked_note(cells)
        return bool(is_words) and not values


def is_marked_note(cells: Row) -> bool:
    """Whether the row says what it is, by its first word, a line to sign on or a comment sign."""
    texts = list(filter(None, map(text_of, cells)))
    return _first_word(texts[0]) in _NOTE_WORDS or texts[0].startswith("# ") or any(map(_SIGNATURE.search, texts))


def _holds_a_value(column: Column, text: str) -> bool:
    if _SIGNATURE.search(text) or _first_word(text) in _NOTE_WORDS:
        return False
    if column.kind in NUMERIC and _DATE_OR_PHONE.fullmatch(text):
        return False
    return re.search(r"\d", text) is not None or column.kind in (Kind.CHOICE, Kind.YES_NO)


def is_numbering(row: Row, *, with_gaps: bool = False) -> bool:
    """Whether the row is 1, 2, 3 … or А, Б, 1, 2 …, as printed forms have under the header."""
    texts = [re.sub(r"^гр\.? ?|=.*|[().\s]|^-", "", text.casefold()) for text in map(text_of, row) if text]
    if len(texts) > 2 and texts == list(_ROMAN[: len(texts)]):
        return True
    letters = "".join(takewhile(lambda text: len(text) == 1 and text.isalpha(), texts))
    if letters and not any(fold(alphabet).startswith(fold(letters)) for alphabet in ("абвгдежзик", "abcdefghij")):
        return False
    # A column put in later is 2а, and one that is left out leaves a gap.
    marks = [re.fullmatch(r"([0-9]{1,2})[а-яa-z]?", text) for text in texts[len(letters) :]]
    numbers = [int(mark[1]) for mark in marks if mark]
    if len(texts) < 2 or len(numbers) < len(marks) or numbers[:1] not in ([], [1]) or len(set(texts)) < len(texts):
        return False
    steps = [after - before for before, after in pairwise(numbers)]
    return set(steps) <= ({0, 1, 2, 3} if steps.count(1) > 1 or (with_gaps and 1 in steps) else {0, 1})


def has_a_word(text: str) -> bool:
    return re.search(r"[^\W\d_]{3}", text) is not None


def is_totals_label(text: str) -> bool:
    return fold(text) in _TOTALS_LABELS


def is_sum_label(text: str) -> bool:
    return fold(text) in _SUM_LABELS


def names_a_sum(text: str) -> bool:
    """As `names_totals`, without the means, the extremes and the parts of a total."""
    return not _TOTALS_WORDS.isdisjoint(map(fold, text.split()))


def names_totals(text: str) -> bool:
    """Whether the text is a label of totals, starts as one does, or ends as those of Excel's subtotals do."""
    words = text.split() or [""]
    ends_so = len(words) > 1 and fold(words[-1]) in _LAST_WORDS
    return is_totals_label(text) or _first_word(text) in _TOTALS_WORDS or ends_so or bool(_PART_OF_TOTALS.match(text))


def _first_word(text: str) -> str:
    return fold(re.split(r"[\s:,(]", text, maxsplit=1)[0])
