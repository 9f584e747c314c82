"""Columns of identifiers, free text, choices, and yes or no."""

import re
import string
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
_USUAL = f"{JOINT}{string.digits}{string.ascii_letters}_/-".encode()
_DISGUISED = re.compile(r'="(.*)"|\'(\d+)|(\d{4,})[.,]0+|(\d{1,3}(?:(?: \d{3})+|(?:,\d{3}){2,}))')
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+?\d+|\d[eE]\+\d+")
_EXACT_DIGITS = 1e15


def read_identifiers(cells: np.ndarray) -> Parsed:
    if of_type(cells, str).all() and _are_tidy(JOINT + JOINT.join(cells.tolist())):
        return Parsed(cells.copy(), cells == "")
    parsed = _from_texts([_identifier(cell) for cell in cells])
    parsed.refuse_each([_fault_of_identifier(cell) for cell in cells])
    parsed.were_numbers = of_type(cells, float)
    return parsed


def _are_tidy(joined: str) -> bool:
    """Whether the identifiers can be taken as they are, which spares a million calls."""
    unusual = joined.encode("utf-8", "surrogatepass").translate(None, _USUAL).decode("utf-8", "surrogatepass")
    return JOINT + "-" not in joined and (not unusual or unusual.isalpha())


def _identifier(cell: Cell) -> str:
    text = text_of(cell)
    if disguised := _DISGUISED.fullmatch(text):
        return disguised[1] if disguised[1] is not None else re.sub("[ ,]", "", disguised[disguised.lastindex or 0])
    return text if text.strip(DASHES) else ""


def _fault_of_identifier(cell: Cell) -> str | None:
    if isinstance(cell, datetime | timedelta):
        return _("the spreadsheet turned this into the date {value}. Give the column a text format, and type it again.")
    if _ROUNDED.fullmatch(cell) if isinstance(cell, str) else not abs(cell) < _EXACT_DIGITS:
        return _("the spreadsheet rounded this to {value}. Give the column a text format, and type it again.")
    return spreadsheet_fault(cell) if isinstance(cell, str) else None


def read_texts(cells: np.ndarray) -> Parsed:
    texts = [text_of(cell) for cell in cells]
    # A word typed once with a Latin look-alike would count as a part or a cause of its own.
    mended = {text: in_cyrillic(text) for text in texts if mixes_scripts(text)}
    known = set(texts) if mended else set()
    parsed = _from_texts([mended[text] if mended.get(text) in known else text for text in texts])
    parsed.refuse_each([spreadsheet_fault(text) for text in texts])
    return parsed


def spellings_of(column: Column) -> dict[str, str]:
    """The key of each choice, by each of its spellings."""
    spellings = {_spelling(word): key for key, words in column.choices.items() for word in words}
    return spellings | {_spelling(key): key for key in column.choices}


def _spelling(text: str) -> str:
    # Folding drops signs, and so would make -1 into 1.
    return fold(text) if any(character.isalpha() for character in text) else text


def read_choices(cells: np.ndarray, spellings: Mapping[str, str], fault_of: Callable[[str], str]) -> Parsed:
    texts = [text_of(cell) for cell in cells]
    # A question mark is the writer's doubt, not punctuation.
    keys = [spellings.get(_spelling(text), "") if spellings and "?" not in text else "" for text in texts]
    faults = [None if key or means_no_data(text) else fault_of(text) for key, text in zip(keys, texts, strict=True)]
    parsed = _from_texts(keys)
    parsed.empty &= np.array([fault is None for fault in faults], dtype=bool)
    parsed.refuse_each(faults)
    return parsed


def read_choice_column(cells: np.ndarray, column: Column) -> Parsed:
    titles = ", ".join(map(column.choice_title, column.choices))
    message = _(
        '"{value}" is not one of: {choices}. Write one of these, or say what it means: add {setting} to the table in '
        "the parameter file."
    )
    message = message.replace("{choices}", titles).replace("{setting}", _code_setting(column))
    return read_choices(cells, spellings_of(column), lambda text: spreadsheet_fault(text) or message)


def read_yes_no(cells: np.ndarray, column: Column) -> Parsed:
    spellings = {_spelling(word): key for key, words in _YES_NO.items() for word in words} | spellings_of(column)
    message = _(
        '"{value}" is neither yes nor no. Write yes or no, 1 or 0, + or −, or say which it means: add {setting} to the '
        "table in the parameter file."
    ).replace("{setting}", _code_setting(column))
    parsed = read_choices(cells, spellings, lambda text: spreadsheet_fault(text) or message)
    parsed.values = pd.arrays.BooleanArray(parsed.values == "yes", parsed.values == "")
    texts = [text_of(cell) for cell in cells]
    dashes = np.array([bool(text) and text in DASHES for text in texts], dtype=bool)
    parsed.dashes = dashes if dashes.any() and "+" not in texts else None
    return parsed


def settle_dashes(parsed: Parsed, column: Column, *, has_fallback: bool) -> None:
    """A dash is "no" beside a plus. Beside a "no" that is spelt out, or over another column, it is no entry."""
    if parsed.dashes is None:
        return
    is_spelt_out = not parsed.values[~parsed.dashes].all()
    if not column.required and (is_spelt_out or has_fallback):
        parsed.values[parsed.dashes] = pd.NA
        parsed.empty = parsed.empty | parsed.dashes
        parsed.notes.append(_("a dash read as no entry"))
        return
    parsed.notes.append(_('a dash read as "no"'))
    if is_spelt_out:
        message = _(
            'in the column "{column}", a dash was read as "no", though other cells spell that out. If it means that '
            "nothing is decided yet, the row may count. Write yes or no in its place."
        )
        parsed.doubts.append(message)


def _code_setting(column: Column) -> str:
    return f'values: {{{column.key}: {{"{{value}}": …}}}}'


def _from_texts(texts: list[str]) -> Parsed:
    values = np.array(texts, dtype=object)
    return Parsed(values, values == "")
