"""Columns of identifiers, free text, choices, and yes or no."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from relia.inputs.columns import Column
from relia.inputs.tables.parsed import DASHES, JOINT, Parsed, means_no_data, of_type, spreadsheet_fault
from relia.inputs.tables.sheet import Cell, text_of
from relia.inputs.tables.spelling import fold, in_cyrillic, mixes_scripts
from relia.language import _

_YES_NO = {
    "yes": ("yes", "y", "true", "да", "д", "истина", "1", "1.0", "1,0", "+", "✓", "✔"),
    "no": ("no", "n", "false", "нет", "н", "ложь", "0", "0.0", "0,0", *DASHES),
}
# A column without these needs no tidying, which spares a million calls.
_UNTIDY_IDENTIFIERS = re.compile(r"[^\0\w/-]|\0-")
_DISGUISED = re.compile(r'="(.*)"|\'(\d+)|(\d{4,})[.,]0+|(\d{1,3}(?: \d{3})+)')
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+?\d+|\d[eE]\+\d+")
_EXACT_DIGITS = 1e15


def read_identifiers(cells: np.ndarray) -> Parsed:
    if of_type(cells, str).all() and not _UNTIDY_IDENTIFIERS.search(JOINT + JOINT.join(cells.tolist())):
        return Parsed(cells.copy(), cells == "")
    codes, distinct = _distinct(cells)
    parsed = _spread([_identifier(cell) for cell in distinct], codes)
    parsed.refuse_each(codes, [_fault_of_identifier(cell) for cell in distinct])
    parsed.were_numbers = of_type(cells, float)
    return parsed


def _identifier(cell: Cell) -> str:
    text = text_of(cell)
    if disguised := _DISGUISED.fullmatch(text):
        return disguised[1] if disguised[1] is not None else disguised[disguised.lastindex or 0].replace(" ", "")
    return text if text.strip(DASHES) else ""


def _fault_of_identifier(cell: Cell) -> str | None:
    if isinstance(cell, datetime | timedelta):
        return _("the spreadsheet turned this into the date {value}. Give the column a text format, and type it again.")
    if _ROUNDED.fullmatch(cell) if isinstance(cell, str) else not abs(cell) < _EXACT_DIGITS:
        return _("the spreadsheet rounded this to {value}. Give the column a text format, and type it again.")
    return spreadsheet_fault(cell) if isinstance(cell, str) else None


def read_texts(cells: np.ndarray) -> Parsed:
    codes, distinct = _distinct(cells)
    texts = [text_of(cell) for cell in distinct]
    # A word typed once with a Latin look-alike would count as a part or a cause of its own.
    mended = {text: in_cyrillic(text) for text in texts if mixes_scripts(text)}
    known = set(texts) if mended else set()
    parsed = _spread([mended[text] if mended.get(text) in known else text for text in texts], codes)
    parsed.refuse_each(codes, [spreadsheet_fault(text) for text in texts])
    return parsed


def spellings_of(column: Column) -> dict[str, str]:
    """The key of each choice, by each of its spellings."""
    spellings = {_spelling(word): key for key, words in column.choices.items() for word in words}
    return spellings | {_spelling(key): key for key in column.choices}


def _spelling(text: str) -> str:
    # Folding drops signs, and so would make -1 into 1.
    return fold(text) if any(character.isalpha() for character in text) else text


def read_choices(cells: np.ndarray, spellings: Mapping[str, str], fault_of: Callable[[str], str]) -> Parsed:
    codes, distinct = _distinct(cells)
    texts = [text_of(cell) for cell in distinct]
    # A question mark is the writer's doubt, not punctuation.
    keys = [spellings.get(_spelling(text), "") if spellings and "?" not in text else "" for text in texts]
    faults = [None if key or means_no_data(text) else fault_of(text) for key, text in zip(keys, texts, strict=True)]
    parsed = _spread(keys, codes)
    parsed.empty &= np.array([fault is None for fault in faults], dtype=bool)[codes]
    parsed.refuse_each(codes, faults)
    return parsed


def read_choice_column(cells: np.ndarray, column: Column) -> Parsed:
    titles = ", ".join(map(column.choice_title, column.choices))
    message = _('"{value}" is not one of: {choices}. Write one of these.').replace("{choices}", titles)
    return read_choices(cells, spellings_of(column), lambda text: spreadsheet_fault(text) or message)


def read_yes_no(cells: np.ndarray, column: Column) -> Parsed:
    spellings = {_spelling(word): key for key, words in _YES_NO.items() for word in words} | spellings_of(column)
    message = _('"{value}" is neither yes nor no. Write yes or no, 1 or 0, + or −.')
    parsed = read_choices(cells, spellings, lambda text: spreadsheet_fault(text) or message)
    parsed.values = pd.arrays.BooleanArray(parsed.values == "yes", parsed.values == "")
    return parsed


def _distinct(cells: np.ndarray) -> tuple[np.ndarray, list[Cell]]:
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    return codes, distinct.tolist()


def _spread(texts: list[str], codes: np.ndarray) -> Parsed:
    distinct = np.array(texts, dtype=object)
    return Parsed(distinct[codes], (distinct == "")[codes])
