"""The options `values` and `where`: the user's own codes, and the rows that are wanted."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.inputs.fields import TableSource
from relia.inputs.tables.body import Body
from relia.inputs.tables.layout import Layout, Placed
from relia.inputs.tables.parsed import DASHES, means_no_data
from relia.inputs.tables.sheet import Cell, in_quotes, quoted, text_of
from relia.inputs.tables.spelling import fold, same_letters
from relia.inputs.tables.values import read_column
from relia.language import N_, _

ANY = "*"
NOT_SELECTED = N_('not selected by "where"')
_SHOWN_CODES = 30


def replace_codes(cells: np.ndarray, meanings: Mapping[str, str | None]) -> str:
    """Put each code's meaning in its place. Returns a note of what was replaced, and how often."""
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    counts, replaced = np.bincount(codes, minlength=len(distinct)), []
    meant = distinct.copy()
    for code, meaning in meanings.items():
        found = _equal_to(distinct, code)
        meant[found] = meaning or ""
        replaced += [f"{in_quotes(code)} → {in_quotes(meaning or '')} ({counts[found].sum()})"] if found.any() else []
    cells[:] = meant[codes]
    shown = ", ".join(replaced[:_SHOWN_CODES]) + ", …" * (len(replaced) > _SHOWN_CODES)
    return _("codes replaced: {codes}").format(codes=shown) if replaced else ""


def select_rows(body: Body, layout: Layout, source: TableSource) -> set[tuple[str, str]]:
    """Drop the rows that `where` does not want. Returns its names and values that some row has."""
    columns, found = body.columns(), set()
    wanted_by, undecided_by = {}, {}
    for name, key in layout.filters.items():
        codes, distinct = pd.factorize(columns[key], use_na_sentinel=False)
        values = wanted_values(source, name)
        matches = {value: _matching(distinct, value, layout.placed[key], source) for value in values}
        found |= {(name, value) for value, mask in matches.items() if mask.any()}
        wanted_by[name] = np.logical_or.reduce(list(matches.values()))[codes]
        # An empty cell may be of any model, and "12 0000" may be 12-0000.
        near = {"", *map(fold, values)} if ANY not in values else set()
        undecided_by[name] = np.array([fold(text_of(cell)) in near for cell in distinct], dtype=bool)[codes]
    wanted = np.logical_and.reduce(list(wanted_by.values()))
    possible = np.logical_and.reduce([wanted_by[name] | undecided_by[name] for name in wanted_by])
    for name, key in layout.filters.items():
        doubted = possible & ~wanted_by[name]
        if ANY in wanted_values(source, name):
            others = np.logical_and.reduce([mask for other, mask in wanted_by.items() if other != name], initial=True)
            doubted = _half_filled(columns, layout, ~wanted_by[name] & others, wanted)
        if doubted.any():
            message = _(
                '"where" left out row {row} ({count} such in all), which may belong: its "{column}" is empty or '
                "spelt a little otherwise. Fill in or correct the cell."
            )
            header = quoted(layout.placed[key].header)
            body.doubts.append(message.format(row=body.numbers[doubted.argmax()], count=doubted.sum(), column=header))
    body.drop_all(~wanted, NOT_SELECTED)
    return found


def wanted_values(source: TableSource, name: str) -> Sequence[str]:
    wanted = source.where[name]
    return [wanted] if isinstance(wanted, str) else wanted


def worded(layout: Layout, source: TableSource) -> str:
    conditions = []
    for name, key in layout.filters.items():
        values = (_("any filled cell") if value == ANY else in_quotes(value) for value in wanted_values(source, name))
        conditions.append(f"{quoted(layout.placed[key].header)}: {_(' or ').join(values)}")
    return "; ".join(conditions)


def _half_filled(
    columns: Mapping[str, np.ndarray], layout: Layout, dropped: np.ndarray, kept: np.ndarray
) -> np.ndarray:
    """The dropped rows with a cell that only records have, as a failure with a date and no class yet."""
    doubted = np.zeros(len(dropped), dtype=bool)
    for key, placed in layout.placed.items():
        if placed.column.kind is not Kind.IDENTIFIER and not placed.column.required and "#" not in key:
            filled = np.array([not means_no_data(text_of(cell)) for cell in columns[key][dropped]], dtype=bool)
            is_of_records = not filled.all() and (columns[key][kept] != "").all()
            doubted[dropped] |= filled & (is_of_records or placed.column.kind is Kind.DATE)
    return doubted


def _matching(cells: np.ndarray, value: str, placed: Placed, source: TableSource) -> np.ndarray:
    if value == ANY:
        return np.array([not means_no_data(text_of(cell)) for cell in cells], dtype=bool)
    equal = _equal_to(cells, value)
    if placed.column.kind is not Kind.TEXT:  # "design" also finds «конструктивный», and a date any spelling of it
        read, meant = (
            read_column(each, placed.column, placed.unit, source) for each in (cells, np.array([value], object))
        )
        if not meant.empty[0] and not meant.faults:
            same = pd.Series(read.values == meant.values[0]).fillna(False).to_numpy(dtype=bool)
            equal |= same & ~read.faulty
    return equal


def _equal_to(cells: np.ndarray, value: str) -> np.ndarray:
    """Whatever the letter case and the spaces. A number cell is equal to its digits with leading zeros."""
    number = float(value.replace(",", ".")) if re.fullmatch(r"\d+(?:[.,]\d+)?", value, re.ASCII) else None
    wanted = _plain(value)
    return np.array([cell == number or _plain(cell) == wanted for cell in cells], dtype=bool)


def _plain(cell: Cell) -> str:
    return same_letters(re.sub(f"[{DASHES}]", "-", " ".join(text_of(cell).split())))
