"""Rows that only their neighbours show not to be records: the titles of sections, and the sums of groups."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from relia.inputs.columns import Kind
from relia.inputs.tables import row_kinds
from relia.inputs.tables.body import Body
from relia.inputs.tables.ditto import is_ditto
from relia.inputs.tables.layout import Layout
from relia.inputs.tables.parsed import Parsed, shapes
from relia.inputs.tables.sheet import quoted
from relia.language import _

_OF_A_RECORD = (Kind.DATE, Kind.TIMESTAMP, Kind.CHOICE, Kind.YES_NO)  # no sum or title has such a value
_ROUNDING = 2e-3  # a report rounds each row and their sum apart
_SURE_ADDENDS = 5  # no one record is as large as so many others together
_MOST_ODD_ROWS = 20_000


def drop_strays(body: Body, layout: Layout, columns: Mapping[str, Parsed]) -> None:
    """Also leaves with `body` a doubt of each kind of row that stays, yet looks like no record."""
    lead = layout.lead
    if lead is None or len(body.numbers) < 2:
        return
    bare = np.ones(len(body.numbers), dtype=bool)
    for key, placed in layout.placed.items():
        if placed.column.kind in _OF_A_RECORD:
            bare &= columns[key].empty | columns[key].faulty
    if not bare.any():
        return
    parsed = columns[lead.column.key]
    is_name = lead.column.kind is Kind.IDENTIFIER
    odd, labels = _odd_names(parsed.values) if is_name else (parsed.faulty, parsed.faulty & False)
    odd, labels = (odd | parsed.empty) & bare, labels & bare
    amounts = [columns[key].values for key, placed in layout.placed.items() if placed.column.kind in row_kinds.NUMERIC]
    if odd.any() and odd.sum() < min(len(odd), _MOST_ODD_ROWS):
        _drop_odd_rows(body, lead.column.key, odd, labels, amounts, must_be_named=bool(layout.names.spec.unique))
    elif layout.names.spec.unique and bare.all():
        _doubt_hidden_sums(body, amounts)


def _odd_names(names: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The identifiers that are not written as most are, and those among them that read as words."""
    listed = names.tolist()
    joined = "".join(listed)
    if joined.isdigit() and len(joined) == len(listed) * len(listed[0]):
        return np.zeros(len(names), dtype=bool), np.zeros(len(names), dtype=bool)
    codes, distinct = pd.factorize(names)
    shape_codes, written = shapes(distinct)
    patterns = [re.sub(r"\d+", "1", re.sub(r"[^\W\d_]+", "a", shape)) for shape in written]
    counts = np.bincount(shape_codes)
    tally: Counter[str] = Counter()
    for shape, pattern, count in zip(written, patterns, counts.tolist(), strict=True):
        tally[pattern] += count if pattern and not is_ditto(shape) and not row_kinds.names_totals(shape) else 0
    usual = "1" if 3 * tally["1"] >= len(distinct) else tally.most_common(1)[0][0]
    length = len(max(each for each in zip(counts, written, patterns, strict=True) if each[2] == usual)[1])
    odd, labels = np.zeros(len(written), dtype=bool), np.zeros(len(written), dtype=bool)
    for at, (shape, pattern) in enumerate(zip(written, patterns, strict=True)):
        is_a_code = usual == "1" and length > 4 and abs(len(shape) - length) > 1  # a depot's, among cars' numbers
        odd[at] = (pattern != usual or is_a_code or row_kinds.names_totals(shape)) and not is_ditto(shape)
        is_phrase = row_kinds.has_a_word(shape) and (" " in shape or "1" not in pattern or usual == "1")
        labels[at] = odd[at] and is_phrase and "1" in usual and " " not in usual
    return odd[shape_codes][codes], labels[shape_codes][codes]


def _drop_odd_rows(
    body: Body, key: str, odd: np.ndarray, labels: np.ndarray, amounts: list[np.ndarray], *, must_be_named: bool
) -> None:
    cells, positions = body.columns()[key], np.flatnonzero(odd)
    spans = np.zeros(len(odd), dtype=int)
    for values in amounts:
        spans[positions] = np.maximum(spans[positions], _rows_summed(values, odd))
    # One row under another may equal it by chance, unless the table is seen to have groups.
    sums = (spans > 1) | ((spans == 1) & (spans > 1).any() & (labels | (cells == "")))
    reasons: dict[int, str] = {}
    kept = []
    for position in positions.tolist():
        row, name = body.row(position), quoted(cells[position])
        if row_kinds.names_totals(name) and (labels[position] or sums[position] or row_kinds.is_totals_label(name)):
            reasons[position] = row_kinds.TOTALS
        elif row_kinds.is_numbering(row, with_gaps=position == 0):
            reasons[position] = row_kinds.COLUMN_NUMBERS
        elif sums[position]:
            reasons[position] = row_kinds.GROUP_SUMS
        elif labels[position] and row_kinds.is_marked_note(row) and not _has_amount(amounts, position):
            reasons[position] = row_kinds.NOTE
        elif labels[position] and sum(cell != "" for cell in row) == 1:
            reasons[position] = row_kinds.SECTION
            body.note_section(int(body.numbers[position]), name)
        elif labels[position] and must_be_named:
            kept.append(position)
    only = int(sums.argmax())
    addends = min((int((values[~odd] > 0).sum()) for values in amounts if values[only] > 0), default=0)
    may_be_chance = spans[only] < addends or (not labels[only] and spans[only] < _SURE_ADDENDS)
    if sums.sum() == 1 and may_be_chance:
        message = _(
            'row {row} ("{text}") was skipped, as it holds the sum of the rows beside it. Check that it is one.'
        )
        if reasons[only] == row_kinds.GROUP_SUMS and cells[only] != "":
            body.doubts.append(message.format(row=body.numbers[only], text=quoted(cells[only])))
    if kept:
        message = _(
            'row {row} ("{text}") was read as a record, but is not named as the others are ({count} such in all). If '
            "it is a heading or a total, delete it."
        )
        body.doubts.append(message.format(row=body.numbers[kept[0]], text=quoted(cells[kept[0]]), count=len(kept)))
    body.drop(reasons)


def _has_amount(amounts: list[np.ndarray], position: int) -> bool:
    return any(not np.isnan(values[position]) for values in amounts)


def _rows_summed(values: np.ndarray, odd: np.ndarray) -> np.ndarray:
    """For each odd row, how many usual rows it is the sum of: all from it to another odd row, or to an end."""
    positions = np.flatnonzero(odd)
    usual = np.where(odd, 0, np.abs(np.nan_to_num(values)))
    edges = np.concatenate([[0], positions, [len(odd)]])
    totals, rows = (np.concatenate([[0], np.cumsum(each)])[edges] for each in (usual, usual > 0))
    own, own_totals, own_rows = values[positions], totals[1:-1], rows[1:-1]
    spans = np.zeros(len(positions), dtype=int)
    for target in (own_totals + own, own_totals - own):
        after = np.searchsorted(totals, target).clip(1, len(totals) - 1)
        for edge in (after - 1, after):
            count = np.abs(rows[edge] - own_rows)
            slack = np.minimum(_ROUNDING * own, 0.5 * (count + 1)) * (count > 1) + 1e-9 * own
            spans = np.maximum(spans, np.where((own > 0) & (np.abs(totals[edge] - target) <= slack), count, 0))
    return spans


def _doubt_hidden_sums(body: Body, amounts: list[np.ndarray]) -> None:
    """Groups may be named just as records are. Then only their sums, through the whole table, give them away."""
    for values in amounts:
        for step in (1, -1):
            if _falls_into_groups(np.nan_to_num(values[::step])):
                message = _(
                    "row {row} holds the sum of the rows beside it, yet was read as a record. If such rows are totals, "
                    'delete them, or start each with the word "Total".'
                )
                return body.doubts.append(message.format(row=body.numbers[::step][0]))


def _falls_into_groups(values: np.ndarray) -> bool:
    totals, start, groups = np.cumsum(values), 0, 0
    while start < len(values):
        target = totals[start] + values[start]
        end = int(np.searchsorted(totals, target * (1 - 1e-9)))
        if end == len(values) or end - start < 2 or totals[end] > target * (1 + 1e-9):
            return False
        start, groups = end + 1, groups + 1
    # Small round numbers add up by chance.
    return len(values) > 3 and len(np.unique(values)) > groups + 2
