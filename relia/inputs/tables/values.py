"""Reads a column by its kind, and says how it was read."""

from functools import partial

import numpy as np
import pandas as pd

from relia.inputs.columns import Column, Kind
from relia.inputs.fields import TableSource
from relia.inputs.quantities import Quantity
from relia.inputs.tables import words
from relia.inputs.tables.dates import read_dates
from relia.inputs.tables.numbers import read_numbers
from relia.inputs.tables.parsed import Parsed, by_distinct
from relia.inputs.tables.units import unit_text
from relia.language import N_, _

_SAMPLE = 50_000
_KINDS = {
    Kind.IDENTIFIER: N_("identifier"),
    Kind.TEXT: N_("text"),
    Kind.CHOICE: N_("one of a list"),
    Kind.NUMBER: N_("a number"),
    Kind.COUNT: N_("a whole number"),
    Kind.DATE: N_("a date"),
    Kind.TIMESTAMP: N_("a date and time"),
    Kind.YES_NO: N_("yes or no"),
    Kind.NUMBER_OR_CHOICE: N_("a number, or one of a list"),
}


def read_column(cells: np.ndarray, column: Column, unit: Quantity | None, source: TableSource) -> Parsed:
    read = partial(_read, column=column, unit=unit, source=source)
    sample = cells[:: len(cells) // _SAMPLE + 1].tolist()
    # Finding the distinct cells costs more than it saves, where nearly all are and their kind is read in bulk.
    in_bulk = column.kind not in (Kind.TEXT, Kind.CHOICE, Kind.YES_NO) and len(set(sample)) > 0.85 * len(sample)
    return read(cells) if in_bulk else by_distinct(cells, read)


def _read(cells: np.ndarray, column: Column, unit: Quantity | None, source: TableSource) -> Parsed:
    match column.kind:
        case Kind.IDENTIFIER:
            return words.read_identifiers(cells)
        case Kind.TEXT:
            return words.read_texts(cells)
        case Kind.CHOICE:
            return words.read_choice_column(cells, column)
        case Kind.YES_NO:
            return words.read_yes_no(cells, column)
        case Kind.DATE | Kind.TIMESTAMP:
            with_time = column.kind is Kind.TIMESTAMP
            return read_dates(cells, source.date_order, with_time=with_time, may_be_far_ahead=column.is_an_end)
        case Kind.NUMBER | Kind.COUNT | Kind.NUMBER_OR_CHOICE:
            return read_numbers(cells, column, unit, source.decimal)


def absent_column(column: Column, rows: int, source: TableSource) -> Parsed:
    one = read_column(np.array([""], dtype=object), column, None, source)
    choices = None if one.choices is None else one.choices.repeat(rows)
    return Parsed(one.values.repeat(rows), one.empty.repeat(rows), choices=choices)


def as_frame(columns: dict[str, Parsed], rows: np.ndarray) -> pd.DataFrame:
    index = pd.Index(rows, name="row")
    arrays = {}
    for key, parsed in columns.items():
        arrays[key] = parsed.values
        if parsed.choices is not None:
            arrays[f"{key}:choice"] = parsed.choices
    # Plain objects for text, so that pandas 2 and 3 give the same frame.
    series = {key: pd.Series(array, index=index, dtype=array.dtype, copy=False) for key, array in arrays.items()}
    return pd.DataFrame(series, index=index, copy=False)


def how_read(column: Column, unit: Quantity | None, parsed: Parsed) -> str:
    how = _(_KINDS[column.kind])
    if column.unit:
        own = Quantity(1, column.unit)
        converted = _("{unit}, converted to {own}").format(unit=unit_text(unit or own), own=unit_text(own))
        how = unit_text(own) if unit in (own, None) else converted
    notes = [_("all cells empty")] if len(parsed.empty) and parsed.empty.all() else dict.fromkeys(parsed.notes)
    return "; ".join([how, *notes])
